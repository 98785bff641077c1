"""What the commands about cycles say alike."""

from typing import Annotated, Any

import typer

from .._details import as_cell
from .._terminal import harmless, path_text, show, show_table

SET_HELP = "One name a line, as `fvs -o` writes."
ForestFlag = Annotated[
    bool, typer.Option("--forest", help="In an undirected graph, what remains must be a forest.")
]
SiblingsFlag = Annotated[
    bool, typer.Option("--siblings", help="At every depth, the children of one package must form no cycle.")
]
CYCLE_SURVIVES = 1
_MOST_LISTED = 12


def survivor(cycle: list[str]) -> str:
    return f"A cycle survives: {cycle_text(cycle)}"


def cycle_text(cycle: list[str]) -> str:
    return path_text([*cycle, cycle[0]])


def show_edges(edges: list[list[str]], details: list[dict[str, Any]] | None) -> None:
    """Below a heading: all their rows if there are any, and else the first few edges."""
    if details:
        rows = ([*map(as_cell, row.values())] for row in details)
        show_table([["", " -> ".join(row[:2]), *row[2:]] for row in rows], len(details[0]))
    elif edges:
        show("  " + some([harmless(" -> ".join(edge)) for edge in edges], "\n  "))


def some(items: list[str], between: str = ", ") -> str:
    more = f" and {len(items) - _MOST_LISTED:,} more (see --json)" if len(items) > _MOST_LISTED else ""
    return between.join(items[:_MOST_LISTED]) + more
