"""Whether an index is worth keeping: the search and the labels are timed on a sample of pairs.

Looking up only gets slower as labels grow. So they are tried while they are built, and given up once they
lose.
"""

import time
from typing import NamedTuple

import numpy as np

from actors._algorithms.choice import choose
from actors._algorithms.index.building import GiveUp, Labeller, Team
from actors._algorithms.index.lookup import Lookup
from actors._algorithms.paths.lengths import Measurer
from actors._algorithms.paths.method import conclude_all
from actors._algorithms.paths.rows import steps_of
from actors._algorithms.paths.state import USED
from actors._errors import ChainError
from actors._graphs.distance_labels import Labels
from actors._graphs.graph import GraphData
from actors._messages import Constraints

_PAIRS, _SECONDS = 4096, 0.05  # A sample ends at either.
_CELLS = 1 << 20  # A state takes more pairs while it is smaller than this, as in a batch.
_LEAST_RATIO = 2
_LEAST_SAVING = 1e-6  # seconds; reading a pair's names and writing its row take about as long
_RETRIAL = 1.25  # the labels are tried again when they have grown by this factor


class Winner(NamedTuple):
    labels: Labels
    search_seconds: float  # for a path
    lookup_seconds: float


def build_index(graph: GraphData, team: Team, budget: int) -> Winner | None:
    """Every builder calls this. The first holds the trials, and alone gets the index. May raise GiveUp."""
    labeller, trial, tried = Labeller(graph, team, budget), None, 0
    for _ in labeller.rounds():
        labels = labeller.labels
        if team.builder == 0 and len(labels.hubs) > _RETRIAL * tried:
            trial = trial or _Trial(graph, labels)
            trial.time_lookups(labels)
            tried = len(labels.hubs)
    if trial is None:
        return None
    labels = labeller.labels
    trial.compare_lengths(labels)
    return Winner(labels, trial.search_seconds, trial.time_lookups(labels))


class _Trial:
    """The pairs lead from a vertex that reaches the first hub to one that it reaches, so each has a path."""

    def __init__(self, graph: GraphData, first_labels: Labels) -> None:
        labelled = np.diff(first_labels.offsets) > 0
        self._choices = np.flatnonzero(labelled[: graph.size]), np.flatnonzero(labelled[-graph.size :])
        self._graph, self._chance = graph, np.random.default_rng(0)
        self._method = choose(graph).search(graph)
        self._cells = np.empty(self._method.capacity, np.uint32)
        self._measure = steps_of if graph.weights is None else Measurer(graph).lengths
        self._answer(self._ends(1), None)  # A first call is slow.
        self.search_seconds, self._searched = self._sample(None)

    def _ends(self, count: int) -> np.ndarray:
        sides = [self._chance.choice(vertices, count) for vertices in self._choices]
        return np.column_stack(sides).ravel().astype(np.uint32)

    def time_lookups(self, labels: Labels) -> float:
        """Raises GiveUp if they lose twice running."""
        for _ in range(2):
            seconds = self._sample(Lookup(self._graph, labels))[0]
            if self.search_seconds >= max(_LEAST_RATIO * seconds, seconds + _LEAST_SAVING):
                return seconds
        raise GiveUp(
            f"it would gain too little, since a search takes {self.search_seconds * 1e6:,.1f} µs here, "
            f"and a look-up would take {seconds * 1e6:,.1f} µs or more"
        )

    def compare_lengths(self, labels: Labels) -> None:
        lookup = Lookup(self._graph, labels)
        for ends, lengths in self._searched:
            if not np.allclose(self._answer(ends, lookup), lengths, rtol=1e-9, atol=0):
                raise ChainError("the index disagrees with the search, so it is withheld; please report this")

    def _sample(self, lookup: Lookup | None) -> tuple[float, list[tuple[np.ndarray, np.ndarray]]]:
        """The seconds for a path, and the ends with their lengths. Pairs are fresh, so no cache helps."""
        seconds, pairs, count, answered = 0.0, 0, 1, []
        while seconds < _SECONDS and pairs < _PAIRS:
            ends, began = self._ends(count), time.thread_time()
            answered.append((ends, self._answer(ends, lookup)))
            seconds, pairs = seconds + time.thread_time() - began, pairs + count
            count *= 2 if self._cells[USED] < _CELLS and 4 * count < _PAIRS else 1
        return seconds / pairs, answered

    def _answer(self, ends: np.ndarray, lookup: Lookup | None) -> np.ndarray:
        """Find the paths as a batch does, and give their lengths."""
        cells = self._cells
        self._method.start(cells, ends, Constraints(), False)
        if conclude_all([lookup, self._method] if lookup else [self._method], cells):
            return self._measure(cells)
        return np.concatenate([self._answer(half, lookup) for half in np.split(ends, [len(ends) // 4 * 2])])
