"""However a search is chosen and run, its paths pass a verifier that shares nothing with it."""

import random

import networkx as nx
import pytest
from path_verifier import PathVerifier

import actors
from actors._algorithms.choice import NeedsStages, choose
from actors._algorithms.index.hubs.lookup import HubLookup
from actors._algorithms.paths.searches import BreadthFirst, Dijkstra
from actors._graphs.hubs import HubLists
from actors._messages import Constraints
from support import diamonds, graph_of, random_graph

SQUARE = [("a", "b"), ("b", "c"), ("c", "d"), ("a", "d")]


@pytest.mark.parametrize(
    ("path", "limits"),
    [
        (None, {}),
        (["a", "b", "c", "d"], {}),
        (["a", "b"], {}),
        (["a", "c", "d"], {"avoid_edges": [("a", "d")]}),
        (["a", "d"], {"avoid_edges": [("a", "d")]}),
        (["a", "d"], {"avoid": ["a"]}),
    ],
)
def test_the_verifier_refuses_a_wrong_answer(path, limits):
    PathVerifier(SQUARE).check("a", "d", ["a", "d"])
    with pytest.raises(AssertionError):
        PathVerifier(SQUARE, **limits).check("a", "d", path)


@pytest.mark.parametrize("seed", range(24))
def test_calls_and_batches_give_the_same_verified_paths_under_any_constraints(seed):
    chance, reference, weighted = random.Random(seed), random_graph(seed), seed % 3 == 0
    edges = [(*edge, chance.choice([0, 0.1, 0.2, 1, 7]) if weighted else 1) for edge in reference.edges]
    reference.add_weighted_edges_from(edges)
    graph, names = actors.load(reference, weight=weighted), list(reference)
    avoid = chance.sample(names, seed % 2)
    obstacles = {"avoid": avoid, "avoid_edges": chance.sample(list(reference.edges), seed % 4 // 2)}
    depth = None if weighted else chance.choice([None, 2, 3])
    limits = {key: value for key, value in (obstacles | {"max_depth": depth}).items() if value}
    verifier = PathVerifier(edges, reference.is_directed(), **obstacles)
    pairs = [chance.choices([name for name in names if name not in avoid], k=2) for _ in range(20)]
    for pair, row in zip(pairs, actors.batch(graph, pairs, **limits), strict=True):
        verifier.check(*pair, row["path"], depth)
        assert actors.has_path(graph, *pair, **limits) == bool(row["path"])
        assert not row["path"] or actors.shortest_path(graph, *pair, **limits) == row["path"]


@pytest.mark.parametrize("seed", range(20))
def test_direct_calls_count_and_list_the_paths_that_networkx_does(seed):
    reference = random_graph(seed, most=25)
    graph = actors.load(reference)
    for source in reference:
        reached = nx.descendants(reference, source) | {source}
        for target in reference:
            expected = sorted(nx.all_shortest_paths(reference, source, target)) if target in reached else []
            assert actors.count_shortest_paths(graph, source, target) == len(expected)
            assert not expected or sorted(actors.all_shortest_paths(graph, source, target)) == expected


@pytest.mark.parametrize("count", [61, 62, 63, 64, 200])
def test_a_count_is_exact_on_either_side_of_a_machine_word(count):
    assert actors.count_shortest_paths(diamonds(count), "v0", f"v{count}") == 2**count


def test_an_index_is_passed_over_for_what_it_does_not_claim():
    graph = graph_of(SQUARE)
    graph.index = HubLists(*[None] * 6)
    assert choose(graph, frozenset({"max_depth"})).methods == [HubLookup, BreadthFirst]
    for need in "avoided", "closed", "levels", "every", "traced", "one_ended":
        assert choose(graph, frozenset({need})).methods == [BreadthFirst]


@pytest.mark.parametrize("need", ["avoid", "an option to come"])
def test_a_need_that_no_method_claims_is_refused(need):
    with pytest.raises(actors.InputError, match=need):
        choose(graph_of(SQUARE), frozenset({need}))
    with pytest.raises(NeedsStages):
        choose(graph_of(SQUARE), frozenset({need}), direct=True)


def test_every_constraint_is_resolved_or_claimed_by_a_search():
    assert set(Constraints._fields) - BreadthFirst.can - Dijkstra.can == {"avoid", "avoid_edges"}
