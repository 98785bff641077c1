"""Arc sets, tangles and the gate, against brute force and NetworkX."""

import math
from functools import cache
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from algorithms.fvs.small_graphs import FOREVER, adjacencies, random_graph

from actors._algorithms.fvs import tangles as tangles_module
from actors._algorithms.fvs.arcs.greedy import greedy_positions
from actors._algorithms.fvs.arcs.incidence import incidence
from actors._algorithms.fvs.arcs.tangled import tangled_arcs
from actors._algorithms.fvs.arcs.triangles import triangle_bound
from actors._algorithms.fvs.improve.rounding import Rounder
from actors._algorithms.fvs.improve.sifting import Sifter
from actors._algorithms.fvs.problem import arc_problem
from actors._algorithms.fvs.tangles import tangles
from actors._graphs.build import build
from actors._questions.fas import FasRequest
from actors._questions.verify import VerifyEdgesRequest
from actors._readers.objects.recognise import from_object
from actors._text.options import ReadOptions
from actors._text.packed import pack
from simulation import Simulation


def weighted(seed, sizes=(3, 9)):
    """A graph with weights of some kind, and some edges to keep that form no cycle."""
    graph, rng = nx.relabel_nodes(random_graph(seed, sizes, loops=True), str), np.random.default_rng(seed)
    choices = [[1], [1, 2, 3], [0, 1, 50], [0.1, 0.2, 0.3], rng.random(9).tolist()][seed % 5]
    kept = []
    for edge in graph.edges:
        graph.edges[edge]["weight"] = choices[rng.integers(len(choices))]
        if rng.random() < seed % 3 / 6 and nx.is_directed_acyclic_graph(nx.DiGraph([*kept, edge])):
            kept.append(edge)
    return graph, kept


def ask(graph, request):
    data = build(from_object(graph, ReadOptions(weight=nx.is_weighted(graph))))
    return Simulation(data, 1).ask(request).as_json()


def arc_set(graph, method, kept=(), seconds=60.0):
    return ask(graph, FasRequest(method, seconds, 0, pack(end for edge in kept for end in edge)))


def cheapest_order(graph, kept):
    """Put each vertex last in turn, and pay for its edges to the others."""
    cost = {(u, v): math.inf if (u, v) in kept else weight for u, v, weight in graph.edges(data="weight")}

    @cache
    def least(vertices):
        return min(
            (least(vertices - {v}) + sum(cost[v, u] for u in graph[v] if u in vertices) for v in vertices),
            default=0,
        )

    return least(frozenset(graph))


def without(graph, edges):
    left = graph.copy()
    left.remove_edges_from(edges)
    return left


def check(graph, kept, answer, minimal):
    cut, place = set(map(tuple, answer["edges"])), {name: i for i, name in enumerate(answer["order"])}
    assert sorted(answer["order"]) == sorted(graph) and not cut & set(kept) and answer["size"] == len(cut)
    assert cut == {(u, v) for u, v in graph.edges if place[u] >= place[v]}
    assert answer["cost"] == pytest.approx(sum(graph.edges[edge]["weight"] for edge in cut))
    left = without(graph, cut)
    assert not minimal or all(nx.has_path(left, head, tail) for tail, head in cut)


@pytest.mark.parametrize("method", ["best", "exact", "greedy"])
def test_small_graphs_get_the_cheapest_order_or_a_true_bound(method):
    for seed in range(250):
        graph, kept = weighted(seed + 1000 * len(method))
        answer, least = arc_set(graph, method, kept), cheapest_order(graph, kept)
        check(graph, kept, answer, minimal=method != "greedy")
        assert answer["lower_bound"] - 1e-9 <= least <= answer["cost"] + 1e-9, seed
        assert answer["optimal"] or method == "greedy", seed


@pytest.mark.parametrize("seconds", [0.0, 0.4])
@pytest.mark.parametrize("seed", [1, 2, 4, 5])
def test_any_time_limit_gives_a_minimal_set(seed, seconds):
    graph = nx.relabel_nodes(nx.gnm_random_graph(120, 900, seed, directed=True), str)
    nx.set_edge_attributes(
        graph, {edge: i % (1 + seed) + seed % 2 for i, edge in enumerate(graph.edges)}, "weight"
    )
    kept = [(u, v) for u, v in graph.edges if u < v][::3]
    check(graph, kept, arc_set(graph, "best", kept, seconds), minimal=True)


