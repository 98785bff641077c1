"""Simulated annealing over the sets that leave a forest, by trading a taken vertex for kept ones.

The kept vertices hang in rooted trees. To see which cycles a taken vertex would close, climb from each of its
neighbours: two climbs that meet, at a *fork*, are a cycle. A single cycle loses a random vertex, and several
lose a fork. An evicted vertex just ends the climbs, so a move that fails has changed no tree.
Invariant: between moves the taken vertices are a valid set.
"""

import math
from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.clock import SLICE
from actors._algorithms.fvs.forests.trees import NO_PARENT, depth_first
from actors._algorithms.fvs.graph.digraph import Digraph, cost_of, signed, with_only
from actors._algorithms.fvs.improve.chance import CERTAIN, below, new_dice, roll
from actors._graphs.adjacency import degree, edge_sources, neighbours
from actors._jit import Bools, Int32s, Int64s, Mut, Uint64s, inline, kernel

_MOST_EVICTED = 64
_ACYCLIC, _HOPELESS = -1, -2
_COST, _BEST_COST, _NEXT, _STAMP, _WORK = range(5)


class _State(NamedTuple):
    inside: Mut[Bools]
    parent: Mut[Int32s]
    mark: Mut[Int64s]  # the stamp if a climb has passed, and one more at a fork
    foot: Mut[Int32s]  # where that climb began
    evicted: Mut[Int64s]
    best: Mut[Bools]  # what the cheapest set so far keeps
    counts: Mut[Int64s]
    dice: Mut[Uint64s]


class ForestAnnealer:
    """For an undirected graph in which nothing is free of cost."""

    def __init__(self, graph: Digraph, taken: np.ndarray, rng: np.random.Generator) -> None:
        rows, cost = graph.forward, cost_of(graph, taken)
        self._graph, self._least_cost = graph, float(graph.costs.min(initial=np.inf))
        self._typical_cost = float(np.median(graph.costs[taken])) if cost else 1.0
        self._state = _State(
            ~taken,
            depth_first(with_only(rows, ~(taken[edge_sources(rows)] | taken[rows.targets])))[0],
            np.zeros(len(taken), np.int64),
            np.empty(len(taken), np.int32),
            np.empty(_MOST_EVICTED, np.int64),
            ~taken,
            np.array([cost, cost, 0, 0, 0], np.int64),
            new_dice(rng),
        )

    @property
    def current(self) -> np.ndarray:
        return ~self._state.inside

    @property
    def best(self) -> np.ndarray:
        """The cheapest set so far."""
        counts = self._state.counts
        return self.current if counts[_COST] <= counts[_BEST_COST] else ~self._state.best

    def run(self, temperature: float, work: int = SLICE) -> None:
        """The temperature is in units of a taken vertex's typical cost."""
        _anneal(self._graph, self._state, temperature * self._typical_cost, self._least_cost, work)


@inline
def _climb(state: _State, foot: int) -> int:
    """Mark the way up. Returns the fork at which it meets an earlier climb, or `_ACYCLIC`."""
    vertex, stamp, steps = foot, state.counts[_STAMP], 0
    while vertex != NO_PARENT and state.inside[vertex] and state.mark[vertex] < stamp:
        state.mark[vertex], state.foot[vertex] = stamp, foot
        vertex = signed(state.parent[vertex])
        steps += 1
    state.counts[_WORK] += steps
    return vertex if vertex != NO_PARENT and state.inside[vertex] else _ACYCLIC


@inline
def _on_cycle(graph: Digraph, state: _State, foot: int, fork: int, budget: float) -> int:
    """A random vertex within `budget` of the two climbs that meet at `fork`; or `_HOPELESS`."""
    chosen, choices = (fork, 1) if graph.costs[fork] <= budget else (_HOPELESS, 0)
    for vertex in (foot, signed(state.foot[fork])):
        while vertex != fork:
            if graph.costs[vertex] <= budget:
                choices += 1
                chosen = chosen if below(state.dice, choices) else vertex
            vertex = signed(state.parent[vertex])
    state.counts[_WORK] += 2 * choices
    return chosen


