"""What holds for a hierarchy and for hub lists alike. SciPy gives the right lengths."""

import random
from itertools import pairwise, product

import networkx as nx
import numpy as np
import pytest
from algorithms.index.indexed_graphs import (
    WEIGHTS,
    Team,
    contracted,
    listed,
    looked_up,
    lookup_of,
    numbered,
    outcomes,
    started,
)
from scipy.sparse.csgraph import dijkstra

from actors._algorithms.choice import choose
from actors._algorithms.index.team import GiveUp
from actors._algorithms.paths import state
from actors._algorithms.paths.search import FULL
from support import random_graph


@pytest.fixture(params=[contracted, listed])
def built(request):
    return request.param


def assert_shortest(reference, path, source, length):
    if length == np.inf:
        assert path == "no_path"
        return
    assert (path[0], len(set(path))) == (source, len(path))
    assert abs(sum(reference[a][b]["weight"] for a, b in pairwise(path)) - length) <= 1e-14 * length


def assert_exact(reference, graph, index, sources):
    lookup, everyone, sources = lookup_of(graph, index), np.arange(graph.size), np.array(sources)
    expected = dijkstra(nx.to_scipy_sparse_array(reference, dtype=float))
    cells = expected[sources] if graph.weights else np.minimum(expected[sources], 2**32 - 1)
    np.testing.assert_allclose(lookup.table(graph, 0, sources, everyone, lambda: None), cells, rtol=1e-14)
    np.testing.assert_allclose(lookup.table(graph, 1, everyone, sources, lambda: None).T, cells, rtol=1e-14)
    pairs = list(product(sources, reference))
    lengths = lookup.lengths(np.array([*pairs, (0, graph.size)], np.uint32).ravel())
    np.testing.assert_allclose(lengths, [*expected[sources].ravel(), np.nan], rtol=1e-14)
    for (source, target), path in zip(pairs, looked_up(lookup, pairs), strict=True):
        assert_shortest(reference, path, source, expected[source, target])
        assert path == "no_path" or path[-1] == target

    nearest, targets = choose(graph, frozenset({"nearest"})).methods[0].nearest, sources[::-7]
    ways = [
        way
        for cells in nearest(graph, everyone.astype(np.uint32), targets, lambda: None)
        for way in outcomes(cells)
    ]
    for source, way in zip(everyone, ways, strict=True):
        assert_shortest(reference, way, source, expected[source, targets].min())
        assert way == "no_path" or way[-1] in targets


@pytest.mark.parametrize("weights", WEIGHTS)
def test_every_pair_gets_a_shortest_path_that_repeats_no_vertex(built, weights):
    for seed in range(30):
        reference, graph = numbered(random_graph(seed), WEIGHTS[weights], seed)
        assert_exact(reference, graph, built(graph), list(reference))


@pytest.mark.parametrize("weights", ["none", "whole", "zeros", "tenths"])
def test_graphs_that_take_many_rounds(built, weights):
    one_way = nx.grid_2d_graph(25, 25).to_directed()
    one_way.remove_edges_from(random.Random(0).sample(list(one_way.edges), 600))
    both_ways = nx.ladder_graph(160).to_directed()
    for shape in (
        one_way,
        both_ways,
        nx.grid_2d_graph(20, 30),
        nx.cycle_graph(500, nx.DiGraph),
        nx.star_graph(300),
    ):
        reference, graph = numbered(shape, WEIGHTS[weights])
        assert_exact(reference, graph, built(graph), [0, 151, 299])


def test_a_limit_on_the_depth_is_kept_and_leaves_pairs_without_a_path_to_the_search(built):
    graph = numbered(nx.path_graph(9, nx.DiGraph))[1]
    found = looked_up(lookup_of(graph, built(graph)), [(1, 4), (1, 5), (5, 1)], max_depth=3)
    assert found == [[1, 2, 3, 4], "too_deep", "searching"]


def test_a_path_without_room_is_reported_and_not_cut(built):
    graph = numbered(nx.path_graph(100))[1]
    cells = started(graph, [(0, 99)], room=100)
    assert lookup_of(graph, built(graph)).advance(cells, 0, 100, True) == FULL
    assert cells[state.SEARCHING_COUNT] == 1


def test_the_budget_holds_to_the_byte(built):
    graph = numbered(nx.grid_2d_graph(12, 12))[1]
    size = built(graph).size
    assert built(graph, budget=size).size == size
    for budget in (size - 1, 0):
        with pytest.raises(GiveUp, match="budget"):
            built(graph, budget=budget)


def test_progress_only_rises(built):
    team = Team()
    built(numbered(nx.grid_2d_graph(12, 12))[1], team)
    assert team.shown == sorted(team.shown) and team.shown[0] == 0 and 0.7 < team.shown[-1] < 1
