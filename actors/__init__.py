"""Shortest paths and feedback sets in large graphs.

>>> import actors
>>> actors.shortest_path(actors.load(), "cold", "card")
['cold', 'cord', 'card']

The names in `__all__` are the whole public interface.
"""

from typing import TYPE_CHECKING, Any

from actors._errors import ActorsError, AmbiguousName, ChainError, InputError, NoPath, UnknownName
from actors._version import VERSION

if TYPE_CHECKING:
    from actors._api.async_client import AsyncClient
    from actors._api.batches import batch, pair_distances
    from actors._api.cycles import define, feedback_arc_set, feedback_vertex_set, surviving_cycle, tangles
    from actors._api.details import path_details
    from actors._api.distances import distances, nearest
    from actors._api.generated import generated
    from actors._api.graph import Graph, load
    from actors._api.index import build_index
    from actors._api.paths import (
        all_shortest_paths,
        count_shortest_paths,
        has_path,
        levels,
        shortest_path,
        shortest_path_length,
    )
    from actors._api.puzzles import pairs
    from actors._api.simple_paths import shortest_simple_paths
    from actors._api.structure import components, info
    from actors._api.surroundings import measures, separation, within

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
    "build_index",
    "components",
    "count_shortest_paths",
    "define",
    "distances",
    "feedback_arc_set",
    "feedback_vertex_set",
    "generated",
    "has_path",
    "info",
    "levels",
    "load",
    "measures",
    "nearest",
    "pair_distances",
    "pairs",
    "path_details",
    "separation",
    "shortest_path",
    "shortest_path_length",
    "shortest_simple_paths",
    "surviving_cycle",
    "tangles",
    "within",
]
_TOPICS = (
    "graph",
    "paths",
    "batches",
    "distances",
    "details",
    "simple_paths",
    "surroundings",
    "structure",
    "cycles",
    "index",
    "generated",
    "puzzles",
    "async_client",
)
del VERSION


def __getattr__(name: str) -> Any:
    """The API is imported at first use, since every command and stage imports this package."""
    if name not in __all__:
        raise AttributeError(f"module 'actors' has no attribute {name!r}")
    import importlib

    modules = (importlib.import_module(f"actors._api.{topic}") for topic in _TOPICS)
    globals()[name] = next(getattr(module, name) for module in modules if hasattr(module, name))
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