def test_sifting_finds_the_cheapest_order_and_never_turns_a_protected_arc():
    for seed in range(0, 100, 5):
        graph = nx.tournament.random_tournament(8, seed=seed)
        kept = [(u, v) for u, v in sorted(graph.edges) if u < v][::3]
        nx.set_edge_attributes(graph, {(u, v): 1 + (u + v) % 3 for u, v in graph.edges}, "weight")
        costs = [math.inf if edge in kept else graph.edges[edge]["weight"] for edge in sorted(graph.edges)]
        arcs = tangled_arcs(adjacencies(graph), np.array(costs, float))
        rows = incidence(arcs)
        sifter, seen = Sifter(rows, greedy_positions(rows, FOREVER), np.random.default_rng(seed)), []
        for temperature in (5, 0.5, 0.3, 0.2, 0.1):
            sifter.run(temperature)
            seen.append(arcs.costs[arcs.cut_by(sifter.position)].sum())
        assert min(seen) == cheapest_order(graph, kept) and max(seen) < math.inf


def test_an_undirected_graph_loses_the_edges_outside_a_heaviest_forest():
    for seed in range(0, 150, 3):
        graph = nx.Graph(weighted(seed, (3, 25))[0])
        answer = arc_set(graph, "best")
        left = without(graph, answer["edges"])
        assert nx.is_forest(left) and answer["optimal"] and answer["order"] is None
        assert nx.number_connected_components(left) == nx.number_connected_components(graph)
        assert left.size("weight") == pytest.approx(nx.maximum_spanning_tree(graph).size("weight"))
        assert answer["cost"] == pytest.approx(graph.size("weight") - left.size("weight"))


def has_cycle(graph):
    return not (nx.is_directed_acyclic_graph(graph) if graph.is_directed() else nx.is_forest(graph))


def is_cycle(graph, cycle):
    simple = len(set(cycle)) == len(cycle) and (graph.is_directed() or len(cycle) != 2)
    return simple and all(graph.has_edge(*edge) for edge in pairwise([*cycle, cycle[0]]))


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph])
def test_the_gate_names_a_cycle_or_all_edges_that_can_be_put_back_together(kind):
    passed = 0
    for seed in range(200):
        graph, rng = kind(weighted(seed)[0]), np.random.default_rng(seed)
        listed = [edge for edge in graph.edges if rng.random() < 0.75]
        answer = ask(graph, VerifyEdgesRequest([end for edge in [*listed, ("0", "gone")] for end in edge]))
        assert answer["valid"] != has_cycle(without(graph, listed)) and answer["needless"][-1] == [
            "0",
            "gone",
        ]
        if not answer["valid"]:
            assert is_cycle(without(graph, listed), answer["cycle"]) and len(answer["needless"]) == 1
            continue
        passed += 1
        needed = set(listed) - set(map(tuple, answer["needless"]))
        assert not has_cycle(without(graph, needed))
        assert all(has_cycle(without(graph, needed - {edge})) for edge in needed)
    assert passed > 50


@pytest.mark.parametrize("directed", [True, False])
def test_each_tangle_comes_with_a_shortest_cycle(directed):
    lengths = set()
    for seed in range(300):
        graph = nx.gnm_random_graph(30, 20 + seed % (30 if directed else 16), seed, directed)
        graph.add_edges_from([(0, 0)] if seed % 20 == 0 else [])
        parts = map(graph.subgraph, nx.strongly_connected_components(graph.to_directed()))
        expected = {
            frozenset(part): min(map(len, nx.simple_cycles(part))) for part in parts if has_cycle(part)
        }
        found = tangles(adjacencies(graph.to_directed()), directed, FOREVER)
        assert {frozenset(tangle.vertices.tolist()): len(tangle.cycle) for tangle in found} == expected, seed
        assert all(is_cycle(graph, tangle.cycle.tolist()) and tangle.shortest for tangle in found)
        lengths |= set(expected.values())
    assert lengths >= {1, 3, 4, 5, 6}


