"""Bidirectional breadth-first search, one level at a time (Pohl 1971).

Invariant: the two sides share no vertex, and each holds all vertices within its depth. So a new level can
meet the other side only in that side's last level, and the first such meeting gives a shortest path. Levels
and neighbours are scanned in a fixed order, so the path depends on the graph and the question alone.

No parents are kept. A path is read back through the levels: each step takes the first vertex of the level
before that has an edge to it, which is the vertex that discovered it.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.paths.gathering import gather
from actors._algorithms.paths.state import (
    AVOIDED,
    COST,
    DEPTH,
    ENDPOINT,
    FOUND,
    LAST,
    NO_RECORD,
    PATH,
    PREVIOUS,
    QUERIES,
    RECORD,
    SEARCHING,
    SIZE,
    STATUS,
    USED,
    add_copy,
    add_record,
    conclude,
    conclude_if_stuck,
    cost_of,
    next_side,
    row_of,
    vertices_of,
)
from actors._graphs.adjacency import Adjacency, Sides, degree, neighbours
from actors._jit import Int64s, Mut, Uint16s, Uint32s, inline, kernel, prefetch

FULL = -1
NOWHERE = -1
_DEEP = 64  # from this depth on, one stage may run several thin levels
_THIN_WORK = 4096
_LAST_STAMP = 2**16 - 2
_LISTS_AHEAD, _QUERIES_AHEAD = 32, 2
_LINE = 16  # cells in a line of the processor's cache


class Marks(NamedTuple):
    """A vertex is marked while it bears a current stamp, so new stamps unmark all at no cost."""

    stamps: Mut[Uint16s]  # uint16, one for each vertex
    clock: Mut[Int64s]  # the last stamp given out


def new_marks(vertex_count: int) -> Marks:
    return Marks(np.zeros(vertex_count, np.uint16), np.zeros(1, np.int64))


@kernel
def advance(
    sides: Sides, directed: bool, cells: Mut[Uint32s], marks: Marks, first: int, budget: int, whole: bool
) -> int:
    """Add a level to each open search from `first` on, or all levels if `whole`, for about `budget` edges.

    Returns the query to go on from, or FULL if `cells` has no room. Of whole searches, only the state's last
    keeps its levels.
    """
    for query in range(first, cells[QUERIES]):
        row = row_of(cells, query)
        if row[STATUS] != SEARCHING:
            continue
        if budget <= 0:
            return query
        side, used = next_side(cells, row), cells[USED]
        if whole:
            _prefetch_ends(sides, cells, query)
        else:
            _prefetch_levels(sides[side], cells, query, side)
        deep = whole or row[DEPTH] + row[DEPTH + 1] >= _DEEP
        stamp = fresh_stamps(marks)
        marked = mark_side(cells, row, 1 - side, marks.stamps, stamp, directed, deep)
        marked += mark_side(cells, row, side, marks.stamps, stamp, directed, True)
        allowance = _THIN_WORK + marked if deep else 0  # as much as it costs the next stage to mark again
        while True:
            budget -= row[COST + side]
            allowance -= row[COST + side]
            if not has_room(cells, row, min(row[COST + side], len(marks.stamps))):
                return FULL
            _add_level(sides, cells, row, side, marks, stamp, whole)
            side = next_side(cells, row)
            if row[STATUS] != SEARCHING or (row[COST + side] > allowance and not whole):
                break
        if whole and query + 1 < cells[QUERIES]:
            _drop_levels(cells, row, used)
    return cells[QUERIES]


@inline
def _drop_levels(cells: np.ndarray, row: np.ndarray, used: int) -> None:
    """Keep only the path of what lies beyond `used`, so that the next search works in the same warm cells."""
    cells[USED] = used
    if row[STATUS] == FOUND:
        row[PATH] = add_copy(cells, NO_RECORD, vertices_of(cells, row[PATH]))


@inline
def _prefetch_ends(sides: Sides, cells: np.ndarray, query: int) -> None:
    """Ask for the lists with which the next search starts, and for where those of the one after it lie."""
    last = cells[QUERIES] - 1
    near, far = row_of(cells, min(query + 1, last)), row_of(cells, min(query + _QUERIES_AHEAD, last))
    for side in range(2):
        offsets, targets = sides[side]
        prefetch(offsets, far[ENDPOINT + side])
        if near[STATUS] == SEARCHING:
            prefetch(targets, offsets[near[ENDPOINT + side]])
            prefetch(targets, offsets[near[ENDPOINT + side]] + np.uint64(_LINE - 1))


@inline
def _prefetch_levels(adjacency: Adjacency, cells: np.ndarray, query: int, side: int) -> None:
    """Ask for this search's first lists, and a later one's levels, which another core has written."""
    for vertex in vertices_of(cells, row_of(cells, query)[LAST + side])[:_LISTS_AHEAD]:
        prefetch(adjacency.targets, np.uint64(adjacency.offsets[vertex]))
    later = row_of(cells, min(query + _QUERIES_AHEAD, cells[QUERIES] - 1))
    for record in (later[LAST], later[LAST + 1]):
        prefetch(cells, np.uint64(record))
        prefetch(cells, np.uint64(record + _LINE))


@inline
def _add_level(
    sides: Sides, cells: np.ndarray, row: np.ndarray, side: int, marks: Marks, stamp: int, whole: bool
) -> None:
    frontier = vertices_of(cells, row[LAST + side])
    found = cells[cells[USED] + RECORD :]
    mark(vertices_of(cells, cells[AVOIDED]), marks.stamps, stamp + side)
    count, met_from = scan(sides[side], frontier, marks.stamps, stamp + side, stamp + 1 - side, found)
    if met_from == NOWHERE:
        close_level(sides, cells, row, side, count, whole)
    else:
        join(sides, cells, row, side, marks, found[count], frontier[met_from])


@inline
def scan(
    adjacency: Adjacency, frontier: np.ndarray, stamps: np.ndarray, own: int, other: int, found: np.ndarray
) -> tuple[int, int]:
    """List the unmarked neighbours of `frontier` in `found`, and mark them; return how many.

    Stops at a neighbour of the other side, which it leaves just after the others, and then also returns the
    index of the vertex that led there. All of `found` may be written to.
    """
    count = done = 0
    while done < len(frontier):
        first, start = done, count
        done, end = gather(adjacency, frontier, first, found, start)
        if done == first:
            done += 1
            count, met_at = _sift(neighbours(adjacency, frontier[first]), stamps, own, other, found, start)
        else:
            count, met_at = _sift(found[start:end], stamps, own, other, found, start)
        if met_at != NOWHERE:
            while met_at >= degree(adjacency, frontier[first]):
                met_at -= degree(adjacency, frontier[first])
                first += 1
            return count, first
    return count, NOWHERE


@inline
def _sift(
    vertices: np.ndarray, stamps: np.ndarray, own: int, other: int, found: np.ndarray, start: int
) -> tuple[int, int]:
    """Returns the new count of `found`, and the index of a vertex of the other side or NOWHERE.

    Writing first and counting after avoids a branch that no processor could predict.
    """
    count = np.uint64(start)
    for i in range(len(vertices)):
        vertex = vertices[i]
        stamp = stamps[vertex]
        found[count] = vertex
        if stamp == other:
            return np.int64(count), i  # type: ignore[return-value]
        stamps[vertex] = own
        count += np.uint64(stamp != own)
    return np.int64(count), NOWHERE  # type: ignore[return-value]


@inline
def close_level(sides: Sides, cells: np.ndarray, row: np.ndarray, side: int, size: int, whole: bool) -> None:
    """Make a level of the `size` vertices that lie where the next record's go."""
    row[LAST + side] = add_record(cells, row[LAST + side], size)
    row[DEPTH + side] += 1
    level = vertices_of(cells, row[LAST + side])
    row[COST + side] = _cost_and_prefetch(sides[side], level) if whole else cost_of(sides[side], level)
    conclude_if_stuck(cells, row)


