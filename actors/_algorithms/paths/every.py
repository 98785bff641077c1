"""All shortest paths at once, as the layered graph that they make, and their exact number.

When the two sides meet, their levels laid end to end hold every shortest path, one vertex from each. The
vertices of a last level that have an edge across to the other lie on such a path. So does all that they lead
to, level by level, towards either end; and nothing else does.
"""

import numpy as np

from actors._algorithms.paths.state import DEPTH, LAST, PREVIOUS, next_side, row_of, vertices_of
from actors._graphs.adjacency import Adjacency, Sides, neighbours
from actors._graphs.graph import GraphData
from actors._jit import Grid, Int64s, Mut, Uint32s, inline, kernel, ready

_VERTEX_BITS = 32  # A key is a layer, and below it a vertex.
_VERTEX = 2**_VERTEX_BITS - 1
_TOO_MANY = 2**62 - 1
_FEW = 64


class Layering:
    """For the first query of a state, which found a path of at least one step. For one thread at a time."""

    def __init__(self, graph: GraphData) -> None:
        self._graph = graph
        self._marks = np.zeros(graph.size, np.uint32)  # all 0 between calls
        self._room, self._ways = np.empty((2, graph.size), np.int64)
        self._no_steps = np.empty((2, 0), np.uint32)
        self._collect = ready(_collect)
        self._link = ready(_link)

    def count(self, cells: np.ndarray) -> int:
        size = self._collect(self._graph.sides, cells, self._marks, self._room)
        self._keys = self._room[:size]
        self._keys.sort()
        self._step_count = self._link(
            self._graph.sides[0], self._keys, self._marks, self._ways, self._no_steps
        )
        count = self._ways.item(size - 1)
        return count if count < _TOO_MANY else count_without_limit(*self._steps())

    def listed(self) -> tuple[list[str], list[int], list[int]]:
        """The paths just counted: names from source to target, and the tail and head of each step."""
        names, vertices = self._graph.names, self._keys.astype(np.uint32)
        return names.few(vertices.tolist()) if len(vertices) < _FEW else names.of(vertices), *self._steps()

    def _steps(self) -> tuple[list[int], list[int]]:
        steps = np.empty((2, self._step_count), np.uint32)
        self._link(self._graph.sides[0], self._keys, self._marks, self._ways, steps)
        return steps[0].tolist(), steps[1].tolist()


def count_without_limit(tails: list[int], heads: list[int]) -> int:
    """In Python's integers. A count is dropped once it has been passed on, so only the target's remains."""
    ways = {0: 1}
    current, passing = -1, 0
    for tail, head in zip(tails, heads, strict=True):
        if tail != current:
            current, passing = tail, ways.pop(tail)
        ways[head] = ways.get(head, 0) + passing
    return ways.popitem()[1]


@kernel
def _collect(sides: Sides, cells: Uint32s, layers: Mut[Uint32s], keys: Mut[Int64s]) -> int:
    """List the key of each vertex on a shortest path, and return how many. Layers count from 1."""
    row = row_of(cells, 0)
    _mark_layers(cells, row, layers, 1)
    side = next_side(cells, row)
    middle, count = np.int64(row[DEPTH]) + 1 + side, 0
    for vertex in vertices_of(cells, row[LAST + side]):
        for neighbour in neighbours(sides[side], vertex):
            if layers[neighbour] == middle + 1 - 2 * side:
                count = _take(vertex, layers, keys, count)
                break
    done = 0
    while done < count:
        layer, vertex = keys[done] >> _VERTEX_BITS, keys[done] & _VERTEX
        for way in range(0 if layer >= middle else 1, 2 if 1 < layer <= middle else 1):
            for neighbour in neighbours(sides[way], vertex):
                if layers[neighbour] == layer + 1 - 2 * way:
                    count = _take(neighbour, layers, keys, count)
        done += 1
    _mark_layers(cells, row, layers, 0)
    return count


@inline
def _take(vertex: int, layers: np.ndarray, keys: np.ndarray, count: int) -> int:
    keys[count] = np.int64(layers[vertex]) << _VERTEX_BITS | vertex
    layers[vertex] = 0
    return count + 1


@inline
def _mark_layers(cells: np.ndarray, row: np.ndarray, layers: np.ndarray, factor: int) -> None:
    """Give each vertex of both sides its layer, times `factor`."""
    for side in range(2):
        record = row[LAST + side]
        for inwards in range(row[DEPTH + side] + 1):
            layer = np.int64(row[DEPTH]) + (2 + inwards if side else 1 - inwards)
            for vertex in vertices_of(cells, record):
                layers[vertex] = layer * factor
            record = cells[record + PREVIOUS]


@kernel
def _link(
    forward: Adjacency, keys: Int64s, places: Mut[Uint32s], ways: Mut[Int64s], steps: Mut[Grid[Uint32s]]
) -> int:
    """Count the edges from each layer to the next, and write those that `steps` has room for.

    `ways` gets the number of paths to each of the ascending `keys`, up to _TOO_MANY.
    """
    for i in range(len(keys)):
        places[keys[i] & _VERTEX], ways[i] = i, i == 0
    count = 0
    for tail in range(len(keys)):
        for neighbour in neighbours(forward, keys[tail] & _VERTEX):
            head = places[neighbour]
            if head and keys[head] >> _VERTEX_BITS == (keys[tail] >> _VERTEX_BITS) + 1:
                ways[head] = min(ways[head] + ways[tail], _TOO_MANY)
                if count < steps.shape[1]:
                    steps[0, count], steps[1, count] = tail, head
                count += 1
    for key in keys:
        places[key & _VERTEX] = 0
    return count
