"""Which shortcuts a vertex leaves behind when it is contracted.

Each path u, v, w needs one, unless a search from u finds a *witness*: a path to w that avoids v and is no
longer. A search that stops too soon only costs a needless shortcut.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.paths.queue import UNSEEN, Queue, begin, new_queue, pop, put, vertex_in
from actors._graphs.hierarchy import ArcRows
from actors._jit import Bools, Float64s, Mut, Uint32s, inline, kernel

_UNWANTED = -1.0
# Two vertices that leave together must not be each other's witness. So a path through the one with the lower
# number pays a toll, and counts only if it is truly shorter.
_TOLL, _LEAST_TOLL = 2.0**-30, 1e-300


class WitnessScratch(NamedTuple):
    reached: Mut[Float64s]  # by vertex: the least distance seen; infinite between two searches
    wanted: Mut[Float64s]  # by vertex: the length that a witness may have, or _UNWANTED
    seen: Mut[Uint32s]
    queue: Mut[Queue]


def new_scratch(count: int) -> WitnessScratch:
    return WitnessScratch(
        np.full(count, np.inf), np.full(count, _UNWANTED), np.empty(count, np.uint32), new_queue(count)
    )


@kernel
def find_shortcuts(
    arcs: ArcRows,
    leaving: Bools,
    vertices: Uint32s,
    reach: int,
    scratch: WitnessScratch,
    pairs: Mut[Uint32s],
    quota: int,
) -> tuple[int, int]:
    """Write an arc into the vertex and an arc out of it for each shortcut, until about `quota` arcs are read.

    A search reads up to `reach` arcs. Returns how many of `vertices` are done, and how many numbers written.
    """
    inward, heads, wanted = len(arcs.offsets) - 1 - len(leaving), arcs.heads, scratch.wanted
    size = 0
    for done, vertex in enumerate(vertices):
        first_in, end_in = (
            np.int64(arcs.offsets[inward + vertex]),
            np.int64(arcs.offsets[inward + vertex + 1]),
        )
        first_out, end = np.int64(arcs.offsets[vertex]), np.int64(arcs.offsets[vertex + 1])
        if quota <= 0 or size + 2 * (end_in - first_in) * (end - first_out) > len(pairs):
            return done, size
        for arc_in in range(first_in, end_in):
            first = first_out if inward else arc_in + 1  # With one side, a shortcut serves both ways.
            for arc_out in range(first, end):
                if heads[arc_out] != heads[arc_in]:
                    wanted[heads[arc_out]] = arcs.weights[arc_in] + arcs.weights[arc_out]
            quota -= _search(arcs, leaving, heads[arc_in], vertex, heads[first:end], reach, scratch)
            for arc_out in range(first, end):
                if wanted[heads[arc_out]] != _UNWANTED:
                    wanted[heads[arc_out]], pairs[size], pairs[size + 1] = _UNWANTED, arc_in, arc_out
                    size += 2
    return len(vertices), size


@inline
def _search(
    arcs: ArcRows,
    leaving: np.ndarray,
    source: int,
    avoided: int,
    targets: np.ndarray,
    reach: int,
    scratch: WitnessScratch,
) -> int:
    """Dijkstra's search. A target that gets its witness is no longer wanted. Returns the arcs read.

    Rows ascend by weight, so the last target that is still wanted limits the search, and so each row.
    """
    reached, wanted, queue = scratch.reached, scratch.wanted, scratch.queue
    reached[source], reached[avoided], scratch.seen[0], scratch.seen[1] = 0.0, 0.0, source, avoided
    waiting = put(queue, begin(queue), UNSEEN, 0.0, np.uint64(source))
    seen, work, last = 2, 1, len(targets) - 1
    while work < reach:
        while last >= 0 and wanted[targets[np.uint64(last)]] == _UNWANTED:
            last -= 1
        limit = wanted[targets[np.uint64(last)]] if last >= 0 else _UNWANTED
        if queue.keys[0] > limit:
            break
        distance, vertex = queue.keys[0], vertex_in(queue.labels[0])
        waiting = pop(queue, waiting)
        if leaving[vertex] and vertex < avoided:
            distance += limit * _TOLL + _LEAST_TOLL
        for arc in range(np.uint64(arcs.offsets[vertex]), np.uint64(arcs.offsets[vertex + np.uint64(1)])):
            head, further = arcs.heads[arc], distance + arcs.weights[arc]
            work += 1
            if further > limit or work > reach:
                break
            if further < reached[head]:
                if reached[head] == np.inf:
                    scratch.seen[np.uint64(seen)], queue.places[head] = head, UNSEEN
                    seen += 1
                reached[head] = further
                wanted[head] = _UNWANTED if further <= wanted[head] else wanted[head]
                waiting = put(queue, waiting, queue.places[head], further, np.uint64(head))
    for head in scratch.seen[:seen]:
        reached[head] = np.inf
    return work
