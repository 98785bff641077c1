"""A lower bound from the linear relaxation: a fractional packing of cycles and cliques.

Give each row any price of zero or more, and let a vertex's load be the sum of the prices of its rows. Then no
valid set is cheaper than the sum of price times need, less every load's excess over its vertex's cost. The
bound holds for all prices, so it does not depend on convergence or on a tolerance. Prices are improved one
row at a time (the augmented Lagrangian method), which also yields a fractional set; cycles that it misses
become new rows.
"""

import copy

import numpy as np

from actors._algorithms.fvs.clock import SLICE, Clock
from actors._algorithms.fvs.graph.components import part_labels
from actors._algorithms.fvs.graph.digraph import Digraph, degrees, vertex_count
from actors._algorithms.fvs.prove.cycles import unbroken_cycles
from actors._algorithms.fvs.prove.rows import ProgramRows, cycle_rows, first_rows
from actors._graphs.adjacency import neighbours
from actors._jit import Float64s, Mut, kernel

_STIFFNESS = 0.3  # how far a vertex's share moves when its load is twice its cost
_PASSES = 2
_STEPS = 100
_PATIENCE = 3
_ROUNDING = 1e-6


def rounded_up(bounds: np.ndarray) -> np.ndarray:
    """Costs are whole, so bounds may be too; but no error of arithmetic may lift one."""
    return np.ceil(bounds * (1 - 1e-9) - _ROUNDING).astype(np.int64)


class Packing:
    """For a graph without acyclic edges, in which nothing is free of cost."""

    def __init__(self, graph: Digraph, rng: np.random.Generator, clock: Clock) -> None:
        self.rows = first_rows(graph, clock)
        self._graph, self._rng = graph, rng
        self._cliques = len(self.rows.needs)
        self._prices = np.zeros(self._cliques)
        self._load, self.share = np.zeros((2, vertex_count(graph)))  # the load is relative to the cost
        self._factors, self._per_cost = np.ones(vertex_count(graph)), 1 / graph.costs
        self._part = part_labels(graph)
        self._values = np.zeros(self._part.max(initial=-1) + 1)
        self._idle_rounds = 0

    @property
    def bounds(self) -> np.ndarray:
        """The bound on each part, which can be rounded up by itself."""
        return rounded_up(self._values)

    @property
    def settled(self) -> bool:
        return self._idle_rounds >= _PATIENCE

    def improve(self, clock: Clock, steps: int = _STEPS) -> None:
        """One round: renew the cycles, then the prices."""
        self._renew_cycles(clock)
        for _ in range(steps):
            for _ in range(_PASSES):
                row = 0
                while row < len(self._prices) and clock.running:
                    row = _reprice(self.rows, self._prices, self._per_cost, self._load, self.share, row)
            if not clock.running:
                break
            self.share = np.clip(self.share + _STIFFNESS * (self._load - 1), 0, 1)
        before = self._values.sum()
        self._values = np.maximum(self._values, self._evaluate())
        gained = self._values.sum() - before > max(0.01, 2e-5 * before)
        self._idle_rounds = 0 if gained else self._idle_rounds + 1

    def copy(self) -> "Packing":
        twin = copy.copy(self)
        twin._prices, twin._load = self._prices.copy(), self._load.copy()
        return twin

    def discount(self, factors: np.ndarray) -> None:
        """From now on, choose the shares as if each cost were multiplied by its factor."""
        self._load *= self._factors / factors
        self._factors, self._per_cost = factors, 1 / (self._graph.costs * factors)

    def _renew_cycles(self, clock: Clock) -> None:
        cycles = cycle_rows(unbroken_cycles(self._graph, self.share, self._rng, clock))
        if not len(cycles.needs):
            return
        members = self.rows.members
        wanted = self._prices > 0
        wanted[: self._cliques] = True
        if len(wanted):
            wanted |= np.add.reduceat(self.share[members.targets], members.offsets[:-1]) < 1.2
        self.rows = self.rows.only(wanted).plus(cycles)
        self._prices = np.concatenate([self._prices[wanted], np.zeros(len(cycles.needs))])

    def _evaluate(self) -> np.ndarray:
        """Each part's bound, from the prices alone."""
        members, parts = self.rows.members, len(self._values)
        load = np.bincount(members.targets, np.repeat(self._prices, degrees(members)), len(self._load))
        part_of_row = self._part[members.targets[members.offsets[:-1]]]
        earned = np.bincount(part_of_row, self._prices * self.rows.needs, parts)
        return earned - np.bincount(self._part, np.maximum(load - self._graph.costs, 0), parts)


@kernel
def _reprice(
    rows: ProgramRows,
    prices: Mut[Float64s],
    per_cost: Float64s,
    load: Mut[Float64s],
    share: Float64s,
    first: int,
) -> int:
    """Move the prices of one slice of rows towards meeting their needs, and return the next row."""
    work = 0
    for row in range(first, len(prices)):
        if work > SLICE:
            return row
        members, lacking = neighbours(rows.members, row), rows.needs[row]
        work, give = work + len(members), 0.0
        for vertex in members:
            lacking -= min(1.0, max(0.0, share[vertex] + _STIFFNESS * (load[vertex] - 1)))
            give += per_cost[vertex]
        change = max(-prices[row], lacking / (_STIFFNESS * give))
        if change:
            prices[row] += change
            for vertex in members:
                load[vertex] += change * per_cost[vertex]
    return len(prices)
