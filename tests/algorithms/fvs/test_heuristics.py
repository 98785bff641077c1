import networkx as nx
import numpy as np
from algorithms.fvs.small_graphs import (
    EXPIRED,
    FOREVER,
    cost,
    costs,
    digraph,
    is_minimal,
    is_valid,
    mask,
    members,
    optimum,
    random_graph,
    with_costs,
)

from actors._algorithms.fvs.exchange import crossed
from actors._algorithms.fvs.graph.acyclic import acyclic_without
from actors._algorithms.fvs.graph.ordering import completed, ranks
from actors._algorithms.fvs.improve import pruning
from actors._algorithms.fvs.improve.annealing import Annealer
from actors._algorithms.fvs.improve.landmarks import LANDMARKS, surely_needed
from actors._algorithms.fvs.improve.pruning import pruned
from actors._algorithms.fvs.improve.scaling import scaled_set


def some_valid_set(graph, seed):
    return completed(digraph(graph), np.random.default_rng(seed).random(len(graph)) < 0.2)


def test_completed_set_is_valid_and_holds_the_given_one():
    for seed in range(100):
        graph = random_graph(seed, (4, 60))
        given = np.random.default_rng(seed).random(len(graph)) < 0.2
        taken = completed(digraph(graph), given)
        assert is_valid(graph, members(taken)) and taken[given].all()
        assert np.array_equal(completed(digraph(graph), taken), taken)


def test_ranks_rise_along_kept_edges():
    for seed in range(50):
        graph = random_graph(seed, (4, 60))
        taken = some_valid_set(graph, seed)
        rank = ranks(digraph(graph), taken)
        assert all(taken[u] or taken[v] or rank[u] < rank[v] for u, v in graph.edges)


def test_pruned_set_is_minimal():
    for seed in range(100):
        graph = random_graph(seed, (4, 120))
        taken = some_valid_set(graph, seed) | (seed % 2 == 0)
        minimal = members(pruned(digraph(graph), taken, FOREVER))
        assert minimal <= members(taken) and is_minimal(graph, minimal)


def test_pruning_with_landmarks_gives_the_same_set(monkeypatch):
    graph = nx.gnm_random_graph(3000, 15000, seed=1, directed=True)
    taken = some_valid_set(graph, 1)
    monkeypatch.setattr(pruning, "_WORK_PER_EDGE", np.inf)
    by_searches = pruned(digraph(graph), taken, FOREVER)
    monkeypatch.setattr(pruning, "_WORK_PER_EDGE", -1)
    assert np.array_equal(pruned(digraph(graph), taken, FOREVER), by_searches)


def test_pruning_makes_room_when_many_vertices_go_between_the_same_two():
    graph = nx.path_graph(300, nx.DiGraph)
    graph.add_edges_from((vertex, 299) for vertex in range(298))
    assert not pruned(digraph(graph), ~mask(graph, {0, 299}), FOREVER).any()


def test_pruning_gives_no_set_when_time_is_up():
    graph = nx.cycle_graph(3, nx.DiGraph)
    assert pruned(digraph(graph), mask(graph, graph), EXPIRED) is None


def test_landmarks_call_only_needed_vertices_needed():
    graph = nx.gnm_random_graph(900, 4000, seed=2, directed=True)
    graph.remove_edges_from([(u, v) for u, v in graph.edges if graph.has_edge(v, u)])
    taken = some_valid_set(graph, 2)
    trials, kept = np.flatnonzero(taken), graph.subgraph(members(~taken)).copy()
    below = {vertex: nx.descendants(kept, vertex) | {vertex} for vertex in kept}
    needed = np.array([any(below.get(u, set()) & set(graph.pred[v]) for u in graph.succ[v]) for v in trials])
    found = surely_needed(
        digraph(graph), acyclic_without(digraph(graph), taken), trials, np.arange(LANDMARKS)
    )
    assert np.array_equal(found[:LANDMARKS], needed[:LANDMARKS])
    assert found[LANDMARKS:].any() and needed[found].all()


def test_scaling_gives_a_valid_set_with_or_without_time():
    for seed in range(30):
        graph = with_costs(random_graph(seed, (4, 60)), seed)
        for clock in (FOREVER, EXPIRED):
            assert is_valid(graph, members(scaled_set(digraph(graph), clock)))


def test_annealing_stays_valid_and_never_loses_its_best():
    for seed in range(40):
        graph = random_graph(seed, (20, 150))
        best = some_valid_set(graph, seed)
        annealer = Annealer(digraph(graph), best, np.random.default_rng(seed))
        for temperature in (0.2, 5, 1, 0.3, 0.1):
            annealer.run(temperature, work=100_000)
            assert is_valid(graph, members(annealer.current)) and is_valid(graph, members(annealer.best))
            assert annealer.best.sum() <= best.sum() + 2
            best = annealer.best


def test_annealing_finds_the_optimum_of_small_graphs():
    for seed in range(120):
        graph = random_graph(seed) if seed < 60 else with_costs(random_graph(seed), seed)
        annealer = Annealer(digraph(graph), costs(graph) < np.inf, np.random.default_rng(seed))
        for temperature in (5, 0.5, 0.05):
            annealer.run(temperature, work=100_000)
        assert is_valid(graph, members(annealer.best))
        assert cost(graph, members(annealer.best)) == optimum(graph), seed


def test_crossing_is_valid_and_no_larger_than_either_set():
    smaller = 0
    for seed in range(100):
        graph = random_graph(seed, (20, 80))
        old, new = (pruned(digraph(graph), some_valid_set(graph, s), FOREVER) for s in (seed, seed + 1))
        child = crossed(digraph(graph), old, new)
        assert is_valid(graph, members(child)) and child.sum() <= min(old.sum(), new.sum())
        smaller += child.sum() < min(old.sum(), new.sum())
    assert smaller
