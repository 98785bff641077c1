"""What the solver is given: a graph in which to find a cheapest feedback vertex set."""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.arcs.tangled import Arcs
from actors._algorithms.fvs.graph.digraph import Digraph, split
from actors._graphs.adjacency import Sides, from_edges
from actors._graphs.parsed import check_size, no_vertices


class Problem(NamedTuple):
    graph: Digraph
    forced: np.ndarray  # a mask of the vertices that every set holds, such as those with a self-loop
    offset: int = 0  # what every set costs besides
    arcs: Arcs | None = None  # the arcs that the first vertices stand for, if they do
    preferred: np.ndarray = no_vertices()  # a set to start from, valid or not


def vertex_problem(sides: Sides, costs: np.ndarray) -> Problem:
    """`costs` are in whole units, and the vertices of infinite cost must have no cycle among them."""
    return Problem(*split(*sides, costs))


def forest_problem(sides: Sides, costs: np.ndarray) -> Problem:
    """For an undirected graph, whose edges `split` takes for two-way ones."""
    (edges, none, _, _, _), looped = split(*sides, costs)
    return Problem(Digraph(none, edges, edges, costs, undirected=True), looped)


def arc_problem(arcs: Arcs) -> Problem:
    graph = subdivided(arcs.vertex_count, arcs.tails, arcs.heads, arcs.costs)
    return Problem(graph, np.zeros(len(graph.costs), np.bool_), arcs.offset, arcs)


def subdivided(size: int, tails: np.ndarray, heads: np.ndarray, costs: np.ndarray) -> Digraph:
    """Make arc `i` the vertex `i`, between its two ends, which come after all arcs and are protected.

    This has the cycles of the line graph, but two edges for an arc, where the line graph has one for each
    pair of arcs that meet: a hundred million on some graphs of a million arcs.
    """
    count = len(costs)
    check_size("the graph, with a vertex for each edge", vertices=count + size, edges=2 * count)
    middles = np.arange(count, dtype=np.uint32)
    sources = np.concatenate([tails + np.uint32(count), middles])
    targets = np.concatenate([middles, heads + np.uint32(count)])
    return split(*from_edges(count + size, sources, targets), np.append(costs, np.full(size, np.inf)))[0]
