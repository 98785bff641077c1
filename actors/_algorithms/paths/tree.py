"""Dijkstra's algorithm from a set of roots, until some wanted vertices are settled."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from actors._algorithms.paths.queue import (
    SETTLED,
    UNSEEN,
    Queue,
    begin,
    improves,
    label_of,
    new_queue,
    parent_in,
    pop,
    put,
    vertex_in,
)
from actors._graphs.adjacency import Adjacency, frozen, prefetch_edges
from actors._jit import Bools, Float64s, Mut, Uint32s, kernel

_PIECE = 1 << 20  # edges and vertices between two checks
_UNIT_WEIGHTS = frozen(np.empty(0))


class _Arrays(NamedTuple):
    queue: Queue
    wanted: Bools  # for each vertex
    distances: Mut[Float64s]  # these two hold for settled vertices alone
    parents: Mut[Uint32s]  # a root is its own


class Tree:
    """Shortest paths from the roots to `wanted`. Without `weights`, each edge weighs 1."""

    def __init__(self, adjacency: Adjacency, weights: np.ndarray | None, wanted: np.ndarray) -> None:
        size = len(adjacency.offsets) - 1
        self._adjacency, self._weights = adjacency, _UNIT_WEIGHTS if weights is None else weights
        self._wanted = wanted
        self._arrays = _Arrays(
            new_queue(size), np.zeros(size, bool), np.empty(size), np.empty(size, np.uint32)
        )
        self._arrays.wanted[wanted] = True
        self._wanted_count = int(np.count_nonzero(self._arrays.wanted))
        self.parents = self._arrays.parents

    def grow(self, roots: np.ndarray, check: Callable[[], None]) -> np.ndarray:
        """The distance to each wanted vertex from the nearest root; infinite where there is no path."""
        places = self._arrays.queue.places
        places.fill(UNSEEN)
        size, missing, roots = 0, self._wanted_count, np.array(roots, np.uint32)
        while (size or len(roots)) and missing:
            check()
            size, missing = _settle(self._adjacency, self._weights, self._arrays, roots, size, missing)
            roots = roots[:0]
        return np.where(places[self._wanted] == SETTLED, self._arrays.distances[self._wanted], np.inf)


@kernel
def _settle(
    adjacency: Adjacency, weights: Float64s, arrays: _Arrays, roots: Uint32s, size: int, missing: int
) -> tuple[int, int]:
    """Add `roots` to the queue, and settle vertices for a while. Returns the new `size` and `missing`."""
    offsets, targets = adjacency
    queue, wanted, distances, parents = arrays
    if size == 0:
        begin(queue)
    for root in roots:
        size = put(queue, size, queue.places[root], 0.0, label_of(root, root))
    budget = _PIECE
    while size and missing and budget > 0:
        distance, vertex = queue.keys[0], vertex_in(queue.labels[0])
        low, high = np.uint64(offsets[vertex]), np.uint64(offsets[vertex + np.uint64(1)])
        distances[vertex], parents[vertex] = distance, parent_in(queue.labels[0])
        missing -= wanted[vertex]
        budget -= 1 + np.int64(high - low)  # type: ignore[assignment]
        size = pop(queue, size)
        for edge in range(low, high):
            neighbour = targets[edge]
            place, key = queue.places[neighbour], distance + (weights[edge] if len(weights) else 1.0)
            if place != SETTLED and improves(queue, place, key):
                prefetch_edges(adjacency, weights, neighbour)
                size = put(queue, size, place, key, label_of(neighbour, vertex))
    return size, missing
