"""One wide level of one search, scanned in slices, and begun while the level before it is still arriving.

Until that level is sealed, the scan is a guess: the other side may turn out cheaper, and a vertex that it
lists may belong to the arriving level. The first is mended by starting again, which happens at most once,
since the arriving side only gets dearer. The second is mended at the seal, by passing the list through the
final marks. What remains is exactly what `advance` finds, in the same order.
"""

import contextlib
from collections.abc import Iterator

import numpy as np

from actors._algorithms.paths import search, state
from actors._algorithms.paths.search import NOWHERE, Marks
from actors._algorithms.paths.state import (
    AVOIDED,
    COST,
    DEPTH,
    HEAD,
    LAST,
    MAX_DEPTH,
    RECORD,
    ROW,
    SEARCHING,
    SIZE,
    STATUS,
    USED,
    row_of,
    vertices_of,
)
from actors._graphs.adjacency import Sides, degree
from actors._graphs.graph import GraphData
from actors._jit import Mut, Uint32s, kernel, prepare

_MOST_SLICES = 32


class WideLevel:
    """`cells` holds one open search. With `arriving`, a level of that side is still to come in chunks."""

    def __init__(
        self, sides: Sides, directed: bool, cells: np.ndarray, marks: Marks, arriving: int | None = None
    ) -> None:
        self._sides, self._directed, self._cells, self._marks = sides, directed, cells, marks
        self._row = cells[HEAD : HEAD + ROW]
        self._found = np.empty(len(marks.stamps) + 1, np.uint32)
        self._arriving = arriving
        self.size = self._scanned = 0  # vertices listed, and vertices of the frontier scanned
        self.met = False
        self._reserve(0)
        if arriving is not None:
            self._row[LAST + arriving] = state.add_record(cells, self._row[LAST + arriving], 0)
            self._row[DEPTH + arriving] += 1
            self._row[COST + arriving] = 0
        self._restart()

    @property
    def sealed(self) -> bool:
        return self._arriving is None

    @property
    def concluded(self) -> bool:
        return self._row[STATUS] != SEARCHING

    @property
    def cost(self) -> int:
        return int(self._row[COST + self.side])

    @property
    def can_scan(self) -> bool:
        within_depth = self._row[DEPTH] + self._row[DEPTH + 1] < self._cells[MAX_DEPTH]
        left = self._scanned < self._cells[self._row[LAST + self.side] + SIZE]
        return bool(within_depth and left and not self.met and not self.concluded)

    def extend(self, chunk: np.ndarray) -> None:
        """Add a chunk to the arriving level. Raises ValueError if it cannot be one."""
        if self._arriving is None or (len(chunk) and chunk.max() >= len(self._marks.stamps)):
            raise ValueError("a chunk does not belong to the level")
        self._reserve(len(chunk))
        _extend(self._sides, self._cells, self._arriving, chunk)
        if state.next_side(self._cells, self._row) != self.side:
            self._restart()

    def seal(self) -> None:
        self._arriving = None
        state.conclude_if_stuck(self._cells, self._row)
        self._stamp = _mark(self._cells, self._marks, self.side, self._directed)
        listed = self._found[: self.size + self.met]
        self.size, self.met = _settle(listed, self._marks, self._stamp, self.side)

    def scan(self, least_edges: int) -> None:
        budget = max(least_edges, self.cost // _MOST_SLICES)
        found = self._found[self.size :]
        count, self._scanned, self.met = _scan_slice(
            self._sides, self._cells, self._marks, self._stamp, self.side, self._scanned, budget, found
        )
        self.size += count

    def listed_from(self, first: int) -> np.ndarray:
        return self._found[first : self.size]

    def close(self) -> None:
        """Write the scanned level, or the path that it found, into `cells`."""
        self._reserve(self.size)
        _close(self._sides, self._cells, self._marks, self.side, self._found, self.size, self.met)

    def _restart(self) -> None:
        self.side = state.next_side(self._cells, self._row)
        self.size = self._scanned = 0
        self.met = False
        self._stamp = _mark(self._cells, self._marks, self.side, self._directed)

    def _reserve(self, size: int) -> None:
        if not search.has_room(self._cells, self._row, size):
            raise ValueError("a level is larger than its graph")


class WideLevels:
    """Makes one graph's wide levels. Each has marks of its own, since other work runs between its slices."""

    def __init__(self, graph: GraphData) -> None:
        self._graph = graph
        self._spare: list[Marks] = []
        prepare(_mark, _extend, _scan_slice, _settle, _close)

    @contextlib.contextmanager
    def level(self, cells: np.ndarray, arriving: int | None) -> Iterator[WideLevel]:
        marks = self._spare.pop() if self._spare else search.new_marks(self._graph.size)
        try:
            yield WideLevel(self._graph.sides, self._graph.directed, cells, marks, arriving)
        finally:
            self._spare.append(marks)


@kernel
def _mark(cells: Uint32s, marks: Marks, side: int, directed: bool) -> int:
    row = row_of(cells, 0)
    stamp = search.fresh_stamps(marks)
    search.mark_side(cells, row, 1 - side, marks.stamps, stamp, directed, False)
    search.mark_side(cells, row, side, marks.stamps, stamp, directed, True)
    search.mark(vertices_of(cells, cells[AVOIDED]), marks.stamps, stamp + side)
    return stamp


@kernel
def _extend(sides: Sides, cells: Mut[Uint32s], side: int, chunk: Uint32s) -> None:
    row = row_of(cells, 0)
    for i in range(len(chunk)):
        cells[cells[USED] + i] = chunk[i]
    cells[USED] += len(chunk)
    cells[row[LAST + side] + SIZE] += len(chunk)
    row[COST + side] += state.cost_of(sides[side], chunk)


@kernel
def _scan_slice(
    sides: Sides,
    cells: Uint32s,
    marks: Marks,
    stamp: int,
    side: int,
    first: int,
    budget: int,
    found: Mut[Uint32s],
) -> tuple[int, int, bool]:
    frontier = vertices_of(cells, row_of(cells, 0)[LAST + side])
    stop = first
    while stop < len(frontier) and budget > 0:
        budget -= degree(sides[side], frontier[stop]) + 1
        stop += 1
    own, other = stamp + side, stamp + 1 - side
    count, met_from = search.scan(sides[side], frontier[first:stop], marks.stamps, own, other, found)
    return count, stop, met_from != NOWHERE


@kernel
def _settle(listed: Mut[Uint32s], marks: Marks, stamp: int, side: int) -> tuple[int, bool]:
    count = 0
    for vertex in listed:
        if marks.stamps[vertex] != stamp + side:
            listed[count] = vertex
            if marks.stamps[vertex] == stamp + 1 - side:
                return count, True
            marks.stamps[vertex] = stamp + side
            count += 1
    return count, False


@kernel
def _close(
    sides: Sides, cells: Mut[Uint32s], marks: Marks, side: int, found: Uint32s, size: int, met: bool
) -> None:
    row = row_of(cells, 0)
    if met:
        via = search.discoverer(sides, side, vertices_of(cells, row[LAST + side]), found[size], marks)
        search.join(sides, cells, row, side, marks, found[size], via)
    else:
        for i in range(size):
            cells[cells[USED] + RECORD + i] = found[i]
        search.close_level(sides, cells, row, side, size, False)
