"""`actors distances`."""

from pathlib import Path
from typing import Annotated

import typer

from actors._client.blocking import complete, iterate
from actors._client.distances import find, nearest_rows, table_rows
from actors._client.session import Session
from actors._errors import InputError
from actors._messages import Constraints
from actors._questions._arguments import obstacles
from actors._questions.distances import Found
from actors._text.packed import pack, unpack
from actors._text.sets import numbered_set

from ._obstacles import Avoid, AvoidEdge, as_obstacles
from ._options import Json, Out, Target, with_target
from ._output.destination import ROW_KINDS, Output
from ._output.paths import style_for, write_paths
from ._output.tables import write_table


@with_target
def distances_command(
    target: Target,
    sources: Annotated[Path, typer.Argument(metavar="SOURCES", help="One name a line; - is standard input.")],
    targets: Annotated[
        Path | None, typer.Argument(metavar="[TARGETS]", help="The same; by default, the sources.")
    ] = None,
    nearest: Annotated[
        bool, typer.Option("--nearest", help="Give each source its nearest target, and the way there.")
    ] = False,
    avoid: Avoid = None,
    avoid_edge: AvoidEdge = None,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """The table of distances between two lists of names.

    Example: actors distances homes.txt shops.txt -g roads.gr --weighted -o metres.csv
    """
    if nearest and targets is None:
        raise InputError("--nearest needs a file of TARGETS")
    if str(sources) == str(targets) == "-":
        raise InputError("only one of the two lists can come from standard input")
    output = Output.of(out, as_json) if nearest else Output.of(out, kinds=(*ROW_KINDS, "npy"))
    lists = [_read(path, target) for path in (sources, targets) if path]
    session = target.session()
    constraints = obstacles(**as_obstacles(avoid, avoid_edge))
    found = [_find(session, *each, constraints) for each in lists]
    ends = found[0], found[-1]
    if nearest:
        return write_paths(output, iterate(nearest_rows(session, *ends, style_for(output))), nearest)
    outputs = [output] if output.path or not as_json else []
    if as_json and output.kind != "json":
        outputs.append(Output.of(None, as_json))
    rows, columns = (unpack(bytes(each.names)) for each in ends)
    write_table(outputs, rows, columns, found[0].weighted, iterate(table_rows(session, *ends)))


def _read(path: Path, target: Target) -> tuple[str, list[tuple[int, str]]]:
    file = None if str(path) == "-" else path
    source = str(file or "standard input")
    if not (lines := numbered_set(file, target.options)):
        raise InputError(f"{source}: there are no names")
    return source, lines


def _find(session: Session, source: str, lines: list[tuple[int, str]], constraints: Constraints) -> Found:
    return complete(
        find(
            session, pack(name for _, name in lines), lambda at: f"{source}, line {lines[at][0]}", constraints
        )
    )
