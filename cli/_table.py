"""`actors distances`."""

from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from actors._client.blocking import complete, iterate
from actors._client.distances import find, nearest_rows, table_rows
from actors._client.session import Session
from actors._errors import InputError, UnknownName
from actors._messages import Constraints
from actors._questions._arguments import obstacles
from actors._questions.distances import Found
from actors._readers.archives.unpacking import is_packed
from actors._readers.tables.opening import is_parquet
from actors._readers.tables.pairs import names_in_column
from actors._report import reporter
from actors._text.options import ReadOptions
from actors._text.packed import pack, unpack
from actors._text.sets import numbered_set
from actors._wording import option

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
    sources_column: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="SOURCES is a table, and this column has the names.")
    ] = None,
    targets_column: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The same for TARGETS.")
    ] = None,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """The table of distances between two lists of names.

    Example: actors distances homes.txt shops.txt -g roads.gr --weighted -o metres.csv
    """
    if nearest and not (targets or targets_column):
        raise InputError("--nearest needs a file of TARGETS")
    if str(sources) == "-" and str(targets or (targets_column and sources)) == "-":
        raise InputError("only one of the two lists can come from standard input")
    output = Output.of(out, as_json) if nearest else Output.of(out, kinds=(*ROW_KINDS, "npy"))
    lists = [_read(sources, sources_column, "sources", target)]
    if targets or targets_column:
        lists.append(_read(targets or sources, targets_column, "targets", target))
    session = target.session()
    constraints = obstacles(**as_obstacles(avoid, avoid_edge))
    found = [_find(session, each, constraints) for each in lists]
    ends = found[0], found[-1]
    if nearest:
        return write_paths(output, iterate(nearest_rows(session, *ends, style_for(output))), nearest)
    outputs = [output] if output.path or not as_json else []
    if as_json and output.kind != "json":
        outputs.append(Output.of(None, as_json))
    rows, columns = (unpack(bytes(each.names)) for each in ends)
    write_table(outputs, rows, columns, found[0].weighted, iterate(table_rows(session, *ends)))


class _List(NamedTuple):
    source: str
    lines: list[tuple[int, str]]
    hint: str  # for a name that is not in the graph


def _read(path: Path, column: str | None, role: str, target: Target) -> _List:
    file = None if str(path) == "-" else path
    source, hint = str(file or "standard input"), f"if it is a table, pass {option(f'{role}_column')}"
    if column is None and file and file.is_file() and (is_parquet(file) or is_packed(file)):
        raise InputError(f"{source}: it is no list of names; {hint}")
    if column is None:
        lines = numbered_set(file, target.options)
    else:
        options = ReadOptions(encoding=target.options.encoding, columns=(column,))
        try:
            lines = names_in_column(file, options, lambda text: reporter().note(_for_column(text, role)))
        except InputError as error:
            raise InputError(_for_column(error.text, role)) from None
    if not lines:
        raise InputError(f"{source}: there are no names")
    return _List(source, lines, "" if column else hint)


def _for_column(text: str, role: str) -> str:
    """The table reader names the flags that describe a graph's file."""
    return text.replace(option("columns"), option(f"{role}_column"))


def _find(session: Session, names: _List, constraints: Constraints) -> Found:
    source, lines, hint = names
    packed = pack(name for _, name in lines)
    try:
        return complete(find(session, packed, lambda at: f"{source}, line {lines[at][0]}", constraints))
    except UnknownName as error:
        if not hint or set(lines[0][1]).isdisjoint(",;|\t"):
            raise
        raise UnknownName(f"{error.text}\n{source}: {hint}", error.suggestions) from None
