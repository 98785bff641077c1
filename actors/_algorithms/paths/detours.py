"""The shortest paths that repeat no vertex, in order (Yen 1971, with Lawler's branches).

The paths not yet given fall into branches. Each follows a given path up to some vertex, and leaves that by an
edge not yet taken. A branch waits under a lower bound, and is searched only while no other's is lower.

The search is A*, guided by a ball of distances to the target. It ends at the first vertex whose way in that
ball is free. The ball grows as the searches work, so it covers a road map soon and a web crawl never.
"""

import heapq
import itertools
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from actors._algorithms.paths.ball import (
    QUEUED,
    REACHED,
    WORK,
    Ball,
    Labelled,
    OneWay,
    arcs_around,
    clear,
    edges_from,
    weight_at,
)
from actors._algorithms.paths.lengths import lengths_so_far
from actors._algorithms.paths.queue import SETTLED, improves, label_of, parent_in, pop, put, vertex_in
from actors._graphs.graph import GraphData
from actors._jit import Mut, Uint32s, inline, kernel, ready

_CALL = 256  # the work that could be done in the time of a search's call
_FIRST_WORK = 4096
_NO_LIMIT = 2**62


class _Branch(NamedTuple):
    least: float  # no path of it is shorter
    is_open: bool  # Else `path` is its best, and has that length.
    serial: int
    path: np.ndarray
    at: int  # where on the path it may leave
    so_far: float  # the length up to there
    taken: np.ndarray  # the vertices that it may not go on to
    work: int  # of its last search


def simple_paths(
    graph: GraphData, shortest: np.ndarray, limit: float, balls: tuple[Ball, Ball], check: Callable[[], None]
) -> Iterator[tuple[np.ndarray, float]]:
    """Each path no longer than `limit`, with its length. The first is `shortest`."""
    (guide, search), (forward, backward) = balls, arcs_around(graph, shortest)
    guide.start([backward], shortest[-1:])
    serials, spent, detour = itertools.count(), _FIRST_WORK, ready(_detour)
    trail = np.empty(graph.size, np.uint32)
    waiting = [_Branch(0.0, False, next(serials), shortest, 0, 0.0, shortest[:0], 0)]
    while waiting and waiting[0].least <= limit:
        least, is_open, serial, path, at, so_far, taken, work = heapq.heappop(waiting)
        if not is_open:
            lengths = lengths_so_far(graph, path.tolist())
            yield path, lengths[-1]
            for step in range(at, len(path) - 1):
                barred = np.append(taken, path[at + 1]) if step == at else path[step + 1 : step + 2]
                heapq.heappush(
                    waiting, _Branch(least, True, next(serials), path, step, lengths[step], barred, 0)
                )
            continue
        check()
        if spent >= guide.work:
            guide.grow(check, 2 * spent)
        most = guide.work - spent if guide.is_growing else _NO_LIMIT
        rival = min(waiting[0].least, limit) if waiting else limit
        steps, bound = detour(
            forward,
            guide.labelled,
            search.labelled,
            path[: at + 1],
            so_far,
            taken,
            rival,
            2 * work,
            most,
            trail,
        )
        spent += search.work + _CALL
        if bound < math.inf:
            path = np.concatenate([path[: at + 1], trail[:steps]]) if steps else path
            branch = _Branch(max(least, bound), not steps, serial, path, at, so_far, taken, search.work)
            heapq.heappush(waiting, branch)


@kernel
def _detour(
    forward: OneWay,
    guide: Labelled,
    search: Labelled,
    start: Uint32s,
    so_far: float,
    taken: Uint32s,
    rival: float,
    least_work: int,
    most_work: int,
    trail: Mut[Uint32s],
) -> tuple[int, float]:
    """The best way on from `start`: the number of vertices written to `trail`, and the whole length.

    Or 0 and a lower bound, once that is above `rival` after `least_work`, or after `most_work` in any case.
    """
    queue, order, distances, parents, tally = search
    clear(search)
    for at in range(len(start)):
        order[at], queue.places[start[at]] = start[at], SETTLED
    tally[REACHED], vertex = len(start), vertex_in(label_of(start[-1], start[-1]))
    distances[vertex] = so_far
    while True:
        _offer(forward, guide, search, vertex, taken if tally[REACHED] == len(start) else taken[:0])
        bound = queue.keys[0]
        if not tally[QUEUED] or tally[WORK] >= (least_work if bound > rival else most_work):
            return 0, bound
        vertex = vertex_in(queue.labels[0])
        order[tally[REACHED]], parents[vertex] = vertex, parent_in(queue.labels[0])
        tally[QUEUED], tally[REACHED] = pop(queue, tally[QUEUED]), tally[REACHED] + 1
        if _way_is_free(guide, search, vertex):
            return _write_trail(guide, search, start[-1], vertex, trail), bound


@inline
def _offer(forward: OneWay, guide: Labelled, search: Labelled, vertex: int, taken: np.ndarray) -> None:
    """Queue the neighbours. One outside the guide is at least as far from the target as the guide's rim."""
    queue, tally = search.queue, search.tally
    for edge in edges_from(forward, vertex):
        head = forward.adjacency.targets[edge]
        place, length = queue.places[head], search.distances[vertex] + weight_at(forward, edge)
        key = length + (guide.distances[head] if guide.queue.places[head] == SETTLED else guide.queue.keys[0])
        for other in taken:
            key = np.inf if other == head else key
        if place != SETTLED and key < np.inf and improves(queue, place, key):
            search.distances[head] = length
            tally[QUEUED] = put(queue, tally[QUEUED], place, key, label_of(head, vertex))
        tally[WORK] += 1


@inline
def _way_is_free(guide: Labelled, search: Labelled, vertex: int) -> bool:
    """A settled vertex is on the start, or its own way was not free."""
    if guide.queue.places[vertex] != SETTLED:
        return False
    while guide.parents[vertex] != vertex:
        vertex = guide.parents[vertex]
        search.tally[WORK] += 1
        if search.queue.places[vertex] == SETTLED:
            return False
    return True


@inline
def _write_trail(guide: Labelled, search: Labelled, fork: int, meeting: int, trail: np.ndarray) -> int:
    count, vertex = 0, meeting
    while vertex != fork:
        trail[count], vertex = vertex, search.parents[vertex]
        count += 1
    for i in range(count // 2):
        trail[i], trail[count - 1 - i] = trail[count - 1 - i], trail[i]
    while guide.parents[trail[count - 1]] != trail[count - 1]:
        trail[count] = guide.parents[trail[count - 1]]
        count += 1
    return count
