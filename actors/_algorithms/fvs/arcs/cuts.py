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
from actors._algorithms.fvs.improve.pruning import pruned
from actors._algorithms.fvs.improve.sifting import descended
from actors._algorithms.fvs.problem import Problem, arc_problem
from actors._graphs.adjacency import from_edges
from actors._graphs.parsed import no_vertices


class Cut(NamedTuple):
    edges: np.ndarray  # a mask
    order: np.ndarray | None  # of a directed graph's vertices: all other edges point forward
    bound: int  # no set costs fewer units


class Cuts:
    def __init__(self, edges: Edges, protected: np.ndarray, drift: np.ndarray | None = None) -> None:
        """The `protected` edges are never cut and must form no cycle. `drift` is as for `in_units`."""
        self.edges = edges
        self._weights = np.where(edges.mask(protected), np.inf, edges.weights)
        self._preferred = edges.mask(no_vertices()) if drift is None else drift < 0
        self.costs = in_units(self._weights, edges.holds_cycle, drift)

    @cached_property
    def arcs(self) -> Arcs:
        arcs = tangled_arcs(self.edges.sides, self.costs.units)
        return arcs._replace(offset=arcs.offset + self.costs.base)

    def problem(self) -> Problem:
        preferred = self._preferred[self.arcs.edges] & np.isfinite(self.arcs.costs)
        return arc_problem(self.arcs)._replace(preferred=np.flatnonzero(preferred))

    def outside_forest(self) -> Cut:
        """For an undirected graph, the optimum."""
        cut = self.edges.outside_forest(np.lexsort((self._preferred, -self._weights)))
        return Cut(cut, None, int(self.costs.units_of(cut)))

    def greedy(self, clock: Clock) -> Cut | None:
        position = greedy_positions(incidence(self.arcs), clock)
        return None if position is None else self._by_order(position, self.arcs.least_cost())

    def from_solver(self, chosen: np.ndarray, bound: int, clock: Clock) -> Cut:
        """`chosen` are a minimal set of `arcs` that breaks all their cycles.

        The cut is minimal too, and no move of one vertex gives its order a cheaper one.
        """
        arcs = self.arcs
        position = self._position_without(chosen)
        while arcs.offset + arcs.costs[chosen].sum() > bound:
            moved = descended(incidence(arcs), position, clock)
            if moved is position:
                break
            position, cut = moved, arcs.cut_by(moved)
            graph = arc_problem(arcs).graph
            needed = pruned(graph, np.bincount(cut, minlength=len(graph.costs)) > 0, clock)
            if needed is None or needed.sum() == len(cut):
                break
            chosen = np.flatnonzero(needed)
            position = self._position_without(chosen)
        return self._by_order(position, bound)

    def _position_without(self, chosen: np.ndarray) -> np.ndarray:
        arcs = self.arcs
        left = from_edges(arcs.vertex_count, np.delete(arcs.tails, chosen), np.delete(arcs.heads, chosen))
        check.require_broken(check.surviving_cycle(left, no_vertices()))
        return np.argsort(check.peel(left, no_vertices())[0])

    def _by_order(self, position: np.ndarray, bound: int) -> Cut:
        order = self.arcs.whole_order(position)
        place = np.argsort(order)
        return Cut(place[self.edges.tails] >= place[self.edges.heads], order, bound)
