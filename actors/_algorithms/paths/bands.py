"""Bidirectional Dijkstra search (Nicholson 1966), one band at a time.

A band settles the nearest vertices of the side that has done less work, until it has done twice the other's.
So bands grow, and taking a state over costs little against the band that follows. A vertex that waits in both
queues is a meeting. The search ends when the two top keys add up to the shortest meeting, and no vertex is
ever settled by both sides. Queues are handed on exactly as they are, so the path depends on the graph and the
question alone.

The state is that of `state.py`, as `state.start` begins it. DEPTH counts a side's bands, and COST its work.
Once a side has a band, LAST leads through these records: the keys of its queue, two cells each; the queue's
labels, as a vertex and its parent; the labels of each band, the latest first; and the end itself. Until the
path is found, PATH leads to the length of the shortest meeting, and from there to its three vertices.
"""

import math
from typing import NamedTuple

import numpy as np

from actors._algorithms.paths.queue import (
    SETTLED,
    UNSEEN,
    Queue,
    begin,
    improves,
    index_at,
    label_of,
    new_queue,
    parent_in,
    pop,
    put,
    vertex_in,
)
from actors._algorithms.paths.search import FULL
from actors._algorithms.paths.state import (
    AVOIDED,
    COST,
    DEPTH,
    ENDPOINT,
    FOUND,
    HEAD,
    LAST,
    NO_PATH,
    NO_RECORD,
    PATH,
    PREVIOUS,
    QUERIES,
    RECORD,
    SEARCHING,
    SIZE,
    STATUS,
    UNLIMITED,
    USED,
    add_copy,
    add_record,
    conclude,
    copy_head,
    copy_records,
    next_side,
    row_of,
    vertices_of,
)
from actors._algorithms.paths.state import capacity as level_capacity
from actors._graphs.adjacency import Adjacency, Sides, prefetch_edges
from actors._graphs.weights import Weights
from actors._jit import Mut, Uint32s, inline, kernel

_LEAST_BAND = 32  # in work: vertices settled and edges scanned
_KEY, _LABEL, _MEETING = 2, 2, 3  # cells that each takes
_MIDDLE = 2  # a meeting is its parent on each side, and then the vertex itself


class Scratch(NamedTuple):
    """Between calls, every vertex is UNSEEN in both queues."""

    queues: tuple[Queue, Queue]
    trail: Mut[Uint32s]  # the shortest meeting, and after it the path that is read back


def new_scratch(vertex_count: int) -> Scratch:
    queues = new_queue(vertex_count), new_queue(vertex_count)
    return Scratch(queues, np.empty(_MEETING + 2 * vertex_count + 1, np.uint32))


def capacity(vertex_count: int, edge_count: int) -> int:
    """Cells enough for any one search. Each band leaves a queue behind, which is no larger than the work so
    far or the graph, and a side's work grows fourfold from one of its bands to the next."""
    whole_queues = 2 * (3 + math.ceil(math.log(1 + edge_count / max(vertex_count, 1), 4)))
    return min(level_capacity(vertex_count) + whole_queues * (_KEY + _LABEL) * vertex_count, UNLIMITED)


@kernel
def advance(
    sides: Sides,
    weights: Weights,
    cells: Mut[Uint32s],
    scratch: Scratch,
    first: int,
    budget: int,
    whole: bool,
) -> int:
    """Add a band to each open search from `first` on, or all bands if `whole`, for about `budget` of work.

    Returns the query to go on from, or FULL if `cells` has no room.
    """
    for query in range(first, cells[QUERIES]):
        row = row_of(cells, query)
        if row[STATUS] != SEARCHING:
            continue
        if budget <= 0:
            return query
        budget += _work(row, 0) + _work(row, 1)
        if not _advance_one(sides, weights, cells, row, scratch, whole):
            return FULL
        budget -= _work(row, 0) + _work(row, 1)
    return cells[QUERIES]


