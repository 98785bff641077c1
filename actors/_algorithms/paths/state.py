"""The state of many searches in one flat uint32 array, `cells`: all that a stage hands to the next.

A head comes first, then one row for each query, then records. A record is a level, a path or the avoided
vertices: the position of the record before it, a size, and that many vertices. Records are only ever added
at the end, and never change. Side 0 grows from the source along edges, side 1 from the target against them.
"""

import numpy as np

from actors._algorithms.paths.statuses import FOUND, NO_PATH, SEARCHING, TOO_DEEP, UNKNOWN_NAME
from actors._graphs.adjacency import Adjacency, Sides, degree
from actors._jit import Mut, Uint32s, inline, kernel, view

USED, QUERIES, SEARCHING_COUNT, MAX_DEPTH, ONE_ENDED, AVOIDED = range(6)
HEAD = 6

# ENDPOINT, LAST, DEPTH and COST have a column for each side. COST counts the edges that leave the last level.
STATUS, PATH, ENDPOINT, LAST, DEPTH, COST = 0, 1, 2, 4, 6, 8
ROW = 10

PREVIOUS, SIZE = range(2)
RECORD = 2
NO_RECORD = 0

UNLIMITED = 2**32 - 1
_SPARE_CELLS = 1 << 24


def capacity(vertex_count: int) -> int:
    """Cells enough for any one search: each vertex in a level of its own, a path, and a level under way."""
    return min(_SPARE_CELLS + 6 * vertex_count, UNLIMITED)


def cells_to_start(queries: int, avoided: int) -> int:
    return HEAD + RECORD + avoided + queries * (ROW + 3 * (RECORD + 1))


@view
def row_of(cells: np.ndarray, query: int) -> np.ndarray:
    return cells[HEAD + query * ROW : HEAD + (query + 1) * ROW]


@view
def vertices_of(cells: np.ndarray, record: int) -> np.ndarray:
    return cells[record + RECORD : record + RECORD + cells[record + SIZE]]


@inline
def add_record(cells: np.ndarray, previous: int, size: int) -> int:
    """Claim the next record. Its vertices may be written before or after."""
    record = cells[USED]
    cells[record + PREVIOUS] = previous
    cells[record + SIZE] = size
    cells[USED] = record + RECORD + size
    return record


@inline
def cost_of(adjacency: Adjacency, vertices: np.ndarray) -> int:
    total = 0
    for i in range(len(vertices)):
        total += degree(adjacency, vertices[i])
    return total


@inline
def next_side(cells: np.ndarray, row: np.ndarray) -> int:
    """The side with fewer edges to scan."""
    return 0 if cells[ONE_ENDED] or row[COST] <= row[COST + 1] else 1


@inline
def conclude(cells: np.ndarray, row: np.ndarray, status: int) -> None:
    row[STATUS] = status
    cells[SEARCHING_COUNT] -= 1


@inline
def conclude_if_stuck(cells: np.ndarray, row: np.ndarray) -> None:
    if row[COST + next_side(cells, row)] == 0:
        conclude(cells, row, NO_PATH)
    elif row[DEPTH] + row[DEPTH + 1] >= cells[MAX_DEPTH]:
        conclude(cells, row, TOO_DEEP)


@kernel
def start(
    sides: Sides, cells: Mut[Uint32s], ends: Uint32s, avoided: Uint32s, max_depth: int, one_ended: bool
) -> None:
    """Set up a search for each source and target in `ends`. An end that is no vertex is an unknown name."""
    vertex_count = len(sides[0].offsets) - 1
    queries = len(ends) // 2
    cells[USED] = HEAD + queries * ROW
    cells[QUERIES] = cells[SEARCHING_COUNT] = queries
    cells[MAX_DEPTH] = max_depth
    cells[ONE_ENDED] = one_ended
    cells[AVOIDED] = add_copy(cells, NO_RECORD, avoided)
    for query in range(queries):
        row = row_of(cells, query)
        pair = ends[2 * query : 2 * query + 2]
        for column in range(ROW):
            row[column] = 0
        row[ENDPOINT], row[ENDPOINT + 1] = pair[0], pair[1]
        if max(pair[0], pair[1]) >= vertex_count:
            conclude(cells, row, UNKNOWN_NAME)
        elif pair[0] == pair[1] and not one_ended:
            row[PATH] = add_copy(cells, NO_RECORD, pair[:1])
            conclude(cells, row, FOUND)
        else:
            row[LAST] = add_copy(cells, NO_RECORD, pair[:1])
            row[LAST + 1] = add_copy(cells, NO_RECORD, pair[1 : 1 if one_ended else 2])
            for side in range(2):
                row[COST + side] = cost_of(sides[side], vertices_of(cells, row[LAST + side]))
            conclude_if_stuck(cells, row)


