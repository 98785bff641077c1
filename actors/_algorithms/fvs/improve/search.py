"""The search for cheaper sets: where it starts, which moves it makes, and how it cools."""

from collections.abc import Iterator

import numpy as np

from actors._algorithms.fvs.arcs.greedy import greedy_positions
from actors._algorithms.fvs.arcs.incidence import incidence
from actors._algorithms.fvs.arcs.tangled import Arcs
from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.exchange import Exchange
from actors._algorithms.fvs.graph.digraph import cost_of
from actors._algorithms.fvs.improve.annealing import Annealer
from actors._algorithms.fvs.improve.pruning import pruned
from actors._algorithms.fvs.improve.scaling import scaled_set
from actors._algorithms.fvs.improve.sifting import Sifter

_MANY_EDGES = 20_000  # with so many one-way edges, annealing is too slow to start from a poor set
_TRADING = 0.33, 0.11  # the first and the last temperature
_SIFTING = 0.3, 0.07
_FIRST_COOLING = 0.1
_MARGIN = 0.04


class LocalSearch:
    def __init__(self, exchange: Exchange, arcs: Arcs | None, rng: np.random.Generator) -> None:
        self._exchange, self._arcs, self._rng = exchange, arcs, rng
        self._sifts = arcs is not None

    def start(self, clock: Clock) -> None:
        """Give a large graph a good set to start from. Sifting goes on only if it beats scaling here."""
        graph = self._exchange.graph
        if len(graph.forward.targets) <= len(graph.mutual.targets) + _MANY_EDGES:
            return
        scaled = scaled_set(graph, clock.share(0.2 if self._sifts else 0.3))
        self._exchange.merge(scaled)
        if self._sifts:
            before = cost_of(graph, self._exchange.taken)
            self._sifts = self._sift(clock.share(0.03), clock) < before

    def run(self, clock: Clock) -> None:
        """Cool again and again, each time for longer, the last time until the end."""
        seconds = _FIRST_COOLING
        while clock.left > 2 * self._exchange.seconds + _MARGIN:
            left = clock.left - 2 * self._exchange.seconds - _MARGIN / 2
            cooling = clock.within(seconds if 5 * seconds < left else left)
            if self._sifts:
                self._sift(cooling.share(0.5), cooling)
            self._trade(cooling)
            seconds *= 4

    def _trade(self, clock: Clock) -> None:
        exchange = self._exchange
        annealer = Annealer(exchange.graph, exchange.taken, self._rng)
        for temperature in _cooling(*_TRADING, clock):
            annealer.run(temperature)
            if exchange.due:
                exchange.merge(annealer.best, annealer.current)
        exchange.merge(annealer.best)

    def _sift(self, clock: Clock, pruning: Clock) -> float:
        """Returns the cost of the set that comes of it, in the reduced graph."""
        assert self._arcs is not None
        exchange, rows = self._exchange, incidence(self._arcs)
        order = greedy_positions(rows, clock)
        if order is None or not exchange.taken.any():
            return np.inf
        sifter = Sifter(rows, order, self._rng)
        typical_cost = float(np.median(exchange.graph.costs[exchange.taken]))
        for temperature in _cooling(*_SIFTING, clock):
            sifter.run(temperature * typical_cost)
        taken = pruned(exchange.graph, exchange.mended(self._arcs.cut_by(sifter.position)), pruning)
        if taken is None:
            return np.inf
        exchange.merge(taken)
        return cost_of(exchange.graph, taken)


def _cooling(hot: float, cold: float, clock: Clock) -> Iterator[float]:
    seconds = clock.left
    while left := clock.left:
        yield 1 / (1 / cold + (1 / hot - 1 / cold) * left / seconds)
