"""Searches through simulated chains, with late chunks and dropped broadcasts, against NetworkX."""

import json
import random

import networkx as nx
import pytest

from actors._algorithms.paths import state
from actors._messages import Constraints, Stop
from actors._questions.batch import BatchRequest
from actors._questions.levels import LevelsRequest
from actors._questions.path import PathRequest
from actors._questions.separation import SeparationRequest
from simulation import Simulation
from support import graph_of, random_graph


def path_question(source, target, max_depth=None, avoid=(), every=False, trace=False):
    return PathRequest(source, target, Constraints(max_depth, list(avoid)), every, every, trace)


def some_pairs(reference, seed, count):
    chance = random.Random(seed)
    return [tuple(chance.choices(list(reference), k=2)) for _ in range(count)]


@pytest.mark.parametrize("seed", range(40))
def test_every_path_is_a_shortest_one_and_the_same_on_any_ring(seed):
    reference = random_graph(seed, most=60)
    graph, pairs = graph_of(reference), some_pairs(reference, seed, 8)
    rows = map(json.loads, Simulation(graph, 1).ask(BatchRequest("json"), pairs).splitlines())
    chain = Simulation(graph, 2 + seed % 4, seed)
    clients = [chain.open(path_question(*pair)) for pair in pairs]
    for (source, target), row, client in zip(pairs, rows, clients, strict=True):
        answer = chain.outcome(client).as_json()
        assert {key: answer[key] for key in row} == row
        if nx.has_path(reference, source, target):
            assert answer["path"] in list(nx.all_shortest_paths(reference, source, target))
        else:
            assert answer["status"] == "no_path"


@pytest.mark.parametrize("seed", range(30))
def test_all_paths_avoiding_some_names_match_networkx(seed):
    reference = random_graph(seed)
    chain = Simulation(graph_of(reference), 1 + seed % 4, seed)
    for source, target in some_pairs(reference, seed, 6):
        avoid = set(random.Random(seed).choices(list(reference), k=seed % 4)) - {source, target}
        allowed = reference.subgraph(reference.nodes - avoid)
        connected = nx.has_path(allowed, source, target)
        expected = sorted(nx.all_shortest_paths(allowed, source, target)) if connected else []
        answer = chain.ask(path_question(source, target, avoid=avoid, every=True))
        assert sorted(answer.all_paths.paths()) == expected
        assert answer.all_paths.number == len(expected)


@pytest.mark.parametrize("seed", range(20))
def test_a_depth_limit_finds_exactly_the_paths_within_it(seed):
    reference = random_graph(seed)
    chain = Simulation(graph_of(reference), 3, seed)
    for limit, (source, target) in enumerate(some_pairs(reference, seed, 6)):
        distance = nx.single_source_shortest_path_length(reference, source).get(target)
        allowed = (
            {"too_deep", "no_path"} if distance is None else {"found" if distance <= limit else "too_deep"}
        )
        assert chain.ask(path_question(source, target, limit)).status in allowed


@pytest.mark.parametrize("seed", range(20))
def test_levels_and_separation_match_networkx(seed):
    reference = random_graph(seed, most=400 if seed < 2 else 40)
    chain = Simulation(graph_of(reference), 1 + seed % 4, seed)
    layers = [sorted(layer) for layer in nx.bfs_layers(reference, "0")]
    assert chain.ask(LevelsRequest("0", Constraints())).levels() == layers
    assert chain.ask(LevelsRequest("0", Constraints(seed % 3))).levels() == layers[: seed % 3 + 1]

    distances = [d for _, row in nx.all_pairs_shortest_path_length(reference) for d in row.values() if d]
    answer = chain.ask(SeparationRequest(None, 0)).as_json()
    assert answer["pairs"] == [distances.count(d) for d in range(1, max(distances, default=0) + 1)]
    assert answer["unreachable"] == len(reference) * (len(reference) - 1) - len(distances)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_thin_levels_of_a_deep_search_share_a_hop(kind):
    reference = nx.relabel_nodes(
        nx.grid_2d_graph(3, 3000, create_using=kind), lambda cell: f"{cell[0]} {cell[1]}"
    )
    answer = (
        Simulation(graph_of(reference), 3, chunk_edges=1000)
        .ask(path_question("0 0", "2 2999", trace=True))
        .as_json()
    )
    assert answer["steps"] == 3001 and nx.is_path(reference, answer["path"])
    assert len(answer["trace"]) < 100


@pytest.fixture(scope="module")
def wide():
    return nx.relabel_nodes(nx.gnm_random_graph(3000, 12000, seed=1, directed=True), str)


def test_a_wide_level_overlaps_the_next_which_found_then_stops(wide):
    chain = Simulation(graph_of(wide), 4, chunk_edges=8, drop_found=0)
    traces = [
        chain.ask(path_question(*pair, trace=True)).as_json()["trace"] for pair in some_pairs(wide, 0, 10)
    ]
    for spans in traces:
        assert [span["level"] for span in spans] == list(range(1, len(spans) + 1))
        assert not any(span["stopped"] for span in spans[:-1])
    assert any(spans[-1]["stopped"] and spans[-1]["start"] < spans[-2]["end"] for spans in traces if spans)


def test_a_stage_that_misses_found_drops_the_query_at_the_next_heartbeat(wide):
    chain = Simulation(graph_of(wide), 4, chunk_edges=8, drop_found=1)
    for pair in some_pairs(wide, 0, 10):
        chain.ask(path_question(*pair))
    assert any(stage._relay.hops for stage in chain.stages.values())
    chain.tick()
    chain.settle()
    assert not any(stage._relay.hops for stage in chain.stages.values())


def test_found_is_broadcast_to_every_stage():
    chain = Simulation(graph_of([("a", "b"), ("b", "c")]), 3, drop_found=0)
    heard = []
    chain.poison = lambda message: heard.append(message)
    chain.ask(path_question("a", "c"))
    assert sum(isinstance(message, Stop) for message in heard) == 3


def test_a_task_that_overflows_its_arena_is_split(monkeypatch):
    reference = nx.relabel_nodes(nx.cycle_graph(300), str)
    graph, pairs = graph_of(reference), some_pairs(reference, 0, 200)
    expected = Simulation(graph, 1).ask(BatchRequest("csv"), pairs)
    monkeypatch.setattr(state, "_SPARE_CELLS", 4000)
    assert Simulation(graph, 2).ask(BatchRequest("csv"), pairs) == expected
