"""`actors pairs`."""

import contextlib
from pathlib import Path
from typing import Annotated

import typer

from actors._api import puzzles
from actors._client.blocking import complete, iterate
from actors._errors import NoPath

from ._options import Json, Out, Seed, Target, with_target
from ._output.destination import Output
from ._output.paths import style_for, write_paths


@with_target
def pairs_command(
    target: Target,
    steps: Annotated[str, typer.Option(metavar="N|N-M", help="How long their shortest path is.")] = "5-7",
    number: Annotated[int, typer.Option(metavar="N", help="How many pairs.")] = puzzles.NUMBER,
    unique: Annotated[bool, typer.Option("--unique", help="Each has only one shortest path.")] = False,
    ends: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Both ends are among these names.")
    ] = None,
    seed: Seed = 0,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Random pairs at a distance, each with its path.

    Example: actors pairs --steps 5-7 --number 365 --unique -o ladders.csv
    """
    output, session = Output.of(out, as_json), target.session()
    if not (names := complete(puzzles.draw(session, steps, number, unique, ends, seed))):
        raise NoPath(puzzles.NONE_EXISTS)
    with contextlib.closing(iterate(puzzles.rows_of_pairs(session, names, style_for(output)))) as blocks:
        write_paths(output, blocks)