@inline
def _advance_one(
    sides: Sides, weights: Weights, cells: np.ndarray, row: np.ndarray, scratch: Scratch, whole: bool
) -> bool:
    queues, trail = scratch
    used, saved = cells[USED], (row[LAST], row[LAST + 1])
    sizes = 0, 0
    for side in range(2):
        sizes = sizes[1], _take_queue(cells, row, side, queues[side])
        _mark_settled(cells, row[LAST + side], queues[side], SETTLED)
    best = _take_meeting(cells, row, trail)

    while True:
        side = next_side(cells, row)
        goal = max(2 * _work(row, 1 - side), _work(row, side) + _LEAST_BAND)
        fits = _has_room(cells, _LABEL * min(goal - _work(row, side), len(queues[0].places)))
        if fits:
            size, best = _add_band(
                sides[side], weights[side], cells, row, side, scratch, sizes[side], best, goal
            )
            sizes = (sizes[0], size) if side else (size, sizes[1])
        ended = not queues[0].keys[0] + queues[1].keys[0] < best
        if ended or not (fits and whole):
            break

    count = _read_back(cells, row, trail) if ended and best < np.inf else 0
    for half in range(2):
        _mark_settled(cells, row[LAST + half], queues[half], UNSEEN)
        for label in queues[half].labels[: sizes[half]]:
            queues[half].places[vertex_in(label)] = UNSEEN
    if ended:
        cells[USED] = used
        fits = _has_room(cells, count)
        if fits:
            row[PATH] = add_copy(cells, NO_RECORD, trail[_MEETING : _MEETING + count])
            conclude(cells, row, FOUND if count else NO_PATH)
        return fits
    if not (fits and _has_room(cells, (_KEY + _LABEL) * sizes[side] + _KEY + _MEETING)):
        return False
    row[LAST + 1 - side] = saved[1 - side]
    _leave_queue(cells, row, side, queues[side], sizes[side])
    if best < np.inf:
        row[PATH] = add_record(cells, add_copy(cells, NO_RECORD, trail[:_MEETING]), _KEY)
        _write_key(cells, row[PATH] + RECORD, best)
    return True


@inline
def _add_band(
    adjacency: Adjacency,
    weights: np.ndarray,
    cells: np.ndarray,
    row: np.ndarray,
    side: int,
    scratch: Scratch,
    size: int,
    best: float,
    goal: int,
) -> tuple[int, float]:
    """Settle vertices until the side's work reaches `goal`. Returns the queue's size and the best meeting."""
    offsets, targets = adjacency
    own, other = scratch.queues[side], scratch.queues[1 - side]
    beyond = other.keys[0]  # what is left of any path that has not met the other side
    work = _work(row, side)
    first = at = np.uint64(cells[USED] + RECORD)
    while work < goal and own.keys[0] + beyond < best:
        distance, vertex = own.keys[0], vertex_in(own.labels[0])
        low, high = np.uint64(offsets[vertex]), np.uint64(offsets[vertex + np.uint64(1)])
        cells[at], cells[at + np.uint64(1)] = vertex, parent_in(own.labels[0])
        at += np.uint64(_LABEL)
        work += 1 + np.int64(high - low)  # type: ignore[assignment]
        size = pop(own, size)
        for edge in range(low, high):
            neighbour = targets[edge]
            place, key = own.places[neighbour], distance + weights[edge]
            if place == SETTLED or not (key + beyond < best and improves(own, place, key)):
                continue
            met = other.places[neighbour]
            if met != UNSEEN:
                if met == SETTLED:  # it has offered `vertex` this edge, so the meeting is known
                    continue
                if key + other.keys[index_at(met)] < best:
                    best = key + other.keys[index_at(met)]
                    scratch.trail[side], scratch.trail[_MIDDLE] = vertex, neighbour
                    scratch.trail[1 - side] = parent_in(other.labels[index_at(met)])
            prefetch_edges(adjacency, weights, neighbour)
            size = put(own, size, place, key, label_of(neighbour, vertex))
    row[LAST + side] = add_record(cells, row[LAST + side], np.int64(at - first))  # type: ignore[arg-type]
    row[DEPTH + side] += 1
    row[COST + side] = min(work, UNLIMITED)
    return size, best


@inline
def _work(row: np.ndarray, side: int) -> int:
    return np.int64(row[COST + side])  # type: ignore[return-value]


@inline
def _has_room(cells: np.ndarray, count: int) -> bool:
    return cells[USED] + 4 * RECORD + count <= len(cells)


