"""The graph that remains while others of its vertices are contracted.

It is written anew after each round, with its vertices numbered from 0 again, so it soon fits the processor's
cache. A row has no loop and no head twice, and ascends by weight.
"""

from collections.abc import Sequence

import numpy as np

from actors._graphs.adjacency import Adjacency
from actors._graphs.hierarchy import EDGE, ArcRows
from actors._jit import Bools, Float64s, Mut, Uint32s, kernel

_GONE = 2**32 - 1


def of_edges(sides: Sequence[Adjacency], weights: Sequence[np.ndarray]) -> ArcRows:
    count, degrees = len(sides[0].offsets) - 1, np.concatenate([np.diff(side.offsets) for side in sides])
    rows = np.repeat(np.arange(len(degrees), dtype=np.uint32), degrees)
    heads, ways = np.concatenate([side.targets for side in sides]), np.full(len(rows), EDGE, np.uint32)
    return after(_room(len(degrees), 0), np.zeros(count, bool), rows, heads, np.concatenate(weights), ways)


def after(
    arcs: ArcRows,
    leaving: np.ndarray,
    rows: np.ndarray,
    heads: np.ndarray,
    weights: np.ndarray,
    ways: np.ndarray,
) -> ArcRows:
    """Without the vertices that leave, and with more arcs."""
    # Only the speed of a witness search depends on the order within a row, so 32 bits of a weight will do.
    order = np.argsort(
        rows.astype(np.uint64) << np.uint64(32) | weights.astype(np.float32).view(np.uint32), kind="stable"
    )
    added = ArcRows(np.zeros_like(arcs.offsets), heads[order], weights[order], ways[order])
    added.offsets[1:] = np.cumsum(np.bincount(rows, minlength=len(arcs.offsets) - 1))
    del order
    numbers, left = np.full(len(leaving), _GONE, np.uint32), int(np.count_nonzero(~leaving))
    numbers[~leaving] = np.arange(left)
    out = _room((len(arcs.offsets) - 1) // len(leaving) * left, len(arcs.heads) + len(heads))
    merge(arcs, added, numbers, np.zeros_like(numbers), out)
    return ArcRows(out.offsets, *(column[: out.offsets[-1]] for column in out[1:]))


def _room(rows: int, arcs: int) -> ArcRows:
    return ArcRows(
        np.zeros(rows + 1, np.uint32), np.empty(arcs, np.uint32), np.empty(arcs), np.empty(arcs, np.uint32)
    )


@kernel
def merge(old: ArcRows, added: ArcRows, numbers: Uint32s, places: Mut[Uint32s], out: Mut[ArcRows]) -> None:
    """`numbers` has each vertex's new number, and `places` is for where it was last written as a head."""
    size = rows = 0
    for row in range(len(old.offsets) - 1):
        own = numbers[row if row < len(numbers) else row - len(numbers)]
        if own == _GONE:
            continue
        i, j, first = np.int64(old.offsets[row]), np.int64(added.offsets[row]), size
        old_end, added_end = old.offsets[row + 1], added.offsets[row + 1]
        while i < old_end or j < added_end:
            if j == added_end or (i < old_end and old.weights[i] <= added.weights[j]):
                head, weight, way = numbers[old.heads[i]], old.weights[i], old.ways[i]
                i += 1
            else:
                head, weight, way = numbers[added.heads[j]], added.weights[j], added.ways[j]
                j += 1
            if (head == _GONE) | (head == own):
                continue
            if not (first <= places[head] < size and out.heads[places[head]] == head):
                places[head], out.heads[size], out.weights[size] = size, head, np.inf
                size += 1
            if weight < out.weights[places[head]]:
                out.weights[places[head]], out.ways[places[head]] = weight, way
        rows += 1
        out.offsets[rows] = size


@kernel
def choose(
    arcs: ArcRows,
    costs: Float64s,
    lots: Uint32s,
    leaving: Mut[Bools],
    depths: Mut[Uint32s],
    stale: Mut[Bools],
) -> None:
    """Mark each vertex that costs less than all its neighbours; the lower of their `lots` breaks a tie.

    Those neighbours then lie above it, and their costs are stale.
    """
    count = len(costs)
    for vertex in range(count):
        cost, lot = costs[vertex], lots[vertex]
        least = cost < np.inf
        for row in range(vertex, len(arcs.offsets) - 1, count):
            for head in arcs.heads[arcs.offsets[row] : arcs.offsets[row + 1]]:
                least &= (cost < costs[head]) | (cost == costs[head]) & (lot < lots[head])
        leaving[vertex] = least
        for row in range(vertex, len(arcs.offsets) - 1 if least else 0, count):
            for head in arcs.heads[arcs.offsets[row] : arcs.offsets[row + 1]]:
                depths[head], stale[head] = max(depths[head], depths[vertex] + 1), True
