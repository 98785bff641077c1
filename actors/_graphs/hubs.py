"""Hub lists, the 2-hop cover of Cohen, Halperin, Kaplan and Zwick (2003), and how they give a distance.

A vertex has a list on each side: side 0 has hubs that it reaches, and side 1 hubs that reach it. In an
undirected graph the two are one. Invariant: if a path leads from s to t, some shortest one passes a hub that
is in both list 0 of s and list 1 of t.

Each entry of a list is also a node in a tree of shortest paths, whose root is the hub. The trees are kept in
preorder, so the way from a node to its hub runs through nearby memory.
"""

from typing import Any, NamedTuple

import numpy as np

from actors._jit import Float32s, Float64s, Int64s, Uint32s, inline

NO_ENTRY = -1


class HubLists(NamedTuple):
    """Entries as compressed sparse rows, a row for each list of side 0 and then of side 1; and the nodes."""

    offsets: Int64s
    hubs: Uint32s  # the rank of the entry's hub, ascending within a list
    nodes: Uint32s  # the entry's node
    vertices: Uint32s  # the node's vertex
    rises: Uint32s  # how many nodes before it its parent lies; 0 for a root
    distances: Float32s | Float64s  # between the entry's vertex and its hub; float32 for steps

    @property
    def size(self) -> int:
        """In bytes."""
        return sum(array.nbytes for array in self)


@inline
def list_number(lists: HubLists, vertex_count: int, side: int, vertex: Any) -> Any:
    """Of one vertex, or of each in an array."""
    return vertex + side * (len(lists.offsets) - 1 - vertex_count)


@inline
def best_hub(lists: HubLists, source_list: int, target_list: int) -> tuple[float, int, int]:
    """The distance, and the entry in each list of the first hub that gives it; or infinity and NO_ENTRY."""
    best, source_entry, target_entry = np.inf, NO_ENTRY, NO_ENTRY
    i, source_end = lists.offsets[source_list], lists.offsets[source_list + 1]
    j, target_end = lists.offsets[target_list], lists.offsets[target_list + 1]
    while i < source_end and j < target_end:
        left, right = lists.hubs[np.uint64(i)], lists.hubs[np.uint64(j)]
        distance = np.float64(lists.distances[np.uint64(i)]) + lists.distances[np.uint64(j)]
        if (left == right) & (distance < best):
            best, source_entry, target_entry = distance, i, j
        i += left <= right
        j += right <= left
    return best, source_entry, target_entry
