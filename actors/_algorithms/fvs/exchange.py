"""A solver's best set of the reduced graph, and its traffic with the incumbent.

There are two reductions. Minimal sets of `core` lift to minimal sets of the whole graph, so needless vertices
are sought there; `rest` is what all the rules leave of the core, and is where the search runs.
"""

import time

import numpy as np

from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.graph.components import part_labels, without_acyclic_edges
from actors._algorithms.fvs.graph.digraph import Digraph, induced
from actors._algorithms.fvs.graph.ordering import completed
from actors._algorithms.fvs.improve.pruning import pruned
from actors._algorithms.fvs.incumbent import Incumbent
from actors._algorithms.fvs.reduce.reduction import Reduction

_PAUSE = 0.1
_PAUSE_PER_EXCHANGE = 15  # so that exchanges take a small share of the time, however large the graph


def crossed(graph: Digraph, old: np.ndarray, new: np.ndarray) -> np.ndarray:
    """A valid set no larger than either. Among the vertices that either keeps, each cycle stays within one
    part, so each part can follow the set that does better there."""
    either = ~(old & new)
    part = part_labels(without_acyclic_edges(induced(graph, either)))
    old_is_smaller = np.bincount(part, old[either]) < np.bincount(part, new[either])
    child = new.copy()
    child[either] = np.where(old_is_smaller[part], old[either], new[either])
    return child


def offer(incumbent: Incumbent, core: Reduction, taken: np.ndarray, clock: Clock) -> None:
    """Offer a valid set of the core, if there is time to make it minimal."""
    minimal = pruned(core.graph, taken, clock)
    if minimal is not None:
        incumbent.offer(np.flatnonzero(core.lift(minimal)).astype(np.uint32))


class Exchange:
    def __init__(self, incumbent: Incumbent, core: Reduction, rest: Reduction, clock: Clock) -> None:
        self.graph = rest.graph
        self.taken = completed(rest.graph, np.zeros(len(rest.names), np.bool_))
        self.seconds = 0.0
        self._incumbent, self._core, self._rest, self._clock = incumbent, core, rest, clock
        self._offset = core.offset + rest.offset
        self._adopted: np.ndarray | None = None
        self._next_exchange = 0.0

    @property
    def due(self) -> bool:
        return time.monotonic() >= self._next_exchange

    def prove(self, bound: int) -> None:
        """State a bound on the reduced graph."""
        self._incumbent.prove(self._offset + bound)

    def merge(self, *found: np.ndarray) -> None:
        """Take the best of the valid sets `found` and of the incumbent's, and offer what comes of it."""
        started = time.monotonic()
        for taken in (*self._news(), *found):
            self.taken = crossed(self.graph, self.taken, taken)
        size = np.count_nonzero(self.taken)
        if self._incumbent.best is None or self._offset + size < len(self._incumbent.best):
            offer(self._incumbent, self._core, self._rest.lift(self.taken), self._clock)
        spent = time.monotonic() - started
        self.seconds = max(spent, 0.9 * self.seconds)
        self._next_exchange = time.monotonic() + max(_PAUSE, _PAUSE_PER_EXCHANGE * spent)

    def _news(self) -> list[np.ndarray]:
        """The incumbent's set, if new. It may come from other reductions, so it is mended to fit these."""
        best = self._incumbent.best
        if best is None or best is self._adopted:
            return []
        self._adopted = best
        whole = np.zeros(len(self._core.forced), np.bool_)
        whole[best] = True
        return [completed(self.graph, whole[self._core.names[self._rest.names]])]
