"""Grow an acyclic subgraph of the one-way edges one vertex at a time, or name the cycle that forbids it.

A vertex closes a cycle when a path inside leads from one of its successors to one of its predecessors. Such a
path stays between their ranks in a topological order, so two searches, one from each side, look only there.
If one dies out before they meet, the vertex comes in, and what that search saw is moved past it.
Invariant: ranks rise along every edge between vertices that are inside.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.graph.digraph import Digraph, signed
from actors._algorithms.fvs.graph.ordering import FIRST, LAST, SPACING, ranks
from actors._graphs.adjacency import Adjacency, degree, neighbours
from actors._jit import Grid, Int32s, Int64s, Mut, inline, kernel

_OUTSIDE = LAST
ADMITTED, CROWDED = 0, -1

_AHEAD, _BEHIND = 0, 1
_MET = -1


class Acyclic(NamedTuple):
    rank: Mut[Grid[Int64s]]  # [side, vertex]: its rank, and that negated; both _OUTSIDE for a vertex that is
    seen: Mut[Int64s]  # the stamp of the trial, plus the side that saw this vertex
    parent: Mut[Int32s]
    queue: Mut[Grid[Int32s]]  # [side, position]
    waits_for: Mut[Int32s]  # all zero between trials
    cycle: Mut[Int32s]
    stamp: Mut[Int64s]
    work: Mut[Int64s]  # for the caller to read and reset


def acyclic_without(graph: Digraph, outside: np.ndarray) -> Acyclic:
    """Start from the vertices that are not in the mask `outside`, which must break every one-way cycle."""
    size, rank = len(outside), ranks(graph, outside)
    parent, waits_for, cycle = np.zeros((3, size), np.int32)
    both_ways = np.where(outside, _OUTSIDE, np.stack([rank, -rank]))
    seen, queue = np.zeros(size, np.int64), np.empty((2, size), np.int32)
    return Acyclic(both_ways, seen, parent, queue, waits_for, cycle, *np.zeros((2, 1), np.int64))


def outside_of(dag: Acyclic) -> np.ndarray:
    return np.asarray(dag.rank[_AHEAD] == _OUTSIDE)


def inside_in_order(dag: Acyclic) -> np.ndarray:
    inside = np.flatnonzero(~outside_of(dag))
    return inside[np.argsort(dag.rank[_AHEAD, inside])]


@inline
def is_inside(dag: Acyclic, vertex: int) -> bool:
    return bool(dag.rank[_AHEAD, vertex] != _OUTSIDE)


@inline
def expel(dag: Acyclic, vertex: int) -> None:
    dag.rank[_AHEAD, vertex] = dag.rank[_BEHIND, vertex] = _OUTSIDE


@inline
def put(dag: Acyclic, vertex: int, rank: int) -> None:
    dag.rank[_AHEAD, vertex], dag.rank[_BEHIND, vertex] = rank, -rank


@inline
def rank_of(dag: Acyclic, vertex: int) -> int:
    return int(dag.rank[_AHEAD, vertex])


@inline
def _limit(opposite: Adjacency, dag: Acyclic, side: int, vertex: int) -> int:
    """The furthest rank that the search on `side` needs to reach."""
    nearest = LAST
    for other in neighbours(opposite, vertex):
        nearest = min(nearest, dag.rank[1 - side, other])
    return -nearest


@inline
def _expand(rows: Adjacency, dag: Acyclic, side: int, vertex: int, limit: int, tail: int) -> int:
    """Queue the neighbours up to `limit`, and return the new tail. On meeting the other side at `other`,
    return `_MET - other`."""
    mark = dag.stamp[0] + side
    for other in neighbours(rows, vertex):
        if dag.rank[side, other] > limit or dag.seen[other] == mark:
            continue
        if dag.seen[other] == mark ^ 1:
            return _MET - signed(other)
        dag.seen[other], dag.parent[other], dag.queue[side, tail] = mark, vertex, other
        tail += 1
    return tail


@inline
def _trace(dag: Acyclic, root: int, one: int, other: int) -> int:
    dag.cycle[0], length = root, 1
    for vertex in (signed(one), signed(other)):
        while vertex != root:
            dag.cycle[length] = vertex
            length += 1
            vertex = dag.parent[vertex]
    return length


@inline
def _move_past(rows: Adjacency, dag: Acyclic, side: int, limit: int, count: int) -> bool:
    """Rank the vertex on trial, then the others that one side saw, just after `limit`, if there is room."""
    mark, ceiling = dag.stamp[0] + side, LAST
    for i in range(count):
        for other in neighbours(rows, dag.queue[side, i]):
            if dag.seen[other] == mark:
                dag.waits_for[other] += 1
            else:
                ceiling = min(ceiling, dag.rank[side, other])
    if limit == FIRST:
        limit = min(ceiling, 0) - 2 * SPACING
    step = min(SPACING, (ceiling - limit) // (count + 1))
    if step == 0:
        for i in range(count):
            dag.waits_for[dag.queue[side, i]] = 0
        return False
    tail = 1
    for i in range(count):
        vertex, rank = dag.queue[side, i], limit + (i + 1) * step
        dag.rank[side, vertex], dag.rank[1 - side, vertex] = rank, -rank
        for other in neighbours(rows, vertex):
            if dag.seen[other] == mark:
                dag.waits_for[other] -= 1
                if dag.waits_for[other] == 0:
                    dag.queue[side, tail] = other
                    tail += 1
    return True


@kernel
def admit(forward: Adjacency, backward: Adjacency, dag: Acyclic, vertex: int) -> int:
    """Bring `vertex` in. Returns `ADMITTED`; or the length of a cycle, which is then at the start of
    `dag.cycle`; or `CROWDED` if it closes no cycle, but the ranks must be spread out afresh to make room."""
    dag.stamp[0] += 2
    limits = _limit(backward, dag, _AHEAD, vertex), _limit(forward, dag, _BEHIND, vertex)
    dag.queue[_AHEAD, 0] = dag.queue[_BEHIND, 0] = vertex
    side, head, tail, other_head, other_tail = _AHEAD, 0, 1, 0, 1
    while True:
        rows = forward if side == _AHEAD else backward
        if head == tail:
            return ADMITTED if _move_past(rows, dag, side, limits[side], tail) else CROWDED
        current = dag.queue[side, head]
        dag.work[0] += 8 + 2 * degree(rows, current)
        tail = _expand(rows, dag, side, current, limits[side], tail)
        head += 1
        if tail <= _MET:
            return _trace(dag, vertex, current, _MET - tail)
        if other_head == 0 or (tail > other_tail and head < tail):
            side, head, tail, other_head, other_tail = 1 - side, other_head, other_tail, head, tail
