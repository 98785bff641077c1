"""A solver's best set of the reduced graph, and its traffic with the incumbent.

There are two reductions. Minimal sets of `core` lift to minimal sets of the whole graph, so needless vertices
are sought there; `rest` is what all the rules leave of the core, and is where the search runs.
"""

import time

import numpy as np

from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.graph.components import part_labels, without_acyclic_edges
from actors._algorithms.fvs.graph.digraph import Digraph, cost_of, induced
from actors._algorithms.fvs.graph.ordering import completed
from actors._algorithms.fvs.improve.pruning import pruned
from actors._algorithms.fvs.incumbent import Incumbent, Solution
from actors._algorithms.fvs.reduce.reduction import Reduction

_PAUSE = 0.1
_PAUSE_PER_EXCHANGE = 15  # so that exchanges take a small share of the time, however large the graph


def crossed(graph: Digraph, old: np.ndarray, new: np.ndarray) -> np.ndarray:
    """A valid set no dearer than either. Among the vertices that either keeps, each cycle stays within one
    part, so each part can follow the set that does better there."""
    either = ~(old & new)
    part = part_labels(without_acyclic_edges(induced(graph, either)))
    old_costs, new_costs = (
        np.bincount(part, np.where(taken, graph.costs, 0)[either]) for taken in (old, new)
    )
    child = new.copy()
    child[either] = np.where((old_costs < new_costs)[part], old[either], new[either])
    return child


def offer(incumbent: Incumbent, core: Reduction, taken: np.ndarray, clock: Clock) -> None:
    """Offer a valid set of the core, if there is time to make it minimal."""
    minimal = pruned(core.graph, taken, clock)
    if minimal is not None:
        vertices = np.flatnonzero(core.lift(minimal)).astype(np.uint32)
        incumbent.offer(Solution(vertices, core.offset + cost_of(core.graph, minimal)))


class Exchange:
    """Unless it is `timed`, an exchange is never due, and so happens only at the end of a step."""

    def __init__(
        self, incumbent: Incumbent, core: Reduction, rest: Reduction, clock: Clock, timed: bool = True
    ) -> None:
        self.graph = rest.graph
        self.taken = completed(rest.graph, np.zeros(len(rest.names), np.bool_))
        self.seconds = 0.0
        self._incumbent, self._core, self._rest, self._clock = incumbent, core, rest, clock
        self._offset = core.offset + rest.offset
        self._adopted: Solution | None = None
        self._timed, self._next_exchange = timed, 0.0

    @property
    def due(self) -> bool:
        return self._timed and time.monotonic() >= self._next_exchange

    @property
    def gap(self) -> float:
        """About how many of its vertices the set would have to lose to meet the bound."""
        return -self.excess(self._incumbent.lower_bound - self._offset)

    def excess(self, cost: int) -> float:
        """How much `cost` exceeds that of the set, in units of the mean cost of its vertices."""
        own = cost_of(self.graph, self.taken)
        return (cost - own) * int(self.taken.sum()) / max(own, 1)

    def prove(self, bound: int) -> None:
        """State a bound on the reduced graph."""
        self._incumbent.prove(self._offset + bound)

    def merge(self, *found: np.ndarray) -> None:
        """Take the best of the valid sets `found` and of the incumbent's, and offer what comes of it."""
        started = time.monotonic()
        for taken in (*self._news(), *found):
            self.taken = crossed(self.graph, self.taken, taken)
        if self._incumbent.is_beaten_by(self._offset + cost_of(self.graph, self.taken)):
            offer(self._incumbent, self._core, self._rest.lift(self.taken), self._clock)
        spent = time.monotonic() - started
        self.seconds = max(spent, 0.9 * self.seconds)
        self._next_exchange = time.monotonic() + max(_PAUSE, _PAUSE_PER_EXCHANGE * spent)

    def mended(self, vertices: np.ndarray) -> np.ndarray:
        """A valid set of the reduced graph, as like these vertices of the whole graph as can be."""
        return completed(self.graph, self._rest.project(np.flatnonzero(self._core.project(vertices))))

    def _news(self) -> list[np.ndarray]:
        """The incumbent's set, if it is new. It may come from other reductions than these."""
        best = self._incumbent.best
        if best is None or best is self._adopted:
            return []
        self._adopted = best
        return [self.mended(best.vertices)]
