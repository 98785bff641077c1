"""Find one-way cycles that a set, or a fractional set, does not break.

A vertex weighs as much as it is taken, and a little more so that short cycles win ties. A cycle lighter than
one is not broken. From each root in turn, Dijkstra's search runs both ways to find the lightest cycle through
it; in an undirected graph, one search does, until two of its branches touch. With weights on vertices, a
distance is final as soon as it is set.
Invariant: every row that is returned holds the vertices of a cycle of the graph, but for the protected ones.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.clock import SLICE, Clock
from actors._algorithms.fvs.graph.digraph import Digraph, protected, signed
from actors._algorithms.fvs.graph.ordering import entanglement, unplaced
from actors._graphs.adjacency import Adjacency, degree, frozen, neighbours
from actors._jit import Bools, Float64s, Grid, Int32s, Int64s, Mut, inline, kernel

_STEP = 1e-10
_BROKEN = 0.995
_AHEAD, _BEHIND = 0, 1
_NONE = -1


class _Search(NamedTuple):
    weight: Mut[Float64s]
    used: Mut[Bools]  # on a cycle that was found, and so no root any more
    distance: Mut[Grid[Float64s]]  # [side, vertex], with the vertex's own weight and without the root's
    parent: Mut[Grid[Int32s]]  # [side, vertex]
    seen: Mut[Grid[Int32s]]  # [side, vertex]: the last root to reach it
    branch: Mut[Int32s]  # in an undirected graph: the neighbour of the root by which it was reached
    heap: Mut[Grid[Int32s]]  # [side, position]
    size: Mut[Int64s]  # [side]: of the heap
    ends: Mut[Int64s]  # [side]: where the two halves of the lightest cycle meet


def unbroken_cycles(graph: Digraph, share: np.ndarray, rng: np.random.Generator, clock: Clock) -> Adjacency:
    """Cycles whose vertices' `share`, from 0 to 1, falls clearly short of 1, as rows."""
    tangled = unplaced(graph, share >= _BROKEN)
    roots = np.flatnonzero(tangled & ~protected(graph))
    roots = roots[np.argsort(-entanglement(graph)[roots] * rng.random(len(roots)))]
    parent, seen, heap = np.full((3, 2, len(share)), _NONE, np.int32)
    size, ends = np.zeros((2, 2), np.int64)
    weight = np.where(tangled, share + _STEP, 1.0)
    distance, branch = np.empty((2, len(share))), np.empty(len(share), np.int32)
    search = _Search(weight, ~tangled, distance, parent, seen, branch, heap, size, ends)
    found = Adjacency(np.zeros(len(roots) + 1, np.uint32), np.empty(32 * len(roots), np.uint32))
    done = count = 0
    while done < len(roots) and clock.running:
        done, count = _find_cycles(graph, search, roots, done, found, count)
    return Adjacency(frozen(found.offsets[: count + 1]), frozen(found.targets[: found.offsets[count]]))


@inline
def _key(search: _Search, side: int, position: int) -> float:
    return float(search.distance[side, search.heap[side, position]])


@inline
def _push(search: _Search, side: int, vertex: int, distance: float) -> None:
    at = search.size[side]
    search.size[side] += 1
    while at and _key(search, side, (at - 1) >> 1) > distance:
        search.heap[side, at] = search.heap[side, (at - 1) >> 1]
        at = (at - 1) >> 1
    search.heap[side, at], search.distance[side, vertex] = vertex, distance


@inline
def _pop(search: _Search, side: int) -> int:
    search.size[side] -= 1
    nearest, last = search.heap[side, 0], search.size[side]
    at, child = 0, 1
    while child < last:
        child += _key(search, side, child + 1) < _key(search, side, child)
        if _key(search, side, child) >= _key(search, side, last):
            break
        search.heap[side, at] = search.heap[side, child]
        at, child = child, 2 * child + 1
    search.heap[side, at] = search.heap[side, last]
    return signed(nearest)


