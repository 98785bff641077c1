"""Edges that run one way, both ways, or some of each."""

from itertools import permutations

import numpy as np

from actors._graphs.parsed import Parsed
from actors._graphs.rows import AS_WRITTEN
from actors._text.options import ReadOptions
from actors._wording import option


def advise_direction(parsed: Parsed, options: ReadOptions) -> Parsed:
    """For a graph whose file does not say which it is."""
    if len(parsed.sources) and not (options.directed or options.undirected or options.two_mode):
        parsed.advice.insert(
            0,
            f"If edges run both ways, pass {option(undirected=True)}."
            if parsed.directed
            else f"If edges run one way, pass {option(directed=True)}.",
        )
    return parsed


def with_directions(parsed: Parsed, directed: np.ndarray, options: ReadOptions) -> Parsed:
    """`directed` has a value for each edge. Among directed edges, an undirected one goes both ways."""
    if len(directed):
        parsed.directed = bool(directed.any())
    if parsed.directed and not (options.directed or options.undirected or options.two_mode):
        parsed.orient(True, ~directed)
    return parsed


def add_reverses(parsed: Parsed) -> None:
    """For edges that have no first end, so that either way is as written."""
    parsed.orient(True, True, AS_WRITTEN)


def is_symmetric(sources: np.ndarray, targets: np.ndarray, weights: np.ndarray | None = None) -> bool:
    """Whether each edge has its reverse, at the same weight."""
    forward, backward = (
        one.astype(np.int64) << 32 | other for one, other in permutations((sources, targets))
    )
    if weights is None:
        return np.array_equal(np.sort(forward), np.sort(backward))
    there, back = np.lexsort((weights, forward)), np.lexsort((weights, backward))
    return np.array_equal(forward[there], backward[back]) and np.array_equal(weights[there], weights[back])


def keep_one_direction(parsed: Parsed) -> None:
    """Of a graph that lists each edge at both its ends, so that `--repeats sum` counts it once."""
    parsed.keep(parsed.sources <= parsed.targets)


def count_mirrored_once(parsed: Parsed, options: ReadOptions) -> Parsed:
    """A symmetric matrix or table of neighbours, read as undirected, holds each edge twice."""
    if (
        options.undirected
        and not options.two_mode
        and options.minds_repeats
        and is_symmetric(parsed.sources, parsed.targets, parsed.weights)
    ):
        keep_one_direction(parsed)
    return parsed
