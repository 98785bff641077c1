"""Drop one-way edges that lie on no chordless cycle.

The vertices of any cycle hold a chordless one, so only those need to be broken. A chordless cycle through
the edge u -> v passes no other successor of u and no other predecessor of v. When a short search from v that
avoids them dies out before it reaches u, the edge goes. Its first step is the rule DOME of Lin and Jou.
Invariant: every chordless cycle stays, so the feedback vertex sets are the same as before.
"""

import numpy as np

from actors._algorithms.fvs.clock import SLICE, Clock
from actors._algorithms.fvs.graph.digraph import (
    Digraph,
    has_edge,
    mirrored,
    signed,
    vertex_count,
    with_one_way,
)
from actors._graphs.adjacency import neighbours
from actors._jit import Bools, Int64s, Mut, inline, kernel

_MOST_VERTICES = 12
_MOST_EDGES = 400


def without_chorded_edges(graph: Digraph, clock: Clock) -> Digraph:
    size = vertex_count(graph)
    for _ in ("searching forward", "searching backward"):
        wanted = np.ones(len(graph.forward.targets), np.bool_)
        shortcut, seen = np.full((2, size), -1, np.int64)
        queue = np.empty(_MOST_VERTICES, np.int64)
        source = 0
        while source < size and clock.running:
            source = _test_edges(graph, source, wanted, shortcut, seen, queue)
        graph = mirrored(with_one_way(graph, wanted))
    return graph


@inline
def _may_return(
    graph: Digraph, source: int, edge: int, shortcut: np.ndarray, seen: np.ndarray, queue: np.ndarray
) -> bool:
    target = graph.forward.targets[edge]
    queue[0], seen[target] = target, edge
    head, tail, scanned = 0, 1, 0
    while head < tail:
        for vertex in neighbours(graph.forward, queue[head]):
            scanned += 1
            if vertex == source or scanned > _MOST_EDGES:
                return True
            if shortcut[vertex] == source or seen[vertex] == edge:
                continue
            seen[vertex] = edge
            if has_edge(graph.backward, target, vertex) or has_edge(graph.mutual, target, vertex):
                continue
            if tail == len(queue):
                return True
            queue[tail] = vertex
            tail += 1
        head += 1
    return False


@kernel
def _test_edges(
    graph: Digraph,
    first: int,
    wanted: Mut[Bools],
    shortcut: Mut[Int64s],
    seen: Mut[Int64s],
    queue: Mut[Int64s],
) -> int:
    """Test the edges of one slice of sources from `first` on, and return the next source."""
    work = 0
    for source in range(first, len(seen)):
        if work > SLICE:
            return source
        for rows in (graph.mutual, graph.forward):
            for vertex in neighbours(rows, source):
                shortcut[vertex] = source
        for edge in range(signed(graph.forward.offsets[source]), signed(graph.forward.offsets[source + 1])):
            wanted[edge] = _may_return(graph, source, edge, shortcut, seen, queue)
            work += _MOST_EDGES
    return len(seen)
