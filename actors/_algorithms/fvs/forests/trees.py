"""Trees of an undirected graph: those of a depth-first search, and a forest that grows by vertices."""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.graph.digraph import Digraph, degrees, protected, signed, with_only
from actors._graphs.adjacency import Adjacency, edge_sources, neighbours
from actors._graphs.components import finish_order
from actors._jit import Bools, Int64s, Mut, inline, kernel

NO_PARENT = -1


class _Growth(NamedTuple):
    inside: Mut[Bools]
    leader: Mut[Int64s]  # leads, step by step, to the vertex that names its tree
    touched_by: Mut[Int64s]  # for a tree, the last vertex that was found to have an edge to it


def depth_first(rows: Adjacency) -> tuple[np.ndarray, np.ndarray]:
    """Each vertex's parent in a depth-first search, and a mask of the edges that lead to an ancestor."""
    order, tails, heads = finish_order(rows), edge_sources(rows), rows.targets
    finish, nearest = np.empty(len(order), np.int64), np.full(len(order), len(order))
    finish[order] = np.arange(len(order))
    upward = finish[tails] < finish[heads]
    np.minimum.at(nearest, tails[upward], finish[heads[upward]])
    return np.append(order, NO_PARENT).astype(np.int32)[nearest], upward


def one_way_streets(rows: Adjacency) -> Adjacency:
    """One direction for each edge, such that only bridges join strong components (Robbins): down the trees
    of a depth-first search, and else up."""
    tails, heads, (parent, upward) = edge_sources(rows), rows.targets, depth_first(rows)
    return with_only(rows, (parent[heads] == tails) | (upward & (parent[tails] != heads)))


def outside_maximal_forest(graph: Digraph, taken: np.ndarray) -> np.ndarray:
    """A minimal valid set. The vertices outside the mask `taken` get their turn first, so if that is valid,
    the set lies within it."""
    edges = degrees(graph.forward) + 4 * degrees(graph.mutual)
    turns = np.lexsort((edges / np.maximum(graph.costs, 0.5), taken, ~protected(graph)))
    growth = _Growth(np.zeros(len(taken), np.bool_), np.arange(len(taken)), np.full(len(taken), -1))
    _grow(graph, turns, growth)
    return ~growth.inside


@inline
def _tree(growth: _Growth, vertex: int) -> int:
    leader = growth.leader
    while leader[vertex] != vertex:
        leader[vertex] = leader[leader[vertex]]
        vertex = leader[vertex]
    return vertex


@inline
def _closes_cycle(graph: Digraph, growth: _Growth, vertex: int) -> bool:
    for other in neighbours(graph.mutual, vertex):
        if growth.inside[other]:
            return True
    for other in neighbours(graph.forward, vertex):
        if growth.inside[other]:
            tree = _tree(growth, signed(other))
            if growth.touched_by[tree] == vertex:
                return True
            growth.touched_by[tree] = vertex
    return False


@kernel
def _grow(graph: Digraph, turns: Int64s, growth: _Growth) -> None:
    for vertex in turns:
        if not _closes_cycle(graph, growth, vertex):
            for other in neighbours(graph.forward, vertex):
                if growth.inside[other]:
                    growth.leader[_tree(growth, signed(other))] = vertex
            growth.inside[vertex] = True
