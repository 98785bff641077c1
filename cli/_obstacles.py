"""The options that keep a path off some names or edges."""

from typing import Annotated, Any

import typer

Avoid = Annotated[list[str] | None, typer.Option(metavar="NAME", help="Keep off this name; repeatable.")]

# Typer has no annotation for a repeated pair, but takes a tuple of types as one value of two words.
_PAIR: Any = (str, str)
AvoidEdge = Annotated[
    list[str] | None,
    typer.Option(metavar="FROM TO", click_type=_PAIR, help="Keep off this edge; repeatable."),
]
