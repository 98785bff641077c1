"""Turn the fractional set of the linear relaxation into a whole one.

Step by step, each vertex grows cheaper the more of it is taken, which drives every share to 0 or 1. A little
noise makes each draw another one. Where the relaxation is nearly tight, this finds sets whose parts must all
fit each other, and which annealing comes upon only by luck.
"""

import numpy as np

from actors._algorithms.fvs.clock import SLICE, Clock
from actors._algorithms.fvs.graph.digraph import Digraph
from actors._algorithms.fvs.graph.ordering import completed
from actors._algorithms.fvs.improve.annealing import annealer_for
from actors._algorithms.fvs.prove.packing import Packing

_MOST_STEPS, _REPRICINGS_PER_STEP = 50, 25
_DRAWS_PER_RELAXATION = 8  # It has many solutions, and some lead to no cheapest set.
_DISCOUNT_PER_STEP = 0.01
_NOISE = 0.1
_WHOLE = 0.95
_POLISHING = 0.15  # a temperature


class Rounder:
    def __init__(self, graph: Digraph, rng: np.random.Generator) -> None:
        self._graph, self._rng = graph, rng
        self._relaxed: Packing | None = None
        self._draws = 0

    def draw(self, clock: Clock) -> np.ndarray | None:
        """A valid set, or None if the clock runs out first."""
        if not clock.running:
            return None
        self._relaxed = relaxed = self._relaxed or Packing(self._graph, self._rng, clock)
        while clock.running and not relaxed.settled:
            relaxed.improve(clock)
        packing = relaxed.copy()
        self._draws += 1
        if self._draws % _DRAWS_PER_RELAXATION == 0:
            self._relaxed = None
        for step in range(1, _MOST_STEPS + 1):
            share = packing.share
            if not clock.running:
                return None
            if share[share < _WHOLE].sum() < 1:
                break
            packing.discount(
                np.exp(-_DISCOUNT_PER_STEP * step * share - _NOISE * self._rng.random(len(share)))
            )
            packing.improve(clock, _REPRICINGS_PER_STEP)
        annealer = annealer_for(self._graph, completed(self._graph, packing.share > 0.5), self._rng)
        annealer.run(_POLISHING, SLICE // 4)
        return annealer.best
