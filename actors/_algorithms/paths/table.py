"""One block of a table of distances."""

from collections.abc import Callable

import numpy as np

from actors._algorithms.index import tables
from actors._algorithms.paths.sweep import sweep_from
from actors._algorithms.paths.tree import Tree
from actors._graphs.graph import GraphData


def block(
    graph: GraphData, side: int, roots: np.ndarray, wanted: np.ndarray, check: Callable[[], None]
) -> np.ndarray:
    """A row for each root and a column for each wanted vertex: along edges on side 0, against them on side 1.

    Lengths are float64, and infinite for no path. Steps are of the narrowest unsigned type that holds them,
    whose largest value is for no path. They take at most `ROOTS_AT_ONCE` roots.
    `check` is called every few milliseconds, and raises to cancel.
    """
    if graph.labels is not None:
        lengths = tables.table(graph, side, roots, wanted, check)
        return _narrowed(lengths) if graph.weights is None else lengths
    adjacency = graph.adjacency(roots)[side]
    if graph.weights is not None:
        tree = Tree(adjacency, graph.weights[side], wanted)
        lengths = np.empty((len(roots), len(wanted)))
        for row in range(len(roots)):
            lengths[row] = tree.grow(roots[row : row + 1], check)
        return lengths
    distinct, columns = np.unique(wanted, return_inverse=True)
    return _narrowed(sweep_from(adjacency, roots, distinct, check).steps.T)[:, columns]


def _narrowed(steps: np.ndarray) -> np.ndarray:
    farthest = int((steps + np.uint32(1)).max(initial=0))  # UNREACHED wraps around to 0
    return steps.astype(np.min_scalar_type(farthest))
