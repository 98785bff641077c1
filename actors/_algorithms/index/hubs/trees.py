"""Pruned shortest-path trees (Akiba, Iwata and Yoshida 2013).

A tree leaves out each vertex whose distance from the root the lists already give, and each hub of a better
rank than the root, with all that lies behind them. What remains are the pairs that the root is still needed
for.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.paths.queue import UNSEEN, Queue, begin, new_queue, pop, put, vertex_in
from actors._graphs.adjacency import Adjacency, Sides
from actors._graphs.hubs import HubLists, list_number
from actors._graphs.weights import Weights
from actors._jit import Float32s, Float64s, Int64s, Mut, Uint32s, inline, kernel

UNRANKED = 2**32 - 1


class Forest(NamedTuple):
    """Trees, as runs of nodes in preorder."""

    sizes: Mut[Uint32s]  # for each tree
    vertices: Mut[Uint32s]  # for each node
    rises: Mut[Uint32s]  # how many nodes before it its parent lies; 0 for a root
    distances: Mut[Float32s | Float64s]  # from the root; empty where only the shape is of use


class TreeScratch(NamedTuple):
    """Between two trees, `reached` and `via_hub` are infinite throughout."""

    reached: Mut[Float32s | Float64s]  # the least distance seen, by vertex
    via_hub: Mut[Float32s | Float64s]  # the root's list, by rank
    reached_from: Mut[Uint32s]  # by vertex: the parent's place in `kept`
    seen: Mut[Uint32s]  # the vertices reached, in order; without weights, also the queue
    kept: Mut[Uint32s]  # the vertices of the tree, in the order in which they were settled
    spans: Mut[Uint32s]  # by place in `kept`: the size of the subtree
    places: Mut[Uint32s]  # by place in `kept`: the place in preorder
    queue: Queue


def new_scratch(vertex_count: int, distance_type: np.dtype) -> TreeScratch:
    reached, via_hub = np.full((2, vertex_count), np.inf, distance_type)
    reached_from, seen, kept, spans, places = np.empty((5, vertex_count), np.uint32)
    return TreeScratch(reached, via_hub, reached_from, seen, kept, spans, places, new_queue(vertex_count))


@kernel
def grow(
    sides: Sides,
    weights: Weights,
    lists: HubLists,
    ranks: Uint32s,
    roots: Int64s,
    scratch: TreeScratch,
    out: Forest,
    quota: int,
) -> tuple[int, int]:
    """Grow trees until `out` may lack room, or about `quota` edges and entries are read.

    A root is given as one of its lists, whose side the tree grows on. Without weights, `weights` are empty.
    Returns the numbers of trees and nodes.
    """
    vertex_count = len(ranks)
    nodes = 0
    for tree in range(len(roots)):
        if quota <= 0 or nodes + vertex_count > len(out.vertices):
            return tree, nodes
        side, root = divmod(roots[tree], vertex_count)
        own = range(lists.offsets[roots[tree]], lists.offsets[roots[tree] + 1])
        for entry in own:
            scratch.via_hub[lists.hubs[entry]] = lists.distances[entry]
        facing = list_number(lists, vertex_count, 1 - side, 0)
        size, seen, work = _search(sides[side], weights[side], lists, facing, ranks, root, scratch)
        _lay_out(scratch, size, out, nodes)
        for vertex in scratch.seen[:seen]:
            scratch.reached[vertex] = np.inf
        for entry in own:
            scratch.via_hub[lists.hubs[entry]] = np.inf
        out.sizes[tree] = size
        nodes += size
        quota -= work
    return len(roots), nodes


@inline
def _search(
    adjacency: Adjacency,
    weights: np.ndarray,
    lists: HubLists,
    facing: int,
    ranks: np.ndarray,
    root: int,
    scratch: TreeScratch,
) -> tuple[int, int, int]:
    """Dijkstra's search, or breadth-first without weights. `facing` is the first list of the other side.

    Returns how many vertices it kept, how many it saw, and its work.
    """
    reached, queue, weighted, rank = scratch.reached, scratch.queue, len(weights) > 0, ranks[root]
    reached[root], scratch.reached_from[root], scratch.seen[0] = 0, 0, root
    waiting = put(queue, begin(queue), UNSEEN, 0.0, np.uint64(root)) if weighted else 0
    seen, settled, size, work = 1, 0, 0, 0
    while settled < seen:
        vertex = scratch.seen[settled]
        if weighted:
            vertex = np.uint32(vertex_in(queue.labels[0]))
            waiting = pop(queue, waiting)
            queue.places[vertex] = UNSEEN
        distance = reached[vertex]
        settled += 1
        start, end = lists.offsets[facing + vertex], lists.offsets[facing + vertex + 1]
        work += end - start + 1
        if size and _is_covered(lists, start, end, scratch.via_hub, distance):
            continue
        scratch.kept[size], scratch.spans[size] = vertex, 1
        for edge in range(adjacency.offsets[vertex], adjacency.offsets[vertex + 1]):
            neighbour = adjacency.targets[edge]
            further = distance + (weights[edge] if weighted else 1.0)
            work += 1
            if further < reached[neighbour] and ranks[neighbour] >= rank:
                if reached[neighbour] == np.inf:
                    scratch.seen[seen] = neighbour
                    seen += 1
                reached[neighbour], scratch.reached_from[neighbour] = further, size
                if weighted:
                    waiting = put(queue, waiting, queue.places[neighbour], further, np.uint64(neighbour))
        size += 1
    return size, seen, work


@inline
def _lay_out(scratch: TreeScratch, size: int, out: Forest, first: int) -> None:
    """Write the kept vertices in preorder. Children fill their parent's span from its end."""
    spans, places = scratch.spans, scratch.places
    for i in range(size - 1, 0, -1):
        spans[scratch.reached_from[scratch.kept[i]]] += spans[i]
    places[0] = 0
    for i, vertex in enumerate(scratch.kept[:size]):
        parent = scratch.reached_from[vertex]
        if i:
            spans[parent] -= spans[i]
            places[i] = places[parent] + spans[parent]
        node = np.uint64(first + places[i])
        out.vertices[node], out.rises[node] = vertex, places[i] - places[parent]
        out.distances[node] = scratch.reached[vertex]


