"""`actors batch`."""

import contextlib
import json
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

from ._obstacles import Avoid, AvoidEdge, as_edges
from ._options import Json, MaxDepth, Target, check_not_an_input, check_writable, reading, with_target
from ._parquet import is_parquet_name, write_rows
from ._resumable import ResumableOutput
from ._rows import headed, print_rows

_PANEL = "Reading the pairs"


@with_target
def batch_command(
    target: Target,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Two names a row; - is standard input.")],
    max_depth: MaxDepth = None,
    avoid: Avoid = None,
    avoid_edge: AvoidEdge = None,
    out: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="OUT", help="Write to this file.")
    ] = None,
    resume: Annotated[bool, typer.Option("--resume", help="Go on where an interrupted -o stopped.")] = False,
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
    out = None if str(out) == "-" else out
    if resume and out is None:
        raise InputError("--resume needs -o")
    if out:
        check_writable(out)
        check_not_an_input(out, file, target.graph)
    if str(file) != "-" and not file.exists():
        raise InputError(f"{file}: no such file")
    options = ReadOptions(
        encoding=pairs_encoding, separator=pairs_separator, header=pairs_header, columns=pairs_columns
    )
    pairs = _Pairs(None if str(file) == "-" else file, options)
    for_people = out is None and not as_json and sys.stdout.isatty()
    as_parquet = out is not None and is_parquet_name(out)
    as_json |= as_parquet
    limits = _arguments.constraints(max_depth=max_depth, avoid=avoid or (), avoid_edges=as_edges(avoid_edge))
    request = BatchRequest("json" if as_json or for_people else "csv", limits)
    session = target.session()

    if out is None:
        for rows in headed(iterate(run_batch(session, request, lambda _: pairs)), request.style):
            print_rows(rows, for_people)
            if not sys.stdout.isatty():
                pairs.report(rows)
        return
    settings = [limits.max_depth, as_json, *((limits.avoid, limits.avoid_edges) if limits.has_names else ())]
    lines = out.with_name(f"{out.name}.jsonl.part") if as_parquet else out  # Only lines can be resumed.
    output = ResumableOutput(lines, settings, resume)
    blocks = iterate(run_batch(session, request, lambda digest: output.unanswered(digest, pairs)))
    with contextlib.closing(output), contextlib.closing(blocks):
        try:
            for rows in blocks if output.skipped else headed(blocks, request.style):
                output.write(rows)
                pairs.report(rows, output.skipped)
        except ChainError as error:
            raise ChainError(f"{error.text}; the same command with --resume goes on from here") from None
        if as_parquet:
            with lines.open("rb") as text:
                weighted = "length" in json.loads(text.readline() or "{}")
                text.seek(0)
                write_rows(iter(lambda: text.read(1 << 20), b""), out, weighted)
        output.finish()
    if as_parquet:
        lines.unlink()


class _Pairs:
    """The blocks of the pairs file, and how far the answers have come through it."""

    def __init__(self, file: Path | None, options: ReadOptions) -> None:
        self._file, self._options = file, options
        self._read = self._answered = self._done = 0
        self._total: int | None = None

    def __iter__(self) -> Iterator[bytes]:
        try:
            for block in pairs_in_file(
                self._file, self._options, lambda text: reporter().note(_for_pairs(text))
            ):
                self._read += len(block.names)
                self._done, self._total = block.done, block.total
                yield block.names
        except InputError as error:
            raise InputError(_for_pairs(error.text)) from None

    def report(self, rows: Rows, skipped: int = 0) -> None:
        self._answered += rows.consumed
        reporter().progress(
            "Answering pairs", self._done * (self._answered + skipped) / self._read, self._total
        )


def _for_pairs(text: str) -> str:
    """The table reader names the flags that describe a graph's file."""
    return in_shell(text, "pairs-", ("encoding", "separator", "header", "columns"))
