"""Which index a graph gets, and whether it is worth keeping.

A hierarchy is tried first, since it is soon built or soon given up. Hub lists are tried if there is none, or
if they may well be much faster. Each is timed against the search on a sample of pairs. Lists only get slower
as they grow, so they are timed while they are built, and given up once they lose.
"""

import copy
import time
from typing import NamedTuple

import numpy as np

from actors._algorithms.choice import choose
from actors._algorithms.index.hierarchy.climbing import new_climb
from actors._algorithms.index.hierarchy.contraction import Contractor
from actors._algorithms.index.hierarchy.sweeps import above
from actors._algorithms.index.hubs.building import Lister
from actors._algorithms.index.team import GiveUp, OverBudget, Team, shuffled
from actors._algorithms.paths.lengths import Measurer
from actors._algorithms.paths.method import Method, conclude_all
from actors._algorithms.paths.state import USED, steps_of
from actors._errors import ChainError
from actors._graphs.graph import GraphData, Index
from actors._graphs.hierarchy import Hierarchy
from actors._messages import Constraints

_PAIRS, _SECONDS = 4096, 0.05  # A sample ends at either.
_SAMPLES = 3  # of the search. The quickest counts, or one hiccup would give any graph an index.
_CELLS = 1 << 20  # A state takes more pairs while it is smaller than this, as in a batch.
_LEAST_RATIO = 2
_LEAST_SAVING = 1e-6  # seconds; reading a pair's names and writing its row take about as long
_RETRIAL = 1.25  # the lists are tried again when they have grown by this factor
# Hub lists spare the climb, but not the spelling out of the path, a step of which costs about so many arcs.
_ARCS_A_STEP, _COUNTED_PAIRS = 16, 32
_SETTLED = b"settled"


class Winner(NamedTuple):
    index: Index  # type: ignore[assignment]
    search_seconds: float  # for a path
    lookup_seconds: float


def build_index(graph: GraphData, team: Team, budget: int) -> Winner | None:
    """Every builder calls this. The first contracts, holds the trials, and alone gets the index or GiveUp."""
    if team.builder:
        try:
            return None if team.share(b"")[0] == _SETTLED else _by_hubs(graph, team, budget)
        except GiveUp:
            return None
    if not graph.size:
        raise GiveUp("the graph is empty")
    try:
        winner, settled = _by_contraction(graph, team, budget)
    except OverBudget:  # Hub lists would be larger still.
        raise
    except GiveUp:
        winner, settled = None, False
    team.share(_SETTLED if settled else b"")
    try:
        return winner if settled else _by_hubs(graph, team, budget)
    except GiveUp:
        if winner is None:
            raise
        return winner


def _by_contraction(graph: GraphData, team: Team, budget: int) -> tuple[Winner, bool]:
    """Also whether hub lists could gain too little on it. That is counted, so that it never varies."""
    hierarchy = Contractor(graph, team, budget).hierarchy()
    trial = _Trial(graph, hierarchy, hierarchy.vertices.item(-1))
    return trial.winner(hierarchy), trial.arcs_a_step(hierarchy) <= _ARCS_A_STEP


def _by_hubs(graph: GraphData, team: Team, budget: int) -> Winner | None:
    lister, trial, tried = Lister(graph, team, budget), None, 0
    for _ in lister.rounds():
        lists = lister.lists
        if team.builder == 0 and len(lists.hubs) > _RETRIAL * tried:
            trial = trial or _Trial(graph, lists, lists.vertices.item(0))
            trial.time_lookups(lists)
            tried = len(lists.hubs)
    return trial.winner(lister.lists) if trial else None


