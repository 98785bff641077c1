"""Simulated annealing over valid sets, by trading a taken vertex for kept ones.

A taken vertex comes back by evicting its kept two-way neighbours, and then a random vertex of each cycle that
it still closes. Those may cost as much as it does, and by a chance that falls with the temperature, more.
Unlike in annealing on a fixed topological order (Galinier, Lemamou and Bouzidi), only real cycles stand in
the way. Most moves fail, and on the same cycles as before, so each vertex remembers a few to look at first.
Invariant: between moves the taken vertices are a valid set.
"""

import math
from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.clock import SLICE
from actors._algorithms.fvs.forests.annealing import ForestAnnealer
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
from actors._algorithms.fvs.graph.digraph import Digraph, cost_of, protected, signed
from actors._algorithms.fvs.improve.chance import CERTAIN, below, new_dice, roll
from actors._graphs.adjacency import degree, edge_sources, neighbours
from actors._jit import Bools, Grid, Int32s, Int64s, Mut, Uint64s, inline, kernel

_MOST_EVICTED = 64
_KEPT = _MOST_EVICTED + 1
_SLOTS, _ALL_SLOTS, _LONGEST = 12, 1 << 19, 64
_VERTEX, _RANK = 0, 1
_NONE = -1
_COST, _BEST_COST, _NEXT = range(3)


class _State(NamedTuple):
    blockers: Mut[Int32s]  # kept two-way neighbours; `_KEPT` for a kept vertex, so that sweeps pass it by
    evicted: Mut[Grid[Int64s]]  # [eviction, _VERTEX or _RANK], to undo a move
    memory: Mut[Grid[Grid[Int32s]]]  # [vertex, slot]: a cycle's length, then its other vertices
    best: Mut[Bools]
    counts: Mut[Int64s]
    dice: Mut[Uint64s]


def annealer_for(graph: Digraph, taken: np.ndarray, rng: np.random.Generator) -> "Annealer | ForestAnnealer":
    return ForestAnnealer(graph, taken, rng) if graph.undirected else Annealer(graph, taken, rng)


