"""Simulated annealing over valid sets, by trading a taken vertex for kept ones.

A taken vertex comes back by evicting its kept two-way neighbours, and then a random vertex of each cycle that
it still closes. A move may evict one vertex; with a chance that falls with the temperature, two. Unlike in
annealing on a fixed topological order (Galinier, Lemamou and Bouzidi), only real cycles stand in the way.
Most moves fail, and on the same cycles as before, so each vertex remembers a few, and looks there first.
Invariant: between moves the taken vertices are a valid set.
"""

import math
from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.clock import SLICE
from actors._algorithms.fvs.graph.acyclic import (
    ADMITTED,
    CROWDED,
    Acyclic,
    acyclic_without,
    admit,
    expel,
    is_inside,
    outside_of,
    put,
    rank_of,
)
from actors._algorithms.fvs.graph.digraph import Digraph, signed
from actors._algorithms.fvs.improve.chance import CERTAIN, below, new_dice, roll
from actors._graphs.adjacency import Adjacency, degree, edge_sources, neighbours
from actors._jit import inline, kernel

_MOST_EVICTED = 2
_KEPT = _MOST_EVICTED + 1
_SLOTS, _ALL_SLOTS, _LONGEST = 12, 1 << 19, 64
_VERTEX, _RANK = 0, 1
_SIZE, _BEST_SIZE, _NEXT, _SWEEPS = range(4)


class _State(NamedTuple):
    blockers: np.ndarray  # kept two-way neighbours; `_KEPT` for a kept vertex, so that sweeps pass it by
    evicted: np.ndarray  # [eviction, _VERTEX or _RANK], to undo a move
    memory: np.ndarray  # [vertex, slot]: the length of a cycle through the vertex, then its other vertices
    best: np.ndarray
    counts: np.ndarray
    dice: np.ndarray


class Annealer:
    def __init__(self, graph: Digraph, taken: np.ndarray, rng: np.random.Generator) -> None:
        blocked = edge_sources(graph.mutual)[~taken[graph.mutual.targets]]
        size = np.count_nonzero(taken)
        slots = min(_SLOTS, _ALL_SLOTS // (len(taken) + 1)) if len(graph.forward.targets) else 0
        self._graph = graph
        self._dag = acyclic_without(graph, taken)
        self._state = _State(
            np.where(taken, np.bincount(blocked, minlength=len(taken)), _KEPT).astype(np.int32),
            np.empty((_MOST_EVICTED, 2), np.int64),
            np.zeros((len(taken), slots, _LONGEST), np.int32),
            taken.copy(),
            np.array([size, size, 0, 0], np.int64),
            new_dice(rng),
        )

    @property
    def current(self) -> np.ndarray:
        return outside_of(self._dag)

    @property
    def best(self) -> np.ndarray:
        """The smallest set so far."""
        counts = self._state.counts
        return self.current if counts[_SIZE] <= counts[_BEST_SIZE] else self._state.best.copy()

    @property
    def sweeps(self) -> int:
        return int(self._state.counts[_SWEEPS])

    def run(self, temperature: float, work: int = SLICE) -> None:
        uphill = int(CERTAIN * math.exp(-1 / temperature))
        if not _anneal(self._graph, self._dag, self._state, uphill, work):
            self._dag = acyclic_without(self._graph, self.current)


@inline
def _evict(dag: Acyclic, state: _State, vertex: int, count: int) -> int:
    state.evicted[count, _VERTEX], state.evicted[count, _RANK] = vertex, rank_of(dag, vertex)
    expel(dag, vertex)
    return count + 1


@inline
def _note_change(mutual: Adjacency, state: _State, vertex: int, kept: int) -> None:
    """`kept` is 1 for a vertex that is now kept, and -1 for one that is now taken."""
    state.counts[_SIZE] -= kept
    state.blockers[vertex] += kept * _KEPT
    for other in neighbours(mutual, vertex):
        state.blockers[other] += kept


@inline
def _recall(dag: Acyclic, state: _State, vertex: int) -> int:
    """Copy a remembered cycle that `vertex` would still close to `dag.cycle`. Returns its length, or 0."""
    for slot in range(state.memory.shape[1]):
        length, intact = signed(state.memory[vertex, slot, 0]), 1
        while intact < length and is_inside(dag, state.memory[vertex, slot, intact]):
            dag.cycle[intact] = state.memory[vertex, slot, intact]
            intact += 1
        dag.work[0] += intact
        if intact == length:
            return length
    return 0


@inline
def _admit_or_remember(graph: Digraph, dag: Acyclic, state: _State, vertex: int) -> int:
    length = admit(graph.forward, graph.backward, dag, vertex)
    if ADMITTED < length <= _LONGEST and state.memory.shape[1]:
        slot = below(state.dice, state.memory.shape[1])
        state.memory[vertex, slot, 0] = length
        for i in range(1, length):
            state.memory[vertex, slot, i] = dag.cycle[i]
    return length


@inline
def _trade(graph: Digraph, dag: Acyclic, state: _State, vertex: int, allowed: int) -> int:
    """Keep `vertex`, if that takes no more than `allowed` evictions. Returns what `admit` last said."""
    count = 0
    dag.work[0] += 3 * degree(graph.mutual, vertex)
    for other in neighbours(graph.mutual, vertex):
        if is_inside(dag, other):
            count = _evict(dag, state, other, count)
    while True:
        length = _recall(dag, state, vertex) or _admit_or_remember(graph, dag, state, vertex)
        if length <= ADMITTED or count == allowed:
            break
        count = _evict(dag, state, dag.cycle[1 + below(state.dice, length - 1)], count)
    for i in range(count):
        if length == ADMITTED:
            _note_change(graph.mutual, state, state.evicted[i, _VERTEX], -1)
        else:
            put(dag, state.evicted[i, _VERTEX], state.evicted[i, _RANK])
    if length == ADMITTED:
        _note_change(graph.mutual, state, vertex, 1)
    return length


@kernel
def _anneal(graph: Digraph, dag: Acyclic, state: _State, uphill: int, work: int) -> bool:
    """Sweep over the vertices for one slice. False means that the ranks must be spread out afresh."""
    counts, size = state.counts, len(state.blockers)
    dag.work[0] = 0
    while True:
        for vertex in range(counts[_NEXT], size):
            if state.blockers[vertex] > _MOST_EVICTED:
                continue
            luck = roll(state.dice)
            allowed = 2 if luck < uphill else 1
            # Trading whenever possible would make the same trades in every sweep.
            if state.blockers[vertex] > (allowed if luck < CERTAIN // 2 else 0):
                continue
            crowded = _trade(graph, dag, state, vertex, allowed) == CROWDED
            if crowded or dag.work[0] > work:
                counts[_NEXT] = vertex + 1
                return not crowded
        counts[_NEXT] = 0
        counts[_SWEEPS] += 1
        if counts[_SIZE] < counts[_BEST_SIZE]:
            counts[_BEST_SIZE] = counts[_SIZE]
            for vertex in range(size):
                state.best[vertex] = not is_inside(dag, vertex)
        dag.work[0] += size + 1
        if dag.work[0] > work:
            return True
