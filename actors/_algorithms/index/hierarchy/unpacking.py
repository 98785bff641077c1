"""From the arcs that a climb found to the graph's own edges.

The path is a linked list, with a *gap* wherever a shortcut still stands for more vertices. Gaps are filled in
the order in which they turned up, and not depth first, so that many are on their way from memory at once.
"""

from typing import Any, NamedTuple

import numpy as np

from actors._algorithms.index.conclusions import BROKEN
from actors._algorithms.index.hierarchy.climbing import Climb, cell_of
from actors._algorithms.paths.search import FULL
from actors._graphs.hierarchy import EDGE, MIDDLE, SHORTCUT, TO_END, TO_START, Hierarchy, arcs_of
from actors._jit import Mut, Uint32s, inline, kernel, prefetch

_SPARE_NODES = 1024  # Cycles of no weight can make a walk longer than the graph has vertices.
_ONE = np.uint64(1)


class Walk(NamedTuple):
    vertices: Mut[Uint32s]  # for each node of the list
    links: Mut[Uint32s]  # for each node, the next
    gap_nodes: Mut[Uint32s]  # for each gap, the node before it
    gap_ways: Mut[Uint32s]
    places: Mut[Uint32s]  # for each vertex, where it was last written in a path; of any value at first


def new_walk(count: int) -> Walk:
    return Walk._make([*np.empty((4, count + _SPARE_NODES), np.uint32), np.zeros(count, np.uint32)])


@kernel
def write_path(hierarchy: Hierarchy, climb: Climb, meeting: int, walk: Walk, path: Mut[Uint32s]) -> int:
    """The path that the parents on both sides give from this rank. Returns its size, FULL or BROKEN."""
    walk.vertices[0] = hierarchy.vertices[meeting]
    nodes, gaps, first = 1, 0, 0
    for side in range(2):
        rank, node = np.int64(meeting), 0
        while climb.parents[cell_of(rank, side)] != rank:
            parent = np.int64(climb.parents[cell_of(rank, side)])
            if nodes + 1 == len(walk.vertices):
                return BROKEN
            walk.vertices[nodes] = hierarchy.vertices[parent]
            if side == 0:
                walk.links[nodes], first = node, nodes
                gaps = _add_gap(hierarchy, walk, gaps, nodes, _way(hierarchy, parent, rank))
            else:
                walk.links[node] = nodes
                gaps = _add_gap(hierarchy, walk, gaps, node, _way(hierarchy, rank, parent))
            rank, node, nodes = parent, nodes, nodes + 1

    filled = 0
    while filled < gaps:
        if nodes + gaps - filled + 2 >= len(walk.vertices):
            return BROKEN
        before, way, new = (
            walk.gap_nodes[np.uint64(filled)],
            walk.gap_ways[np.uint64(filled)],
            np.uint64(nodes),
        )
        at, backwards = np.uint64(SHORTCUT) * (way >> _ONE), way & _ONE
        walk.vertices[new] = hierarchy.shortcuts[at + np.uint64(MIDDLE)]
        walk.links[new], walk.links[before] = walk.links[before], new
        to_start = hierarchy.shortcuts[at + (np.uint64(TO_START) ^ backwards)]
        to_end = hierarchy.shortcuts[at + (np.uint64(TO_END) ^ backwards)]
        gaps = _add_gap(hierarchy, walk, gaps, before, to_start ^ _ONE)
        gaps = _add_gap(hierarchy, walk, gaps, new, to_end)
        nodes, filled = nodes + 1, filled + 1
    return _write_without_cycles(walk, first, nodes, path)


@inline
def _way(hierarchy: Hierarchy, tail: Any, head: Any) -> np.uint64:
    """Of the arc between two ranks, which the lower one has."""
    up, side = hierarchy.up, int(tail > head)
    arc = np.int64(arcs_of(up, len(hierarchy.ranks), min(tail, head), side)[0])
    while up.heads[arc] != max(tail, head):
        arc += 1
    return np.uint64(up.ways[arc] ^ side)


@inline
def _add_gap(hierarchy: Hierarchy, walk: Walk, gaps: int, before: Any, way: np.uint64) -> int:
    """Unless the way is an edge. Returns the number of gaps."""
    walk.gap_nodes[np.uint64(gaps)], walk.gap_ways[np.uint64(gaps)] = before, way
    prefetch(hierarchy.shortcuts, np.uint64(SHORTCUT) * (way >> _ONE))
    return gaps + (way >> _ONE != EDGE)


@inline
def _write_without_cycles(walk: Walk, first: int, nodes: int, path: np.ndarray) -> int:
    if min(nodes, len(walk.places)) > len(path):
        return FULL
    node, size = np.uint64(first), np.uint64(0)
    for _ in range(nodes):
        vertex, node = walk.vertices[node], np.uint64(walk.links[node])
        place = np.uint64(walk.places[vertex])
        if place < size and path[place] == vertex:
            size = place
        path[size], walk.places[vertex] = vertex, size
        size += _ONE
    return int(np.int64(size))
