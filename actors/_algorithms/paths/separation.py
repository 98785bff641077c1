"""How many vertices lie at each distance from many sources."""

from collections.abc import Callable

import numpy as np

from actors._algorithms.paths.sweep import ROOTS_AT_ONCE, sweep_from
from actors._graphs.adjacency import Adjacency

SOURCES_AT_ONCE = ROOTS_AT_ONCE


def distance_counts(
    forward: Adjacency, sources: np.ndarray, check: Callable[[], None] = lambda: None
) -> np.ndarray:
    """Entry `d - 1` counts the pairs at `d` steps. Takes at most SOURCES_AT_ONCE distinct sources."""
    return np.trim_zeros(sweep_from(forward, sources, sources[:0], check).counts, "b")
