"""Find one-way cycles that a set, or a fractional set, does not break.

From each root in turn, Dijkstra's search finds the lightest cycle through it, where a vertex weighs as much
as it is taken, and a little more so that short cycles win ties. A cycle lighter than one is not broken.
Invariant: every row that is returned is the vertex set of a cycle of the graph.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.clock import SLICE, Clock
from actors._algorithms.fvs.digraph import Digraph, signed
from actors._algorithms.fvs.ordering import unplaced
from actors._graphs.adjacency import Adjacency, degree, frozen, neighbours
from actors._jit import inline, kernel

_STEP = 1e-10
_BROKEN = 0.995


class _Search(NamedTuple):
    weight: np.ndarray
    distance: np.ndarray
    parent: np.ndarray
    seen: np.ndarray  # the last root to reach this vertex
    heap: np.ndarray
    used: np.ndarray  # on a cycle that was found, and so no root any more


def unbroken_cycles(graph: Digraph, share: np.ndarray, rng: np.random.Generator, clock: Clock) -> Adjacency:
    """Cycles whose vertices' `share`, from 0 to 1, falls clearly short of 1, as rows."""
    size = len(share)
    tangled = unplaced(graph, share >= _BROKEN)
    roots = rng.permutation(np.flatnonzero(tangled))
    parent, seen, heap = np.full((3, size), -1, np.int32)
    search = _Search(np.where(tangled, share + _STEP, 1.0), np.empty(size), parent, seen, heap, ~tangled)
    offsets, members = np.zeros(len(roots) + 1, np.uint32), np.empty(32 * len(roots), np.uint32)
    done = count = 0
    while done < len(roots) and offsets[count] + len(roots) <= len(members) and clock.running:
        done, count = _find_cycles(graph.forward, search, roots, done, Adjacency(offsets, members), count)
    return Adjacency(frozen(offsets[: count + 1]), frozen(members[: offsets[count]]))


@inline
def _push(search: _Search, size: int, vertex: int) -> None:
    at = size
    while at and search.distance[search.heap[(at - 1) >> 1]] > search.distance[vertex]:
        search.heap[at] = search.heap[(at - 1) >> 1]
        at = (at - 1) >> 1
    search.heap[at] = vertex


@inline
def _pop(search: _Search, size: int) -> int:
    heap, distance = search.heap, search.distance
    nearest, last = heap[0], heap[size - 1]
    at, child = 0, 1
    while child < size - 1:
        child += distance[heap[child + 1]] < distance[heap[child]]
        if distance[heap[child]] >= distance[last]:
            break
        heap[at] = heap[child]
        at, child = child, 2 * child + 1
    heap[at] = last
    return int(nearest)


@inline
def _lightest_cycle(forward: Adjacency, search: _Search, root: int) -> tuple[int, int]:
    """The last vertex of the cycle, or -1, and the work done. A distance is final when first set."""
    search.heap[0], search.seen[root], search.parent[root] = root, root, -1
    search.distance[root] = search.weight[root]
    size, work = 1, 0
    while size:
        vertex = _pop(search, size)
        size -= 1
        work += 16 + degree(forward, vertex)
        for other in neighbours(forward, vertex):
            if other == root:
                return vertex, work
            distance = search.distance[vertex] + search.weight[other]
            if search.seen[other] != root and distance < _BROKEN:
                search.seen[other], search.parent[other], search.distance[other] = root, vertex, distance
                _push(search, size, other)
                size += 1
    return -1, work


@kernel
def _find_cycles(
    forward: Adjacency, search: _Search, roots: np.ndarray, done: int, found: Adjacency, count: int
) -> tuple[int, int]:
    """Search from one slice of the roots. Returns how many roots are done, and how many cycles found."""
    work, end = 0, signed(found.offsets[count])
    while done < len(roots) and work < SLICE and end + len(roots) <= len(found.targets):
        root = roots[done]
        done += 1
        if search.used[root]:
            continue
        vertex, spent = _lightest_cycle(forward, search, root)
        work += spent
        if vertex < 0:
            continue
        while vertex >= 0:
            found.targets[end], search.used[vertex] = vertex, True
            end += 1
            vertex = search.parent[vertex]
        count += 1
        found.offsets[count] = end
    return done, count
