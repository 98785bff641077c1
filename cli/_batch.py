"""`actors batch`."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from actors._client.batches import run_batch
from actors._client.blocking import iterate
from actors._errors import ChainError, InputError
from actors._questions import _arguments
from actors._questions.batch import BatchRequest, Rows
from actors._readers.tables.pairs import pairs_in_file
from actors._report import reporter
from actors._text.options import ReadOptions
from actors._wording import in_shell

from ._details import PathDetails
from ._functions import with_target_or_function
from ._obstacles import Avoid, AvoidEdge, as_edges
from ._options import Json, MaxDepth, Out, Show, Target, reading
from ._output.destination import Output
from ._output.paths import encoded, style_for, write_paths
from ._output.resumable import ResumableOutput
from ._output.widened import Widening

_PANEL = "Reading the pairs"


@with_target_or_function
def batch_command(
    target: Target,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Two names a row; - is standard input.")],
    max_depth: MaxDepth = None,
    avoid: Avoid = None,
    avoid_edge: AvoidEdge = None,
    count: Annotated[bool, typer.Option("--count", help="Add the number of shortest paths.")] = False,
    show_columns: Show = None,
    keep_columns: Annotated[
        bool, typer.Option("--keep-columns", help="Pass the file's other columns on.")
    ] = False,
    out: Out = None,
    resume: Annotated[bool, typer.Option("--resume", help="Go on where an interrupted -o stopped.")] = False,
    whole: Annotated[
        bool, typer.Option("--whole", help="On a chain, give each worker whole searches. It is faster.")
    ] = False,
    as_json: Json = False,
    pairs_encoding: Annotated[
        str | None, reading(metavar="NAME", help="As --encoding.", panel=_PANEL)
    ] = None,
    pairs_separator: Annotated[
        str | None, reading(metavar="CHAR", help="As --separator.", panel=_PANEL)
    ] = None,
    pairs_header: Annotated[
        bool | None, reading("--pairs-header/--pairs-no-header", help="As --header.", panel=_PANEL)
    ] = None,
    pairs_columns: Annotated[str | None, reading(metavar="A,B", help="As --columns.", panel=_PANEL)] = None,
) -> None:
    """Answer a file of pairs, in its order.

    Example: actors batch pairs.csv -g links.tsv -o paths.csv
    """
    output = Output.of(out, as_json)
    if resume and output.path is None:
        raise InputError("--resume needs -o")
    if str(file) != "-" and not file.exists():
        raise InputError(f"{file}: no such file")
    options = ReadOptions(
        encoding=pairs_encoding, separator=pairs_separator, header=pairs_header, columns=pairs_columns
    )
    limits = _arguments.constraints(max_depth=max_depth, avoid=avoid or (), avoid_edges=as_edges(avoid_edge))
    session = target.session()
    wide = Widening(PathDetails(session, target.shown)) if target.shown or keep_columns else None
    request = BatchRequest("names" if wide else style_for(output), limits, whole, count)
    pairs = _Pairs(None if str(file) == "-" else file, options, wide if keep_columns else None)
    if output.path is None:
        write = wide.write if wide else write_paths
        with contextlib.closing(iterate(run_batch(session, request, lambda _: pairs))) as blocks:
            return write(output, blocks if sys.stdout.isatty() else pairs.reporting(blocks))
    more = [f"show {name}" for name in target.shown] + ["keep_columns"] * keep_columns
    file_out = ResumableOutput(output, request, as_json, resume, more)
    request = request if wide else request._replace(style=style_for(file_out.growing))
    pairs.skipped = file_out.skipped
    blocks = iterate(run_batch(session, request, lambda digest: file_out.unanswered(digest, pairs)))
    try:
        with contextlib.closing(blocks):
            file_out.write(pairs.reporting(blocks), wide.encoded if wide else encoded)
    except ChainError as error:
        raise ChainError(f"{error.text}; the same command with --resume goes on from here") from None


class _Pairs:
    """The blocks of the pairs file, and how far the answers have come through it."""

    def __init__(self, file: Path | None, options: ReadOptions, keeper: Widening | None) -> None:
        self._file, self._options, self._keeper = file, options, keeper
        self.skipped = 0  # bytes of names that an earlier run answered
        self._read = self._done = 0
        self._total: int | None = None

    def __iter__(self) -> Iterator[bytes]:
        try:
            for block in pairs_in_file(
                self._file, self._options, lambda text: reporter().note(_for_pairs(text)), bool(self._keeper)
            ):
                if self._keeper:
                    self._keeper.hold(block, max(self.skipped - self._read, 0))
                self._read += len(block.names)
                self._done, self._total = block.done, block.total
                yield block.names
        except InputError as error:
            raise InputError(_for_pairs(error.text)) from None

    def reporting(self, blocks: Iterator[Rows]) -> Iterator[Rows]:
        answered = self.skipped
        for rows in blocks:
            yield rows
            answered += rows.consumed
            reporter().progress("Answering pairs", self._done * answered / self._read, self._total)


def _for_pairs(text: str) -> str:
    """The table reader names the flags that describe a graph's file."""
    return in_shell(text, "pairs-", ("encoding", "separator", "header", "columns"))
