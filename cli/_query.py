"""`actors query`."""

import itertools
import json
import sys
from collections.abc import Iterator
from typing import Annotated, Any

import typer

from actors._api.graph import session_of
from actors._api.paths import explained, path_request
from actors._api.simple_paths import in_blocks
from actors._client.blocking import complete, iterate
from actors._client.locator import chain_at
from actors._client.session import Session
from actors._errors import InputError, NoPath, UnknownName
from actors._jit import expect
from actors._messages import Constraints
from actors._questions._arguments import whole
from actors._questions.path import PathAnswer, unknown_as_json
from actors._report import reporter
from actors._text.numbers import plain, readable
from actors._wording import counted

from ._details import PathDetails
from ._functions import with_target_or_function
from ._obstacles import Avoid, AvoidEdge, as_edges
from ._options import Json, MaxDepth, Plot, Show, Target
from ._terminal import path_text, show, show_json, show_table

_Ranked = Iterator[tuple[list[str], float]]  # paths and their lengths


@with_target_or_function
def query_command(
    target: Target,
    source: Annotated[str, typer.Argument(metavar="FROM", help="Where the path starts.")],
    end: Annotated[str, typer.Argument(metavar="TO", help="Where it ends.")],
    every: Annotated[bool, typer.Option("--all", help="List every shortest path.")] = False,
    count: Annotated[bool, typer.Option("--count", help="Count the shortest paths.")] = False,
    limit: Annotated[int | None, typer.Option(metavar="N", help="List at most N of them.")] = None,
    best: Annotated[
        int | None, typer.Option("-k", metavar="N", help="List the N shortest paths that repeat no vertex.")
    ] = None,
    max_depth: MaxDepth = None,
    avoid: Avoid = None,
    avoid_edge: AvoidEdge = None,
    show_columns: Show = None,
    trace: Annotated[
        bool, typer.Option("--trace", help="Show which process ran each level, and when.")
    ] = False,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """One shortest path, all of them, their number, or the next-shortest.

    Example: actors query cold warm --all --avoid cord
    """
    expect(f"actors._algorithms.paths.{'bands' if target.options.weight else 'search'}")
    limit = None if limit is None else whole("the limit", limit)
    every = every or limit is not None
    best = None if best is None else whole("the number of paths", best, least=1)
    if best and (every or count):
        raise InputError("-k goes on to longer paths, so it does not go with --all, --limit or --count")
    if target.shown and count and not (every or as_json):
        raise InputError("--count prints no path for --show to describe; add --all or --json")
    session = session_of(graph := target.opened())
    request = path_request(
        graph, source, end, max_depth=max_depth, avoid=avoid or (), avoid_edges=as_edges(avoid_edge)
    )
    request = request._replace(counted=count, every=every, traced=trace)
    try:
        answer = complete(explained(lambda asked: session.ask(asked, PathAnswer), request))
    except UnknownName as error:
        if as_json:
            show_json(unknown_as_json(source, end, error, _workers(target)))
        raise

    details = PathDetails(session, target.shown)
    paths = itertools.islice(answer.all_paths.paths(), limit) if every and answer.all_paths else None
    ranked = _ranked(session, answer.path, request.constraints, best) if best else None
    if as_json:
        fields = answer.as_json() | details.as_json(answer.path)
        if ranked is not None:
            listed = list(ranked)
            fields |= {
                "paths": [path for path, _ in listed],
                "path_lengths": [length for _, length in listed],
            }
        _show_as_json(fields, paths)
    else:
        _show_as_text(answer, paths, ranked, count, details)
    if plot and (trace or answer.path):
        from ._plots import layers, timeline

        if not (trace or every) and answer.lengths is None:
            answer = complete(session.ask(request._replace(every=True), PathAnswer))
        (timeline if trace else layers).draw(plot, answer)
    if not answer.path:
        raise NoPath(answer.reason)


def _ranked(session: Session, shortest: list[str] | None, constraints: Constraints, most: int) -> _Ranked:
    for block in iterate(in_blocks(session, shortest, constraints, most)) if shortest else ():
        yield from zip(block.paths, map(plain, block.lengths), strict=True)


def _workers(target: Target) -> int:
    from actors._client.control import request

    connection = chain_at(target.connect)
    return len(request(connection).workers) if connection else 0


def _show_as_json(fields: dict[str, Any], paths: Iterator[list[str]] | None) -> None:
    """Paths are written as they are made, since there may be more than memory holds."""
    if paths is None:
        return show_json(fields)
    encode = json.JSONEncoder(ensure_ascii=sys.stdout.isatty()).encode
    sys.stdout.write(encode(fields)[:-1] + ', "paths": [')
    sys.stdout.writelines(f"{', ' if i else ''}{encode(path)}" for i, path in enumerate(paths))
    show("]}")


def _show_as_text(
    answer: PathAnswer,
    paths: Iterator[list[str]] | None,
    ranked: _Ranked | None,
    count: bool,
    details: PathDetails,
) -> None:
    fields = answer.as_json()
    if count and fields["count"] is not None:
        show(fields["count"])
    if ranked is not None:
        for path, length in ranked:
            show(f"{readable(length)}  {path_text(path, answer.is_ladder)}")
            details.show(path)
    elif fields["path"] and paths is not None:
        each = (
            f"length {readable(fields['length'])}" if "length" in fields else counted(fields["steps"], "step")
        )
        reporter().note(f"{counted(fields['count'], 'shortest path')} of {each}")
        for path in paths:
            show(path_text(path, answer.is_ladder))
            details.show(path)
    elif fields["path"] and not count:
        show(path_text(fields["path"], answer.is_ladder))
        details.show(fields["path"])
        sys.stdout.flush()
        in_all = f"length {readable(fields['length'])}, in " if "length" in fields else ""
        reporter().note(in_all + counted(fields["steps"], "step"))
    if "trace" in fields:
        show()
        show_table(
            [["level", "side", "pid", "size", "start ms", "end ms", ""], *map(_span_row, fields["trace"])]
        )


def _span_row(span: dict[str, Any]) -> list[object]:
    times = [f"{span[moment] * 1000:.2f}" for moment in ("start", "end")]
    return [span["level"], span["side"], str(span["pid"]), span["size"], *times, "stopped" * span["stopped"]]