def test_a_search_that_is_cut_short_still_gives_a_cycle_and_says_so(monkeypatch):
    torus = nx.grid_2d_graph(80, 80, periodic=True).to_directed()
    torus.remove_edges_from([(u, v) for u, v in torus.edges if (sum(v) - sum(u)) % 80 != 1])
    torus = nx.convert_node_labels_to_integers(torus)
    (tangle,) = tangles(adjacencies(torus), True, FOREVER)
    assert tangle.shortest and len(tangle.cycle) == 80
    monkeypatch.setattr(tangles_module, "_MORE_STEPS", 0)
    (tangle,) = tangles(adjacencies(torus), True, FOREVER)
    assert not tangle.shortest and is_cycle(torus, tangle.cycle.tolist())


def test_a_long_ring_needs_only_one_search(monkeypatch):
    monkeypatch.setattr(tangles_module, "_MORE_STEPS", 0)
    (tangle,) = tangles(adjacencies(nx.cycle_graph(5000, nx.DiGraph)), True, FOREVER)
    assert tangle.shortest and len(tangle.cycle) == 5000


def test_among_the_cheapest_sets_the_nearest_to_the_preferred_one_is_chosen():
    for seed in range(120):
        graph, kept = weighted(5 * seed + seed % 2)
        rng, steps = np.random.default_rng(seed), 1000
        listed = {edge for edge in graph.edges if rng.random() < 0.4}
        kept_ends, listed_ends = (pack(end for edge in edges for end in edge) for edges in (kept, listed))
        answer = ask(graph, FasRequest("best", 60.0, 0, kept_ends, listed_ends))
        check(graph, kept, answer, minimal=True)
        for edge, facts in graph.edges.items():
            facts["weight"] = facts["weight"] * steps + (-1 if edge in listed else 1)
        distance = len(listed ^ set(map(tuple, answer["edges"])))
        assert answer["cost"] * steps + distance == cheapest_order(graph, kept) + len(listed), seed
        assert answer["optimal"]


@pytest.mark.parametrize("seconds", [0.0, 0.2])
def test_no_move_of_one_vertex_improves_the_order_and_depths_are_longest_paths(seconds):
    graph = nx.relabel_nodes(nx.gnp_random_graph(70, 0.6, 1, directed=True), str)
    nx.set_edge_attributes(graph, {edge: i % 7 for i, edge in enumerate(graph.edges)}, "weight")
    answer = ask(graph, FasRequest("best", seconds, 0, ordered=True))
    check(graph, [], answer, minimal=True)
    wins = nx.to_numpy_array(graph, answer["order"])
    for place, margins in enumerate(wins - wins.T):
        assert (np.cumsum(margins[place:]) >= 0).all() and (np.cumsum(margins[place::-1]) <= 0).all()
    layers = nx.topological_generations(without(graph, answer["edges"]))
    depths = {name: depth for depth, layer in enumerate(layers) for name in layer}
    assert dict(zip(answer["order"], answer["depths"], strict=True)) == depths


def test_triangles_bound_the_cheapest_order_and_often_meet_it():
    met = 0
    for seed in range(60):
        graph, rng = nx.gnp_random_graph(8, 0.7, seed, directed=True), np.random.default_rng(seed)
        kept = [(u, v) for u, v in sorted(graph.edges) if u < v][::9]
        nx.set_edge_attributes(graph, {edge: int(rng.integers(5)) for edge in graph.edges}, "weight")
        costs = [math.inf if edge in kept else graph.edges[edge]["weight"] for edge in sorted(graph.edges)]
        arcs, least = tangled_arcs(adjacencies(graph), np.array(costs, float)), cheapest_order(graph, kept)
        bound = triangle_bound(arcs, rng.permutation(arcs.vertex_count), FOREVER)
        assert arcs.offset <= bound <= least
        met += arcs.offset < bound == least
    assert met >= 5


def test_rounding_finds_the_optimum_of_a_de_bruijn_graph():
    """The optimum is that of Baharev, Schichl, Neumaier and Achterberg, who leave out the loops."""
    count, degree, least = 110, 6, 172
    graph = nx.DiGraph((v, (degree * v + step) % count) for v in range(count) for step in range(degree))
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    problem = arc_problem(tangled_arcs(adjacencies(graph), np.ones(graph.size())))
    rounder = Rounder(problem.graph, np.random.default_rng(0))
    assert any(problem.offset + rounder.draw(FOREVER).sum() == least for _ in range(150))
