"""The search for cheaper sets: where it starts, which moves it makes, and how it cools."""

import sys
from collections.abc import Iterable, Iterator
from itertools import takewhile

import numpy as np

from actors._algorithms.fvs import schedule
from actors._algorithms.fvs.arcs.greedy import greedy_positions
from actors._algorithms.fvs.arcs.incidence import incidence
from actors._algorithms.fvs.arcs.tangled import Arcs
from actors._algorithms.fvs.clock import SLICE, Clock
from actors._algorithms.fvs.exchange import Exchange
from actors._algorithms.fvs.graph.digraph import cost_of, edge_count
from actors._algorithms.fvs.improve.annealing import annealer_for
from actors._algorithms.fvs.improve.pruning import pruned
from actors._algorithms.fvs.improve.rounding import Rounder
from actors._algorithms.fvs.improve.scaling import scaled_set
from actors._algorithms.fvs.improve.sifting import Sifter

_MANY_EDGES = 20_000  # with so many one-way edges, annealing is too slow to start from a poor set
_FEW_EDGES = 10_000  # with more, one rounding takes seconds
# Rounding goes on while it has credit. A draw that matches the best set earns one; another loses its excess.
_FIRST_CREDIT, _MOST_CREDIT = 5.0, 15.0
_TRADING = 0.33, 0.11  # the first and the last temperature
_SIFTING = 0.3, 0.07
_ARCS_PER_VERTEX = 50  # With more, each move changes more of the cost, and sifting is hotter in proportion.
_FIRST_COOLING = 0.1
_MARGIN = 0.04
_SLICES_PER_EFFORT, _WORK_PER_EDGE, _EFFORT_PER_DRAW = 6, 100, 2


class LocalSearch:
    def __init__(self, exchange: Exchange, arcs: Arcs | None, rng: np.random.Generator) -> None:
        self._exchange, self._arcs, self._rng = exchange, arcs, rng
        self._sifts = arcs is not None
        self._heat = max(1.0, len(arcs.costs) / max(arcs.vertex_count, 1) / _ARCS_PER_VERTEX) if arcs else 1.0
        self._rounder, self._credit = Rounder(exchange.graph, rng), _FIRST_CREDIT

    def start(self, clock: Clock) -> None:
        """Give a large digraph a good set to start from. Sifting goes on only if it beats scaling here."""
        graph = self._exchange.graph
        if graph.undirected or len(graph.forward.targets) <= len(graph.mutual.targets) + _MANY_EDGES:
            return
        scaled = scaled_set(graph, clock.share(schedule.SCALING_OF_ARCS if self._sifts else schedule.SCALING))
        self._exchange.merge(scaled)
        if self._sifts:
            before = cost_of(graph, self._exchange.taken)
            self._sifts = self._sift(clock.share(schedule.TRIAL_OF_SIFTING), clock) < before

    def run(self, clock: Clock) -> None:
        """Cool again and again, each time for longer, the last time until the end."""
        seconds = _FIRST_COOLING
        while clock.left > 2 * self._exchange.seconds + _MARGIN:
            left = clock.left - 2 * self._exchange.seconds - _MARGIN / 2
            cooling = clock.within(seconds if 5 * seconds < left else left)
            if seconds > _FIRST_COOLING:
                share = schedule.ROUNDING_THAT_KEEPS_UP if self._credit > _FIRST_CREDIT else schedule.ROUNDING
                self._round(sys.maxsize, cooling.share(share))
            if self._sifts:
                self._sift(
                    cooling.share(schedule.SIFTING_A_TABLE if self._heat > 1 else schedule.SIFTING), cooling
                )
            self._trade(_cooling(*_TRADING, _shares_left(cooling)), SLICE)
            seconds *= 4

    def spend(self, effort: int, clock: Clock) -> None:
        """Like one round of `run`, but its length is counted in steps, so that it can be repeated."""
        left = takewhile(lambda _: clock.running, np.linspace(1, 0, _SLICES_PER_EFFORT * effort))
        self._trade(_cooling(*_TRADING, left), min(SLICE, _WORK_PER_EDGE * edge_count(self._exchange.graph)))
        self._credit = _FIRST_CREDIT
        self._round(effort // _EFFORT_PER_DRAW, clock)

    def _round(self, draws: int, clock: Clock) -> None:
        exchange = self._exchange
        for _ in range(draws if edge_count(exchange.graph) <= _FEW_EDGES else 0):
            if self._credit <= 0 or (drawn := self._rounder.draw(clock)) is None:
                return
            exchange.merge(drawn)
            excess = exchange.excess(cost_of(exchange.graph, drawn))
            self._credit = self._credit - excess if excess > 0 else min(self._credit + 1, _MOST_CREDIT)

    def _trade(self, temperatures: Iterable[float], work: int) -> None:
        exchange = self._exchange
        annealer = annealer_for(exchange.graph, exchange.taken, self._rng)
        for temperature in temperatures:
            annealer.run(temperature, work)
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
        unit = self._heat * float(np.median(exchange.graph.costs[exchange.taken]))
        for temperature in _cooling(*_SIFTING, _shares_left(clock)):
            sifter.run(temperature * unit)
        taken = pruned(exchange.graph, exchange.mended(self._arcs.cut_by(sifter.position)), pruning)
        if taken is None:
            return np.inf
        exchange.merge(taken)
        return cost_of(exchange.graph, taken)


def _cooling(hot: float, cold: float, shares_left: Iterable[float]) -> Iterator[float]:
    return (1 / (1 / cold + (1 / hot - 1 / cold) * left) for left in shares_left)


def _shares_left(clock: Clock) -> Iterator[float]:
    seconds = clock.left
    while left := clock.left:
        yield left / seconds
