"""What a solver shares with the rest of its run."""

import threading
from collections.abc import Callable

import numpy as np


class Incumbent:
    """The best set and bound that any solver has reached, and the order to stop. Safe across threads.

    A solver calls `offer` and `prove`, and reads `best`, `lower_bound` and `stop`. Its stage calls `learn`
    with what other solvers found. Sets are uint32 vertices of the whole graph.
    """

    def __init__(self, announce: Callable[[np.ndarray | None, int], None] = lambda *_: None) -> None:
        self.best: np.ndarray | None = None
        self.lower_bound = 0
        self.stop = threading.Event()
        self._announce = announce
        self._lock = threading.Lock()

    def offer(self, vertices: np.ndarray) -> None:
        """Put forward a set that breaks every cycle, and in which no vertex is needless."""
        if self.learn(vertices, 0):
            self._announce(vertices, self.lower_bound)

    def prove(self, lower_bound: int) -> None:
        """State that no set is smaller than this."""
        if self.learn(None, lower_bound):
            self._announce(None, lower_bound)

    def learn(self, vertices: np.ndarray | None, lower_bound: int) -> bool:
        """Take what is better, and say whether anything was. A set that meets the bound stops the run."""
        with self._lock:
            smaller = vertices is not None and (self.best is None or len(vertices) < len(self.best))
            higher = lower_bound > self.lower_bound
            if smaller:
                self.best = vertices
            if higher:
                self.lower_bound = lower_bound
            if self.best is not None and len(self.best) <= self.lower_bound:
                self.stop.set()
        return smaller or higher
