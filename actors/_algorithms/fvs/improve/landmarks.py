"""Show in a few passes over the graph that many taken vertices are needed, where searches would be slow.

Each of some marked vertices gets a bit, and the bits flow along the topological order of the kept vertices.
A taken vertex is needed if its own bit comes back to it, or if it reaches a kept landmark that reaches it.
Invariant: a bit arrives only along a path of kept vertices, so no needless vertex is called needed.
"""

import numpy as np

from actors._algorithms.fvs.graph.acyclic import Acyclic, inside_in_order, outside_of
from actors._algorithms.fvs.graph.digraph import Digraph
from actors._graphs.adjacency import Adjacency, neighbours
from actors._jit import Grid, Int64s, Mut, inline, kernel

_WORDS = 4
LANDMARKS = 64 * _WORDS


def surely_needed(graph: Digraph, dag: Acyclic, trials: np.ndarray, landmarks: np.ndarray) -> np.ndarray:
    """A mask of `trials` that close a one-way cycle. It is exact for the first `LANDMARKS` of them."""
    order, landmarks = inside_in_order(dag), landmarks[~outside_of(dag)[landmarks]]
    reached_from = _arrivals(graph.backward, order, landmarks, trials)
    reaches = _arrivals(graph.forward, order[::-1].copy(), landmarks, trials)
    needed = np.asarray((reached_from & reaches).any(axis=1))
    first = trials[:LANDMARKS]
    needed[:LANDMARKS] = (_arrivals(graph.backward, order, first, first) & _bits(len(first))).any(axis=1)
    return needed


def _bits(count: int) -> np.ndarray:
    bits, each = np.zeros((count, _WORDS), np.int64), np.arange(count)
    bits[each, each >> 6] = 1 << (each & 63)
    return bits


def _arrivals(rows: Adjacency, order: np.ndarray, marked: np.ndarray, trials: np.ndarray) -> np.ndarray:
    """For each trial, the bits that its neighbours in `rows` end up with."""
    reach = np.zeros((len(rows.offsets) - 1, _WORDS), np.int64)
    reach[marked] = _bits(len(marked))
    arrived = np.zeros((len(trials), _WORDS), np.int64)
    _flow(rows, order, reach, trials, arrived)
    return arrived


@inline
def _collect(rows: Adjacency, vertex: int, reach: np.ndarray, into: np.ndarray, row: int) -> None:
    for other in neighbours(rows, vertex):
        for word in range(_WORDS):
            into[row, word] |= reach[other, word]


@kernel
def _flow(
    rows: Adjacency, order: Int64s, reach: Mut[Grid[Int64s]], trials: Int64s, arrived: Mut[Grid[Int64s]]
) -> None:
    for vertex in order:
        _collect(rows, vertex, reach, reach, vertex)
    for i in range(len(trials)):
        _collect(rows, trials[i], reach, arrived, i)