@inline
def _cost_and_prefetch(adjacency: Adjacency, level: np.ndarray) -> int:
    """For a level that this same core may scan next."""
    total = 0
    for i in range(len(level)):
        total += degree(adjacency, level[i])
        prefetch(adjacency.targets, adjacency.offsets[level[i]])
    return total


@inline
def has_room(cells: np.ndarray, row: np.ndarray, level_size: int) -> bool:
    return cells[USED] + RECORD + level_size + row[DEPTH] + row[DEPTH + 1] + 2 <= len(cells)


@inline
def fresh_stamps(marks: Marks) -> int:
    """The first of two unused stamps: one for each side."""
    if marks.clock[0] + 2 > _LAST_STAMP:
        for vertex in range(len(marks.stamps)):
            marks.stamps[vertex] = 0
        marks.clock[0] = 0
    marks.clock[0] += 2
    return marks.clock[0] - 1


@inline
def mark(vertices: np.ndarray, stamps: np.ndarray, stamp: int) -> None:
    for i in range(len(vertices)):  # An iterator would not know that the array is contiguous.
        stamps[vertices[i]] = stamp


@inline
def mark_side(
    cells: np.ndarray, row: np.ndarray, side: int, stamps: np.ndarray, stamp: int, directed: bool, grows: bool
) -> int:
    """Mark what the next scan can reach of one side, and return how many vertices that is.

    A side that waits is met in its last level. One that grows can fall back into its last two levels if
    edges run both ways, and into any level otherwise.
    """
    levels = 1 if not grows else row[DEPTH + side] + 1 if directed else 2
    record = row[LAST + side]
    marked = 0
    while levels and record != NO_RECORD:
        mark(vertices_of(cells, record), stamps, stamp + side)
        marked += cells[record + SIZE]
        record = cells[record + PREVIOUS]
        levels -= 1
    return marked