@inline
def _take_queue(cells: np.ndarray, row: np.ndarray, side: int, queue: Queue) -> int:
    """Fill `queue` from the state, and leave LAST at the latest band. Returns the queue's size."""
    size = begin(queue)
    if row[DEPTH + side] == 0:
        return put(queue, size, UNSEEN, 0.0, label_of(row[ENDPOINT + side], row[ENDPOINT + side]))
    keys = row[LAST + side]
    record = cells[keys + PREVIOUS]
    labels = vertices_of(cells, record)
    for i in range(len(labels) // _LABEL):
        vertex, key = labels[_LABEL * i], _read_key(cells, keys + RECORD + _KEY * i)
        if queue.places[vertex] == UNSEEN and 0 <= key < np.inf:  # always, unless the state is damaged
            size = put(queue, size, UNSEEN, key, label_of(vertex, labels[_LABEL * i + 1]))
    row[LAST + side] = cells[record + PREVIOUS]
    return size


@inline
def _leave_queue(cells: np.ndarray, row: np.ndarray, side: int, queue: Queue, size: int) -> None:
    labels = add_record(cells, row[LAST + side], _LABEL * size)
    keys = row[LAST + side] = add_record(cells, labels, _KEY * size)
    for i in range(size):
        cells[labels + RECORD + _LABEL * i] = vertex_in(queue.labels[i])
        cells[labels + RECORD + _LABEL * i + 1] = parent_in(queue.labels[i])
        _write_key(cells, keys + RECORD + _KEY * i, queue.keys[i])


@inline
def _take_meeting(cells: np.ndarray, row: np.ndarray, trail: np.ndarray) -> float:
    if row[PATH] == NO_RECORD:
        return np.inf
    for i in range(_MEETING):
        trail[i] = cells[cells[row[PATH] + PREVIOUS] + RECORD + i]
    return _read_key(cells, row[PATH] + RECORD)


@inline
def _mark_settled(cells: np.ndarray, band: int, queue: Queue, place: int) -> None:
    """Give `place` to the avoided vertices, and to those of `band` and the bands before it."""
    for vertex in vertices_of(cells, cells[AVOIDED]):
        queue.places[vertex] = place
    while band != NO_RECORD:
        labels = vertices_of(cells, band)
        for i in range(np.uint64(len(labels) // _LABEL)):
            queue.places[labels[np.uint64(_LABEL) * i]] = place
        band = cells[band + PREVIOUS]


@inline
def _read_back(cells: np.ndarray, row: np.ndarray, trail: np.ndarray) -> int:
    """Write the path through the meeting after it in `trail`, and return its number of vertices.

    A parent is settled before its child, so one pass backwards through a side's bands finds every parent.
    """
    path = trail[_MEETING:]
    path[0] = trail[_MIDDLE]
    count = 1
    for side in range(2):
        wanted, band = trail[side], row[LAST + side]
        while band != NO_RECORD and wanted != trail[_MIDDLE]:
            labels = vertices_of(cells, band)
            for i in range(len(labels) // _LABEL - 1, -1, -1):
                if labels[np.uint64(_LABEL * i)] == wanted and count < len(path):
                    path[count], wanted = wanted, labels[_LABEL * i + 1]
                    count += 1
            band = cells[band + PREVIOUS]
        for i in range(0 if side else count // 2):
            path[i], path[count - 1 - i] = path[count - 1 - i], path[i]
    return count


@inline
def _read_key(cells: np.ndarray, at: int) -> float:
    return np.uint64(label_of(cells[at], cells[at + 1])).view(np.float64)


@inline
def _write_key(cells: np.ndarray, at: int, key: float) -> None:
    bits = np.float64(key).view(np.uint64)
    cells[at], cells[at + 1] = vertex_in(bits), parent_in(bits)


@kernel
def copy_checked(sides: Sides, source: Uint32s, cells: Mut[Uint32s], name_count: int) -> bool:
    """As `state.copy_checked`. It also leaves out the queues of earlier bands."""
    vertex_count = len(sides[0].offsets) - 1
    if not copy_head(source, cells, vertex_count, name_count):
        return False
    for query in range(cells[QUERIES]):
        row = row_of(cells, query)
        if row[STATUS] != SEARCHING:
            continue
        if max(row[ENDPOINT], row[ENDPOINT + 1]) >= vertex_count:
            return False
        if row[PATH] != NO_RECORD:
            keys = row[PATH] = _copy_keyed(source, cells, row[PATH], 1, vertex_count)
            if keys == NO_RECORD or cells[keys + SIZE] != _KEY or _size_before(cells, keys) != _MEETING:
                return False
        for side in range(2):
            if row[DEPTH + side] == 0:
                row[LAST + side] = NO_RECORD
                continue
            keys = row[LAST + side] = _copy_keyed(
                source, cells, row[LAST + side], row[DEPTH + side] + 1, vertex_count
            )
            if keys == NO_RECORD or cells[keys + SIZE] != _size_before(cells, keys):
                return False
    return True


@inline
def _copy_keyed(source: np.ndarray, cells: np.ndarray, keys: int, count: int, vertex_count: int) -> int:
    """Copy a record of keys, and the `count` records of vertices that it leads to."""
    copy = copy_records(source, cells, keys, 1, UNLIMITED + 1)
    if copy == NO_RECORD:
        return NO_RECORD
    cells[copy + PREVIOUS] = copy_records(source, cells, source[keys + PREVIOUS], count, vertex_count)
    return NO_RECORD if cells[copy + PREVIOUS] == NO_RECORD else copy


@inline
def _size_before(cells: np.ndarray, record: int) -> int:
    return cells[cells[record + PREVIOUS] + SIZE]


def band_size(cells: np.ndarray, side: int) -> int:
    """The vertices in the latest band on one side of the first query, which is still open."""
    labels = cells[cells[HEAD + LAST + side] + PREVIOUS]
    return int(_size_before(cells, labels)) // _LABEL
