"""The dictionary paper's greedy method (Kaza), in a form that buckets can run out of order.

The method drops what nothing points to, picks the highest live out-degree, and repeats. A dropped vertex has
no live predecessor, so its fall changes no live out-degree: the order of candidates is known without running
any cascade. Give each vertex the turn at which it falls. That is its own turn as a candidate, or the turn of
its last predecessor if that is earlier, and a candidate is a valid pick exactly when it falls at its own.

Every turn starts at NEVER and only ever gets earlier, so news can be applied in any order, by any bucket, and
nothing is rolled back. The turns are final when no bucket has news left.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.buckets import NEVER, bucket_of
from actors._graphs.adjacency import Sides, degree, neighbours
from actors._graphs.graph import GraphData
from actors._graphs.names import Texts, spelling
from actors._jit import inline, kernel


def candidates(graph: GraphData) -> np.ndarray:
    """The vertices in the order that the method would consider them, while any has an out-edge left."""
    sides = graph.adjacency()
    degrees = np.diff(sides[0].offsets).astype(np.int64)
    by_name = _by_name(graph.names.texts, np.flatnonzero(degrees))
    arrivals = np.argsort(-degrees[by_name], kind="stable")
    waiting, kept, order = np.empty((3, len(by_name)), np.uint32)
    return order[: _order(sides, degrees, by_name, arrivals, waiting, kept, order)]


def _by_name(texts: Texts, vertices: np.ndarray) -> np.ndarray:
    """Names of one length are already in order, so these runs need only be merged."""
    lengths = np.diff(texts.starts)[vertices]
    merged = vertices[:0]
    for run in sorted(np.split(vertices, np.flatnonzero(np.diff(lengths)) + 1), key=len):
        before, merged = merged, np.empty(len(merged) + len(run), np.int64)
        _merge(texts, before, run, merged)
    return merged


@kernel
def _merge(texts: Texts, one: np.ndarray, other: np.ndarray, merged: np.ndarray) -> None:
    i = 0
    for at in range(len(merged)):
        if at - i == len(other) or (i < len(one) and _precedes(texts, one[i], other[at - i])):
            merged[at] = one[i]
            i += 1
        else:
            merged[at] = other[at - i]


@inline
def _precedes(texts: Texts, vertex: int, other: int) -> bool:
    """UTF-8 sorts in code-point order."""
    name, rival = spelling(texts, vertex), spelling(texts, other)
    for i in range(min(len(name), len(rival))):
        if name[i] != rival[i]:
            return name[i] < rival[i]
    return len(name) < len(rival)


@kernel
def _order(
    sides: Sides,
    degrees: np.ndarray,
    by_name: np.ndarray,
    arrivals: np.ndarray,
    waiting: np.ndarray,
    kept: np.ndarray,
    order: np.ndarray,
) -> int:
    """One pass in order of name for each degree, from the highest. Degrees only fall, so none is passed over.

    `arrivals`, `waiting` and `kept` hold places in `by_name`. A vertex arrives in the pass of its first
    degree, and so is met at most once for each of its edges.
    """
    count = arrived = size = 0
    for highest in range(degrees[by_name[arrivals[0]]] if len(arrivals) else 0, 0, -1):
        stop = arrived
        while stop < len(arrivals) and degree(sides[0], by_name[arrivals[stop]]) == highest:
            stop += 1
        at = left = 0
        while at < size or arrived < stop:
            if arrived == stop or (at < size and waiting[at] < arrivals[arrived]):
                place, at = waiting[at], at + 1
            else:
                place, arrived = arrivals[arrived], arrived + 1
            vertex = by_name[place]
            if degrees[vertex] == highest:
                order[count] = vertex
                count += 1
                for predecessor in neighbours(sides[1], vertex):
                    degrees[predecessor] -= 1
            elif degrees[vertex]:
                kept[left] = place
                left += 1
        waiting, kept, size = kept, waiting, left
    return count


class _Falls(NamedTuple):
    turn: np.ndarray
    standing: np.ndarray  # the index of the first predecessor that has not fallen
    latest: np.ndarray  # once all have fallen: the one that fell last
    mine: np.ndarray
    stack: np.ndarray
    stacked: np.ndarray
    changed: np.ndarray  # the vertices whose turn this bucket has moved
    listed: np.ndarray


class Bucket:
    """Knows the turns of all vertices, and works out those of its own."""

    def __init__(self, sides: Sides, index: int, buckets: int) -> None:
        size = len(sides[0].offsets) - 1
        self._sides = sides
        turn, standing, latest, stack, changed = np.zeros((5, size), np.uint32)
        turn[:] = latest[:] = NEVER
        mine = bucket_of(size, buckets) == index
        self._falls = _Falls(turn, standing, latest, mine, stack, np.zeros_like(mine), changed, mine & False)

    def apply(self, vertices: np.ndarray, turns: np.ndarray, roam: bool) -> tuple[np.ndarray, np.ndarray]:
        """Take news of falls, run the cascades, and return the falls that follow.

        With `roam`, cascades are followed into other buckets too, so a long one needs no round for each step.
        """
        order = np.argsort(turns, kind="stable")
        count = _cascade(self._sides, self._falls, vertices[order], turns[order], roam)
        changed = self._falls.changed[:count].copy()
        self._falls.listed[changed] = False
        return changed, self._falls.turn[changed]


@kernel
def _cascade(sides: Sides, falls: _Falls, vertices: np.ndarray, turns: np.ndarray, roam: bool) -> int:
    count = 0
    for i in range(len(vertices)):
        if turns[i] >= falls.turn[vertices[i]]:
            continue
        falls.turn[vertices[i]] = turns[i]
        falls.stack[0] = vertices[i]
        height = 1
        while height:
            height -= 1
            fallen = falls.stack[height]
            falls.stacked[fallen] = False
            for vertex in neighbours(sides[0], fallen):
                if not (roam or falls.mine[vertex]) or not _falls_earlier(sides, falls, vertex, fallen):
                    continue
                if not falls.stacked[vertex]:
                    falls.stacked[vertex] = True
                    falls.stack[height] = vertex
                    height += 1
                if not falls.listed[vertex]:
                    falls.listed[vertex] = True
                    falls.changed[count] = vertex
                    count += 1
    return count


@inline
def _falls_earlier(sides: Sides, falls: _Falls, vertex: int, fallen: int) -> bool:
    """Move the turn of `vertex` if the fall of a predecessor now lets it fall sooner."""
    if falls.turn[fallen] >= falls.turn[vertex]:
        return False
    before = neighbours(sides[1], vertex)
    at = np.int64(falls.standing[vertex])
    while at < len(before) and falls.turn[before[at]] != NEVER:
        at += 1
    falls.standing[vertex] = at
    latest = falls.latest[vertex]
    if at < degree(sides[1], vertex) or (latest != NEVER and falls.turn[latest] >= falls.turn[vertex]):
        return False
    latest = fallen
    for predecessor in before:
        if falls.turn[predecessor] > falls.turn[latest]:
            latest = predecessor
    falls.latest[vertex] = latest
    if falls.turn[latest] >= falls.turn[vertex]:
        return False
    falls.turn[vertex] = falls.turn[latest]
    return True
