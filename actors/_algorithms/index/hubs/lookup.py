"""Paths from hub lists, written into a state as a search writes them."""

import numpy as np

from actors._algorithms.index.conclusions import BROKEN, keep_path, needs_path, room_for_path
from actors._algorithms.index.hubs import tables
from actors._algorithms.paths import by_name
from actors._algorithms.paths.by_name import ALL, FIRST
from actors._algorithms.paths.method import Method, Shortcut
from actors._algorithms.paths.search import FULL
from actors._algorithms.paths.state import (
    ENDPOINT,
    QUERIES,
    SEARCHING,
    STATUS,
    row_of,
)
from actors._graphs.adjacency import Sides
from actors._graphs.graph import GraphData
from actors._graphs.hubs import HubLists, best_hub, list_number
from actors._graphs.names import Names
from actors._jit import Float64s, Mut, Uint8s, Uint32s, inline, kernel, ready


class HubLookup(Method):
    can = frozenset({"max_depth", "table", "lengths"})
    table = staticmethod(tables.table)

    def __init__(self, graph: GraphData) -> None:
        super().__init__(graph)
        assert isinstance(graph.index, HubLists)
        self._lists, self._places = graph.index, np.zeros(graph.size, np.uint32)
        self._advance, self._measure = ready(advance), ready(_measure)

    @staticmethod
    def suits(graph: GraphData) -> bool:
        return isinstance(graph.index, HubLists)

    def advance(self, cells: np.ndarray, first: int, budget: int, whole: bool) -> int:
        return self._advance(self._lists, cells, self._places, first, budget)

    def lengths(self, ends: np.ndarray) -> np.ndarray:
        lengths = np.full(len(ends) // 2, np.nan)
        self._measure(self._lists, self.graph.size, ends, lengths)
        return lengths

    def shortcut(self) -> Shortcut:
        return Shortcut(_look_up_by_name, self._lists, self._places)


@kernel
def _look_up_by_name(
    names: Names,
    sides: Sides,
    lists: HubLists,
    cells: Mut[Uint32s],
    places: Mut[Uint32s],
    ends: Mut[Uint32s],
    out: Mut[Uint8s],
    source: bytes,
    target: bytes,
) -> int:
    by_name.start(names, sides, cells, ends, out, source, target)
    advance(lists, cells, places, FIRST, ALL)
    return by_name.write(names, cells, out)


@kernel
def _measure(lists: HubLists, vertex_count: int, ends: Uint32s, lengths: Mut[Float64s]) -> None:
    for pair in range(len(lengths)):
        source, target = int(np.int64(ends[2 * pair])), ends[2 * pair + 1]
        if max(source, target) < vertex_count:
            lengths[pair] = best_hub(lists, source, list_number(lists, vertex_count, 1, target))[0]


@kernel
def advance(lists: HubLists, cells: Mut[Uint32s], places: Mut[Uint32s], first: int, budget: int) -> int:
    """Conclude the open queries from `first` on, until their paths have about `budget` vertices.

    Returns the query to go on from, or FULL if `cells` has no room. `places` has a uint32 for each vertex, of
    any value.
    """
    vertex_count = len(places)
    for query in range(first, cells[QUERIES]):
        row = row_of(cells, query)
        if row[STATUS] != SEARCHING:
            continue
        if budget <= 0:
            return query
        source_list = list_number(lists, vertex_count, 0, row[ENDPOINT])
        target_list = list_number(lists, vertex_count, 1, row[ENDPOINT + 1])
        distance, source_entry, target_entry = best_hub(lists, source_list, target_list)
        if needs_path(cells, row, distance):
            source, target = lists.nodes[source_entry], lists.nodes[target_entry]
            size = _write_path(lists, source, target, places, room_for_path(cells))
            if size == FULL:
                return FULL
            keep_path(cells, row, size)
            budget -= size
    return cells[QUERIES]


@inline
def _write_path(lists: HubLists, source: int, target: int, places: np.ndarray, path: np.ndarray) -> int:
    """The path between two nodes. Returns its size, or FULL; or BROKEN, if they do not lead to one hub.

    The source's half runs to the hub. The target's half is written after it, backwards, until it meets the
    other: at the hub, or earlier if the hub lies on a cycle of no weight, which is so cut out.
    """
    node, size = np.uint64(source), 0
    while True:
        if size == len(path):
            return FULL
        path[np.uint64(size)], places[lists.vertices[node]] = lists.vertices[node], size
        size += 1
        if not 0 < lists.rises[node] <= node:
            break
        node -= lists.rises[node]

    node, middle = np.uint64(target), size
    while True:
        vertex = lists.vertices[node]
        if (places[vertex] < middle) & (path[np.uint64(min(places[vertex], middle - 1))] == vertex):
            break
        if size == len(path):
            return FULL
        path[np.uint64(size)] = vertex
        size += 1
        if not 0 < lists.rises[node] <= node:
            return BROKEN
        node -= lists.rises[node]

    for i in range((size - middle) // 2):
        path[middle + i], path[size - 1 - i] = path[size - 1 - i], path[middle + i]
    dropped = middle - 1 - np.int64(places[vertex])
    for i in range(middle, size if dropped else middle):
        path[i - dropped] = path[i]
    return size - dropped  # type: ignore[return-value]
