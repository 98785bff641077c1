"""The graph that the solvers work on, with its two-way edges kept apart from its one-way edges.

A two-way edge is a cycle by itself, so every feedback vertex set takes one of its ends, and no longer cycle
needs to use it. A set is therefore valid exactly when it covers `mutual` and leaves `forward` acyclic.
In an *undirected* graph, `mutual` holds the double edges, and `forward` each single edge both ways, as does
`backward`. No cycle may use an edge twice there, so `forward` must be left a forest.
A vertex that no set may take is *protected*: it costs infinity. Other costs are whole numbers.
Invariant: some valid set has a finite cost, there are no self-loops, and a pair of vertices is joined in at
most one way.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np

from actors._graphs.adjacency import Adjacency, edge_sources, from_edges, frozen, neighbours
from actors._jit import Bools, Float64s, Int32s, Int64s, Mut, inline, kernel

# In a kernel `int` leaves a uint32 unsigned, and arithmetic that mixes signs may then yield a float.
signed = cast(Callable[[Any], int], np.int64)


class Digraph(NamedTuple):
    mutual: Adjacency
    forward: Adjacency
    backward: Adjacency
    costs: Float64s
    undirected: bool = False


def vertex_count(graph: Digraph) -> int:
    return len(graph.mutual.offsets) - 1


def edge_count(graph: Digraph) -> int:
    return len(graph.mutual.targets) + len(graph.forward.targets)


def cost_of(graph: Digraph, taken: np.ndarray) -> int:
    return int(graph.costs[taken].sum())


def protected(graph: Digraph) -> np.ndarray:
    return np.asarray(np.isinf(graph.costs))


def degrees(rows: Adjacency) -> np.ndarray:
    return np.diff(rows.offsets).astype(np.int64)


def mirrored(graph: Digraph) -> Digraph:
    """The graph with every edge turned around, which has the same feedback vertex sets."""
    return graph._replace(forward=graph.backward, backward=graph.forward)


def split(forward: Adjacency, backward: Adjacency, costs: np.ndarray) -> tuple[Digraph, np.ndarray]:
    """The graph without its self-loops, and a mask of the vertices that had one."""
    size, edges = len(forward.offsets) - 1, len(forward.targets)
    mutual, outward, inward = (_blank(size, edges) for _ in range(3))
    looped = np.zeros(size, np.bool_)
    _split(forward, backward, mutual, outward, looped)
    _split(backward, forward, mutual, inward, looped)
    return Digraph(_sealed(mutual), _sealed(outward), _sealed(inward), costs), looped


def induced(graph: Digraph, wanted: np.ndarray) -> Digraph:
    """The graph on the vertices of the mask `wanted`, renumbered in order."""
    return part(graph, np.flatnonzero(wanted), np.where(wanted, np.cumsum(wanted) - 1, -1).astype(np.int32))


def part(graph: Digraph, vertices: np.ndarray, number: np.ndarray) -> Digraph:
    """The graph on ascending `vertices`. `number` renames their neighbours, and is -1 for those left out."""
    sides = []
    for rows in (graph.mutual, graph.forward, graph.backward):
        copy = _blank(len(vertices), int((rows.offsets[vertices + 1] - rows.offsets[vertices]).sum()))
        _renumber(rows, vertices, number, copy)
        sides.append(_sealed(copy))
    return Digraph(sides[0], sides[1], sides[2], graph.costs[vertices], graph.undirected)


def with_edges(graph: Digraph, sources: np.ndarray, targets: np.ndarray) -> Digraph:
    """The graph with more edges, which are uint32 and no self-loops."""
    if graph.undirected:
        return _with_undirected_edges(graph, sources, targets)
    forward, backward = from_edges(vertex_count(graph), sources, targets)
    forward = _union(graph.mutual, _union(graph.forward, forward))
    backward = _union(graph.mutual, _union(graph.backward, backward))
    return split(forward, backward, graph.costs)[0]


def _with_undirected_edges(graph: Digraph, sources: np.ndarray, targets: np.ndarray) -> Digraph:
    """An edge that comes twice, either way round, is double."""
    old = graph.forward, graph.mutual, graph.mutual
    tails = np.concatenate([sources, targets, *map(edge_sources, old)])
    heads = np.concatenate([targets, sources, *(rows.targets for rows in old)])
    pairs, times = np.unique(tails.astype(np.int64) << 32 | heads, return_counts=True)
    offsets = np.searchsorted(pairs >> 32, np.arange(vertex_count(graph) + 1)).astype(np.uint32)
    rows = Adjacency(offsets, pairs.astype(np.uint32))
    single = with_only(rows, times == 1)
    return graph._replace(mutual=with_only(rows, times > 1), forward=single, backward=single)


def with_one_way(graph: Digraph, wanted: np.ndarray) -> Digraph:
    """The graph with only those of `graph.forward.targets` that the mask `wanted` names."""
    if wanted.all():
        return graph
    forward = with_only(graph.forward, wanted)
    return graph._replace(forward=forward, backward=transposed(forward, vertex_count(graph)))


def with_only(rows: Adjacency, wanted: np.ndarray) -> Adjacency:
    """The rows with only those of their targets that the mask `wanted` names."""
    before = np.zeros(len(wanted) + 1, np.uint32)
    np.cumsum(wanted, dtype=np.uint32, out=before[1:])
    return Adjacency(frozen(before[rows.offsets]), frozen(rows.targets[wanted]))


def transposed(rows: Adjacency, size: int) -> Adjacency:
    """For each of `size` targets, the rows that hold it, in ascending order."""
    columns = _blank(size, len(rows.targets))
    _transpose(rows, columns)
    return _sealed(columns)


@inline
def has_edge(rows: Adjacency, source: int, target: int) -> bool:
    low, end = signed(rows.offsets[source]), signed(rows.offsets[source + 1])
    high = end
    while low < high:
        middle = (low + high) >> 1
        if rows.targets[middle] < target:
            low = middle + 1
        else:
            high = middle
    return bool(low < end and rows.targets[low] == target)


def _union(one: Adjacency, other: Adjacency) -> Adjacency:
    both = _blank(len(one.offsets) - 1, len(one.targets) + len(other.targets))
    _merge(one, other, both)
    return _sealed(both)


def _blank(size: int, edges: int) -> Adjacency:
    return Adjacency(np.zeros(size + 1, np.uint32), np.empty(edges, np.uint32))


def _sealed(rows: Adjacency) -> Adjacency:
    return Adjacency(frozen(rows.offsets), frozen(rows.targets[: rows.offsets[-1]]))


@kernel
def _split(
    rows: Adjacency, opposite: Adjacency, both: Mut[Adjacency], only: Mut[Adjacency], looped: Mut[Bools]
) -> None:
    two_way = one_way = 0
    for vertex in range(len(looped)):
        others, at = neighbours(opposite, vertex), 0
        for target in neighbours(rows, vertex):
            while at < len(others) and others[at] < target:
                at += 1
            if target == vertex:
                looped[vertex] = True
            elif at < len(others) and others[at] == target:
                both.targets[two_way] = target
                two_way += 1
            else:
                only.targets[one_way] = target
                one_way += 1
        both.offsets[vertex + 1] = two_way
        only.offsets[vertex + 1] = one_way


@kernel
def _merge(one: Adjacency, other: Adjacency, both: Mut[Adjacency]) -> None:
    count = 0
    for vertex in range(len(both.offsets) - 1):
        left, right = neighbours(one, vertex), neighbours(other, vertex)
        i = j = 0
        while i < len(left) or j < len(right):
            target = left[i] if j == len(right) or (i < len(left) and left[i] < right[j]) else right[j]
            i += i < len(left) and left[i] == target
            j += j < len(right) and right[j] == target
            both.targets[count] = target
            count += 1
        both.offsets[vertex + 1] = count


@kernel
def _renumber(rows: Adjacency, vertices: Int64s, number: Int32s, copy: Mut[Adjacency]) -> None:
    count = 0
    for i in range(len(vertices)):
        for target in neighbours(rows, vertices[i]):
            if number[target] >= 0:
                copy.targets[count] = number[target]
                count += 1
        copy.offsets[i + 1] = count


@kernel
def _transpose(rows: Adjacency, columns: Mut[Adjacency]) -> None:
    for target in rows.targets:
        columns.offsets[target] += 1
    for target in range(1, len(columns.offsets)):
        columns.offsets[target] += columns.offsets[target - 1]
    for row in range(len(rows.offsets) - 2, -1, -1):
        for target in neighbours(rows, row):
            columns.offsets[target] -= 1
            columns.targets[columns.offsets[target]] = row
