"""Paths from a hierarchy, written into a state as a search writes them."""

from typing import NamedTuple

import numpy as np

from actors._algorithms.index.conclusions import keep_path, needs_path, room_for_path
from actors._algorithms.index.hierarchy import sweeps
from actors._algorithms.index.hierarchy.climbing import Climb, add_end, ascend, forget, new_climb
from actors._algorithms.index.hierarchy.unpacking import Walk, new_walk, write_path
from actors._algorithms.paths import by_name
from actors._algorithms.paths.by_name import ALL, FIRST
from actors._algorithms.paths.method import Method, Shortcut
from actors._algorithms.paths.search import FULL
from actors._algorithms.paths.state import ENDPOINT, QUERIES, SEARCHING, STATUS, row_of
from actors._graphs.adjacency import Sides
from actors._graphs.graph import GraphData
from actors._graphs.hierarchy import Hierarchy
from actors._graphs.names import Names
from actors._jit import Float64s, Mut, Uint8s, Uint32s, kernel, ready

_EDGES_A_RANK = 16  # A search scans about this many edges while a climb deals with one rank.


class _Scratch(NamedTuple):
    climb: Climb
    walk: Walk


class HierarchyLookup(Method):
    can = frozenset({"max_depth", "table", "nearest", "lengths"})
    table = staticmethod(sweeps.table)
    nearest = staticmethod(sweeps.nearest)

    def __init__(self, graph: GraphData) -> None:
        super().__init__(graph)
        assert isinstance(graph.index, Hierarchy)
        self._hierarchy, self._scratch = graph.index, _Scratch(new_climb(graph.size), new_walk(graph.size))
        self._advance, self._measure = ready(advance), ready(_measure)

    @staticmethod
    def suits(graph: GraphData) -> bool:
        return isinstance(graph.index, Hierarchy)

    def advance(self, cells: np.ndarray, first: int, budget: int, whole: bool) -> int:
        return self._advance(self._hierarchy, cells, self._scratch, first, budget)

    def lengths(self, ends: np.ndarray) -> np.ndarray:
        lengths = np.full(len(ends) // 2, np.nan)
        self._measure(self._hierarchy, self._scratch.climb, ends, lengths)
        return lengths

    def shortcut(self) -> Shortcut:
        return Shortcut(_climb_by_name, self._hierarchy, self._scratch)


@kernel
def _climb_by_name(
    names: Names,
    sides: Sides,
    hierarchy: Hierarchy,
    cells: Mut[Uint32s],
    scratch: _Scratch,
    ends: Mut[Uint32s],
    out: Mut[Uint8s],
    source: bytes,
    target: bytes,
) -> int:
    by_name.start(names, sides, cells, ends, out, source, target)
    advance(hierarchy, cells, scratch, FIRST, ALL)
    return by_name.write(names, cells, out)


@kernel
def _measure(hierarchy: Hierarchy, climb: Climb, ends: Uint32s, lengths: Mut[Float64s]) -> None:
    for pair in range(len(lengths)):
        if max(ends[2 * pair], ends[2 * pair + 1]) < len(hierarchy.ranks):
            for side in range(2):
                add_end(climb, hierarchy.ranks[ends[2 * pair + side]], side)
            count, _, lengths[pair] = ascend(hierarchy.up, climb)
            forget(climb, count)


@kernel
def advance(hierarchy: Hierarchy, cells: Mut[Uint32s], scratch: _Scratch, first: int, budget: int) -> int:
    """Conclude the open queries from `first` on, for about `budget`. Returns the next query, or FULL."""
    climb = scratch.climb
    for query in range(first, cells[QUERIES]):
        row = row_of(cells, query)
        if row[STATUS] != SEARCHING:
            continue
        if budget <= 0:
            return query
        for side in range(2):
            add_end(climb, hierarchy.ranks[row[ENDPOINT + side]], side)
        count, meeting, distance = ascend(hierarchy.up, climb)
        forget(climb, count)
        budget -= _EDGES_A_RANK * count
        if needs_path(cells, row, distance):
            size = write_path(hierarchy, climb, meeting, scratch.walk, room_for_path(cells))
            if size == FULL:
                return FULL
            keep_path(cells, row, size)
            budget -= size
    return cells[QUERIES]
