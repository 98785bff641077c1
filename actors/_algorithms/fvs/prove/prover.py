"""Raise the lower bound of a reduced graph, which is the sum of the bounds of its parts."""

import numpy as np

from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.exchange import Exchange
from actors._algorithms.fvs.forests.density import least_costs
from actors._algorithms.fvs.graph.components import batches, part_labels
from actors._algorithms.fvs.prove.packing import Packing, rounded_up
from actors._algorithms.fvs.prove.program import ALL_NODES
from actors._algorithms.fvs.prove.proof import Proof

_BATCH = 60  # tiny parts are proved together, up to this many vertices


class Prover:
    def __init__(self, exchange: Exchange, rng: np.random.Generator) -> None:
        self._exchange, self._rng = exchange, rng
        self._part = part_labels(exchange.graph)
        self._bounds = np.zeros(self._part.max(initial=-1) + 1, np.int64)
        if exchange.graph.undirected:
            self._bounds = rounded_up(least_costs(exchange.graph, self._part))
            exchange.prove(int(self._bounds.sum()))

    def share_within(self, largest: int) -> float:
        """The share of the vertices that lie in parts of up to `largest` vertices."""
        sizes = np.bincount(self._part)
        return float(sizes[sizes <= largest].sum() / max(1, len(self._part)))

    def relax(self, clock: Clock) -> None:
        """Bound all parts at once by the linear relaxation."""
        if not clock.running:
            return
        packing = Packing(self._exchange.graph, self._rng, clock)
        while clock.running and not packing.settled:
            packing.improve(clock)
            self._bounds = np.maximum(self._bounds, packing.bounds)
            self._exchange.prove(int(self._bounds.sum()))

    def close_parts(self, largest: float, clock: Clock, most_nodes: int = ALL_NODES) -> None:
        """Solve parts of up to `largest` vertices exactly, one after another, the smallest first."""
        if not clock.running:
            return
        taken = self._exchange.taken.copy()
        for vertices, graph in batches(self._exchange.graph, _BATCH, largest):
            parts, part_of = np.unique(self._part[vertices], return_inverse=True)
            proof = Proof(graph, taken[vertices], int(self._bounds[parts].sum()), self._rng)
            for _ in proof.steps(clock, most_nodes):
                taken[vertices] = proof.taken
                if len(parts) == 1:
                    self._bounds[parts] = proof.bound
                    self._exchange.prove(int(self._bounds.sum()))
                if self._exchange.due:
                    taken = self._report(taken)
                    proof.taken = taken[vertices]
            if proof.complete:
                self._bounds[parts] = np.bincount(part_of, np.where(proof.taken, graph.costs, 0))
            if not clock.running:
                break
        self._report(taken)

    def _report(self, taken: np.ndarray) -> np.ndarray:
        self._exchange.prove(int(self._bounds.sum()))
        self._exchange.merge(taken)
        return self._exchange.taken.copy()
