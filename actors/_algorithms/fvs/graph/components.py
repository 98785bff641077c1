"""The parts of a graph that can be solved apart.

A one-way edge between two strong components of the one-way edges lies on no cycle of one-way edges, so it
does not matter (the rule PIE of Lin and Jou). What stays connected without such edges is a part.
Strong components come from Kosaraju's two searches, each with a stack of its own in place of recursion.
"""

from collections.abc import Iterator

import numpy as np

from actors._algorithms.fvs.graph.digraph import Digraph, part, vertex_count, with_one_way
from actors._graphs.adjacency import Adjacency, neighbours
from actors._jit import kernel


def without_acyclic_edges(graph: Digraph) -> Digraph:
    """The graph without the one-way edges that lie on no cycle of one-way edges."""
    size = vertex_count(graph)
    finished, label = np.empty(size, np.int32), np.full(size, -1, np.int32)
    stack = np.empty(size, np.int32)
    _finish_order(graph.forward, finished, stack, np.full(size, -1, np.int64))
    _flood(graph.backward, graph.backward, finished[::-1].copy(), label, stack)
    source_label = np.repeat(label, np.diff(graph.forward.offsets))
    return with_one_way(graph, source_label == label[graph.forward.targets])


def part_labels(graph: Digraph) -> np.ndarray:
    """Each vertex's part, numbered from 0, in a graph without acyclic edges."""
    size = vertex_count(graph)
    label = np.full(size, -1, np.int32)
    _flood(graph.mutual, graph.forward, np.arange(size, dtype=np.int32), label, np.empty(size, np.int32))
    return label


def batches(graph: Digraph, batch: int, largest: float) -> Iterator[tuple[np.ndarray, Digraph]]:
    """The vertices and graph of each part up to size `largest`, smallest first, joined up to size `batch`."""
    label = part_labels(graph)
    sizes = np.bincount(label)
    by_size = np.lexsort((label, sizes[label]))
    ends = np.cumsum(np.sort(sizes[sizes <= largest]))
    number = np.empty(len(label), np.int32)
    start = 0
    while len(ends) and start < ends[-1]:
        first, last = np.searchsorted(ends, [start, start + batch], side="right")
        end = ends[max(first, last - 1)]
        vertices = np.sort(by_size[start:end])
        number[vertices] = np.arange(len(vertices))
        yield vertices, part(graph, vertices, number)
        start = end


@kernel
def _finish_order(rows: Adjacency, finished: np.ndarray, stack: np.ndarray, next_edge: np.ndarray) -> None:
    count = 0
    for root in range(len(finished)):
        if next_edge[root] >= 0:
            continue
        stack[0], next_edge[root], depth = root, rows.offsets[root], 1
        while depth:
            vertex = stack[depth - 1]
            if next_edge[vertex] == rows.offsets[vertex + 1]:
                finished[count] = vertex
                count += 1
                depth -= 1
                continue
            target = rows.targets[next_edge[vertex]]
            next_edge[vertex] += 1
            if next_edge[target] < 0:
                stack[depth], next_edge[target] = target, rows.offsets[target]
                depth += 1


@kernel
def _flood(one: Adjacency, other: Adjacency, roots: np.ndarray, label: np.ndarray, stack: np.ndarray) -> None:
    """Give a new label to all that each root in turn reaches, along either kind of edge."""
    count = 0
    for root in roots:
        if label[root] >= 0:
            continue
        stack[0], label[root], depth = root, count, 1
        while depth:
            depth -= 1
            vertex = stack[depth]
            for rows in (one, other):
                for target in neighbours(rows, vertex):
                    if label[target] < 0:
                        stack[depth], label[target] = target, count
                        depth += 1
        count += 1
