"""The greedy method's cascades, in a form that buckets can run out of order.

Give each vertex the turn at which it falls. That is its own turn as a candidate, or the turn of its last
predecessor if that is earlier, and a candidate is a valid pick exactly when it falls at its own.

Every turn starts at NEVER and only ever gets earlier, so news can be applied in any order, by any bucket, and
nothing is rolled back. The turns are final when no bucket has news left.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.greedy.buckets import NEVER, bucket_of
from actors._graphs.adjacency import Sides, degree, neighbours
from actors._jit import Bools, Mut, Uint32s, inline, kernel


class _Falls(NamedTuple):
    turn: Mut[Uint32s]
    standing: Mut[Uint32s]  # the index of the first predecessor that has not fallen
    latest: Mut[Uint32s]  # once all have fallen: the one that fell last
    mine: Bools
    stack: Mut[Uint32s]
    stacked: Mut[Bools]
    changed: Mut[Uint32s]  # the vertices whose turn this bucket has moved
    listed: Mut[Bools]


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
def _cascade(sides: Sides, falls: _Falls, vertices: Uint32s, turns: Uint32s, roam: bool) -> int:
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
