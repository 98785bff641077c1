"""Build a set by Sinkhorn scaling, the construction that DreyFVS uses.

Scaled so that each row and column sums to one, the matrix A + I estimates how often a random packing of
disjoint cycles uses each edge. Its diagonal is then how often a vertex stays unused, so the vertices with the
smallest diagonal are taken, a few at a time, and the graph is reduced in between.
Invariant: the taken vertices, with any valid set of what is left, are a valid set.
"""

import time

import numpy as np

from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.graph.digraph import Digraph
from actors._algorithms.fvs.graph.ordering import completed
from actors._algorithms.fvs.reduce.reduction import Reduction
from actors._graphs.adjacency import Adjacency, neighbours
from actors._jit import kernel

_ITERATIONS = 8
_LEAST_SHARE, _MOST_SHARE = 0.01, 0.08


def scaled_set(graph: Digraph, clock: Clock) -> np.ndarray:
    """A valid set. Rounds take more vertices as time grows short, and degrees decide once it is up."""
    rest, share = Reduction.of(graph), _LEAST_SHARE
    while len(rest.names) and clock.running:
        started = time.monotonic()
        unused = _diagonal(rest.graph, clock)
        count = int(share * len(unused))
        chosen = np.zeros(len(unused), np.bool_)
        chosen[np.argpartition(unused, count)[: count + 1]] = True
        rest.take(chosen)
        rest.bypass()
        pace = (time.monotonic() - started) / max(clock.left, 1e-3)
        share = min(_MOST_SHARE, max(_LEAST_SHARE, pace / 2))
    return rest.lift(completed(rest.graph, np.zeros(len(rest.names), np.bool_)))


def _diagonal(graph: Digraph, clock: Clock) -> np.ndarray:
    rows, columns = np.ones((2, len(graph.mutual.offsets) - 1))
    for _ in range(_ITERATIONS):
        _balance(graph.mutual, graph.forward, columns, rows)
        _balance(graph.mutual, graph.backward, rows, columns)
        if not clock.running:
            break
    return np.asarray(rows * columns)


@kernel
def _balance(mutual: Adjacency, one_way: Adjacency, given: np.ndarray, scale: np.ndarray) -> None:
    for vertex in range(len(given)):
        total = given[vertex]
        for rows in (mutual, one_way):
            for other in neighbours(rows, vertex):
                total += given[other]
        scale[vertex] = 1 / total
