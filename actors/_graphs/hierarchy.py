"""A contraction hierarchy (Geisberger, Sanders, Schultes and Delling 2008).

Vertices are ranked, and *shortcuts* are added, each of which stands for a path. Invariant: if a path leads
from s to t, some shortest one first only climbs in rank and then only falls. So a vertex keeps just the arcs
that lead up from it: on side 0 along the edges, and on side 1 against them. Where every edge has an opposite
of the same weight, the two sides are one.
"""

from typing import Any, NamedTuple

import numpy as np

from actors._jit import Float64s, Uint32s, inline

EDGE = 0  # Shortcut 0 stands for no vertex at all, so it is the way of an edge of the graph itself.


class ArcRows(NamedTuple):
    """Compressed sparse rows: a row for each vertex on side 0, and then on side 1."""

    offsets: Uint32s
    heads: Uint32s
    weights: Float64s
    ways: Uint32s  # from the row's vertex to the head: twice the shortcut, plus 1 if that is walked backwards


class Hierarchy(NamedTuple):
    ranks: Uint32s  # for each vertex
    vertices: Uint32s  # for each rank
    up: ArcRows  # between ranks
    shortcuts: Uint32s  # three numbers for each: the ways from its middle to its two ends, and that vertex

    @property
    def size(self) -> int:
        """In bytes."""
        return sum(array.nbytes for array in (self.ranks, self.vertices, *self.up, self.shortcuts))


TO_START, TO_END, MIDDLE = range(3)
SHORTCUT = 3


@inline
def arcs_of(arcs: ArcRows, vertex_count: int, vertex: Any, side: int) -> tuple[np.uint64, np.uint64]:
    """Where they start and end."""
    row = np.uint64(side * (len(arcs.offsets) - 1 - vertex_count)) + np.uint64(vertex)
    return np.uint64(arcs.offsets[row]), np.uint64(arcs.offsets[row + np.uint64(1)])