@inline
def _lightest_cycle(graph: Digraph, search: _Search, root: int) -> int:
    """Set `search.ends`, to `_NONE` if every cycle through `root` is broken. Returns the work done."""
    for side in range(2):
        search.size[side], search.seen[side, root], search.ends[side] = 0, root, _NONE
        _push(search, side, root, 0.0)
    lightest, work = _BROKEN - search.weight[root], 0
    while search.size[_AHEAD] and search.size[_BEHIND]:
        side = _AHEAD if search.size[_AHEAD] <= search.size[_BEHIND] else _BEHIND
        distance, beyond = _key(search, side, 0), _key(search, 1 - side, 0)
        if distance + beyond >= lightest:
            break
        vertex, rows = _pop(search, side), graph.forward if side == _AHEAD else graph.backward
        work += 32 + 4 * degree(rows, vertex)
        for other in neighbours(rows, vertex):
            if (
                search.seen[1 - side, other] == root
                and distance + search.distance[1 - side, other] < lightest
            ):
                lightest = distance + search.distance[1 - side, other]
                search.ends[side], search.ends[1 - side] = vertex, other
            if search.seen[side, other] != root and distance + search.weight[other] + beyond < lightest:
                search.seen[side, other], search.parent[side, other] = root, vertex
                _push(search, side, other, distance + search.weight[other])
    return work


@inline
def _lightest_undirected_cycle(graph: Digraph, search: _Search, root: int) -> int:
    """As `_lightest_cycle`. Both halves of the cycle lie in the one tree."""
    search.size[_AHEAD], search.seen[_AHEAD, root], search.ends[_AHEAD] = 0, root, _NONE
    _push(search, _AHEAD, root, 0.0)
    lightest, work = _BROKEN - search.weight[root], 0
    while search.size[_AHEAD] and 2 * _key(search, _AHEAD, 0) < lightest:
        distance, vertex = _key(search, _AHEAD, 0), _pop(search, _AHEAD)
        work += 32 + 4 * degree(graph.forward, vertex)
        for other in neighbours(graph.forward, vertex):
            if search.seen[_AHEAD, other] != root:
                if distance + search.weight[other] < lightest:
                    search.seen[_AHEAD, other] = root
                    search.parent[_AHEAD, other] = search.parent[_BEHIND, other] = vertex
                    search.branch[other] = signed(other if vertex == root else search.branch[vertex])
                    _push(search, _AHEAD, other, distance + search.weight[other])
                continue
            around = distance + search.distance[_AHEAD, other]
            if other != root and search.branch[other] != search.branch[vertex] and around < lightest:
                lightest, search.ends[_AHEAD], search.ends[_BEHIND] = around, vertex, other
    return work


@kernel
def _find_cycles(
    graph: Digraph, search: _Search, roots: Int64s, first: int, found: Mut[Adjacency], count: int
) -> tuple[int, int]:
    """Search from one slice of the roots. Returns how many roots are done, and how many cycles found."""
    work, end = 0, signed(found.offsets[count])
    for i in range(first, len(roots)):
        root = roots[i]
        if work > SLICE:
            return i, count
        if search.used[root] or end + len(roots) > len(found.targets):
            continue
        if graph.undirected:
            work += _lightest_undirected_cycle(graph, search, root)
        else:
            work += _lightest_cycle(graph, search, root)
        if search.ends[_AHEAD] == _NONE:
            search.weight[root] = 1.0  # No light cycle passes here, so later searches need not.
            continue
        for side in range(2):
            vertex = search.ends[side]
            while vertex != root:
                found.targets[end], search.used[vertex] = vertex, True
                end += graph.costs[vertex] < np.inf
                vertex = search.parent[side, vertex]
        found.targets[end] = root
        end += 1
        count += 1
        found.offsets[count] = end
    return len(roots), count