class Annealer:
    """For a digraph in which nothing is free of cost."""

    def __init__(self, graph: Digraph, taken: np.ndarray, rng: np.random.Generator) -> None:
        blocked = edge_sources(graph.mutual)[~taken[graph.mutual.targets]]
        cost, costs = cost_of(graph, taken), graph.costs[~protected(graph)]
        evictions = min(_MOST_EVICTED, math.ceil(costs.max() / costs.min()) + 1) if len(costs) else 0
        self._typical_cost = float(np.median(graph.costs[taken])) if cost else 1.0
        slots = min(_SLOTS, _ALL_SLOTS // (len(taken) + 1)) if len(graph.forward.targets) else 0
        self._graph = graph
        self._dag = acyclic_without(graph, taken)
        self._state = _State(
            np.where(taken, np.bincount(blocked, minlength=len(taken)), _KEPT).astype(np.int32),
            np.empty((evictions, 2), np.int64),
            np.zeros((len(taken), slots, _LONGEST), np.int32),
            taken.copy(),
            np.array([cost, cost, 0], np.int64),
            new_dice(rng),
        )

    @property
    def current(self) -> np.ndarray:
        return outside_of(self._dag)

    @property
    def best(self) -> np.ndarray:
        """The cheapest set so far."""
        counts = self._state.counts
        return self.current if counts[_COST] <= counts[_BEST_COST] else self._state.best.copy()

    def run(self, temperature: float, work: int = SLICE) -> None:
        """The temperature is in units of a taken vertex's typical cost."""
        temperature *= self._typical_cost
        uphill = int(CERTAIN * math.exp(-1 / temperature))
        if not _anneal(self._graph, self._dag, self._state, temperature, uphill, work):
            self._dag = acyclic_without(self._graph, self.current)


@inline
def _evict(dag: Acyclic, state: _State, vertex: int, count: int) -> int:
    state.evicted[count, _VERTEX], state.evicted[count, _RANK] = vertex, rank_of(dag, vertex)
    expel(dag, vertex)
    return count + 1


@inline
def _note_change(graph: Digraph, state: _State, vertex: int, kept: int) -> None:
    """`kept` is 1 for a vertex that is now kept, and -1 for one that is now taken."""
    state.counts[_COST] -= kept * signed(graph.costs[vertex])
    state.blockers[vertex] += kept * _KEPT
    for other in neighbours(graph.mutual, vertex):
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
    """As `admit`, but a cycle comes without its protected vertices, which never leave it."""
    found = admit(graph.forward, graph.backward, dag, vertex)
    if found <= ADMITTED:
        return found
    length = 1
    for i in range(1, found):
        dag.cycle[length] = dag.cycle[i]
        length += graph.costs[dag.cycle[i]] < np.inf
    if length <= _LONGEST and state.memory.shape[1]:
        slot = below(state.dice, state.memory.shape[1])
        state.memory[vertex, slot, 0] = length
        for i in range(1, length):
            state.memory[vertex, slot, i] = dag.cycle[i]
    return length


@inline
def _victim(graph: Digraph, dag: Acyclic, state: _State, length: int, budget: float) -> int:
    """A random vertex of `dag.cycle`, other than its first, that costs no more than `budget`; or `_NONE`."""
    at = 1 + below(state.dice, length - 1)
    for _ in range(length - 1):
        if graph.costs[dag.cycle[at]] <= budget:
            return signed(dag.cycle[at])
        at = at + 1 if at + 1 < length else 1
    return _NONE


@inline
def _trade(graph: Digraph, dag: Acyclic, state: _State, vertex: int, budget: float) -> int:
    """Keep `vertex`, if what it evicts costs no more than `budget`. Returns what `admit` last said."""
    count, length = 0, 1
    dag.work[0] += 3 * degree(graph.mutual, vertex)
    for other in neighbours(graph.mutual, vertex):
        if is_inside(dag, other):
            count = _evict(dag, state, other, count)
            budget -= graph.costs[other]
    while budget >= 0:
        length = _recall(dag, state, vertex) or _admit_or_remember(graph, dag, state, vertex)
        if length <= ADMITTED or budget < 1 or count == len(state.evicted):
            break
        victim = _victim(graph, dag, state, length, budget)
        if victim == _NONE:
            break
        count = _evict(dag, state, victim, count)
        budget -= graph.costs[victim]
    for i in range(count):
        if length == ADMITTED:
            _note_change(graph, state, state.evicted[i, _VERTEX], -1)
        else:
            put(dag, state.evicted[i, _VERTEX], state.evicted[i, _RANK])
    if length == ADMITTED:
        _note_change(graph, state, vertex, 1)
    return length


@kernel
def _anneal(graph: Digraph, dag: Acyclic, state: _State, temperature: float, uphill: int, work: int) -> bool:
    """Sweep over the vertices for one slice. False means that the ranks must be spread out afresh.

    Only a roll below `uphill` allows a move that costs more.
    """
    counts, size, most = state.counts, len(state.blockers), len(state.evicted)
    dag.work[0] = 0
    while True:
        for vertex in range(counts[_NEXT], size):
            if state.blockers[vertex] > most:
                continue
            luck = roll(state.dice)
            # Trading whenever possible would make the same trades in every sweep.
            allowed = 0 if luck >= CERTAIN // 2 else most if luck < uphill else most - 1
            if state.blockers[vertex] > allowed:
                continue
            budget = graph.costs[vertex]
            if luck < uphill:
                budget += temperature * math.log(CERTAIN / (luck + 1))
            crowded = _trade(graph, dag, state, vertex, budget) == CROWDED
            if crowded or dag.work[0] > work:
                counts[_NEXT] = vertex + 1
                return not crowded
        counts[_NEXT] = 0
        if counts[_COST] < counts[_BEST_COST]:
            counts[_BEST_COST] = counts[_COST]
            for vertex in range(size):
                state.best[vertex] = not is_inside(dag, vertex)
        dag.work[0] += size + 1
        if dag.work[0] > work:
            return True
