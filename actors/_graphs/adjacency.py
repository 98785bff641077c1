"""One direction of a graph's edges, as compressed sparse rows."""

from typing import NamedTuple

import numpy as np

from actors._jit import Mut, Uint32s, inline, kernel, prefetch, view


class Adjacency(NamedTuple):
    """The neighbours of `v` are `targets[offsets[v]:offsets[v + 1]]`, ascending and distinct."""

    offsets: Uint32s
    targets: Uint32s


Sides = tuple[Adjacency, Adjacency]  # the out-neighbours, and the in-neighbours


def frozen(array: np.ndarray) -> np.ndarray:
    array = array.view()
    array.flags.writeable = False
    return array


def from_edges(size: int, sources: np.ndarray, targets: np.ndarray) -> Sides:
    """The out- and in-neighbours of `size` vertices, from uint32 edges in any order, repeated or not."""
    unsorted = _zeroed(size, len(sources))
    _group(targets, sources, *unsorted)
    forward = _reversed(Adjacency(*unsorted))
    del unsorted
    return forward, _reversed(forward)


def grouped_by(size: int, keys: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The values in a stable order of their keys, which are below `size`."""
    offsets, grouped = _zeroed(size, len(values))
    _group(keys, values, offsets, grouped)
    return grouped


def edge_sources(adjacency: Adjacency) -> np.ndarray:
    """The vertex that each of `adjacency.targets` is a neighbour of."""
    degrees = np.diff(adjacency.offsets)
    return np.repeat(np.arange(len(degrees), dtype=np.uint32), degrees)


@view
def neighbours(adjacency: Adjacency, vertex: int) -> np.ndarray:
    return adjacency.targets[adjacency.offsets[vertex] : adjacency.offsets[vertex + 1]]


@inline
def degree(adjacency: Adjacency, vertex: int) -> int:
    return np.int64(adjacency.offsets[vertex + 1]) - np.int64(adjacency.offsets[vertex])  # type: ignore[return-value]


@inline
def prefetch_edges(adjacency: Adjacency, weights: np.ndarray, vertex: int) -> None:
    """For a vertex that joins a queue, so that its edges are at hand when it leaves."""
    first = np.uint64(adjacency.offsets[vertex])
    prefetch(adjacency.targets, first)
    prefetch(weights, first)


def _zeroed(size: int, edges: int) -> tuple[np.ndarray, np.ndarray]:
    return np.zeros(size + 1, np.uint32), np.empty(edges, np.uint32)


def _reversed(rows: Adjacency) -> Adjacency:
    """Turning rows around in vertex order sorts them, and brings repeats together."""
    offsets, targets = _zeroed(len(rows.offsets) - 1, len(rows.targets))
    _group(rows.targets, edge_sources(rows), offsets, targets)
    return Adjacency(frozen(offsets), frozen(targets[: drop_repeats(offsets, targets)]))


@kernel
def _group(keys: Uint32s, values: Uint32s, offsets: Mut[Uint32s], grouped: Mut[Uint32s]) -> None:
    """A stable counting sort of `values` by `keys`."""
    for key in keys:
        offsets[key] += 1
    for key in range(1, len(offsets)):
        offsets[key] += offsets[key - 1]
    for i in range(len(keys) - 1, -1, -1):
        offsets[keys[i]] -= 1
        grouped[offsets[keys[i]]] = values[i]


@kernel
def drop_repeats(offsets: Mut[Uint32s], targets: Mut[Uint32s]) -> int:
    kept = 0
    for vertex in range(len(offsets) - 1):
        row = targets[offsets[vertex] : offsets[vertex + 1]]
        offsets[vertex] = kept
        previous = -1
        for target in row:
            if target != previous:
                targets[kept] = target
                kept += 1
                previous = target
    offsets[-1] = kept
    return kept