@inline
def add_copy(cells: np.ndarray, previous: int, vertices: np.ndarray) -> int:
    record = add_record(cells, previous, len(vertices))
    for i in range(len(vertices)):
        cells[record + RECORD + i] = vertices[i]
    return record


@kernel
def copy_checked(sides: Sides, source: Uint32s, cells: Mut[Uint32s], name_count: int) -> bool:
    """Copy `source` to `cells`, without the levels of concluded queries. False if it is no valid state.

    Trusts nothing in `source`, so this is both how a state is packed for a socket and how it is let in.
    """
    vertex_count = len(sides[0].offsets) - 1
    if not copy_head(source, cells, vertex_count, name_count):
        return False
    for query in range(cells[QUERIES]):
        row = row_of(cells, query)
        if row[STATUS] == SEARCHING:
            for side in range(2):
                last = copy_records(source, cells, row[LAST + side], row[DEPTH + side] + 1, vertex_count)
                row[LAST + side] = last
                if last == NO_RECORD or row[COST + side] != cost_of(sides[side], vertices_of(cells, last)):
                    return False
    return True


@inline
def copy_head(source: np.ndarray, cells: np.ndarray, vertex_count: int, name_count: int) -> bool:
    """Copy and check all but the records of open searches, which depend on the method."""
    if len(source) < HEAD or not HEAD + source[QUERIES] * ROW <= min(len(source), len(cells)):
        return False
    for i in range(HEAD + source[QUERIES] * ROW):
        cells[i] = source[i]
    cells[USED] = HEAD + source[QUERIES] * ROW
    cells[SEARCHING_COUNT] = 0
    cells[AVOIDED] = copy_records(source, cells, source[AVOIDED], 1, vertex_count)
    for query in range(cells[QUERIES]):
        row = row_of(cells, query)
        if row[STATUS] > UNKNOWN_NAME or max(row[ENDPOINT], row[ENDPOINT + 1]) >= name_count:
            return False
        if row[STATUS] == FOUND:
            row[PATH] = copy_records(source, cells, row[PATH], 1, vertex_count)
            if row[PATH] == NO_RECORD or cells[row[PATH] + SIZE] == 0:
                return False
        cells[SEARCHING_COUNT] += row[STATUS] == SEARCHING
    return cells[AVOIDED] != NO_RECORD


@inline
def copy_records(source: np.ndarray, cells: np.ndarray, record: int, count: int, vertex_count: int) -> int:
    """Copy a chain of `count` records, and return where it starts; NO_RECORD if any is out of bounds."""
    first = cells[USED]
    for left in range(count - 1, -1, -1):
        if record + RECORD > len(source):
            return NO_RECORD
        length = RECORD + source[record + SIZE]
        if record + length > len(source) or cells[USED] + length > len(cells):
            return NO_RECORD
        largest = 0
        for vertex in vertices_of(source, record):
            largest = max(largest, vertex + 1)
        if largest > vertex_count:
            return NO_RECORD
        add_copy(cells, cells[USED] + length if left else NO_RECORD, vertices_of(source, record))
        record = source[record + PREVIOUS]
    return first


def rows_of(cells: np.ndarray) -> np.ndarray:
    """Every `row_of`, for use outside kernels."""
    return cells[HEAD : HEAD + cells.item(QUERIES) * ROW].reshape(-1, ROW)


def steps_of(cells: np.ndarray) -> np.ndarray:
    """For each query, as int32: the steps of its path, or else minus its status."""
    rows = rows_of(cells).view(np.int32)
    sizes = cells[rows[:, PATH].view(np.uint32) + SIZE].view(np.int32)
    return np.where(rows[:, STATUS] == FOUND, sizes - 1, -rows[:, STATUS])


def record_at(cells: np.ndarray, record: int) -> np.ndarray:
    """`vertices_of`, for use outside kernels."""
    return cells[record + RECORD :][: cells[record + SIZE]]


def levels_of(cells: np.ndarray, side: int) -> list[np.ndarray]:
    """The levels on one side of the first query, from its end outwards."""
    levels = []
    record = int(cells[HEAD + LAST + side])
    while record != NO_RECORD:
        levels.append(record_at(cells, record))
        record = int(cells[record + PREVIOUS])
    return levels[::-1]
