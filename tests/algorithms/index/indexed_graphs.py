"""Graphs, and both kinds of index, built without a chain."""

import random
import threading

import networkx as nx
import numpy as np

from actors._algorithms.choice import choose
from actors._algorithms.index.hierarchy.contraction import Contractor
from actors._algorithms.index.hubs.building import Lister
from actors._algorithms.paths import state
from actors._algorithms.paths.search import FULL
from actors._algorithms.paths.statuses import STATUS_NAMES
from actors._graphs.build import build
from actors._graphs.parsed import Parsed
from actors._text.packed import pack

WEIGHTS = {
    "none": None,
    "whole": range(1, 100),
    "ties": [1, 2],
    "zeros": [0, 0, 1, 2],
    "all zero": [0],
    "tenths": [0.1, 0.2, 0.3, 0.7],
    "absorbed": [1e-30, 1e-17, 1, 2**40],
}


class Team:
    """Builders are threads, which share a barrier for each size of the team."""

    def __init__(self, builder=0, parts=None, barriers=None):
        self.builder, self._parts, self._barriers = builder, parts or [b""], barriers
        self.builders, self.shown = len(self._parts), []

    def share(self, part):
        barrier = self._barriers[self.builders] if self._barriers else threading.Barrier(1)
        self._parts[self.builder] = part
        barrier.wait(60)
        parts = self._parts[: self.builders]
        barrier.wait(60)
        return parts

    def progress(self, label, done, total):
        self.shown.append(done / total)


def numbered(reference, weights=None, seed=0):
    """Both graphs, with the same numbers for their vertices."""
    reference, chance = nx.convert_node_labels_to_integers(reference), random.Random(seed)
    for *_, attributes in reference.edges(data=True):
        attributes["weight"] = chance.choice(weights or [1])
    sources, targets, values = np.array(list(reference.edges(data="weight"))).reshape(-1, 3).T.copy()
    parsed = Parsed(pack(map(str, reference)), sources.astype(np.uint32), targets.astype(np.uint32))
    parsed.directed, parsed.weights = reference.is_directed(), values.astype(float) if weights else None
    return reference, build(parsed)


def listed(graph, team=None, budget=1 << 30):
    lister = Lister(graph, team or Team(), budget)
    list(lister.rounds())
    return lister.lists


def contracted(graph, team=None, budget=1 << 30):
    return Contractor(graph, team or Team(), budget).hierarchy()


def lookup_of(graph, index):
    graph.index = index
    return choose(graph).methods[0](graph)


def started(graph, pairs, max_depth=state.UNLIMITED, room=1 << 20):
    cells, ends = np.zeros(room, np.uint32), np.array(pairs, np.uint32).ravel()
    state.start(graph.sides, cells, ends, ends[:0], max_depth, False)
    return cells


def outcomes(cells):
    """A path or a status for each query."""
    return [
        state.record_at(cells, path).tolist() if status == state.FOUND else STATUS_NAMES[status]
        for status, path in state.rows_of(cells)[:, [state.STATUS, state.PATH]].tolist()
    ]


def looked_up(lookup, pairs, max_depth=state.UNLIMITED):
    cells, query = started(lookup.graph, pairs, max_depth), 0
    while query < len(pairs):
        query = lookup.advance(cells, query, 100, True)
        assert query != FULL
    return outcomes(cells)