@inline
def _victim(graph: Digraph, state: _State, vertex: int, budget: float, least_cost: float) -> int:
    """What to evict next so that `vertex` can be kept; or `_ACYCLIC`, or `_HOPELESS`."""
    state.counts[_STAMP] += 2
    cycles = forks = 0
    chosen_foot = chosen_fork = _ACYCLIC
    for foot in neighbours(graph.forward, vertex):
        state.counts[_WORK] += 2
        fork = _climb(state, signed(foot))
        if fork == _ACYCLIC:
            continue
        forks += state.mark[fork] == state.counts[_STAMP]
        state.mark[fork] = state.counts[_STAMP] + 1
        if (forks + 1) // 2 * least_cost > budget:  # One eviction does away with at most two forks.
            return _HOPELESS
        cycles += 1
        if not below(state.dice, cycles):
            chosen_foot, chosen_fork = signed(foot), fork
    if not cycles or (cycles > 1 and graph.costs[chosen_fork] <= budget and below(state.dice, 4)):
        return chosen_fork
    return _on_cycle(graph, state, chosen_foot, chosen_fork, budget)


@inline
def _replant(graph: Digraph, state: _State, vertex: int, count: int) -> None:
    """Cut the evicted vertices out of their trees, and make `vertex` the root of all that it touches."""
    for gone in state.evicted[:count]:
        state.counts[_COST] += signed(graph.costs[gone])
        for child in neighbours(graph.forward, gone):
            if state.parent[child] == gone:
                state.parent[child] = NO_PARENT
    for foot in neighbours(graph.forward, vertex):
        above, turning = vertex, signed(foot) if state.inside[foot] else NO_PARENT
        while turning != NO_PARENT:
            following = signed(state.parent[turning])
            state.parent[turning] = above
            above, turning = turning, following
    state.inside[vertex], state.parent[vertex] = True, NO_PARENT
    state.counts[_COST] -= signed(graph.costs[vertex])


@inline
def _trade(graph: Digraph, state: _State, vertex: int, budget: float, least_cost: float) -> None:
    """Keep `vertex`, if what it evicts costs no more than `budget`."""
    count, victim = 0, _HOPELESS
    state.counts[_WORK] += 8 + degree(graph.mutual, vertex)
    for other in neighbours(graph.mutual, vertex):
        if state.inside[other]:
            budget = budget - graph.costs[other] if count < _MOST_EVICTED else -1.0
            if budget < 0:
                break
            state.evicted[count], state.inside[other] = other, False
            count += 1
    while budget >= 0:
        victim = _victim(graph, state, vertex, budget, least_cost)
        if victim < 0 or count == _MOST_EVICTED:
            break
        state.evicted[count], state.inside[victim] = victim, False
        count += 1
        budget -= graph.costs[victim]
    if victim == _ACYCLIC:
        _replant(graph, state, vertex, count)
    else:
        for gone in state.evicted[:count]:
            state.inside[gone] = True


@kernel
def _anneal(graph: Digraph, state: _State, temperature: float, least_cost: float, work: int) -> None:
    """Sweep over the vertices for one slice."""
    counts, size = state.counts, len(state.inside)
    counts[_WORK] = 0
    while counts[_WORK] <= work:
        for vertex in range(counts[_NEXT], size):
            # Trading whenever possible would make the same trades in every sweep.
            if state.inside[vertex] or below(state.dice, 2):
                continue
            budget = graph.costs[vertex] + temperature * math.log(CERTAIN / (roll(state.dice) + 1))
            _trade(graph, state, vertex, budget, least_cost)
            if counts[_WORK] > work:
                counts[_NEXT] = vertex + 1
                return
        counts[_NEXT] = 0
        counts[_WORK] += size + 1
        if counts[_COST] < counts[_BEST_COST]:
            counts[_BEST_COST] = counts[_COST]
            for vertex in range(size):
                state.best[vertex] = state.inside[vertex]
