"""The arcs that leave a choice, and the way from a set of them to an order of all vertices.

An order of the vertices cuts the arcs that point backward. It cuts every loop, and exactly one of two
opposite arcs. So the lower of their two costs is paid anyway, and only the dearer arc stays, at the
difference. Arcs between the strong components of what stays need never be cut.
Invariant: an order that cuts only a minimal set of the arcs that stay cuts no arc of the graph needlessly.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.graph.digraph import transposed, with_only
from actors._graphs.adjacency import Sides, edge_sources
from actors._graphs.components import strong_components


class Arcs(NamedTuple):
    """Vertices are renumbered, to leave out those without such arcs."""

    vertices: np.ndarray  # for each, its number in the graph
    edges: np.ndarray  # a mask of the graph's edges: those that are these arcs
    tails: np.ndarray
    heads: np.ndarray
    costs: np.ndarray
    offset: int  # what loops and opposite arcs cost in any order
    component: np.ndarray  # for each vertex of the graph; no arc that stays leads to a lower one

    @property
    def vertex_count(self) -> int:
        return len(self.vertices)

    def cut_by(self, position: np.ndarray) -> np.ndarray:
        """The arcs that point backward when each vertex has this position."""
        return np.flatnonzero(position[self.tails] >= position[self.heads])

    def least_cost(self) -> int:
        """A quick bound: each strong component loses at least its cheapest arc."""
        cheapest = np.full(len(self.component), np.inf)
        np.minimum.at(cheapest, self.component[self.vertices[self.tails]], self.costs)
        return self.offset + int(cheapest[cheapest < np.inf].sum())

    def whole_order(self, position: np.ndarray) -> np.ndarray:
        """All vertices of the graph, in an order that cuts no more of these arcs than `position` does."""
        within = np.zeros(len(self.component), np.int64)
        within[self.vertices] = position
        return np.lexsort((within, self.component))


def tangled_arcs(sides: Sides, costs: np.ndarray) -> Arcs:
    """`costs` are in whole units, one for each of `sides[0].targets`. Infinite ones must form no cycle."""
    forward, size = sides[0], len(sides[0].offsets) - 1
    tails, heads = edge_sources(forward), forward.targets
    paired, opposite = opposite_arcs(sides, tails)
    paid = np.minimum(costs[paired], costs[opposite])
    offset = int(paid[tails[paired] <= heads[paired]].sum())
    costs, stays = costs.copy(), np.ones(len(costs), np.bool_)
    costs[paired] -= paid
    stays[paired] = costs[paired] > 0
    rest = with_only(forward, stays)
    component = strong_components(rest, transposed(rest, size))
    stays &= component[tails] == component[heads]
    used = np.bincount(component)[component] > 1
    number = (np.cumsum(used) - 1).astype(np.uint32)
    return Arcs(
        np.flatnonzero(used),
        stays,
        number[tails[stays]],
        number[heads[stays]],
        costs[stays],
        offset,
        component,
    )


def opposite_arcs(sides: Sides, tails: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which of `sides[0].targets`, running from `tails`, have an opposite; and those. A loop is its own."""
    heads = sides[0].targets
    arcs = tails.astype(np.int64) << 32 | heads
    turned = edge_sources(sides[1]).astype(np.int64) << 32 | sides[1].targets
    paired = np.flatnonzero(turned[np.minimum(np.searchsorted(turned, arcs), len(arcs) - 1)] == arcs)
    return paired, paired[np.argsort(heads[paired], kind="stable")]