class _Trial:
    """The pairs lead from a vertex that reaches `top` to one that it reaches, so each has a path."""

    def __init__(self, graph: GraphData, index: Index, top: int) -> None:
        self._graph, self._chance = graph, np.random.default_rng(0)
        self._choices = [self._joined_to(top, side, self._lookup(index)) for side in (1, 0)]
        self._method = choose(graph).search(graph)
        self._cells = np.empty(self._method.capacity, np.uint32)
        self._measure = steps_of if graph.weights is None else Measurer(graph).lengths
        self._answer(self._ends(1), None)  # A first call is slow.
        samples = [self._sample(None) for _ in range(_SAMPLES)]
        self._search_seconds, self._searched = min(samples, key=lambda sample: sample[0])

    def winner(self, index: Index) -> Winner:
        """For an index that is whole. Raises GiveUp if it loses."""
        lookup = self._lookup(index)
        for ends, lengths in self._searched:
            if not np.allclose(self._answer(ends, lookup), lengths, rtol=1e-9, atol=0):
                raise ChainError("the index disagrees with the search, so it is withheld; please report this")
        return Winner(index, self._search_seconds, self.time_lookups(index))

    def time_lookups(self, index: Index) -> float:
        """Raises GiveUp if they lose twice running."""
        lookup = self._lookup(index)
        for _ in range(2):
            seconds = self._sample(lookup)[0]
            if self._search_seconds >= max(_LEAST_RATIO * seconds, seconds + _LEAST_SAVING):
                return seconds
        raise GiveUp(
            f"it would gain too little, since a search takes {self._search_seconds * 1e6:,.1f} µs here, "
            f"and a look-up would take {seconds * 1e6:,.1f} µs or more"
        )

    def arcs_a_step(self, hierarchy: Hierarchy) -> float:
        """The arcs that climbs read, for each step of the paths that they give."""
        lookup, climb = self._lookup(hierarchy), new_climb(self._graph.size)
        degrees = np.diff(hierarchy.up.offsets).reshape(-1, self._graph.size)
        arcs = steps = 0
        for lots in shuffled(2 * _COUNTED_PAIRS).reshape(-1, 2):
            ends = [
                some[len(some) * lot // (2 * _COUNTED_PAIRS)]
                for some, lot in zip(self._choices, lots, strict=True)
            ]
            self._answer(np.array(ends, np.uint32), lookup)
            steps += steps_of(self._cells).item() + 1
            for side, end in enumerate(ends):
                arcs += int(degrees[-side, above(hierarchy.up, climb, hierarchy.ranks[[end]], side)].sum())
        return arcs / steps

    def _lookup(self, index: Index) -> Method:
        indexed = copy.copy(self._graph)
        indexed.index = index
        return choose(indexed).methods[0](indexed)

    @staticmethod
    def _joined_to(top: int, side: int, lookup: Method) -> np.ndarray:
        graph = lookup.graph
        (row,) = lookup.table(graph, side, np.array([top]), np.arange(graph.size), lambda: None)
        return np.flatnonzero(row < (graph.size if graph.weights is None else np.inf))

    def _ends(self, count: int) -> np.ndarray:
        sides = [self._chance.choice(vertices, count) for vertices in self._choices]
        return np.column_stack(sides).ravel().astype(np.uint32)

    def _sample(self, lookup: Method | None) -> tuple[float, list[tuple[np.ndarray, np.ndarray]]]:
        """The seconds for a path, and the ends with their lengths. Pairs are fresh, so no cache helps."""
        seconds, pairs, count, answered = 0.0, 0, 1, []
        while seconds < _SECONDS and pairs < _PAIRS:
            ends, began = self._ends(count), time.thread_time()
            answered.append((ends, self._answer(ends, lookup)))
            seconds, pairs = seconds + time.thread_time() - began, pairs + count
            count *= 2 if self._cells[USED] < _CELLS and 4 * count < _PAIRS else 1
        return seconds / pairs, answered

    def _answer(self, ends: np.ndarray, lookup: Method | None) -> np.ndarray:
        """Find the paths as a batch does, and give their lengths."""
        cells = self._cells
        self._method.start(cells, ends, Constraints(), False)
        if conclude_all([lookup, self._method] if lookup else [self._method], cells):
            return self._measure(cells)
        return np.concatenate([self._answer(half, lookup) for half in np.split(ends, [len(ends) // 4 * 2])])
