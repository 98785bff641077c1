"""Make any set valid, and put the vertices that it keeps in topological order.

A vertex whose predecessors are all gone goes to the front, and one whose successors are all gone goes to the
back. When neither is left, a cycle remains, and the most entangled vertex is taken.
Invariant: no edge runs to the front, or from the back, out of the vertices that are still unplaced.
"""

import numpy as np

from actors._algorithms.fvs.forests.trees import outside_maximal_forest
from actors._algorithms.fvs.graph.digraph import Digraph, degrees, protected
from actors._graphs.adjacency import Adjacency, neighbours
from actors._jit import Bools, Grid, Int32s, Int64s, Mut, inline, kernel

# Ranks are spread out, so that a vertex can be put between two others without moving the rest.
SPACING = 1 << 28
FIRST, LAST = -(1 << 61), 1 << 61

_IN, _OUT = 0, 1


def entanglement(graph: Digraph) -> np.ndarray:
    """A guess at how many cycles each vertex lies on, for its cost. Protected vertices come lowest."""
    mutual = degrees(graph.mutual)
    cycles = (degrees(graph.forward) + 2 * mutual) * (degrees(graph.backward) + 2 * mutual)
    return np.where(protected(graph), -1, cycles / np.maximum(graph.costs, 0.5))


def completed(graph: Digraph, taken: np.ndarray) -> np.ndarray:
    """A valid set that holds the mask `taken`."""
    if graph.undirected:
        return np.asarray(taken | outside_maximal_forest(graph, taken))
    taken = taken.copy()
    kept = np.flatnonzero(~taken)
    _arrange(graph, taken, kept[np.argsort(-entanglement(graph)[kept], kind="stable")])
    return taken


def ranks(graph: Digraph, taken: np.ndarray) -> np.ndarray:
    """For a valid set, numbers that rise along every edge between kept vertices."""
    return _arrange(graph, taken, np.empty(0, np.int64))[0]


def unplaced(graph: Digraph, taken: np.ndarray) -> np.ndarray:
    """A mask of the kept vertices that lie on one-way cycles, or on paths between them."""
    return _arrange(graph, taken, np.empty(0, np.int64))[1]


def _arrange(graph: Digraph, taken: np.ndarray, victims: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    size = len(taken)
    rank, left = np.zeros(size, np.int64), np.empty(size, np.bool_)
    _peel(graph, taken, victims, rank, left, np.zeros((2, size), np.int32), np.empty(size, np.int32))
    return rank, left


@inline
def _count(rows: Adjacency, vertex: int, taken: np.ndarray) -> int:
    count = 0
    for other in neighbours(rows, vertex):
        count += not taken[other]
    return count


@kernel
def _peel(
    graph: Digraph,
    taken: Mut[Bools],
    victims: Int64s,
    rank: Mut[Int64s],
    left: Mut[Bools],
    degree: Mut[Grid[Int32s]],
    queue: Mut[Int32s],
) -> None:
    for i in range(len(victims) - 1, -1, -1):
        if not taken[victims[i]]:
            for other in neighbours(graph.mutual, victims[i]):
                taken[other] = True
    head = tail = front = back = 0
    for vertex in range(len(taken)):
        left[vertex] = not taken[vertex]
        if left[vertex]:
            degree[_IN, vertex] = _count(graph.backward, vertex, taken)
            degree[_OUT, vertex] = _count(graph.forward, vertex, taken)
            if degree[_IN, vertex] == 0 or degree[_OUT, vertex] == 0:
                queue[tail], left[vertex] = vertex, False
                tail += 1
    for i in range(len(victims) + 1):
        while head < tail:
            vertex = queue[head]
            head += 1
            if degree[_IN, vertex] == 0:
                rank[vertex] = (front - len(taken)) * SPACING
                front += 1
            else:
                rank[vertex] = (len(taken) - back) * SPACING
                back += 1
            for side, rows in ((_IN, graph.forward), (_OUT, graph.backward)):
                for other in neighbours(rows, vertex):
                    degree[side, other] -= 1
                    if left[other] and degree[side, other] == 0:
                        queue[tail], left[other] = other, False
                        tail += 1
        if i < len(victims) and left[victims[i]]:
            queue[tail], left[victims[i]], taken[victims[i]] = victims[i], False, True
            tail += 1
