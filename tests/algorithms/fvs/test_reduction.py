import networkx as nx
import numpy as np
import pytest
from algorithms.fvs.small_graphs import (
    EXPIRED,
    FOREVER,
    digraph,
    is_minimal,
    mask,
    members,
    plain,
    random_graph,
    valid_sets,
)

from actors._algorithms.fvs.graph.components import batches, without_acyclic_edges
from actors._algorithms.fvs.reduce.reduction import Reduction

RULES = {
    "bypass": Reduction.bypass,
    "acyclic edges": Reduction.drop_acyclic_edges,
    "chorded edges": lambda reduction: reduction.drop_chorded_edges(FOREVER),
    "unconfined": lambda reduction: reduction.take_unconfined(FOREVER),
    "funnels": Reduction.fold_funnels,
    "all together": lambda reduction: reduction.exhaust(FOREVER),
}


@pytest.mark.parametrize("rule", RULES)
def test_rule_keeps_the_optimum_and_lifts_every_valid_set(rule):
    applied = 0
    for seed in range(400):
        graph = random_graph(seed, (4, 10))
        reduction = Reduction.of(digraph(graph))
        RULES[rule](reduction)
        rest = plain(reduction.graph)
        if nx.utils.graphs_equal(rest, graph):
            continue
        applied += 1
        of_whole, of_rest = set(map(frozenset, valid_sets(graph))), valid_sets(rest)
        assert min(map(len, of_whole)) == reduction.offset + min(map(len, of_rest)), seed
        for vertices in of_rest:
            lifted = members(reduction.lift(mask(rest, vertices)))
            assert lifted in of_whole and len(lifted) == reduction.offset + len(vertices), seed
    assert applied >= 40


def test_simplifying_lifts_minimal_sets_to_minimal_sets():
    for seed in range(150):
        graph = random_graph(seed)
        reduction = Reduction.of(digraph(graph))
        reduction.simplify(FOREVER)
        rest = plain(reduction.graph)
        valid = set(map(frozenset, valid_sets(rest)))
        for vertices in valid:
            if not any(vertices - {vertex} in valid for vertex in vertices):
                assert is_minimal(graph, members(reduction.lift(mask(rest, vertices)))), seed


def test_edges_stay_sorted_and_of_one_kind_through_the_rules():
    for seed in range(40):
        reduction = Reduction.of(digraph(random_graph(seed, (60, 120))))
        reduction.exhaust(FOREVER)
        for rows, rebuilt in zip(reduction.graph, digraph(plain(reduction.graph)), strict=True):
            assert np.array_equal(rows.offsets, rebuilt.offsets)
            assert np.array_equal(rows.targets, rebuilt.targets)


def test_expired_clock_reduces_nothing():
    reduction = Reduction.of(digraph(nx.cycle_graph(5, nx.DiGraph)))
    reduction.exhaust(EXPIRED)
    assert (len(reduction.names), reduction.offset) == (5, 0)


def test_batches_hold_whole_parts_smallest_first_and_leave_out_the_large():
    graph = nx.disjoint_union_all(nx.cycle_graph(size, nx.DiGraph) for size in (9, 3, 30, 2, 4))
    graph.add_edge(0, 9)
    found = list(batches(without_acyclic_edges(digraph(graph)), 6, 20))
    assert [len(vertices) for vertices, _ in found] == [5, 4, 9]
    for vertices, part in found:
        assert nx.is_isomorphic(plain(part), graph.subgraph(vertices.tolist()))
