"""A NetworkX graph as the backend holds it. A node's name is its place, so any node will do."""

import functools
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

import actors

Node = Any
Weight = Any  # an attribute's name, or None

_EXACT = 2**53


class Unusual(Exception):
    """There is no search to speed up, as for a missing node. NetworkX answers, or raises, in its own way."""


class Converted:
    """NetworkX caches one for all weights, so each weight is loaded when it is first needed."""

    __networkx_backend__ = "actors"

    def __init__(self, given: Any) -> None:
        self.given = given
        self._loaded: dict[tuple[Hashable, bool], actors.Graph | str] = {}
        self._floats: set[Hashable] = set()

    def __reduce__(self) -> tuple[Any, ...]:
        """It lies in its graph's cache, and so is copied with it."""
        return Converted, (self.given,)

    @functools.cached_property
    def _places(self) -> dict[Node, int]:
        return {node: place for place, node in enumerate(self.given)}

    @functools.cached_property
    def node_of(self) -> dict[str, Node]:
        return {str(place): node for node, place in self._places.items()}

    def name(self, node: Node) -> str:
        try:
            return str(self._places[node])
        except (KeyError, TypeError):
            raise Unusual from None

    def nodes(self, names: Iterable[str]) -> list[Node]:
        return list(map(self.node_of.__getitem__, names))

    def has_floats(self, weight: Weight) -> bool:
        return weight in self._floats

    def lengths(self, lengths: Iterable[float], weight: Weight) -> Iterable[float]:
        """Floats if the weights are, even where they are whole."""
        return map(float, lengths) if self.has_floats(weight) else lengths

    def graph(self, weight: Weight = None, reverse: bool = False) -> actors.Graph:
        """Raises NotImplementedError, which is how a backend declines."""
        if callable(weight):
            raise NotImplementedError("a weight that is a function needs NetworkX")
        key = weight, reverse and self.given.is_directed()
        if key not in self._loaded:
            self._loaded[key] = self._load(*key)
        if isinstance(graph := self._loaded[key], str):
            raise NotImplementedError(graph)
        return graph

    def _load(self, weight: Weight, reverse: bool) -> actors.Graph | str:
        """The graph, or why there is none. A node without edges gets a loop, so that it is not lost."""
        if not (places := self._places):
            raise Unusual
        rows = dict(self.given.adjacency())
        tails = np.repeat([places[node] for node in rows], [len(row) for row in rows.values()])
        heads = np.array([places[head] for row in rows.values() for head in row], np.int64)
        lone = np.flatnonzero(np.bincount(np.append(tails, heads), minlength=len(places)) == 0)
        columns = [np.append(ends, lone) for ends in ((heads, tails) if reverse else (tails, heads))]
        options: dict[str, Any] = {"format": "edges", "undirected": not self.given.is_directed()}
        if weight is not None:
            if (weights := self._weights(rows, weight)) is None:
                return "weights must be integers or floats from 0 up, whose sum is below 2^53"
            columns.append(np.append(weights, np.ones(len(lone))))
            options |= {"weight": True, "repeats": "min"}
        return actors.load(np.column_stack(columns), **options)

    def _weights(self, rows: dict[Node, Any], weight: Weight) -> np.ndarray | None:
        """A missing one is 1, and of parallel edges the lightest counts."""
        edges = [edge for row in rows.values() for edge in row.values()]
        try:
            if self.given.is_multigraph():
                values = [min(edge.get(weight, 1) for edge in parallel.values()) for parallel in edges]
            else:
                values = [edge.get(weight, 1) for edge in edges]
            kinds = set(map(type, values))
            if not all(issubclass(kind, int | float | np.integer) for kind in kinds):
                return None
            weights = np.array(values, np.float64)
        except (TypeError, OverflowError):
            return None
        if any(issubclass(kind, float) for kind in kinds):
            self._floats.add(weight)
        return weights if weights.min(initial=0) >= 0 and weights.sum() < _EXACT else None
