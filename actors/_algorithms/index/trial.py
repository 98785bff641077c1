"""Whether an index is worth keeping: the search and the labels are timed on a sample of pairs.

Looking up only gets slower as labels grow. So they are tried while they are built, and given up once they
lose.
"""

import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from actors._algorithms.index.building import GiveUp, Labeller, Team
from actors._errors import ChainError
from actors._graphs.distance_labels import Labels
from actors._graphs.graph import GraphData

# Finds a path for each pair in an array of ends, with the labels if any, and gives their lengths.
Answerer = Callable[[np.ndarray, Labels | None], np.ndarray]

_PAIRS = 4096
_SEARCH_SECONDS = 0.1  # for the part of the sample that is searched
_LEAST_RATIO = 2
_LEAST_SAVING = 1e-6  # seconds; reading a pair's names and writing its row take about as long
_RETRIAL = 1.25  # the labels are tried again when they have grown by this factor


class Winner(NamedTuple):
    labels: Labels
    search_seconds: float  # for a path
    lookup_seconds: float


def build_index(graph: GraphData, team: Team, budget: int, answer: Answerer) -> Winner | None:
    """Every lane calls this. The first holds the trials, and alone gets the index. May raise GiveUp."""
    labeller, trial, tried = Labeller(graph, team, budget), None, 0
    for _ in labeller.rounds():
        labels = labeller.labels
        if team.lane == 0 and len(labels.hubs) > _RETRIAL * tried:
            trial = trial or _Trial(graph.size, labels, answer)
            trial.time_lookups(labels)
            tried = len(labels.hubs)
    if trial is None:
        return None
    labels = labeller.labels
    trial.compare_lengths(labels)
    return Winner(labels, trial.search_seconds, trial.time_lookups(labels))


class _Trial:
    """The pairs lead from a vertex that reaches the first hub to one that it reaches, so each has a path."""

    def __init__(self, vertex_count: int, first_labels: Labels, answer: Answerer) -> None:
        labelled = np.diff(first_labels.offsets) > 0
        self._choices = np.flatnonzero(labelled[:vertex_count]), np.flatnonzero(labelled[-vertex_count:])
        self._answer, self._chance = answer, np.random.default_rng(0)
        for labels in (None, first_labels):  # Compiling is not to be timed.
            answer(self._ends(1), labels)
        seconds, ends, lengths = 0.0, [], []
        for count in 1 << np.arange(_PAIRS.bit_length()):
            if seconds < _SEARCH_SECONDS:
                ends.append(self._ends(count))
                began = time.thread_time()
                lengths.append(answer(ends[-1], None))
                seconds += time.thread_time() - began
        self._searched, self._lengths = np.concatenate(ends), np.concatenate(lengths)
        self.search_seconds = seconds / len(self._lengths)

    def _ends(self, count: int) -> np.ndarray:
        sides = [self._chance.choice(vertices, count) for vertices in self._choices]
        return np.column_stack(sides).ravel().astype(np.uint32)

    def time_lookups(self, labels: Labels) -> float:
        """Raises GiveUp if they lose twice running. Fresh pairs keep the processor's cache from helping."""
        count = max(len(self._lengths), 64)
        for _ in range(2):
            ends = self._ends(count)
            began = time.thread_time()
            self._answer(ends, labels)
            seconds = (time.thread_time() - began) / count
            if self.search_seconds >= max(_LEAST_RATIO * seconds, seconds + _LEAST_SAVING):
                return seconds
        raise GiveUp(
            f"it would gain too little: a search takes {self.search_seconds * 1e6:,.1f} µs on this graph, "
            f"and the index would take {seconds * 1e6:,.1f} µs or more"
        )

    def compare_lengths(self, labels: Labels) -> None:
        if not np.allclose(self._answer(self._searched, labels), self._lengths, rtol=1e-9, atol=0):
            raise ChainError("the index disagrees with the search, so it is withheld; please report this")
