import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import networkx as nx
import numpy as np
import pytest
from algorithms.index.indexed_graphs import (
    WEIGHTS,
    Team,
    listed,
    looked_up,
    lookup_of,
    numbered,
)

from actors._algorithms.index.hubs import building
from actors._algorithms.index.team import GiveUp, OverBudget
from actors._graphs.adjacency import frozen


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_a_line_gets_lists_of_logarithmic_size(kind):
    lists = listed(numbered(nx.path_graph(4096, kind))[1])
    assert len(lists.hubs) < 16 * 4096


@pytest.mark.parametrize("weights", ["none", "ties"])
@pytest.mark.parametrize("builders", [2, 5])
def test_the_lists_are_the_same_for_any_number_of_workers(weights, builders, monkeypatch):
    graph = numbered(nx.gnm_random_graph(400, 900, seed=1, directed=builders == 2), WEIGHTS[weights])[1]
    alone = listed(graph)
    monkeypatch.setattr(building, "QUOTA", 50)
    parts, barriers = [b""] * builders, {builders: threading.Barrier(builders)}
    with ThreadPoolExecutor(builders) as pool:
        for lists in pool.map(lambda builder: listed(graph, Team(builder, parts, barriers)), range(builders)):
            assert all(map(np.array_equal, lists, alone))


@pytest.mark.parametrize("copies", [1, 2])
def test_only_as_many_workers_finish_as_the_budget_holds(copies):
    graph = numbered(nx.gnm_random_graph(400, 900, seed=1))[1]
    alone, parts, barriers = listed(graph), [b""] * 4, {size: threading.Barrier(size) for size in range(1, 5)}
    budget = copies * (alone.size + building._WORKING_BYTES * graph.size)
    with ThreadPoolExecutor(4) as pool:
        builds = [pool.submit(listed, graph, Team(i, parts, barriers), budget) for i in range(4)]
    assert all(all(map(np.array_equal, build.result(), alone)) for build in builds[:copies])
    assert all(isinstance(build.exception(), GiveUp) for build in builds[copies:])


def test_lists_that_lead_astray_end_the_walk():
    graph = numbered(nx.cycle_graph(60))[1]
    lists, chance = listed(graph), np.random.default_rng(0)
    for column in ("nodes", "rises"):
        wrong = lists._replace(**{column: frozen(chance.permutation(getattr(lists, column)))})
        assert "searching" in looked_up(lookup_of(graph, wrong), list(product(range(60), repeat=2)))


def test_lists_that_will_not_fit_are_given_up_long_before_they_fill_the_budget(monkeypatch):
    monkeypatch.setattr(building, "_LEAST_FORESEEN", 0)
    graph = numbered(nx.grid_graph([14, 14, 14]))[1]
    size = listed(graph).size
    assert listed(graph, budget=size).size == size
    lister = building.Lister(graph, Team(), size // 2)
    with pytest.raises(OverBudget):
        list(lister.rounds())
    assert lister.lists.size < size // 3


@pytest.mark.parametrize("cells", [[], [0], [1, 9, 0], [2, 0, 1, 0, 2], [1, 0, 0, 0], [2, 0, 0]])
def test_trees_that_do_not_fit_the_graph_are_refused(cells):
    team = Team(parts=[b"", np.array(cells, np.uint32).tobytes()])
    with pytest.raises(ValueError):
        listed(numbered(nx.path_graph(2))[1], team)
