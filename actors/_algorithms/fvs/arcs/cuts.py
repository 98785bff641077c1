"""The ways to a set of a graph's edges that breaks every cycle."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs import check
from actors._algorithms.fvs.arcs.edges import Edges
from actors._algorithms.fvs.arcs.greedy import greedy_positions
from actors._algorithms.fvs.arcs.incidence import incidence
from actors._algorithms.fvs.arcs.tangled import Arcs, tangled_arcs
from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.costs import in_units
from actors._graphs.adjacency import from_edges
from actors._graphs.parsed import no_vertices


class Cut(NamedTuple):
    edges: np.ndarray  # a mask
    order: np.ndarray | None  # of a directed graph's vertices: all other edges point forward
    bound: int  # no set costs fewer units


class Cuts:
    def __init__(self, edges: Edges, protected: np.ndarray) -> None:
        """The `protected` edges, which are never cut, must form no cycle."""
        self.edges = edges
        self._weights = np.where(edges.mask(protected), np.inf, edges.weights)
        self.costs = in_units(self._weights)

    @cached_property
    def arcs(self) -> Arcs:
        return tangled_arcs(self.edges.sides, self.costs.units)

    def outside_forest(self) -> Cut:
        """For an undirected graph, the optimum."""
        cut = self.edges.outside_forest(self._weights)
        return Cut(cut, None, int(self.costs.units[cut].sum()))

    def greedy(self, clock: Clock) -> Cut | None:
        position = greedy_positions(incidence(self.arcs), clock)
        return None if position is None else self._by_order(position, self.arcs.least_cost())

    def from_solver(self, chosen: np.ndarray, bound: int) -> Cut:
        """`chosen` are some of `arcs`, which break all their cycles."""
        arcs = self.arcs
        left = from_edges(arcs.vertex_count, np.delete(arcs.tails, chosen), np.delete(arcs.heads, chosen))
        check.require_broken(check.surviving_cycle(left, no_vertices()))
        return self._by_order(np.argsort(check.peel(left, no_vertices())[0]), bound)

    def _by_order(self, position: np.ndarray, bound: int) -> Cut:
        order = self.arcs.whole_order(position)
        place = np.argsort(order)
        return Cut(place[self.edges.tails] >= place[self.edges.heads], order, bound)
