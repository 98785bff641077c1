"""The order in which the greedy method considers vertices.

The method drops what nothing points to, picks the highest live out-degree, and repeats. A dropped vertex has
no live predecessor, so its fall changes no live out-degree: the order of candidates is known without running
any cascade.
"""

import numpy as np

from actors._graphs.adjacency import Sides, degree, neighbours
from actors._graphs.graph import GraphData
from actors._graphs.names import Texts, spelling
from actors._jit import Int64s, Mut, Uint32s, inline, kernel


def candidates(graph: GraphData, protected: np.ndarray) -> np.ndarray:
    """The vertices in the order that the method would consider them, while any has an out-edge left.

    It passes over the `protected` ones, which must have no cycle among them.
    """
    sides = graph.adjacency()
    degrees = np.diff(sides[0].offsets).astype(np.int64)
    degrees[protected] = 0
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
def _merge(texts: Texts, one: Int64s, other: Int64s, merged: Mut[Int64s]) -> None:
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
    degrees: Mut[Int64s],
    by_name: Int64s,
    arrivals: Int64s,
    waiting: Mut[Uint32s],
    kept: Mut[Uint32s],
    order: Mut[Uint32s],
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
