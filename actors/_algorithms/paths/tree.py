"""Shortest paths from a set of roots to some wanted vertices."""

from collections.abc import Callable

import numpy as np

from actors._algorithms.paths.ball import Ball, one_way
from actors._graphs.adjacency import Adjacency


class Tree:
    """Without `weights`, each edge weighs 1."""

    def __init__(self, adjacency: Adjacency, weights: np.ndarray | None, wanted: np.ndarray) -> None:
        size = len(adjacency.offsets) - 1
        self._arcs, self._ball = one_way(adjacency, weights), Ball(size)
        self._wanted, self._is_wanted = wanted, np.zeros(size, bool)
        self._is_wanted[wanted] = True
        self.parents = self._ball.parents

    def grow(self, roots: np.ndarray, check: Callable[[], None]) -> np.ndarray:
        """The distance to each wanted vertex from the nearest root; infinite where there is no path."""
        check()
        self._ball.start([self._arcs], np.ascontiguousarray(roots, np.uint32), wanted=self._is_wanted)
        self._ball.grow(check)
        return np.where(self._ball.holds(self._wanted), self._ball.distances[self._wanted], np.inf)
