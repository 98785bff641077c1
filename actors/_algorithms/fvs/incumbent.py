"""What a solver shares with the rest of its run."""

import threading
from collections.abc import Callable
from typing import NamedTuple

import numpy as np


class Solution(NamedTuple):
    vertices: np.ndarray  # uint32, of the problem's graph
    cost: int


class Incumbent:
    """The best set and bound that any solver has reached, and the order to stop. Safe across threads.

    A solver calls `offer` and `prove`, and reads `best`, `lower_bound` and `stop`. Its stage calls `learn`
    with what other solvers found.
    """

    def __init__(self, announce: Callable[[Solution | None, int], None] = lambda *_: None) -> None:
        self.best: Solution | None = None
        self.lower_bound = 0
        self.stop = threading.Event()
        self._announce = announce
        self._lock = threading.Lock()

    def offer(self, solution: Solution) -> None:
        """Put forward a set that breaks every cycle, and in which no vertex is needless."""
        if self.learn(solution, 0):
            self._announce(solution, self.lower_bound)

    def prove(self, lower_bound: int) -> None:
        """State that no set is cheaper than this."""
        if self.learn(None, lower_bound):
            self._announce(None, lower_bound)

    def learn(self, solution: Solution | None, lower_bound: int) -> bool:
        """Take what is better, and say whether anything was. A set that meets the bound stops the run."""
        with self._lock:
            cheaper = solution is not None and self.is_beaten_by(solution.cost)
            higher = lower_bound > self.lower_bound
            if cheaper:
                self.best = solution
            if higher:
                self.lower_bound = lower_bound
            if not self.is_beaten_by(self.lower_bound):
                self.stop.set()
        return cheaper or higher

    def is_beaten_by(self, cost: int) -> bool:
        return self.best is None or cost < self.best.cost
