"""The length of a path: its edges' weights, added from the source on."""

import bisect
import itertools

import numpy as np

from actors._algorithms.paths.state import FOUND, PATH, QUERIES, STATUS, row_of, vertices_of
from actors._graphs.adjacency import Adjacency
from actors._graphs.graph import GraphData
from actors._jit import Float64s, Mut, Uint32s, inline, kernel, ready


class Measurer:
    """For the concluded states of one weighted graph."""

    def __init__(self, graph: GraphData) -> None:
        assert graph.weights is not None
        self._edges = graph.sides[0], graph.weights[0]
        self._measure = ready(path_lengths)

    def lengths(self, cells: np.ndarray) -> np.ndarray:
        out = np.empty(cells.item(QUERIES))
        self._measure(*self._edges, cells, out)
        return out


def step_lengths(graph: GraphData, path: list[int]) -> list[float]:
    assert graph.weights is not None
    offsets, targets, weights = (array.data for array in (*graph.sides[0], graph.weights[0]))
    return [
        weights[bisect.bisect_left(targets, head, offsets[tail], offsets[tail + 1])]
        for tail, head in itertools.pairwise(path)
    ]


def lengths_so_far(graph: GraphData, path: list[int]) -> list[float]:
    """At each vertex of the path. Without weights, each step is 1 long."""
    steps = [1.0] * (len(path) - 1) if graph.weights is None else step_lengths(graph, path)
    return list(itertools.accumulate(steps, initial=0.0))


@kernel
def path_lengths(forward: Adjacency, weights: Float64s, cells: Uint32s, out: Mut[Float64s]) -> None:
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
