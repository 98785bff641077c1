"""The way from each source to its nearest target, by one search backwards from all the targets."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from actors._algorithms.paths.tree import Tree
from actors._graphs.graph import GraphData


class Forest(NamedTuple):
    """The ways of all sources, which join and never part. So it is no larger than the graph."""

    vertices: np.ndarray  # those on some way, ascending
    onward: np.ndarray  # for each, the index of the next on its way; a target has its own
    starts: np.ndarray  # for each source, its index; -1 if it reaches no target


def nearest(graph: GraphData, sources: np.ndarray, targets: np.ndarray, check: Callable[[], None]) -> Forest:
    weights = None if graph.weights is None else graph.weights[1]
    tree = Tree(graph.adjacency(targets)[1], weights, sources)
    reached = np.isfinite(tree.grow(targets, check))
    on_a_way = np.zeros(graph.size, bool)
    fresh = sources[reached]
    while len(fresh):
        check()
        on_a_way[fresh] = True
        fresh = tree.parents[fresh]
        fresh = np.unique(fresh[~on_a_way[fresh]])
    vertices = np.flatnonzero(on_a_way)
    starts = np.where(reached, np.searchsorted(vertices, sources), -1)
    return Forest(vertices, np.searchsorted(vertices, tree.parents[vertices]), starts)
