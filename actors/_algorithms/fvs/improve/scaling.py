"""Build a set by Sinkhorn scaling, the construction that DreyFVS uses.

Scaled so that each row and column sums to one, the matrix A + I estimates how often a random packing of
disjoint cycles uses each edge. Its diagonal is then how often a vertex stays unused, so the vertices with the
smallest diagonal are taken, a few at a time, and the graph is reduced in between.
A protected vertex is no part of the matrix: it only passes on the sum over its neighbours.
Invariant: the taken vertices, with any valid set of what is left, are a valid set.
"""

import time

import numpy as np

from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.graph.digraph import Digraph, protected
from actors._algorithms.fvs.graph.ordering import completed
from actors._algorithms.fvs.reduce.reduction import Reduction
from actors._graphs.adjacency import Adjacency, neighbours
from actors._jit import Float64s, Int64s, Mut, inline, kernel

_ITERATIONS = 8
_LARGEST = 1e30  # sums along chains of protected vertices must not overflow
_LEAST_SHARE, _USUAL_SHARE, _MOST_SHARE = 0.002, 0.01, 0.08  # of the vertices, taken in one round


def scaled_set(graph: Digraph, clock: Clock) -> np.ndarray:
    """A valid set. Rounds take more vertices as time grows short, and degrees decide once it is up."""
    rest, share, columns = Reduction.of(graph), _USUAL_SHARE, np.ones(len(graph.costs))
    while len(choices := np.flatnonzero(~protected(rest.graph))) and clock.running:
        started = time.monotonic()
        rows, columns[rest.names] = _scales(rest.graph, columns[rest.names], clock)
        unused = (rows * columns[rest.names])[choices] * rest.graph.costs[choices]
        count = int(share * len(unused))
        chosen = np.zeros(len(rest.names), np.bool_)
        chosen[choices[np.argpartition(unused, count)[: count + 1]]] = True
        rest.take(chosen)
        rest.bypass()
        pace = (time.monotonic() - started) / max(clock.left, 1e-3)
        share = min(_MOST_SHARE, max(_LEAST_SHARE, pace / 2, min(_USUAL_SHARE, 2 * pace)))
    return rest.lift(completed(rest.graph, np.zeros(len(rest.names), np.bool_)))


def _scales(graph: Digraph, columns: np.ndarray, clock: Clock) -> tuple[np.ndarray, np.ndarray]:
    """Scaling converges slowly, so each round goes on from the `columns` of the last."""
    rows = np.ones(len(columns))
    passing = np.flatnonzero(protected(graph))
    for _ in range(_ITERATIONS):
        _balance(graph.mutual, graph.forward, passing, columns, rows)
        _balance(graph.mutual, graph.backward, passing, rows, columns)
        if not clock.running:
            break
    return rows, columns


@inline
def _around(mutual: Adjacency, one_way: Adjacency, given: np.ndarray, vertex: int) -> float:
    total = 0.0
    for rows in (mutual, one_way):
        for other in neighbours(rows, vertex):
            total += given[other]
    return total


@kernel
def _balance(
    mutual: Adjacency, one_way: Adjacency, passing: Int64s, given: Mut[Float64s], scale: Mut[Float64s]
) -> None:
    for vertex in passing:
        given[vertex] = 0.0
    for vertex in passing:
        given[vertex] = min(_around(mutual, one_way, given, vertex), _LARGEST)
    for vertex in range(len(given)):
        scale[vertex] = 1 / (given[vertex] + _around(mutual, one_way, given, vertex) + 1 / _LARGEST)
