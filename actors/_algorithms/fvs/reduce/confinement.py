"""Take vertices that are unconfined: the vertex-cover rule of Xiao and Nagamochi, carried over to digraphs.

Suppose that every smallest set keeps a vertex. Then all of them take its two-way neighbours. If such a
neighbour costs no less than its always kept predecessors together, and all its others are always taken, they
could trade places, which refutes the supposition. If just one other predecessor is in doubt, that one
must be always kept too, and the argument goes on from there. The same holds for successors.
The first step is domination, which includes the rule CORE of Lin and Jou.
Invariant: some smallest set holds all the taken vertices.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.clock import SLICE, Clock
from actors._algorithms.fvs.graph.digraph import Digraph, degrees
from actors._algorithms.fvs.reduce.bypassing import OPEN, TAKEN
from actors._graphs.adjacency import Adjacency, degree, neighbours
from actors._jit import Bools, Int8s, Int64s, Mut, inline, kernel

_MOST_KEPT = 12
_REFUTED, _NOTHING = -1, -2


class _Supposition(NamedTuple):
    """A vertex is always taken if its `mark` equals the trial's stamp, and always kept if one more."""

    mark: Mut[Int64s]
    covered: Mut[Int64s]  # the vertices that are always taken
    stamp: Mut[Int64s]


def take_unconfined(graph: Digraph, fate: np.ndarray, clock: Clock) -> None:
    size = len(fate)
    trial = _Supposition(np.zeros(size, np.int64), np.empty(size, np.int64), np.zeros(1, np.int64))
    waiting = degrees(graph.mutual) > 0
    stack = np.empty(size, np.int64)
    depth = int(waiting.sum())
    stack[:depth] = np.flatnonzero(waiting)
    while depth and clock.running:
        depth = _take_unconfined(graph, fate, trial, waiting, stack, depth)


@inline
def _in_doubt(graph: Digraph, one_way: Adjacency, fate: np.ndarray, trial: _Supposition, vertex: int) -> int:
    """The one neighbour that stands between `vertex` and a trade, else `_REFUTED` or `_NOTHING`."""
    stamp, kept, doubtful = trial.stamp[0], 0.0, _REFUTED
    for rows in (graph.mutual, one_way):
        for other in neighbours(rows, vertex):
            if fate[other] != OPEN or trial.mark[other] == stamp:
                continue
            if trial.mark[other] == stamp + 1:
                kept += graph.costs[other]
                if kept > graph.costs[vertex]:
                    return _NOTHING
            elif doubtful == _REFUTED:
                doubtful = other
            else:
                return _NOTHING
    return doubtful


@inline
def _refute(graph: Digraph, fate: np.ndarray, trial: _Supposition, vertex: int) -> tuple[bool, int]:
    """Whether `vertex` is unconfined, and the work that it took to find out."""
    trial.stamp[0] += 2
    count = work = 0
    for _ in range(_MOST_KEPT):
        trial.mark[vertex] = trial.stamp[0] + 1
        for other in neighbours(graph.mutual, vertex):
            if fate[other] == OPEN and trial.mark[other] < trial.stamp[0]:
                trial.mark[other], trial.covered[count] = trial.stamp[0], other
                count += 1
        work += 16 * count + degree(graph.mutual, vertex)
        vertex = _NOTHING
        for i in range(count):
            other = trial.covered[i]
            for one_way in (graph.forward, graph.backward):
                doubtful = _in_doubt(graph, one_way, fate, trial, other)
                if doubtful == _REFUTED:
                    return True, work
                if vertex == _NOTHING:
                    vertex = doubtful
                if degree(graph.forward, other) + degree(graph.backward, other) == 0:
                    break
        if vertex == _NOTHING:
            break
    return False, work


@kernel
def _take_unconfined(
    graph: Digraph, fate: Mut[Int8s], trial: _Supposition, waiting: Mut[Bools], stack: Mut[Int64s], depth: int
) -> int:
    """Test one slice of the stack, and return its new depth."""
    work = 0
    while depth and work < SLICE:
        depth -= 1
        vertex = stack[depth]
        waiting[vertex] = False
        unconfined, spent = _refute(graph, fate, trial, vertex)
        work += spent
        if unconfined:
            fate[vertex] = TAKEN
            for other in neighbours(graph.mutual, vertex):
                if fate[other] == OPEN and not waiting[other] and degree(graph.mutual, other) < 256:
                    stack[depth], waiting[other] = other, True
                    depth += 1
    return depth
