"""The options that name vertices to avoid, and edges to avoid or keep."""

from typing import Annotated, Any, cast

import typer

from actors._questions._arguments import Obstacles

# Typer has no annotation for a repeated pair, but takes a tuple of types as one value of two words.
_PAIR: Any = (str, str)


def _edge_option(purpose: str) -> Any:
    return typer.Option(metavar="FROM TO", click_type=_PAIR, help=f"{purpose}; repeatable.")


Avoid = Annotated[list[str] | None, typer.Option(metavar="NAME", help="Keep off this name; repeatable.")]
AvoidEdge = Annotated[list[str] | None, _edge_option("Keep off this edge")]
KeepEdge = Annotated[list[str] | None, _edge_option("Never cut this edge, where * stands for anything")]


def as_edges(given: list[str] | None) -> list[tuple[str, str]]:
    return cast(list[tuple[str, str]], given or [])


def as_obstacles(avoid: list[str] | None, avoid_edge: list[str] | None) -> Obstacles:
    return {"avoid": avoid or [], "avoid_edges": as_edges(avoid_edge)}
