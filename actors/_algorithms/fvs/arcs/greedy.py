"""The greedy order of Eades, Lin and Smyth, with costs.

Sources go to the front and sinks to the back. When there are none, the vertex whose arcs out most outweigh
its arcs in goes to the front, and those arcs in are cut. A tournament tree finds that vertex.
Invariant: a vertex goes to the front only when no protected arc still comes in.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.arcs.incidence import Incidence
from actors._algorithms.fvs.clock import SLICE, Clock
from actors._algorithms.fvs.graph.digraph import signed
from actors._jit import Float64s, Grid, Int64s, Mut, inline, kernel

_IN, _OUT, _PROTECTED_IN = range(3)
_UNPLACED = -1


class _State(NamedTuple):
    position: Mut[Int64s]
    arcs: Mut[Grid[Int64s]]  # [vertex, _IN, _OUT or _PROTECTED_IN]: those whose far end is unplaced
    surplus: Mut[Float64s]  # their finite costs out, less those in
    score: Mut[Float64s]
    tree: Mut[Int64s]  # a node holds the better of its two children; vertex `v` is the leaf `size + v`
    ends: Mut[Int64s]  # the next free position at the front, and at the back


def greedy_positions(rows: Incidence, clock: Clock) -> np.ndarray | None:
    """Each vertex's position, or None if the clock runs out first."""
    size = len(rows.offsets) - 1
    near = np.repeat(np.arange(size), np.diff(rows.offsets))
    kinds = rows.costs < 0, rows.costs > 0, rows.costs == -np.inf
    state = _State(
        np.full(size, _UNPLACED),
        np.stack([np.bincount(near[kind], minlength=size) for kind in kinds], axis=1),
        np.bincount(near, np.where(np.isinf(rows.costs), 0, rows.costs), size).astype(np.float64),
        np.full(size, -np.inf),
        np.tile(np.arange(size), 2),
        np.array([0, size - 1]),
    )
    while state.ends[0] <= state.ends[1]:
        if not clock.running:
            return None
        _place(rows, state)
    return state.position


@inline
def _score(state: _State, vertex: int) -> float:
    if state.position[vertex] != _UNPLACED:
        return -np.inf
    if state.arcs[vertex, _IN] == 0 or state.arcs[vertex, _OUT] == 0:
        return np.inf
    return -np.inf if state.arcs[vertex, _PROTECTED_IN] else float(state.surplus[vertex])


@inline
def _play(state: _State, node: int) -> None:
    left, right = state.tree[2 * node], state.tree[2 * node + 1]
    state.tree[node] = left if state.score[left] >= state.score[right] else right


@inline
def _rescore(state: _State, vertex: int) -> None:
    state.score[vertex] = _score(state, vertex)
    node = (len(state.score) + vertex) >> 1
    while node:
        _play(state, node)
        node >>= 1


@kernel
def _place(rows: Incidence, state: _State) -> None:
    """Place one slice of the vertices."""
    size, work = len(state.score), 0
    if state.ends[1] - state.ends[0] == size - 1:
        for vertex in range(size):
            state.score[vertex] = _score(state, vertex)
        for node in range(size - 1, 0, -1):
            _play(state, node)
    while state.ends[0] <= state.ends[1] and work < SLICE:
        vertex = state.tree[1]
        end = 1 if state.arcs[vertex, _OUT] == 0 else 0
        state.position[vertex] = state.ends[end]
        state.ends[end] += 1 - 2 * end
        _rescore(state, vertex)
        work += 32 * (1 + rows.offsets[vertex + 1] - rows.offsets[vertex])
        for at in range(rows.offsets[vertex], rows.offsets[vertex + 1]):
            other, cost = signed(rows.others[at]), rows.costs[at]
            if state.position[other] == _UNPLACED:
                state.arcs[other, _IN if cost > 0 else _OUT] -= 1
                state.arcs[other, _PROTECTED_IN] -= cost == np.inf
                state.surplus[other] += cost if abs(cost) < np.inf else 0.0
                _rescore(state, other)
