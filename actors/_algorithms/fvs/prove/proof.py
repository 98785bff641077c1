"""Close the gap between a set and a bound: first by the linear relaxation, then by the integer program.

The program knows only some cycles. Each time its best solution leaves others, they are added and it is solved
again. Invariant: `taken` is valid, and no valid set is cheaper than `bound`.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.graph.digraph import Digraph, cost_of, edge_count
from actors._algorithms.fvs.graph.ordering import completed
from actors._algorithms.fvs.improve.annealing import annealer_for
from actors._algorithms.fvs.prove.cycles import unbroken_cycles
from actors._algorithms.fvs.prove.packing import Packing
from actors._algorithms.fvs.prove.program import ALL_NODES, solve_program
from actors._algorithms.fvs.prove.rows import ProgramRows, cycle_rows

_TEMPERATURES = (0.4, 0.3, 0.25, 0.2, 0.15, 0.1)
_MOST_MEMBERS = 2_000_000  # beyond this HiGHS needs gigabytes, and does not get past its first relaxation
_MEMBERS_PER_END = 3  # of an undirected edge, in the rows that orient it


class Proof:
    """Its steps yield whenever `taken` or `bound` may have changed. The caller may set a cheaper `taken`."""

    def __init__(self, graph: Digraph, taken: np.ndarray, bound: int, rng: np.random.Generator) -> None:
        self.taken, self.bound = taken, bound
        self._graph, self._rng = graph, rng

    @property
    def complete(self) -> bool:
        return self.bound >= cost_of(self._graph, self.taken)

    def steps(self, clock: Clock, most_nodes: int = ALL_NODES) -> Iterator[None]:
        if self.complete:
            return
        self._polish(self.taken, clock)
        yield
        packing = Packing(self._graph, self._rng, clock)
        while clock.running and not (self.complete or packing.settled):
            packing.improve(clock)
            self.bound = max(self.bound, int(packing.bounds.sum()))
            yield
        rows = packing.rows
        room = _MOST_MEMBERS - _MEMBERS_PER_END * len(self._graph.forward.targets) * self._graph.undirected
        while clock.running and not self.complete and len(rows.members.targets) <= room:
            seed = int(self._rng.integers(1 << 30))
            outcome = solve_program(rows, self._graph, self.taken, seed, clock, most_nodes)
            self.bound = max(self.bound, outcome.bound)
            known = len(rows.needs)
            for solution in outcome.solutions:
                rows = self._learn_from(solution, rows, clock)
            yield
            if len(rows.needs) == known:
                return

    def _learn_from(self, solution: np.ndarray, rows: ProgramRows, clock: Clock) -> ProgramRows:
        """Add the cycles that a solution of the program leaves, and mend it into a valid set."""
        if cost_of(self._graph, solution) < cost_of(self._graph, self.taken):
            rows = rows.plus(cycle_rows(unbroken_cycles(self._graph, solution * 1.0, self._rng, clock)))
            self._polish(completed(self._graph, solution), clock)
        return rows

    def _polish(self, taken: np.ndarray, clock: Clock) -> None:
        annealer = annealer_for(self._graph, taken, self._rng)
        for temperature in _TEMPERATURES:
            if clock.running:
                annealer.run(temperature, min(200 * edge_count(self._graph), 4_000_000))
        self.taken = min(self.taken, annealer.best, key=partial(cost_of, self._graph))
