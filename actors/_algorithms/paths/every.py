"""All shortest paths at once, as the layered graph that they make, and their exact number.

When the two sides meet, their levels laid end to end hold every shortest path, one vertex from each. Those
vertices that also lead on to the target and can be reached from the source are the layered graph.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.paths.state import levels_of
from actors._graphs.adjacency import Sides, neighbours
from actors._jit import Grid, Int32s, Int64s, Mut, Uint32s, inline, kernel


class Layered(NamedTuple):
    """Vertices from source to target, and the steps between them as indices into `vertices`, ascending."""

    vertices: np.ndarray
    tails: np.ndarray
    heads: np.ndarray


def layered(sides: Sides, cells: np.ndarray) -> Layered:
    """For the first query of `cells`, which found a path of at least one step."""
    levels = levels_of(cells, 0) + levels_of(cells, 1)[::-1]
    candidates = np.concatenate(levels)
    layer = np.zeros(len(sides[0].offsets) - 1, np.int32)  # from 1; 0 where on no shortest path
    layer[candidates] = np.repeat(np.arange(1, len(levels) + 1), [len(level) for level in levels])
    _drop_unlinked(sides, 0, candidates[::-1][1:].copy(), layer)
    _drop_unlinked(sides, 1, candidates[1:], layer)
    vertices = candidates[layer[candidates] > 0]
    vertices = vertices[np.lexsort((vertices, layer[vertices]))]
    steps = np.empty((2, _list_steps(sides, vertices, layer, np.empty((2, 0), np.int64))), np.int64)
    _list_steps(sides, vertices, layer, steps)
    layer[vertices] = np.arange(len(vertices))
    return Layered(vertices, steps[0], layer[steps[1]])


def count_paths(paths: Layered) -> int:
    """In Python's integers, which have no limit. A count is dropped once it has been passed on."""
    ways = {0: 1}
    current, passing = -1, 0
    for tail, head in zip(paths.tails.tolist(), paths.heads.tolist(), strict=True):
        if tail != current:
            current, passing = tail, ways.pop(tail)
        ways[head] = ways.get(head, 0) + passing
    return ways[len(paths.vertices) - 1]


@kernel
def _drop_unlinked(sides: Sides, side: int, vertices: Uint32s, layer: Mut[Int32s]) -> None:
    """Drop each vertex that has no neighbour in the next layer (side 0), or in the one before (side 1)."""
    for vertex in vertices:
        wanted = layer[vertex] + 1 - 2 * side
        if layer[vertex] and not _any_in(neighbours(sides[side], vertex), layer, wanted):
            layer[vertex] = 0


@inline
def _any_in(vertices: np.ndarray, layer: np.ndarray, wanted: int) -> bool:
    for vertex in vertices:  # noqa: SIM110 (numba compiles no generator expressions)
        if layer[vertex] == wanted:
            return True
    return False


@kernel
def _list_steps(sides: Sides, vertices: Uint32s, layer: Int32s, steps: Mut[Grid[Int64s]]) -> int:
    """Count the edges from each layer to the next, and write those that `steps` has room for."""
    count = 0
    for i in range(len(vertices)):
        for head in neighbours(sides[0], vertices[i]):
            if layer[head] == layer[vertices[i]] + 1:
                if count < steps.shape[1]:
                    steps[0, count], steps[1, count] = i, head
                count += 1
    return count
