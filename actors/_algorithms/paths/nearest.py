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
from actors._jit import Bools, Mut, Uint32s, inline, kernel

SOURCES_AT_ONCE = 1 << 14
_CELLS_AT_ONCE = 1 << 20


def nearest(
    graph: GraphData, sources: np.ndarray, targets: np.ndarray, check: Callable[[], None]
) -> Iterator[np.ndarray]:
    """As `Method.nearest`."""
    weights = None if graph.weights is None else graph.weights[1]
    tree = Tree(graph.adjacency(targets)[1], weights, sources)
    reached = np.isfinite(tree.grow(targets, check))
    cells = new_cells(graph)
    first = 0
    while first < len(sources):
        some = slice(first, first + SOURCES_AT_ONCE)
        _write_ways(tree.parents, sources[some], reached[some], cells)
        first += cells.item(QUERIES)
        yield cells


def new_cells(graph: GraphData) -> np.ndarray:
    return np.empty(_CELLS_AT_ONCE + RECORD + graph.size, np.uint32)


@kernel
def _write_ways(parents: Uint32s, sources: Uint32s, reached: Bools, cells: Mut[Uint32s]) -> None:
    """As many as `cells` surely has room for."""
    begin_ways(cells, len(sources))
    while cells[QUERIES] < len(sources) and has_room(cells, len(parents)):
        source, size = sources[cells[QUERIES]], 0
        if reached[cells[QUERIES]]:
            path, size = cells[cells[USED] + RECORD :], 1
            path[0] = vertex = source
            while parents[vertex] != vertex:
                path[size] = vertex = parents[vertex]
                size += 1
        add_way(cells, source, size, len(parents))


@inline
def begin_ways(cells: np.ndarray, most: int) -> None:
    cells[USED], cells[QUERIES] = HEAD + most * ROW, 0


@inline
def has_room(cells: np.ndarray, vertex_count: int) -> bool:
    return cells[USED] + RECORD + vertex_count <= len(cells)


@inline
def add_way(cells: np.ndarray, source: int, size: int, vertex_count: int) -> None:
    """A query for the path that was written as the next record's vertices; of size 0 if there is none."""
    row = row_of(cells, cells[QUERIES])
    row[STATUS], row[PATH], row[ENDPOINT], row[ENDPOINT + 1] = NO_PATH, NO_RECORD, source, vertex_count
    if size:
        row[STATUS], row[PATH] = FOUND, add_record(cells, NO_RECORD, size)
        row[ENDPOINT + 1] = cells[cells[USED] - 1]
    cells[QUERIES] += 1
