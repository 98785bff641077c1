"""`actors distances`."""

import contextlib
import sys
from pathlib import Path
from typing import Annotated

import typer

from actors._client.blocking import complete, iterate
from actors._client.distances import find, nearest_rows, stripes
from actors._client.session import Session
from actors._errors import InputError
from actors._questions.distances import Found
from actors._store.atomic import replacing
from actors._text.numbers import readable
from actors._text.packed import pack, unpack
from actors._text.sets import numbered_set

from ._options import Json, Target, check_not_an_input, check_writable, with_target
from ._parquet import is_parquet_name, write_rows
from ._rows import headed, make_room, print_rows
from ._table_files import CsvFile, JsonFile, TableFile, kind_of
from ._terminal import show_table

_MOST_SHOWN = 100_000  # cells of a table that is laid out for a terminal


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
    out: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="OUT", help="Write to this .csv, .json, .npy or .parquet file."
        ),
    ] = None,
    as_json: Json = False,
) -> None:
    """The table of distances between two lists of names.

    Example: actors distances homes.txt shops.txt -g roads.gr --weighted -o metres.csv
    """
    out = None if str(out) == "-" else out
    if nearest and targets is None:
        raise InputError("--nearest needs a file of TARGETS")
    if str(sources) == str(targets) == "-":
        raise InputError("only one of the two lists can come from standard input")
    if out:
        check_writable(out)
        check_not_an_input(out, sources, targets, target.graph)
        if nearest and out.suffix.lower() == ".npy":
            raise InputError(
                "--nearest gives rows of names, which a .npy file cannot hold; use .csv or .parquet"
            )
        (is_parquet_name if nearest else kind_of)(out)
    lists = [_read(path, target) for path in (sources, targets) if path]
    session = target.session()
    found = [_find(session, *each) for each in lists]
    (_write_nearest if nearest else _write_table)(session, found[0], found[-1], out, as_json)


def _read(path: Path, target: Target) -> tuple[str, list[tuple[int, str]]]:
    file = None if str(path) == "-" else path
    source = str(file or "standard input")
    if not (lines := numbered_set(file, target.options)):
        raise InputError(f"{source}: there are no names")
    return source, lines


def _find(session: Session, source: str, lines: list[tuple[int, str]]) -> Found:
    return complete(
        find(session, pack(name for _, name in lines), lambda at: f"{source}, line {lines[at][0]}")
    )


def _write_table(session: Session, sources: Found, targets: Found, out: Path | None, as_json: bool) -> None:
    names = unpack(bytes(sources.names)), unpack(bytes(targets.names))
    if not (out or as_json) and sys.stdout.isatty() and len(names[0]) * len(names[1]) <= _MOST_SHOWN:
        rows = (row for stripe in iterate(stripes(session, sources, targets)) for row in stripe.tolist())
        cells = ([readable(cell).replace("inf", "-") for cell in row] for row in rows)
        lines: list[list[object]] = [[name, *row] for name, row in zip(names[0], cells, strict=True)]
        return show_table([["", *names[1]], *lines], 1)
    with contextlib.ExitStack() as stack:
        files: list[TableFile] = []
        if out:
            files.append(kind_of(out)(stack.enter_context(replacing(out)), *names, sources.weighted))
            stack.callback(files[0].close)
        if (as_json and not (out and kind_of(out) is JsonFile)) or not out:
            files.append((JsonFile if as_json else CsvFile)(sys.stdout.buffer, *names, sources.weighted))
        for stripe in iterate(stripes(session, sources, targets)):
            if files[-1].file is sys.stdout.buffer:
                make_room()
            for file in files:
                file.add(stripe)
        for file in files:
            file.finish()


def _write_nearest(session: Session, sources: Found, targets: Found, out: Path | None, as_json: bool) -> None:
    for_people = out is None and not as_json and sys.stdout.isatty()
    as_lines = as_json or for_people or (out and out.suffix.lower() in (".parquet", ".json", ".jsonl"))
    style = "json" if as_lines else "csv"
    blocks = headed(iterate(nearest_rows(session, sources, targets, style)), style)
    if out is None:
        for rows in blocks:
            print_rows(rows, for_people)
    elif is_parquet_name(out):
        write_rows((bytes(rows.text) for rows in blocks), out, sources.weighted)
    else:
        with replacing(out) as file:
            file.writelines(rows.text for rows in blocks)
