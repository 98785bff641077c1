"""Random pairs at a distance in a given range, as a puzzle's ends.

The sources come in a random order, and each gives one of its targets, so that few pairs share an end. Only if
that is not enough do they give more, in rounds, until none has any left. All chance comes from a hash of the
seed, so the pairs depend on nothing else, and a longer list starts with a shorter one.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from actors._graphs.adjacency import Adjacency, neighbours
from actors._graphs.graph import GraphData
from actors._jit import Bools, Mut, Uint8s, Uint32s, kernel

_GROWTH = 4  # of a source's share, from round to round
_EDGES_AT_ONCE = 1 << 22
_MANY = 2  # paths


class Wish(NamedTuple):
    ends: Bools  # whether each vertex may be one
    least: int  # steps
    most: int
    unique: bool


class Vicinity(NamedTuple):
    """What lies within the most steps of a source."""

    queue: Uint32s
    depths: Uint32s
    ways: Uint8s  # shortest paths to each vertex, up to _MANY; all 0 between calls
    targets: Uint32s


def drawn_pairs(
    graph: GraphData, wish: Wish, seed: int, check: Callable[[], None]
) -> Iterator[tuple[int, int]]:
    """All that there are, each once. Without direction, a pair and its reverse are the same."""
    sources = np.flatnonzero(wish.ends).astype(np.uint32)
    edges = graph.adjacency(sources)[0]
    sources = sources[edges.offsets[sources] < edges.offsets[sources + 1]]
    sources = _first_of(sources, len(sources), seed)
    queue, depths, targets = np.empty((3, graph.size), np.uint32)
    vicinity = Vicinity(queue, depths, np.zeros(graph.size, np.uint8), targets)
    given: set[tuple[int, int]] = set()
    first, stop = 0, 1  # the ranks of the targets that this round takes
    while len(sources):
        unspent, done = [], 0
        while done < len(sources):
            check()
            done, count = _next_targets(edges, sources, done, wish, vicinity)
            source = sources.item(done - 1)
            for target in _first_of(targets[:count], stop, ~seed * graph.size - source)[first:].tolist():
                if (target, source) not in given:
                    if not graph.directed:
                        given.add((source, target))
                    yield source, target
            unspent += [source] * (count > stop)
        sources, first, stop = np.array(unspent, np.uint32), stop, stop * _GROWTH


def _first_of(vertices: np.ndarray, count: int, seed: int) -> np.ndarray:
    """So many, from the start of the order that `seed` gives them."""
    keys = _hashed(vertices, seed)
    least = np.argpartition(keys, count)[:count] if count < len(keys) else np.arange(len(keys))
    return vertices[least[np.argsort(keys[least])]]


def _hashed(vertices: np.ndarray, seed: int) -> np.ndarray:
    """SplitMix64's, so no two are equal. NumPy's own random numbers may change between its versions."""
    keys = np.append(vertices.astype(np.uint64), np.uint64(seed % 2**64))
    for _ in range(2):
        keys = (keys + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
        keys = (keys ^ keys >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
        keys = (keys ^ keys >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
        keys ^= keys >> np.uint64(31)
        keys[:-1] += keys[-1]
    return keys[:-1]


@kernel
def _next_targets(
    edges: Adjacency, sources: Uint32s, done: int, wish: Wish, vicinity: Mut[Vicinity]
) -> tuple[int, int]:
    """Search from the next sources until one has targets, or for a moment. Returns how far, and how many."""
    queue, depths, ways = vicinity.queue, vicinity.depths, vicinity.ways
    count = work = 0
    while done < len(sources) and not count and work < _EDGES_AT_ONCE:
        source = sources[done]
        queue[0], depths[source], ways[source] = source, 0, 1
        head, size = 0, 1
        while head < size and depths[queue[head]] < wish.most:
            vertex = queue[head]
            for other in neighbours(edges, vertex):
                if not ways[other]:
                    queue[size], depths[other], ways[other] = other, depths[vertex] + 1, ways[vertex]
                    size += 1
                elif depths[other] > depths[vertex]:
                    ways[other] = _MANY
                work += 1
            head += 1
        for vertex in queue[:size]:
            if (
                depths[vertex] >= wish.least
                and wish.ends[vertex]
                and not (wish.unique and ways[vertex] == _MANY)
            ):
                vicinity.targets[count] = vertex
                count += 1
            ways[vertex] = 0
        done += 1
    return done, count
