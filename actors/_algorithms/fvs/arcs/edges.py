"""A graph's edges as a list, and what is left of the graph when some of them are cut."""

import numpy as np

from actors._algorithms.fvs import check
from actors._algorithms.fvs.arcs.forest import outside_forest
from actors._algorithms.fvs.arcs.tangled import opposite_arcs
from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.tangles import tangles
from actors._graphs.adjacency import edge_sources, from_edges
from actors._graphs.graph import GraphData
from actors._graphs.parsed import no_vertices
from actors._graphs.weights import from_weighted_edges

ABSENT = -1


class Edges:
    """In the order of the graph's rows. An undirected edge comes once, from its lower end."""

    def __init__(self, graph: GraphData) -> None:
        self.sides, self.size, self.directed = graph.adjacency(), graph.size, graph.directed
        self.names = graph.names
        check.require_mirrored(self.sides)
        tails, heads = edge_sources(self.sides[0]), self.sides[0].targets
        listed = slice(None) if graph.directed else tails <= heads
        self.tails, self.heads = tails[listed], heads[listed]
        self.weights = graph.weights[0][listed] if graph.weights else np.ones(len(self.tails))

    def find(self, ends: np.ndarray) -> np.ndarray:
        """The number of the edge between each two `ends` in turn, or `ABSENT`."""
        pairs = ends.astype(np.int64).reshape(-1, 2)
        if not len(pairs):
            return np.empty(0, np.int64)
        tails, heads = (pairs if self.directed else np.sort(pairs)).T
        keys, wanted = self.tails.astype(np.int64) << 32 | self.heads, tails << 32 | heads
        found = np.searchsorted(keys, wanted)
        return np.where(np.append(keys, ABSENT)[found] == wanted, found, ABSENT)

    def mask(self, numbers: np.ndarray) -> np.ndarray:
        chosen = np.zeros(len(self.tails), np.bool_)
        chosen[numbers] = True
        return chosen

    def named(self, mask: np.ndarray) -> list[list[str]]:
        ends = self.names.of(self.tails[mask]), self.names.of(self.heads[mask])
        return list(map(list, zip(*ends, strict=True)))

    def only(self, mask: np.ndarray, weights: np.ndarray) -> "Edges":
        """Some of them, in the same order. `weights` has a new one for each of all."""
        ends = self.tails[mask], self.heads[mask]
        sides, both = from_weighted_edges(self.size, *ends, weights[mask], "sum", self.directed)
        return Edges(GraphData(self.names, sides, "links", self.directed, no_vertices(), both))

    def outside_forest(self, turns: np.ndarray) -> np.ndarray:
        return outside_forest(self.size, self.tails, self.heads, turns)

    def holds_cycle(self, wanted: np.ndarray) -> bool:
        if not self.directed:
            return bool(self.outside_forest(np.flatnonzero(wanted)).any())
        return bool(
            check.peel(from_edges(self.size, self.tails[wanted], self.heads[wanted]), no_vertices())[1].any()
        )

    def cycle_among(self, wanted: np.ndarray, clock: Clock) -> list[int]:
        """A short cycle of only the edges in this mask; empty if there is none."""
        tails, heads = self.tails[wanted], self.heads[wanted]
        if not self.directed:
            tails, heads = np.concatenate([tails, heads]), np.concatenate([heads, tails])
        sides = from_edges(self.size, tails, heads)
        if self.directed and not check.peel(sides, no_vertices())[1].any():
            return []
        return min(
            (tangle.cycle.tolist() for tangle in tangles(sides, self.directed, clock)), key=len, default=[]
        )

    def needless(self, cut: np.ndarray, clock: Clock) -> np.ndarray:
        """Of a mask of edges that breaks every cycle, as many as can be put back, all at once."""
        from actors._algorithms.fvs.improve.pruning import pruned
        from actors._algorithms.fvs.problem import subdivided

        if not self.directed:
            return cut & ~self.outside_forest(np.argsort(cut, kind="stable"))
        paired, opposite = opposite_arcs(self.sides, self.tails)
        needed = cut & self.mask(paired[~cut[opposite] | (opposite == paired)])
        doubtful = cut & ~needed
        if doubtful.any():
            graph = subdivided(self.size, self.tails[~needed], self.heads[~needed], self.weights[~needed])
            taken = pruned(graph, np.append(cut[~needed], np.zeros(self.size, np.bool_)), clock)
            doubtful[~needed] &= False if taken is None else ~taken[: -self.size]
        return doubtful
