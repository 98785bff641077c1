"""What the commands about cycles say alike."""

from typing import Annotated

import typer

from .._terminal import path_text

SET_HELP = "One name a line, as `fvs -o` writes."
ForestFlag = Annotated[
    bool, typer.Option("--forest", help="In an undirected graph, what remains must be a forest.")
]
CYCLE_SURVIVES = 1
_MOST_LISTED = 12


def survivor(cycle: list[str]) -> str:
    return f"A cycle survives: {cycle_text(cycle)}"


def cycle_text(cycle: list[str]) -> str:
    return path_text([*cycle, cycle[0]])


def some(items: list[str]) -> str:
    more = f" and {len(items) - _MOST_LISTED:,} more (see --json)" if len(items) > _MOST_LISTED else ""
    return ", ".join(items[:_MOST_LISTED]) + more
