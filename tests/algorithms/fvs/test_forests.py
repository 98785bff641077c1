"""Sets that leave an undirected graph a forest, against brute force."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
from algorithms.fvs.small_graphs import FOREVER, adjacencies, cost, costs, members
from algorithms.fvs.test_solver import Recorder

from actors._algorithms.fvs import check
from actors._algorithms.fvs.forests.annealing import ForestAnnealer
from actors._algorithms.fvs.forests.density import least_costs
from actors._algorithms.fvs.graph.components import part_labels, without_acyclic_edges
from actors._algorithms.fvs.graph.ordering import completed
from actors._algorithms.fvs.problem import forest_problem
from actors._algorithms.fvs.prove.cycles import unbroken_cycles
from actors._algorithms.fvs.prove.proof import Proof
from actors._algorithms.fvs.reduce.reduction import Reduction
from actors._algorithms.fvs.solver import solve
from actors._graphs.adjacency import edge_sources


def is_forest(graph, vertices):
    trees, vertices = nx.utils.UnionFind(), set(vertices)
    for one, other in graph.edges:
        if one in vertices and other in vertices:
            if trees[one] == trees[other]:
                return False
            trees.union(one, other)
    return True


def leaves_forest(graph, taken):
    return is_forest(graph, set(graph) - set(taken))


def random_graph(seed, sizes=(3, 10), loops=False):
    """Some edges are doubled by a way round. Costs have ties, and some vertices are protected."""
    rng = np.random.default_rng(seed)
    size = int(rng.integers(*sizes))
    graph = nx.gnm_random_graph(size, int(size * rng.uniform(0.8, 3)), seed=seed)
    for one, other in rng.permutation(list(graph.edges))[: seed % 4].tolist():
        nx.add_path(graph, [one, len(graph), other])
    if loops and seed % 3 == 0:
        graph.add_edge(0, 0)
    choices, protected = [[1], [1, 2], [1, 1, 1, 3], [1, 2, 5, 40], [10**9, 10**9 + 1]][seed % 5], []
    for vertex in graph:
        graph.nodes[vertex]["cost"] = int(rng.choice(choices))
        if rng.random() < seed % 7 // 3 / 5 and is_forest(graph, [*protected, vertex]):
            protected.append(vertex)
            graph.nodes[vertex]["cost"] = math.inf
    return graph


def optimum(graph):
    sets = itertools.chain(*(itertools.combinations(graph, size) for size in range(len(graph) + 1)))
    by_cost = sorted(sets, key=lambda taken: cost(graph, taken))
    return cost(graph, next(taken for taken in by_cost if leaves_forest(graph, taken)))


def problem_of(graph):
    return forest_problem(adjacencies(graph.to_directed()), costs(graph))


def solved(graph, method="exact"):
    incumbent = Recorder()
    solve(problem_of(graph), method=method, index=0, solvers=1, seed=1, seconds=60, incumbent=incumbent)
    return incumbent


def test_small_graphs_get_the_optimum_and_every_offer_is_minimal():
    for seed in range(200):
        graph = random_graph(seed, loops=True)
        if seed % 11 == 0:
            graph.nodes[1]["cost"] = 0
        found = solved(graph, ("best", "exact")[seed % 2])
        assert cost(graph, found.best.vertices.tolist()) == found.lower_bound == optimum(graph), seed
        for offer in map(set, found.offers):
            assert leaves_forest(graph, offer) and cost(graph, offer) < math.inf
            assert not any(leaves_forest(graph, offer - {vertex}) for vertex in offer)


def test_proof_reaches_the_optimum_from_a_poor_set_without_reducing():
    for graph in map(random_graph, range(60)):
        least, whole = optimum(graph), without_acyclic_edges(problem_of(graph).graph)
        assert least_costs(whole, part_labels(whole)).sum() <= least * (1 + 1e-12)
        proof = Proof(whole, costs(graph) < np.inf, 0, np.random.default_rng(0))
        for _ in proof.steps(FOREVER):
            assert proof.bound <= least and leaves_forest(graph, members(proof.taken))
        assert proof.complete and proof.bound == least


@pytest.mark.parametrize(
    ("graph", "size"),
    [
        (nx.Graph(), 0),
        (nx.path_graph(5), 0),
        (nx.cycle_graph(5000), 1),
        (nx.wheel_graph(3000), 2),
        (nx.complete_graph(20), 18),
        (nx.complete_bipartite_graph(7, 12), 6),
        (nx.petersen_graph(), 3),
        (nx.hypercube_graph(4), 6),
        (nx.karate_club_graph(), 7),
    ],
    ids=["empty", "path", "ring", "wheel", "complete", "bipartite", "petersen", "cube", "karate"],
)
def test_known_graphs_are_proved(graph, size):
    found = solved(nx.convert_node_labels_to_integers(graph))
    assert found.best.cost == found.lower_bound == size


def test_bridges_and_no_other_edges_are_dropped():
    for seed in range(30):
        graph = nx.gnm_random_graph(40, 30 + seed, seed=seed)
        rows = without_acyclic_edges(problem_of(graph).graph).forward
        graph.remove_edges_from(list(nx.bridges(graph)))
        left = zip(edge_sources(rows).tolist(), rows.targets.tolist(), strict=True)
        assert set(left) == set(graph.to_directed().edges)


def test_annealing_keeps_a_reduced_graph_valid_when_hot():
    for seed in range(40):
        graph = random_graph(seed, (30, 80))
        rest = Reduction.of(problem_of(graph).graph)
        rest.exhaust(FOREVER)
        taken = completed(rest.graph, np.zeros(len(rest.names), np.bool_))
        annealer = ForestAnnealer(rest.graph, taken, np.random.default_rng(seed))
        for temperature in (3, 1, 0.3, 0.1):
            annealer.run(temperature, 20_000)
            for taken in map(members, map(rest.lift, (annealer.current, annealer.best))):
                assert leaves_forest(graph, taken) and cost(graph, taken) < math.inf


def test_check_and_rows_find_a_real_cycle_just_when_one_is_left():
    for seed in range(200):
        graph, rng = random_graph(seed, (5, 25), loops=True), np.random.default_rng(seed)
        taken = rng.random(len(graph)) < 0.3
        cycle = check.surviving_cycle(adjacencies(graph.to_directed()), np.flatnonzero(taken), forest=True)
        assert bool(cycle) != leaves_forest(graph, members(taken))
        assert len(set(cycle)) == len(cycle) != 2 and not taken[cycle].any()
        assert all(map(graph.has_edge, cycle, cycle[1:] + cycle[:1]))

        plain = nx.Graph(nx.restricted_view(graph, [], [(0, 0)]))
        nx.set_node_attributes(plain, 1, "cost")
        offsets, targets = unbroken_cycles(problem_of(plain).graph, taken * 1.0, rng, FOREVER)
        assert bool(len(targets)) != leaves_forest(plain, members(taken))
        for row in np.split(targets, offsets[1:])[:-1]:
            assert len(set(row)) == len(row) and not (taken[row].any() or is_forest(plain, row.tolist()))
