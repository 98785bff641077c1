from functools import cache

import networkx as nx
import numpy as np
import pytest
from algorithms.fvs.small_graphs import (
    EXPIRED,
    FOREVER,
    cost,
    digraph,
    is_minimal,
    mask,
    members,
    plain,
    random_graph,
    valid_sets,
    with_costs,
)

from actors._algorithms.fvs.graph.components import batches, without_acyclic_edges
from actors._algorithms.fvs.reduce.reduction import Reduction

GRAPHS = [random_graph(seed, (4, 10)) for seed in range(400)]
GRAPHS += [with_costs(random_graph(seed, (4, 9)), seed) for seed in range(2000)]
RULES = {
    "bypass": Reduction.bypass,
    "beside protected": Reduction.take_beside_protected,
    "acyclic edges": Reduction.drop_acyclic_edges,
    "chorded edges": lambda reduction: reduction.drop_chorded_edges(FOREVER),
    "unconfined": lambda reduction: reduction.take_unconfined(FOREVER),
    "funnels": Reduction.fold_funnels,
    "all together": lambda reduction: reduction.exhaust(FOREVER),
}


@cache
def valid_sets_of_graph(index):
    return {frozenset(vertices): cost(GRAPHS[index], vertices) for vertices in valid_sets(GRAPHS[index])}


@pytest.mark.parametrize("rule", RULES)
def test_rule_keeps_the_optimum_and_lifts_every_valid_set(rule):
    applied = 0
    for seed, graph in enumerate(GRAPHS):
        reduction = Reduction.of(given := digraph(graph))
        RULES[rule](reduction)
        if reduction.graph is given:
            continue
        applied += 1
        rest = plain(reduction.graph)
        of_whole, of_rest = valid_sets_of_graph(seed), valid_sets(rest)
        least = min(cost(rest, vertices) for vertices in of_rest)
        assert min(of_whole.values()) == reduction.offset + least, seed
        for vertices in of_rest:
            lifted = frozenset(members(reduction.lift(mask(rest, vertices))))
            assert of_whole[lifted] == reduction.offset + cost(rest, vertices), seed
    assert applied >= 100


def test_simplifying_keeps_minimal_sets_minimal_and_valid_sets_valid():
    for seed in range(0, len(GRAPHS), 7):
        graph = GRAPHS[seed]
        reduction = Reduction.of(digraph(graph))
        reduction.simplify(FOREVER)
        rest = plain(reduction.graph)
        valid = set(map(frozenset, valid_sets(rest)))
        for vertices in valid:
            if not any(vertices - {vertex} in valid for vertex in vertices):
                assert is_minimal(graph, members(reduction.lift(mask(rest, vertices)))), seed
        for vertices, price in valid_sets_of_graph(seed).items():
            projected = members(reduction.project(np.array(list(vertices), int)))
            assert projected in valid and reduction.offset + cost(rest, projected) <= price, seed


def test_edges_stay_sorted_and_of_one_kind_through_the_rules():
    for seed in range(40):
        reduction = Reduction.of(digraph(random_graph(seed, (60, 120))))
        reduction.exhaust(FOREVER)
        for rows, rebuilt in zip(reduction.graph[:3], digraph(plain(reduction.graph))[:3], strict=True):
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
