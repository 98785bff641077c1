"""Shrink a graph by rules that keep its optimum, and carry sets of what is left back to it."""

from dataclasses import dataclass, field

import numpy as np

from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.forests import bypassing as undirected
from actors._algorithms.fvs.graph.components import without_acyclic_edges
from actors._algorithms.fvs.graph.digraph import (
    Digraph,
    cost_of,
    edge_count,
    induced,
    protected,
    vertex_count,
    with_edges,
)
from actors._algorithms.fvs.reduce.bypassing import OPEN, TAKEN, bypass
from actors._algorithms.fvs.reduce.chords import without_chorded_edges
from actors._algorithms.fvs.reduce.confinement import take_unconfined
from actors._algorithms.fvs.reduce.funnels import Folds, fold_funnels
from actors._graphs.adjacency import edge_sources

_NO_EDGES = np.empty(0, np.uint32)


@dataclass
class Reduction:
    """What is left of a graph. The optimum of the whole is `offset` more than the optimum of `graph`."""

    graph: Digraph
    names: np.ndarray  # for each vertex that is left, its number in the whole
    forced: np.ndarray  # a mask of the whole
    heirs: np.ndarray  # for each vertex of the whole, the one that stands in for it; at first, itself
    offset: int = 0
    folds: list[Folds] = field(default_factory=list)

    @classmethod
    def of(cls, graph: Digraph) -> "Reduction":
        size = vertex_count(graph)
        return cls(graph, np.arange(size), np.zeros(size, np.bool_), np.arange(size, dtype=np.int32))

    def lift(self, taken: np.ndarray) -> np.ndarray:
        """Turn a mask that breaks the cycles of `graph` into one that breaks those of the whole."""
        whole = self.forced.copy()
        whole[self.names[taken]] = True
        for folds in reversed(self.folds):
            folds.unfold(whole)
        return whole

    def project(self, vertices: np.ndarray) -> np.ndarray:
        """Turn vertices of the whole into a mask of `graph`. A valid set stays valid under `simplify`."""
        while not np.array_equal(further := self.heirs[self.heirs], self.heirs):
            self.heirs = further
        whole = np.zeros(len(self.forced), np.bool_)
        whole[self.heirs[vertices]] = True
        return whole[self.names]

    def simplify(self, clock: Clock) -> None:
        """Apply the rules under which a minimal set lifts to a minimal set."""
        while clock.running:
            before = self._extent()
            self.bypass()
            if clock.running:
                self.take_beside_protected()
                self.drop_acyclic_edges()
            if self._extent() > 0.99 * before - 1:
                break

    def exhaust(self, clock: Clock) -> None:
        """Apply every rule until none helps. A lifted set is then valid, but may hold needless vertices."""
        for_edges = len(self.graph.forward.targets) > 0
        while clock.running and len(self.names):
            before = self._extent()
            self.take_unconfined(clock)
            self.simplify(clock)
            if clock.running:
                self.fold_funnels()
            if for_edges or self._extent() == before:
                edges = edge_count(self.graph)
                self.drop_chorded_edges(clock)
                for_edges = edge_count(self.graph) < 0.99 * edges
            if self._extent() == before:
                break

    def take(self, vertices: np.ndarray) -> None:
        self._settle(np.where(vertices, TAKEN, OPEN))

    def bypass(self) -> None:
        fate, heirs = self._all_open(), np.arange(len(self.names), dtype=np.int32)
        sources, targets = (undirected.bypass if self.graph.undirected else bypass)(self.graph, fate, heirs)
        self.heirs[self.names] = self.names[heirs]
        self._settle(fate, sources, targets)

    def take_beside_protected(self) -> None:
        """A two-way edge with one protected end leaves no choice."""
        if (barred := protected(self.graph)).any():
            beside = np.zeros(len(barred), np.bool_)
            beside[self.graph.mutual.targets[barred[edge_sources(self.graph.mutual)]]] = True
            self.take(beside)

    def drop_acyclic_edges(self) -> None:
        self.graph = without_acyclic_edges(self.graph)

    def drop_chorded_edges(self, clock: Clock) -> None:
        if not self.graph.undirected:
            self.graph = without_chorded_edges(self.graph, clock)

    def take_unconfined(self, clock: Clock) -> None:
        fate = self._all_open()
        take_unconfined(self.graph, fate, clock)
        self._settle(fate)

    def fold_funnels(self) -> None:
        fate = self._all_open()
        folds, sources, targets = fold_funnels(self.graph, fate, self.names)
        if len(folds.funnels):
            self.folds.append(folds)
            self.offset += cost_of(self.graph, np.searchsorted(self.names, folds.funnels))
        self._settle(fate, sources, targets)

    def _extent(self) -> int:
        return len(self.names) + edge_count(self.graph)

    def _all_open(self) -> np.ndarray:
        return np.full(len(self.names), OPEN, np.int8)

    def _settle(
        self, fate: np.ndarray, sources: np.ndarray = _NO_EDGES, targets: np.ndarray = _NO_EDGES
    ) -> None:
        """Remove the vertices that are no longer open, and add the new edges among the others."""
        left = fate == OPEN
        if left.all():
            return
        self.offset += cost_of(self.graph, fate == TAKEN)
        self.forced[self.names[fate == TAKEN]] = True
        self.names = self.names[left]
        self.graph = induced(self.graph, left)
        wanted = left[sources] & left[targets]
        if wanted.any():
            number = (np.cumsum(left) - 1).astype(np.uint32)
            self.graph = with_edges(self.graph, number[sources[wanted]], number[targets[wanted]])
