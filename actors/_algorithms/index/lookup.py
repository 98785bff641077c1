"""Paths from labels, written into a state as a search writes them."""

import numpy as np

from actors._algorithms.index import tables
from actors._algorithms.paths import by_name
from actors._algorithms.paths.by_name import ALL, FIRST
from actors._algorithms.paths.method import Method, Shortcut
from actors._algorithms.paths.search import FULL
from actors._algorithms.paths.state import (
    ENDPOINT,
    FOUND,
    MAX_DEPTH,
    NO_PATH,
    NO_RECORD,
    PATH,
    QUERIES,
    RECORD,
    SEARCHING,
    STATUS,
    TOO_DEEP,
    UNLIMITED,
    USED,
    add_record,
    conclude,
    row_of,
)
from actors._graphs.adjacency import Sides
from actors._graphs.distance_labels import NO_ENTRY, Labels, best_hub, label_number
from actors._graphs.graph import GraphData
from actors._graphs.names import Names
from actors._jit import Mut, Uint8s, Uint32s, inline, kernel, ready

_BROKEN = 0


class Lookup(Method):
    can = frozenset({"max_depth", "table"})
    table = staticmethod(tables.table)

    def __init__(self, graph: GraphData, labels: Labels | None = None) -> None:
        super().__init__(graph)
        labels = labels or graph.labels
        assert labels is not None
        self._labels, self._places = labels, np.zeros(graph.size, np.uint32)
        self._advance = ready(advance)

    @staticmethod
    def suits(graph: GraphData) -> bool:
        return graph.labels is not None

    def advance(self, cells: np.ndarray, first: int, budget: int, whole: bool) -> int:
        return self._advance(self._labels, cells, self._places, first, budget)

    def shortcut(self) -> Shortcut:
        return Shortcut(_look_up_by_name, self._labels, self._places)


@kernel
def _look_up_by_name(
    names: Names,
    sides: Sides,
    labels: Labels,
    cells: Mut[Uint32s],
    places: Mut[Uint32s],
    ends: Mut[Uint32s],
    out: Mut[Uint8s],
    source: bytes,
    target: bytes,
) -> int:
    by_name.start(names, sides, cells, ends, out, source, target)
    advance(labels, cells, places, FIRST, ALL)
    return by_name.write(names, cells, out)


@kernel
def advance(labels: Labels, cells: Mut[Uint32s], places: Mut[Uint32s], first: int, budget: int) -> int:
    """Conclude the open queries from `first` on, until their paths have about `budget` vertices.

    Returns the query to go on from, or FULL if `cells` has no room. `places` has a uint32 for each vertex, of
    any value. A query that has no path and a limit on its depth is left to the search, so that its status is
    the same with an index as without: only the search knows whether it runs out of vertices before it reaches
    the limit.
    """
    vertex_count = len(places)
    for query in range(first, cells[QUERIES]):
        row = row_of(cells, query)
        if row[STATUS] != SEARCHING:
            continue
        if budget <= 0:
            return query
        source_label = label_number(labels, vertex_count, 0, row[ENDPOINT])
        target_label = label_number(labels, vertex_count, 1, row[ENDPOINT + 1])
        distance, source_entry, target_entry = best_hub(labels, source_label, target_label)
        if source_entry == NO_ENTRY:
            if cells[MAX_DEPTH] == UNLIMITED:
                conclude(cells, row, NO_PATH)
        elif cells[MAX_DEPTH] != UNLIMITED and distance > cells[MAX_DEPTH]:
            conclude(cells, row, TOO_DEEP)
        else:
            room = cells[cells[USED] + RECORD :]
            size = _write_path(labels, labels.nodes[source_entry], labels.nodes[target_entry], places, room)
            if size == FULL:
                return FULL
            if size != _BROKEN:
                row[PATH] = add_record(cells, NO_RECORD, size)
                conclude(cells, row, FOUND)
                budget -= size
    return cells[QUERIES]


@inline
def _write_path(labels: Labels, source: int, target: int, places: np.ndarray, path: np.ndarray) -> int:
    """The path between two nodes. Returns its size, or FULL; or _BROKEN, if they do not lead to one hub.

    The source's half runs to the hub. The target's half is written after it, backwards, until it meets the
    other: at the hub, or earlier if the hub lies on a cycle of no weight, which is so cut out.
    """
    node, size = np.uint64(source), 0
    while True:
        if size == len(path):
            return FULL
        path[np.uint64(size)], places[labels.vertices[node]] = labels.vertices[node], size
        size += 1
        if not 0 < labels.rises[node] <= node:
            break
        node -= labels.rises[node]

    node, middle = np.uint64(target), size
    while True:
        vertex = labels.vertices[node]
        if (places[vertex] < middle) & (path[np.uint64(min(places[vertex], middle - 1))] == vertex):
            break
        if size == len(path):
            return FULL
        path[np.uint64(size)] = vertex
        size += 1
        if not 0 < labels.rises[node] <= node:
            return _BROKEN
        node -= labels.rises[node]

    for i in range((size - middle) // 2):
        path[middle + i], path[size - 1 - i] = path[size - 1 - i], path[middle + i]
    dropped = middle - 1 - np.int64(places[vertex])
    for i in range(middle, size if dropped else middle):
        path[i - dropped] = path[i]
    return size - dropped  # type: ignore[return-value]
