"""Dijkstra's algorithm from a set of roots: the vertices around them, nearest first.

A ball clears only what it touched, and is kept for the next question. So its cost follows its size.
"""

import contextlib
import math
import weakref
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from actors._algorithms.paths.queue import (
    SETTLED,
    UNSEEN,
    Queue,
    begin,
    improves,
    label_of,
    new_queue,
    parent_in,
    pop,
    put,
    vertex_in,
)
from actors._graphs.adjacency import Adjacency, degree, frozen, prefetch_edges
from actors._graphs.graph import GraphData
from actors._jit import Bools, Float64s, Int64s, Mut, Uint32s, inline, kernel

PIECE = 1 << 20  # edges and vertices between two checks
QUEUED, REACHED, MISSING, WORK = range(4)  # in `tally`; MISSING counts the wanted vertices not yet reached

_STEPS = frozen(np.empty(0))
_NONE_WANTED = frozen(np.empty(0, bool))
_DENSE = 16  # Where one vertex in so many was reached, it is quicker to clear all.
_MOST_IDLE = 8
_idle: "weakref.WeakKeyDictionary[GraphData, list[Ball]]" = weakref.WeakKeyDictionary()


class OneWay(NamedTuple):
    """One direction of a graph's edges."""

    adjacency: Adjacency
    weights: Float64s  # empty if each edge weighs 1


class Labelled(NamedTuple):
    queue: Queue
    order: Mut[Uint32s]  # the settled vertices
    distances: Mut[Float64s]  # these two hold for settled vertices alone
    parents: Mut[Uint32s]  # a root is its own
    tally: Mut[Int64s]


def one_way(adjacency: Adjacency, weights: np.ndarray | None) -> OneWay:
    return OneWay(adjacency, _STEPS if weights is None else weights)


def arcs_around(graph: GraphData, vertices: np.ndarray) -> list[OneWay]:
    """Forward and backward, with every edge that a search from these vertices can reach."""
    return list(map(one_way, graph.adjacency(vertices), graph.weights or (None, None)))


class Ball:
    """For one thread at a time."""

    def __init__(self, size: int) -> None:
        order, parents = np.empty((2, size), np.uint32)
        self.labelled = Labelled(new_queue(size), order, np.empty(size), parents, np.zeros(4, np.int64))
        self.distances, self.parents = self.labelled.distances, parents

    @property
    def vertices(self) -> np.ndarray:
        """Those settled so far. Each comes after its parent."""
        return self.labelled.order[: self.labelled.tally.item(REACHED)]

    @property
    def work(self) -> int:
        return self.labelled.tally.item(WORK)

    @property
    def is_growing(self) -> bool:
        return self.labelled.tally.item(QUEUED) > 0

    def holds(self, vertices: np.ndarray) -> np.ndarray:
        return self.labelled.queue.places[vertices] == SETTLED

    def start(
        self,
        arcs: list[OneWay],
        roots: np.ndarray,
        limit: float = math.inf,
        wanted: np.ndarray = _NONE_WANTED,
    ) -> None:
        """It will follow one or two `arcs`, as far as `limit`, or until it has all that `wanted` marks."""
        self._course = (arcs[0], arcs[-1]), len(arcs), limit, wanted
        _start(self.labelled, roots)
        self.labelled.tally[MISSING] = np.count_nonzero(wanted) if len(wanted) else 1

    def grow(self, check: Callable[[], None], work: float = math.inf) -> None:
        """To its end, or until it has done that much work in all."""
        while (left := work - self.work) > 0 and _settle(*self._course, self.labelled, int(min(left, PIECE))):
            check()


@contextlib.contextmanager
def spare_ball(graph: GraphData) -> Iterator[Ball]:
    idle = _idle.setdefault(graph, [])
    try:
        ball = idle.pop()
    except IndexError:
        ball = Ball(graph.size)
    try:
        yield ball
    finally:
        if len(idle) < _MOST_IDLE:
            idle.append(ball)


@inline
def clear(labelled: Labelled) -> None:
    queue, tally = labelled.queue, labelled.tally
    if tally[REACHED] * _DENSE > len(queue.places):
        queue.places[:] = UNSEEN
    else:
        for vertex in labelled.order[: tally[REACHED]]:
            queue.places[vertex] = UNSEEN
    for label in queue.labels[: tally[QUEUED]]:
        queue.places[vertex_in(label)] = UNSEEN
    tally[QUEUED], tally[REACHED], tally[WORK] = begin(queue), 0, 0


@inline
def weight_at(arcs: OneWay, edge: int) -> float:
    return arcs.weights[edge] if len(arcs.weights) else 1.0


@inline
def edges_from(arcs: OneWay, vertex: int) -> range:
    offsets = arcs.adjacency.offsets
    return range(np.uint64(offsets[vertex]), np.uint64(offsets[np.uint64(vertex) + np.uint64(1)]))


@kernel
def _start(labelled: Labelled, roots: Uint32s) -> None:
    clear(labelled)
    queue, tally = labelled.queue, labelled.tally
    for root in roots:
        tally[QUEUED] = put(queue, tally[QUEUED], queue.places[root], 0.0, label_of(root, root))


@kernel
def _settle(
    both: tuple[OneWay, OneWay], directions: int, limit: float, wanted: Bools, labelled: Labelled, budget: int
) -> bool:
    """Settle vertices for about `budget` of work. Returns whether there is more to do."""
    queue, order, distances, parents, tally = labelled
    size, count, missing, work = tally[QUEUED], tally[REACHED], tally[MISSING], 0
    least = 0.0 if len(both[0].weights) else 1.0  # that an edge can weigh
    while size and missing and work < budget:
        distance, vertex = queue.keys[0], vertex_in(queue.labels[0])
        order[count], distances[vertex], parents[vertex] = vertex, distance, parent_in(queue.labels[0])
        size, count, work = pop(queue, size), count + 1, work + 1
        if len(wanted):
            missing -= wanted[vertex]
        if distance + least <= limit:
            size, work = _relax(both[0], queue, size, work, vertex, distance, limit)
            if directions > 1:
                size, work = _relax(both[1], queue, size, work, vertex, distance, limit)
    tally[QUEUED], tally[REACHED], tally[MISSING] = size, count, missing
    tally[WORK] += work
    return size > 0 and missing > 0


@inline
def _relax(
    arcs: OneWay, queue: Queue, size: int, work: int, vertex: int, distance: float, limit: float
) -> tuple[int, int]:
    for edge in edges_from(arcs, vertex):
        neighbour = arcs.adjacency.targets[edge]
        place, key = queue.places[neighbour], distance + weight_at(arcs, edge)
        if place != SETTLED and improves(queue, place, key) and key <= limit:
            prefetch_edges(arcs.adjacency, arcs.weights, neighbour)
            size = put(queue, size, place, key, label_of(neighbour, vertex))
    return size, work + degree(arcs.adjacency, vertex)
