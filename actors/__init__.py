"""Shortest paths and feedback vertex sets in large unweighted graphs.

>>> import actors
>>> actors.shortest_path(actors.load(), "cold", "card")
['cold', 'cord', 'card']

The names in `__all__` are the whole public interface.
"""

from typing import TYPE_CHECKING, Any

from actors._errors import ActorsError, AmbiguousName, ChainError, InputError, NoPath, UnknownName
from actors._version import VERSION

if TYPE_CHECKING:
    from actors._api import (
        Graph,
        all_shortest_paths,
        batch,
        count_shortest_paths,
        define,
        feedback_vertex_set,
        has_path,
        info,
        levels,
        load,
        separation,
        shortest_path,
        surviving_cycle,
    )
    from actors._async_api import AsyncClient

__version__ = VERSION
__all__ = [
    "ActorsError",
    "AmbiguousName",
    "AsyncClient",
    "ChainError",
    "Graph",
    "InputError",
    "NoPath",
    "UnknownName",
    "all_shortest_paths",
    "batch",
    "count_shortest_paths",
    "define",
    "feedback_vertex_set",
    "has_path",
    "info",
    "levels",
    "load",
    "separation",
    "shortest_path",
    "surviving_cycle",
]
del VERSION


def __getattr__(name: str) -> Any:
    """The API is imported at first use, since every command and stage imports this package."""
    if name not in __all__:
        raise AttributeError(f"module 'actors' has no attribute {name!r}")
    import importlib

    return getattr(
        importlib.import_module("actors._async_api" if name == "AsyncClient" else "actors._api"), name
    )


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