@inline
def _is_covered(lists: HubLists, start: int, end: int, via_hub: np.ndarray, distance: float) -> bool:
    """The latest hubs are the nearest, and so the likeliest."""
    for entry in range(end - 1, start - 1, -1):
        if via_hub[lists.hubs[np.uint64(entry)]] + lists.distances[np.uint64(entry)] <= distance:
            return True
    return False


@kernel
def add_hubs(
    lists: Mut[HubLists], ranks: Uint32s, roots: Int64s, forest: Forest, starts: Int64s, free: Mut[Int64s]
) -> None:
    """Keep the trees, with an entry for each node. `lists` is writable, and has room after its end.

    On each side `roots` ascend by rank, and their trees lie at `starts`.
    """
    vertex_count, offsets = len(ranks), lists.offsets
    free[:] = 0  # for each list: its new entries, and then where the next one goes
    for tree in range(len(roots)):
        facing = list_number(lists, vertex_count, 1 - roots[tree] // vertex_count, 0)
        for vertex in forest.vertices[starts[tree] : starts[tree] + forest.sizes[tree]]:
            free[facing + vertex] += 1

    kept, shift = offsets[-1], len(forest.vertices)
    for number in range(len(free) - 1, -1, -1):
        start, end = offsets[number], offsets[number + 1]
        offsets[number + 1] += shift
        shift -= free[number]
        free[number] = end + shift
        for entry in range(end - 1, start - 1 if shift else end, -1):
            old, new = np.uint64(entry), np.uint64(entry + shift)
            lists.hubs[new] = lists.hubs[old]
            lists.nodes[new] = lists.nodes[old]
            lists.distances[new] = lists.distances[old]

    for tree in range(len(roots)):
        side, root = divmod(roots[tree], vertex_count)
        facing = list_number(lists, vertex_count, 1 - side, 0)
        for node in range(starts[tree], starts[tree] + forest.sizes[tree]):
            entry = free[facing + forest.vertices[node]]
            free[facing + forest.vertices[node]] += 1
            lists.vertices[kept], lists.rises[kept] = forest.vertices[node], forest.rises[node]
            lists.hubs[entry], lists.nodes[entry] = ranks[root], kept
            lists.distances[entry] = forest.distances[node]
            kept += 1
