"""The way from each source to its nearest target, by one search backwards from all the targets."""

from collections.abc import Callable, Iterator

import numpy as np

from actors._algorithms.paths.state import (
    ENDPOINT,
    FOUND,
    HEAD,
    NO_PATH,
    NO_RECORD,
    PATH,
    QUERIES,
    RECORD,
    ROW,
    STATUS,
    USED,
    add_record,
    row_of,
)
from actors._algorithms.paths.tree import Tree
from actors._graphs.graph import GraphData
from actors._jit import Bools, Mut, Uint32s, kernel

_SOURCES_AT_ONCE = 1 << 14
_CELLS_AT_ONCE = 1 << 20


def nearest(
    graph: GraphData, sources: np.ndarray, targets: np.ndarray, check: Callable[[], None]
) -> Iterator[np.ndarray]:
    """Concluded states, with a query for each source in turn. Each holds until the next is asked for.

    A source that reaches no target has the first unknown name for its other end.
    """
    weights = None if graph.weights is None else graph.weights[1]
    tree = Tree(graph.adjacency(targets)[1], weights, sources)
    reached = np.isfinite(tree.grow(targets, check))
    cells = np.empty(_CELLS_AT_ONCE + RECORD + graph.size, np.uint32)
    first = 0
    while first < len(sources):
        some = slice(first, first + _SOURCES_AT_ONCE)
        _write_ways(tree.parents, sources[some], reached[some], cells)
        first += cells.item(QUERIES)
        yield cells


@kernel
def _write_ways(parents: Uint32s, sources: Uint32s, reached: Bools, cells: Mut[Uint32s]) -> None:
    """As many as `cells` surely has room for."""
    cells[USED], cells[QUERIES] = HEAD + len(sources) * ROW, 0
    while cells[QUERIES] < len(sources) and cells[USED] + RECORD + len(parents) <= len(cells):
        query = cells[QUERIES]
        row, vertex = row_of(cells, query), sources[query]
        row[STATUS], row[PATH], row[ENDPOINT], row[ENDPOINT + 1] = NO_PATH, NO_RECORD, vertex, len(parents)
        if reached[query]:
            path, size = cells[cells[USED] + RECORD :], 1
            path[0] = vertex
            while parents[vertex] != vertex:
                path[size] = vertex = parents[vertex]
                size += 1
            row[STATUS], row[PATH], row[ENDPOINT + 1] = FOUND, add_record(cells, NO_RECORD, size), vertex
        cells[QUERIES] += 1