@inline
def join(
    sides: Sides, cells: np.ndarray, row: np.ndarray, side: int, marks: Marks, met: int, via: int
) -> None:
    """Conclude with the path over the edge from `via`, in the last level of `side`, to `met` in the other."""
    row[PATH] = add_record(cells, NO_RECORD, row[DEPTH] + row[DEPTH + 1] + 2)
    path = vertices_of(cells, row[PATH])
    for half in range(2):
        vertex = via if half == side else met
        record = row[LAST + half]
        for depth in range(row[DEPTH + half], -1, -1):
            path[len(path) - 1 - depth if half else depth] = vertex
            if depth:
                record = cells[record + PREVIOUS]
                vertex = discoverer(sides, half, vertices_of(cells, record), vertex, marks)
    conclude(cells, row, FOUND)


@inline
def discoverer(sides: Sides, side: int, level: np.ndarray, vertex: int, marks: Marks) -> int:
    """The first vertex of `level` with an edge to `vertex`, found from whichever end is cheaper."""
    if len(level) == 1:
        return level[0]
    if degree(sides[1 - side], vertex) > 16 * len(level):
        for candidate in level:
            if _holds(neighbours(sides[side], candidate), vertex):
                return candidate
    else:
        stamp = fresh_stamps(marks)
        mark(neighbours(sides[1 - side], vertex), marks.stamps, stamp)
        for candidate in level:
            if marks.stamps[candidate] == stamp:
                return candidate
    return vertex


@inline
def _holds(ascending: np.ndarray, vertex: int) -> bool:
    low, length = 0, len(ascending)
    while length > 1:
        half = length >> 1
        low += half if ascending[low + half] <= vertex else 0
        length -= half
    return length == 1 and ascending[low] == vertex
