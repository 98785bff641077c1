from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from algorithms.fvs.small_graphs import (
    EXPIRED,
    FOREVER,
    costs,
    digraph,
    is_valid,
    mask,
    members,
    optimum,
    random_graph,
    with_costs,
)

from actors._algorithms.fvs.graph.components import without_acyclic_edges
from actors._algorithms.fvs.prove.cycles import unbroken_cycles
from actors._algorithms.fvs.prove.model import Model
from actors._algorithms.fvs.prove.packing import Packing
from actors._algorithms.fvs.prove.program import FOR_SPEED, solve_program
from actors._algorithms.fvs.prove.proof import Proof
from actors._algorithms.fvs.prove.rows import clique_rows
from actors._errors import ChainError


def listed(rows):
    return [rows.targets[start:end].tolist() for start, end in pairwise(rows.offsets)]


def test_cliques_are_cliques_and_cover_every_two_way_edge():
    graphs = [random_graph(seed, (4, 30)) for seed in range(60)]
    graphs += [nx.gnp_random_graph(60, 0.9, seed=1).to_directed(), nx.wheel_graph(200).to_directed()]
    for graph in graphs:
        rows = clique_rows(digraph(graph).mutual, FOREVER)
        pairs = {pair for clique in listed(rows.members) for pair in combinations(sorted(clique), 2)}
        assert pairs == {(u, v) for u, v in graph.edges if u < v and graph.has_edge(v, u)}
        assert rows.needs.tolist() == [len(clique) - 1 for clique in listed(rows.members)]


def test_light_cycles_are_found_exactly_when_there_are_some():
    for seed in range(300):
        graph, rng = random_graph(seed), np.random.default_rng(seed)
        one_way = nx.DiGraph((u, v) for u, v in graph.edges if not graph.has_edge(v, u))
        share = rng.choice([0, 0, 0.25, 0.5, 1], len(graph))
        light = {tuple(sorted(cycle)) for cycle in nx.simple_cycles(one_way) if share[cycle].sum() < 1}
        found = {
            tuple(sorted(cycle)) for cycle in listed(unbroken_cycles(digraph(graph), share, rng, FOREVER))
        }
        assert found <= light and bool(found) == bool(light)


def test_packing_never_exceeds_the_optimum_and_mostly_meets_it():
    met = 0
    for seed in range(100):
        graph = random_graph(seed) if seed < 50 else with_costs(random_graph(seed), seed)
        packing = Packing(without_acyclic_edges(digraph(graph)), np.random.default_rng(seed), FOREVER)
        while not packing.settled:
            packing.improve(FOREVER)
        assert packing.bounds.sum() <= optimum(graph)
        met += packing.bounds.sum() == optimum(graph)
    assert met >= 70


def test_each_part_is_rounded_up_by_itself():
    pentagons = nx.disjoint_union_all([nx.cycle_graph(5)] * 4).to_directed()
    packing = Packing(digraph(pentagons), np.random.default_rng(0), FOREVER)
    packing.improve(FOREVER)
    assert packing.bounds.tolist() == [3, 3, 3, 3]


def test_program_closes_the_gap_that_the_relaxation_leaves():
    graph = nx.petersen_graph().to_directed()
    outcome = solve_program(
        clique_rows(digraph(graph).mutual, FOREVER), digraph(graph), mask(graph, graph), 0, FOREVER
    )
    assert outcome.bound == outcome.solutions[-1].sum() == 6


def test_interrupted_program_claims_no_more_than_is_true():
    graph = nx.random_regular_graph(5, 60, seed=1)
    cover = len(graph) - nx.max_weight_clique(nx.complement(graph), weight=None)[1]
    rows = clique_rows(digraph(graph.to_directed()).mutual, FOREVER)
    for clock in (EXPIRED, FOREVER.within(0.01), FOREVER.within(0.1)):
        assert solve_program(rows, digraph(graph.to_directed()), mask(graph, graph), 0, clock).bound <= cover


def test_proof_reaches_the_optimum_from_a_poor_set():
    graphs = [random_graph(seed) for seed in range(40)]
    graphs += [nx.tournament.random_tournament(12, seed=seed) for seed in range(15)]
    graphs += [with_costs(graph.copy(), seed) for seed, graph in enumerate(graphs)]
    for graph in graphs:
        least = optimum(graph)
        proof = Proof(
            without_acyclic_edges(digraph(graph)), costs(graph) < np.inf, 0, np.random.default_rng(0)
        )
        for _ in proof.steps(FOREVER):
            assert proof.bound <= least and is_valid(graph, members(proof.taken))
        assert proof.complete and proof.bound == least


def test_highs_takes_our_options_and_a_refusal_is_noticed():
    model = Model(clique_rows(digraph(nx.DiGraph([(0, 1), (1, 0)])).mutual, FOREVER), np.ones(2), 2)
    assert set(model.suggest(**FOR_SPEED)) <= {"mip_allow_cut_separation_at_nodes"}  # not in HiGHS 1.12
    with pytest.raises(ChainError, match="no_such_option"):
        model.set(no_such_option=1)
