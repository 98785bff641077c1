"""`actors query`."""

import itertools
import json
import sys
from collections.abc import Iterator
from typing import Annotated, Any

import typer

from actors._client import questions
from actors._client.session import Session
from actors._errors import NoPath, UnknownName
from actors._report import reporter

from ._options import Json, MaxDepth, Plot, Target, check_plot, with_target
from ._terminal import counted, path_text, show, show_json, show_table


@with_target
def query_command(
    target: Target,
    source: Annotated[str, typer.Argument(metavar="FROM", help="Where the path starts.")],
    end: Annotated[str, typer.Argument(metavar="TO", help="Where it ends.")],
    every: Annotated[bool, typer.Option("--all", help="List every shortest path.")] = False,
    count: Annotated[bool, typer.Option("--count", help="Count the shortest paths.")] = False,
    limit: Annotated[int | None, typer.Option(metavar="N", help="List at most N of them.")] = None,
    max_depth: MaxDepth = None,
    avoid: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Keep off this name; repeatable.")
    ] = None,
    trace: Annotated[
        bool, typer.Option("--trace", help="Show which process ran each level, and when.")
    ] = False,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """One shortest path, all of them, or their number.

    Example: actors query cold warm --all --avoid cord
    """
    check_plot(plot)
    limit = None if limit is None else questions.whole("the limit", limit)
    every = every or limit is not None
    session = target.session()
    try:
        wanted = {"counted": count, "every": every or bool(plot and not trace), "trace": trace}
        answer = questions.path(session, source, end, max_depth, avoid or (), **wanted)
    except UnknownName as error:
        if as_json:
            workers = _workers(session)
            fields = {"from": source, "to": end, "status": "unknown_name", "steps": None, "path": None}
            show_json(fields | {"workers": workers, "reason": str(error), "suggestions": error.suggestions})
        raise

    paths = itertools.islice(answer.layered.paths(), limit) if every else None
    if as_json:
        _show_as_json(answer.fields, paths, keep_count=count or every)
    else:
        _show_as_text(answer, paths, count)
    if plot and (trace or answer.fields["path"]):
        from ._plots import layers, timeline

        (timeline if trace else layers).draw(plot, answer)
    if answer.fields["status"] != "found":
        raise NoPath(answer.fields["reason"])


def _workers(session: Session) -> int:
    from actors._client.control import request

    connection = session.chain()
    return len(request(connection)["workers"]) if connection else 0


def _show_as_json(fields: dict[str, Any], paths: Iterator[list[str]] | None, keep_count: bool) -> None:
    """Paths are written as they are made, since there may be more than memory holds."""
    fields = {key: value for key, value in fields.items() if key != "count" or keep_count}
    if paths is None:
        return show_json(fields)
    encode = json.JSONEncoder(ensure_ascii=sys.stdout.isatty()).encode
    sys.stdout.write(encode(fields)[:-1] + ', "paths": [')
    sys.stdout.writelines(f"{', ' if i else ''}{encode(path)}" for i, path in enumerate(paths))
    show("]}")


def _show_as_text(answer: questions.PathAnswer, paths: Iterator[list[str]] | None, count: bool) -> None:
    fields = answer.fields
    if count:
        show(fields["count"])
    if fields["path"] and paths is not None:
        reporter().note(f"{counted(fields['count'], 'shortest path')} of {counted(fields['steps'], 'step')}")
        for path in paths:
            show(path_text(path, answer.is_ladder))
    elif fields["path"] and not count:
        show(path_text(fields["path"], answer.is_ladder))
        sys.stdout.flush()
        reporter().note(counted(fields["steps"], "step"))
    if "trace" in fields:
        show()
        show_table(
            [["level", "side", "pid", "size", "start ms", "end ms", ""], *map(_span_row, fields["trace"])]
        )


def _span_row(span: dict[str, Any]) -> list[object]:
    times = [f"{span[moment] * 1000:.2f}" for moment in ("start", "end")]
    return [span["level"], span["side"], str(span["pid"]), span["size"], *times, "stopped" * span["stopped"]]
