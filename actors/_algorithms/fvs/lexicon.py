"""A dictionary's nucleus and core (Vincent-Lamarre et al. 2016), and a word's grounding."""

import numpy as np

from actors._algorithms.fvs.check import peel
from actors._algorithms.fvs.graph.digraph import with_only
from actors._graphs.adjacency import Sides, edge_sources, from_edges
from actors._graphs.components import UNREACHED, reached_from, strong_components
from actors._graphs.parsed import no_vertices


def nucleus_and_core(sides: Sides, undefined: np.ndarray) -> tuple[int, int]:
    """The headwords left once those that define no other are removed, again and again; and how many of them
    make up the largest strong component."""
    in_nucleus = peel((sides[1], sides[0]), no_vertices())[1]
    in_nucleus[undefined] = False
    if not in_nucleus.any():
        return 0, 0
    return int(in_nucleus.sum()), int(np.bincount(strong_components(*sides)[in_nucleus]).max())


def grounding(sides: Sides, word: int, given: np.ndarray) -> tuple[np.ndarray, Sides]:
    """The words that defining `word` calls on, stopping at the `given` ones, and the edges among them."""
    size = len(sides[0].offsets) - 1
    expanded = np.ones(size, np.bool_)
    expanded[given] = False
    heads, tails = edge_sources(sides[1]), sides[1].targets
    expanded &= reached_from(np.array([word]), with_only(sides[1], expanded[heads])) != UNREACHED
    used = expanded[heads]
    return np.union1d(tails[used], [word]), from_edges(size, tails[used], heads[used])
