"""A quick lower bound for a dense graph, such as a table of results: a packing of triangles.

Every order cuts an arc of each cycle of three. Each triangle in turn is given the least that any of its arcs
has left of its cost, and no set costs less than the sum. A good order shows which triangles waste nothing:
those of which it cuts only one arc. They go first, beginning with the arcs that have fewest to choose from.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.arcs.tangled import Arcs
from actors._algorithms.fvs.clock import SLICE, Clock
from actors._jit import Bools, Float64s, Int64s, Mut, kernel

_DENSE = 10  # arcs for each vertex; with fewer, the linear relaxation is quick, and better


class _Corners(NamedTuple):
    """Arcs are in the order of their tails and then of their heads; `by_head` has them the other way."""

    tails: Int64s
    heads: Int64s
    first_out: Int64s  # for each vertex
    by_head: Int64s
    tails_by_head: Int64s
    first_in: Int64s


def is_dense(arcs: Arcs) -> bool:
    return len(arcs.costs) > _DENSE * arcs.vertex_count


def triangle_bound(arcs: Arcs, position: np.ndarray, clock: Clock) -> int:
    """The bound holds whatever the order `position`, and however early the clock runs out."""
    tails, heads, vertices = arcs.tails.astype(np.int64), arcs.heads.astype(np.int64), arcs.vertex_count + 1
    by_head = np.argsort(heads, kind="stable")
    first_out, first_in = (np.searchsorted(ends, np.arange(vertices)) for ends in (tails, heads[by_head]))
    corners = _Corners(tails, heads, first_out, by_head, tails[by_head], first_in)
    span = position[tails] - position[heads]
    backward = np.flatnonzero(span > 0)
    turns, left, bound = backward[np.argsort(span[backward], kind="stable")], arcs.costs.copy(), arcs.offset
    for usable in (span < 0, np.ones(len(span), np.bool_)):
        done = 0
        while done < len(turns) and clock.running:
            done, packed = _pack(corners, turns, done, usable, left)
            bound += int(packed)
    return bound


@kernel
def _pack(
    corners: _Corners, turns: Int64s, first: int, usable: Bools, left: Mut[Float64s]
) -> tuple[int, float]:
    """Close one slice of the arcs by two `usable` ones. Returns how many are done, and what they gave."""
    work, packed = 0, 0.0
    for turn in range(first, len(turns)):
        if work > SLICE:
            return turn, packed
        arc = turns[turn]
        tail, head = corners.tails[arc], corners.heads[arc]
        onward, entering = corners.first_out[head], corners.first_in[tail]
        while left[arc] and onward < corners.first_out[head + 1] and entering < corners.first_in[tail + 1]:
            one, other, back = (
                corners.heads[onward],
                corners.tails_by_head[entering],
                corners.by_head[entering],
            )
            if one == other and usable[onward] and usable[back]:
                given = min(left[arc], left[onward], left[back])
                left[arc] -= given
                left[onward] -= given
                left[back] -= given
                packed += given
            onward += one <= other
            entering += other <= one
            work += 2
    return len(turns), packed
