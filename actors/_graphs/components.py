"""Strong components, by Kosaraju's two searches, each with a stack of its own in place of recursion."""

import numpy as np

from actors._graphs.adjacency import Adjacency, neighbours
from actors._jit import Int32s, Int64s, Mut, kernel

UNREACHED = -1


def strong_components(forward: Adjacency, backward: Adjacency) -> np.ndarray:
    """Each vertex's component, numbered from 0 so that no edge leads to a lower number."""
    return reached_from(finish_order(forward)[::-1], backward)


def finish_order(rows: Adjacency) -> np.ndarray:
    """The vertices in the order in which a depth-first search is done with them."""
    size = len(rows.offsets) - 1
    finished = np.empty(size, np.int32)
    _finish_order(rows, finished, np.empty(size, np.int32), np.full(size, -1, np.int64))
    return finished


def reached_from(roots: np.ndarray, rows: Adjacency, more_rows: Adjacency | None = None) -> np.ndarray:
    """A new label, from 0 up, for all that each root in turn is the first to reach; else `UNREACHED`."""
    size = len(rows.offsets) - 1
    label = np.full(size, UNREACHED, np.int32)
    _flood(rows, more_rows or rows, roots.astype(np.int32), label, np.empty(size, np.int32))
    return label


@kernel
def _finish_order(rows: Adjacency, finished: Mut[Int32s], stack: Mut[Int32s], next_edge: Mut[Int64s]) -> None:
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
def _flood(one: Adjacency, other: Adjacency, roots: Int32s, label: Mut[Int32s], stack: Mut[Int32s]) -> None:
    count = 0
    for root in roots:
        if label[root] != UNREACHED:
            continue
        stack[0], label[root], depth = root, count, 1
        while depth:
            depth -= 1
            vertex = stack[depth]
            for rows in (one, other):
                for target in neighbours(rows, vertex):
                    if label[target] == UNREACHED:
                        stack[depth], label[target] = target, count
                        depth += 1
        count += 1
