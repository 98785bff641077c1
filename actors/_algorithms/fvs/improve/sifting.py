"""Simulated annealing over orders of the vertices, for a problem whose sets are sets of arcs.

Every vertex has a position between 0 and 1. A move lifts one out and drops it into a gap between two of its
neighbours, each gap with the chance that its width and the cost of the arcs that it cuts give it (a heat
bath). A move needs no search for cycles, and can trade many arcs at once, which suits dense or huge graphs.
Invariant: no protected arc points backward.
"""

import math
from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.arcs.incidence import Incidence
from actors._algorithms.fvs.clock import SLICE, Clock
from actors._algorithms.fvs.improve.chance import CERTAIN, new_dice, roll
from actors._jit import Float64s, Mut, Uint64s, inline, kernel

_HOPELESS = 16  # a gap that costs so many temperatures more than the best is never chosen


class _State(NamedTuple):
    position: Mut[Float64s]
    walls: Mut[Float64s]  # 0, the positions of one vertex's neighbours in rising order, and 1
    odds: Mut[Float64s]  # for each gap between the walls: first its cost, then the chance of it or one before
    dice: Mut[Uint64s]


class Sifter:
    def __init__(self, rows: Incidence, order: np.ndarray, rng: np.random.Generator) -> None:
        """Starts from the whole-numbered positions `order`. It reorders the entries of each of the `rows`."""
        walls, odds = np.empty((2, np.diff(rows.offsets).max(initial=0) + 2))
        self._rows, self._next = rows, 0
        self._state = _State((order + 0.5) / max(len(order), 1), walls, odds, new_dice(rng))

    @property
    def position(self) -> np.ndarray:
        return self._state.position

    def run(self, temperature: float) -> None:
        """One slice of moves. The temperature is in units of cost."""
        if len(self.position):
            self._next = _sift(self._rows, self._state, temperature, self._next)

    def sweep(self, clock: Clock) -> None:
        """Move each vertex once, and only where it cuts less."""
        self.run(0.0)
        while self._next and clock.running:
            self.run(0.0)


def descended(rows: Incidence, order: np.ndarray, clock: Clock) -> np.ndarray:
    """From the positions `order`, those that no move of one vertex improves, or as near as time allows."""
    while clock.running:
        sifter = Sifter(rows, order, np.random.default_rng(0))
        before = sifter.position.copy()
        sifter.sweep(clock)
        if np.array_equal(sifter.position, before):
            break
        order = np.argsort(np.argsort(sifter.position, kind="stable"))
    return order


@inline
def _sort(rows: Incidence, state: _State, start: int, count: int) -> None:
    """Shell's sort, which is quick on a row that is almost in order from the last sweep."""
    walls = state.walls
    for i in range(count):
        walls[i + 1] = state.position[rows.others[start + i]]
    walls[0], walls[count + 1] = 0.0, 1.0
    step = 1
    while 24 * step < count:
        step = 4 * step + 1
    while step:
        for i in range(step, count):
            wall, other, cost, at = walls[i + 1], rows.others[start + i], rows.costs[start + i], i
            while at >= step and walls[at - step + 1] > wall:
                walls[at + 1] = walls[at - step + 1]
                rows.others[start + at] = rows.others[start + at - step]
                rows.costs[start + at] = rows.costs[start + at - step]
                at -= step
            walls[at + 1], rows.others[start + at], rows.costs[start + at] = wall, other, cost
        step >>= 2


@inline
def _move(rows: Incidence, state: _State, vertex: int, temperature: float) -> None:
    start, count = rows.offsets[vertex], rows.offsets[vertex + 1] - rows.offsets[vertex]
    _sort(rows, state, start, count)
    walls, odds = state.walls, state.odds
    first = last = 0
    cost = least = odds[0] = 0.0
    while last < count and rows.costs[start + last] < np.inf:
        passed = rows.costs[start + last]
        last += 1
        if passed == -np.inf:
            first, cost, least, passed = last, 0.0, 0.0, 0.0
        cost += passed
        odds[last], least = cost, min(least, cost)
    total = 0.0
    for gap in range(first, last + 1):
        if not temperature and odds[gap] == least and walls[gap] < state.position[vertex] < walls[gap + 1]:
            return
        excess = (odds[gap] - least) / temperature if odds[gap] > least else 0.0
        if excess < _HOPELESS:
            total += (walls[gap + 1] - walls[gap]) * (math.exp(-excess) if excess else 1.0)
        odds[gap] = total
    drawn, gap = total * roll(state.dice) / CERTAIN, first
    while gap < last and odds[gap] <= drawn:
        gap += 1
    position = walls[gap] + (walls[gap + 1] - walls[gap]) * roll(state.dice) / CERTAIN
    if total and walls[gap] < position < walls[gap + 1]:
        state.position[vertex] = position


@kernel
def _sift(rows: Incidence, state: _State, temperature: float, first: int) -> int:
    """Move vertices from `first` on, round and round; at temperature 0, only once. Returns the next."""
    work, vertex = 0, first
    while work < SLICE:
        _move(rows, state, vertex, temperature)
        work += 32 + 8 * (rows.offsets[vertex + 1] - rows.offsets[vertex])
        vertex = vertex + 1 if vertex + 1 < len(state.position) else 0
        if not (vertex or temperature):
            break
    return vertex
