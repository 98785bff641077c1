"""A dictionary's kernel and core (Vincent-Lamarre et al. 2016), and a word's grounding."""

import numpy as np

from actors._algorithms.fvs.check import peel
from actors._graphs.adjacency import Adjacency, Sides, edge_sources, from_edges, neighbours
from actors._graphs.parsed import no_vertices
from actors._jit import kernel


def kernel_and_core(sides: Sides, undefined: np.ndarray) -> tuple[int, int]:
    """The headwords left once those that define no other are removed, again and again; and how many of them
    make up the largest strong component."""
    in_kernel = peel((sides[1], sides[0]), no_vertices())[1]
    in_kernel[undefined] = False
    if not in_kernel.any():
        return 0, 0
    return int(in_kernel.sum()), int(np.bincount(_strong_components(sides)[in_kernel]).max())


def grounding(sides: Sides, word: int, given: np.ndarray) -> tuple[np.ndarray, Sides]:
    """The words that defining `word` calls on, stopping at the `given` ones, and the edges among them."""
    size = len(sides[0].offsets) - 1
    labels = np.zeros(size, np.int64)
    labels[given] = -1
    if labels[word] == 0:
        _flood(sides[1], word, 1, labels, np.empty(size, np.uint32))
    heads, tails = edge_sources(sides[1]), sides[1].targets
    used = labels[heads] == 1
    return np.union1d(tails[used], [word]), from_edges(size, tails[used], heads[used])


def _strong_components(sides: Sides) -> np.ndarray:
    """Kosaraju's method: flood the reversed graph, in falling order of depth-first finishing times."""
    size = len(sides[0].offsets) - 1
    finished, stack = np.empty((2, size), np.uint32)
    _finishing_order(sides[0], sides[0].offsets.astype(np.int64), np.zeros(size, bool), stack, finished)
    labels = np.zeros(size, np.int64)
    _flood_all(sides[1], finished, labels, stack)
    return labels


@kernel
def _finishing_order(
    forward: Adjacency, cursors: np.ndarray, seen: np.ndarray, stack: np.ndarray, finished: np.ndarray
) -> None:
    count = 0
    for root in range(len(seen)):
        height = 0 if seen[root] else 1
        stack[0], seen[root] = root, True
        while height:
            vertex = stack[height - 1]
            if cursors[vertex] == forward.offsets[vertex + 1]:
                finished[count] = vertex
                count += 1
                height -= 1
                continue
            head = forward.targets[cursors[vertex]]
            cursors[vertex] += 1
            if not seen[head]:
                stack[height], seen[head] = head, True
                height += 1


@kernel
def _flood_all(backward: Adjacency, finished: np.ndarray, labels: np.ndarray, stack: np.ndarray) -> None:
    for i in range(len(finished) - 1, -1, -1):
        if labels[finished[i]] == 0:
            _flood(backward, np.int64(finished[i]), i + 1, labels, stack)  # type: ignore[arg-type]


@kernel
def _flood(adjacency: Adjacency, root: int, label: int, labels: np.ndarray, stack: np.ndarray) -> None:
    """Give `label` to all that `root` reaches through vertices labelled 0."""
    stack[0], labels[root] = root, label
    height = 1
    while height:
        height -= 1
        for vertex in neighbours(adjacency, stack[height]):
            if labels[vertex] == 0:
                stack[height], labels[vertex] = vertex, label
                height += 1
