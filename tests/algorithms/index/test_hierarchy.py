from itertools import product

import networkx as nx
import numpy as np
import pytest
from algorithms.index.indexed_graphs import (
    WEIGHTS,
    Team,
    contracted,
    looked_up,
    lookup_of,
    numbered,
    outcomes,
)

from actors._algorithms.index import trial
from actors._algorithms.index.hierarchy import contraction
from actors._algorithms.index.team import GiveUp
from actors._graphs.adjacency import frozen
from actors._graphs.hierarchy import Hierarchy
from actors._graphs.hubs import HubLists


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_the_hierarchy_is_the_same_for_any_number_of_threads(kind, monkeypatch):
    graph = numbered(kind(nx.grid_2d_graph(20, 20)), WEIGHTS["zeros"])[1]
    alone = contracted(graph)
    monkeypatch.setenv("ACTORS_CORES", "3")
    monkeypatch.setattr(contraction, "QUOTA", 50)
    monkeypatch.setattr(contraction, "_LEAST_PIECE", 5)
    np.testing.assert_equal(contracted(graph, Team(parts=[b""] * 3)), alone)


def test_witness_searches_that_end_too_soon_cost_only_shortcuts(monkeypatch):
    reference, graph = numbered(nx.grid_2d_graph(10, 10).to_directed(), WEIGHTS["whole"])
    lean = contracted(graph)
    monkeypatch.setattr(contraction, "_REACH", 3)
    lookup = lookup_of(graph, contracted(graph))
    paths = looked_up(lookup, list(product([0], reference)))
    lengths = {path[-1]: nx.path_weight(reference, path, "weight") for path in paths}
    assert graph.index.size > lean.size and lengths == nx.single_source_dijkstra_path_length(reference, 0)


def test_roads_that_are_listed_both_ways_are_kept_once():
    grid = nx.grid_2d_graph(10, 10)
    np.testing.assert_equal(contracted(numbered(grid.to_directed())[1]), contracted(numbered(grid)[1]))


@pytest.mark.parametrize("shape", [nx.barabasi_albert_graph(5000, 3, 0), nx.grid_graph([18, 18, 18])])
def test_a_graph_that_contracts_badly_is_given_up_early(shape):
    team = Team()
    with pytest.raises(GiveUp, match="too dense"):
        contracted(numbered(shape)[1], team)
    assert max(team.shown, default=0) < 0.5


def test_shortcuts_that_stand_for_themselves_leave_the_question_to_the_search():
    graph = numbered(nx.path_graph(60))[1]
    hierarchy = contracted(graph)
    lookup = lookup_of(graph, hierarchy._replace(shortcuts=frozen(np.full_like(hierarchy.shortcuts, 2))))
    assert looked_up(lookup, [(0, 59)]) == ["searching"]
    sources = np.array([59, 0], np.uint32)
    states = lookup.nearest(graph, sources, sources[:1], lambda: None)
    assert [way for cells in states for way in outcomes(cells)] == [[59], list(range(60))]


def test_hub_lists_replace_a_slow_hierarchy_only_if_they_fit(monkeypatch):
    monkeypatch.setattr(trial, "_LEAST_RATIO", 0)
    monkeypatch.setattr(trial, "_LEAST_SAVING", -1)
    road = numbered(nx.grid_2d_graph(3, 500), WEIGHTS["whole"])[1]
    town = numbered(nx.grid_graph([7, 7, 7]), WEIGHTS["whole"])[1]
    assert isinstance(trial.build_index(road, Team(), 1 << 30).index, Hierarchy)
    assert isinstance(lists := trial.build_index(town, Team(), 1 << 30).index, HubLists)
    assert isinstance(trial.build_index(town, Team(), lists.size - 1).index, Hierarchy)
