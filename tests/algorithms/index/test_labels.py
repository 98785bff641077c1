import random
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise, product

import networkx as nx
import numpy as np
import pytest

from actors._algorithms.index import building, lookup, tables
from actors._algorithms.index.building import GiveUp, Labeller
from actors._algorithms.paths import state
from actors._algorithms.paths.search import FULL
from actors._algorithms.paths.statuses import STATUS_NAMES
from actors._graphs.adjacency import frozen
from actors._graphs.build import build
from actors._graphs.parsed import Parsed
from actors._text.packed import pack
from support import random_graph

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
    """Builders are threads."""

    def __init__(self, builder=0, parts=None, barrier=None):
        self.builder, self._parts, self._barrier = builder, parts or [b""], barrier or threading.Barrier(1)
        self.builders, self.shown = len(self._parts), []

    def share(self, part):
        self._parts[self.builder] = part
        self._barrier.wait(60)
        parts = list(self._parts)
        self._barrier.wait(60)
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


def labelled(graph, team=None, budget=1 << 30):
    labeller = Labeller(graph, team or Team(), budget)
    list(labeller.rounds())
    return labeller.labels


def started(graph, pairs, max_depth=state.UNLIMITED, room=1 << 20):
    cells, ends = np.zeros(room, np.uint32), np.array(pairs, np.uint32).ravel()
    state.start(graph.sides, cells, ends, ends[:0], max_depth, False)
    return cells


def looked_up(graph, labels, pairs, max_depth=state.UNLIMITED):
    """A path or a status for each pair."""
    cells, query = started(graph, pairs, max_depth), 0
    places = np.random.default_rng(0).integers(4, size=graph.size, dtype=np.uint32)
    while query < len(pairs):
        query = lookup.advance(labels, cells, places, query, 100)
        assert query != FULL
    rows = cells[state.HEAD :][: len(pairs) * state.ROW].reshape(-1, state.ROW)
    return [
        state.record_at(cells, path).tolist() if status == state.FOUND else STATUS_NAMES[status]
        for status, path in rows[:, [state.STATUS, state.PATH]].tolist()
    ]


def assert_exact(reference, graph, sources):
    labels = labelled(graph)
    graph.labels, everyone = labels, np.arange(graph.size)
    table = tables.table(graph, 0, np.array(sources), everyone, lambda: None)
    assert np.array_equal(table, tables.table(graph, 1, everyone, np.array(sources), lambda: None).T)
    for source, row in zip(sources, table, strict=True):
        lengths = nx.single_source_dijkstra_path_length(reference, source)
        expected = np.array(
            [lengths.get(target, np.inf if graph.weights else 2**32 - 1) for target in reference]
        )
        np.testing.assert_allclose(row, expected, rtol=1e-14)
        for target, path in enumerate(looked_up(graph, labels, list(product([source], reference)))):
            if target not in lengths:
                assert path == "no_path"
                continue
            assert (path[0], path[-1], len(set(path))) == (source, target, len(path))
            length = sum(reference[a][b]["weight"] for a, b in pairwise(path))
            assert abs(length - lengths[target]) <= 1e-14 * length


@pytest.mark.parametrize("weights", WEIGHTS)
def test_every_pair_gets_a_shortest_path_that_repeats_no_vertex(weights):
    for seed in range(40):
        reference, graph = numbered(random_graph(seed), WEIGHTS[weights], seed)
        assert_exact(reference, graph, list(reference))


@pytest.mark.parametrize("weights", ["none", "whole", "zeros", "tenths"])
def test_graphs_that_take_many_rounds(weights):
    one_way = nx.grid_2d_graph(25, 25).to_directed()
    one_way.remove_edges_from(random.Random(0).sample(list(one_way.edges), 600))
    for shape in (one_way, nx.grid_2d_graph(20, 30), nx.cycle_graph(500, nx.DiGraph), nx.star_graph(300)):
        reference, graph = numbered(shape, WEIGHTS[weights])
        assert_exact(reference, graph, [0, 151, 299])


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_a_line_gets_labels_of_logarithmic_size(kind):
    labels = labelled(numbered(nx.path_graph(4096, kind))[1])
    assert len(labels.hubs) < 16 * 4096


@pytest.mark.parametrize("weights", ["none", "ties"])
@pytest.mark.parametrize("builders", [2, 5])
def test_the_labels_are_the_same_for_any_number_of_workers(weights, builders, monkeypatch):
    graph = numbered(nx.gnm_random_graph(400, 900, seed=1, directed=builders == 2), WEIGHTS[weights])[1]
    alone = labelled(graph)
    monkeypatch.setattr(building, "_QUOTA", 50)
    parts, barrier = [b""] * builders, threading.Barrier(builders)
    with ThreadPoolExecutor(builders) as pool:
        for labels in pool.map(
            lambda builder: labelled(graph, Team(builder, parts, barrier)), range(builders)
        ):
            assert all(map(np.array_equal, labels, alone))


def test_a_limit_on_the_depth_is_kept_and_leaves_pairs_without_a_path_to_the_search():
    graph = numbered(nx.path_graph(9, nx.DiGraph))[1]
    found = looked_up(graph, labelled(graph), [(1, 4), (1, 5), (5, 1)], max_depth=3)
    assert found == [[1, 2, 3, 4], "too_deep", "searching"]


def test_a_path_without_room_is_reported_and_not_cut():
    graph = numbered(nx.path_graph(100))[1]
    cells = started(graph, [(0, 99)], room=100)
    assert lookup.advance(labelled(graph), cells, np.zeros(100, np.uint32), 0, 100) == FULL
    assert cells[state.SEARCHING_COUNT] == 1


def test_labels_that_lead_astray_end_the_walk():
    graph = numbered(nx.cycle_graph(60))[1]
    labels, chance = labelled(graph), np.random.default_rng(0)
    for column in ("nodes", "rises"):
        wrong = labels._replace(**{column: frozen(chance.permutation(getattr(labels, column)))})
        assert "searching" in looked_up(graph, wrong, list(product(range(60), repeat=2)))


def test_the_budget_holds_to_the_byte():
    graph = numbered(nx.grid_2d_graph(12, 12))[1]
    size = labelled(graph).size
    assert labelled(graph, budget=size).size == size
    for budget in (size - 1, 0):
        with pytest.raises(GiveUp, match="budget"):
            labelled(graph, budget=budget)


def test_progress_only_rises():
    team = Team()
    labelled(numbered(nx.grid_2d_graph(12, 12))[1], team)
    assert team.shown == sorted(team.shown) and team.shown[0] == 0 and 0.9 < team.shown[-1] < 1


@pytest.mark.parametrize("cells", [[], [0], [1, 9, 0], [2, 0, 1, 0, 2], [1, 0, 0, 0], [2, 0, 0]])
def test_trees_that_do_not_fit_the_graph_are_refused(cells):
    team = Team(parts=[b"", np.array(cells, np.uint32).tobytes()])
    with pytest.raises(ValueError):
        labelled(numbered(nx.path_graph(2))[1], team)
