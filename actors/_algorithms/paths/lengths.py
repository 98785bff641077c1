"""The length of a path: its edges' weights, added from the source on."""

import numpy as np

from actors._algorithms.paths.state import FOUND, PATH, QUERIES, STATUS, row_of, vertices_of
from actors._graphs.adjacency import Adjacency
from actors._jit import inline, lean_kernel


@lean_kernel
def path_lengths(forward: Adjacency, weights: np.ndarray, cells: np.ndarray, out: np.ndarray) -> None:
    """One for each query; infinite where it found no path."""
    for query in range(cells[QUERIES]):
        row = row_of(cells, query)
        length = np.inf
        if row[STATUS] == FOUND:
            path, length = vertices_of(cells, row[PATH]), 0.0
            for step in range(1, len(path)):
                length += weight_of(forward, weights, path[step - 1], path[step])
        out[query] = length


@inline
def weight_of(forward: Adjacency, weights: np.ndarray, tail: int, head: int) -> float:
    """Infinite if there is no such edge."""
    low, length = np.int64(forward.offsets[tail]), np.int64(forward.offsets[tail + 1] - forward.offsets[tail])
    while length > 1:
        half = length >> 1
        low += half if forward.targets[low + half] <= head else 0
        length -= half
    return weights[low] if length == 1 and forward.targets[low] == head else np.inf
