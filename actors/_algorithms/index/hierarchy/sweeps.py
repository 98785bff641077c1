"""Many distances at once, by one sweep down the ranks (Delling, Goldberg and Werneck 2011).

A climb from the roots is followed by a sweep over the ranks that lie above the wanted vertices, from the top
down. Each takes its distance from the heads of its own arcs, which are final by then.
"""

from collections.abc import Iterator

import numpy as np

from actors._algorithms.index.conclusions import BROKEN, room_for_path
from actors._algorithms.index.hierarchy.climbing import (
    Climb,
    add_end,
    ascend,
    cell_of,
    forget,
    new_climb,
)
from actors._algorithms.index.hierarchy.unpacking import Walk, new_walk, write_path
from actors._algorithms.paths import nearest as searching
from actors._algorithms.paths.method import Check
from actors._algorithms.paths.nearest import add_way, begin_ways, has_room
from actors._algorithms.paths.state import QUERIES
from actors._graphs.graph import GraphData
from actors._graphs.hierarchy import ArcRows, Hierarchy, arcs_of
from actors._jit import Float64s, Grid, Mut, Uint32s, kernel

_ROOTS_AT_ONCE, _CELLS_AT_ONCE = 32, 1 << 22
_UNSWEPT = _NO_STEPS = 2**32 - 1


def table(graph: GraphData, side: int, roots: np.ndarray, wanted: np.ndarray, check: Check) -> np.ndarray:
    """As `Method.table`. One sweep serves a group of roots, whose distances lie side by side."""
    assert isinstance(graph.index, Hierarchy)
    up, ranks, climb = graph.index.up, graph.index.ranks, new_climb(graph.size)
    swept = above(up, climb, ranks[wanted], 1 - side)
    places = np.full(graph.size, _UNSWEPT, np.uint32)
    places[swept] = np.arange(len(swept))
    rows, width = places[ranks[wanted]], max(1, min(_ROOTS_AT_ONCE, _CELLS_AT_ONCE // len(swept)))
    lengths = np.empty((len(wanted), len(roots)))
    for first in range(0, len(roots), width):
        check()
        group = ranks[roots[first : first + width]]
        reached = np.full((len(swept), len(group)), np.inf)
        _sweep(up, climb, group, side, swept, places, reached)
        lengths[:, first : first + width] = reached[rows]
    return (np.minimum(lengths, _NO_STEPS).astype(np.uint32) if graph.weights is None else lengths).T


def nearest(graph: GraphData, sources: np.ndarray, targets: np.ndarray, check: Check) -> Iterator[np.ndarray]:
    """As `Method.nearest`."""
    assert isinstance(hierarchy := graph.index, Hierarchy)
    climb, walk = new_climb(graph.size), new_walk(graph.size)
    swept = above(hierarchy.up, climb, hierarchy.ranks[sources], 0)
    check()
    _climb_from(hierarchy.up, climb, hierarchy.ranks[targets], 1)
    _sweep_with_parents(hierarchy.up, climb, swept)
    cells = searching.new_cells(graph)
    while len(sources):
        check()
        _write_ways(hierarchy, climb, walk, sources[: searching.SOURCES_AT_ONCE], cells)
        if not cells[QUERIES]:  # The hierarchy leads astray.
            yield from searching.nearest(graph, sources, targets, check)
            return
        sources = sources[cells.item(QUERIES) :]
        yield cells


def above(up: ArcRows, climb: Climb, ends: np.ndarray, side: int) -> np.ndarray:
    """The ranks that a climb from these reaches, ascending."""
    seen = climb.seen[: _climb_from(up, climb, ends, side)].copy()
    climb.reached[side::2][seen] = np.inf
    return seen


@kernel
def _climb_from(up: ArcRows, climb: Climb, ends: Uint32s, side: int) -> int:
    for rank in ends:
        add_end(climb, rank, side)
    return ascend(up, climb)[0]


@kernel
def _sweep(
    up: ArcRows,
    climb: Climb,
    roots: Uint32s,
    side: int,
    swept: Uint32s,
    places: Uint32s,
    reached: Mut[Grid[Float64s]],
) -> None:
    """`reached` has a row for each of `swept`, which `places` finds, and a column for each root."""
    for column in range(len(roots)):
        add_end(climb, roots[column], side)
        count = ascend(up, climb)[0]
        for rank in climb.seen[:count]:
            if places[rank] != _UNSWEPT:
                reached[places[rank], column] = climb.reached[cell_of(rank, side)]
        forget(climb, count)
    for place in range(len(swept) - 1, -1, -1):
        own, (first, end) = reached[place], arcs_of(up, len(places), swept[place], 1 - side)
        for arc in range(first, end):
            higher, weight = reached[places[up.heads[arc]]], up.weights[arc]
            for column in range(len(own)):
                further = higher[column] + weight
                own[column] = further if further < own[column] else own[column]


@kernel
def _sweep_with_parents(up: ArcRows, climb: Climb, swept: Uint32s) -> None:
    """Carry the climb's side 1 down to these ranks."""
    for place in range(len(swept) - 1, -1, -1):
        own, (first, end) = cell_of(swept[place], 1), arcs_of(up, len(climb.seen), swept[place], 0)
        for arc in range(first, end):
            further = climb.reached[cell_of(up.heads[arc], 1)] + up.weights[arc]
            if further < climb.reached[own]:
                climb.reached[own], climb.parents[own] = further, up.heads[arc]


@kernel
def _write_ways(
    hierarchy: Hierarchy, climb: Climb, walk: Walk, sources: Uint32s, cells: Mut[Uint32s]
) -> None:
    """As many as `cells` surely has room for, and none from the first that is BROKEN."""
    begin_ways(cells, len(sources))
    for source in sources:
        rank, size = int(np.int64(hierarchy.ranks[source])), 0
        if not has_room(cells, len(hierarchy.ranks)):
            return
        if climb.reached[cell_of(rank, 1)] < np.inf:
            climb.parents[cell_of(rank, 0)] = rank
            size = write_path(hierarchy, climb, rank, walk, room_for_path(cells))
            if size == BROKEN:
                return
        add_way(cells, source, size, len(hierarchy.ranks))
