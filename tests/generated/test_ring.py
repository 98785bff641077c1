"""Generated searches round a simulated ring, whose messages come in a shuffled order."""

import random
from collections import Counter

import networkx as nx
import pytest

import actors
from actors._logic import sharing
from actors._messages import UNCONSTRAINED, Chunk
from actors._questions.generated import ExploreRequest
from actors._questions.path import PathRequest
from simulation import Simulation
from support import graph_of, random_graph


@pytest.fixture(autouse=True)
def _small_shares(monkeypatch):
    for name, value in {"_SHARE": 2, "_SHARES_AHEAD": 1, "_LONG": 4, "_TURN_SECONDS": 3e-6}.items():
        monkeypatch.setattr(sharing, name, value)


@pytest.mark.parametrize("seed", range(40))
def test_any_ring_gives_the_answer_of_one_process_and_repeats_no_call(seed):
    graph, chance, calls = random_graph(seed, most=80), random.Random(seed), Counter()
    functions = {"m:on": graph.neighbors, "m:back": getattr(graph, "predecessors", None)}
    sides = ["m:on", "m:back"][: 1 + seed % 2] if graph.is_directed() else ["m:on"] * 2
    counted = {name: lambda v, name=name: calls.update([(name, v)]) or functions[name](v) for name in sides}
    chain = Simulation(counted, 1 + seed % 5, seed)
    here = actors.generated(
        graph.neighbors, functions["m:back"] if "m:back" in sides else None, len(sides) == 1
    )

    def ask(*ends, **wants):
        calls.clear()
        answer = chain.ask(ExploreRequest(sides, 1000, list(ends), UNCONSTRAINED, **wants))
        assert max(calls.values(), default=1) == 1
        return answer

    for _ in range(6):
        ends = chance.choices(list(graph), k=2)
        assert ask(*ends, traced=chance.random() < 0.5).path == next(actors.batch(here, [ends]))["path"]
        paths = sorted(nx.all_shortest_paths(graph, *ends)) if nx.has_path(graph, *ends) else []
        assert sorted(ask(*ends, every=True).all_paths.paths()) == paths
        assert ask(ends[0]).levels() == actors.levels(here, ends[0])
    chain.tick()
    chain.settle()
    assert not any(stage._relay.hops for stage in chain.stages.values())


@pytest.mark.parametrize("seed", range(12))
def test_a_killed_stage_loses_no_answer(seed):
    graph = nx.relabel_nodes(nx.grid_2d_graph(7, 7), str)
    chain = Simulation({"m:on": graph.neighbors}, 3, seed)
    chunks = chain.overhear(Chunk)
    client = chain.open(ExploreRequest(["m:on"] * 2, 99, ["(0, 0)", "(6, 6)"], UNCONSTRAINED, counted=True))
    while len(chunks) <= seed:
        assert chain.step()
    chain.kill(list(chain.stages)[seed % 3])
    assert chain.outcome(client).all_paths.number == 924


@pytest.mark.parametrize("seed", range(5))
def test_found_stops_the_stages_that_share_the_last_level(seed):
    graph = nx.relabel_nodes(nx.Graph([*nx.star_graph(60).edges, (21, 99)]), str)
    chain = Simulation({"m:on": graph.neighbors}, 3, seed, drop_found=0)
    trace = chain.ask(ExploreRequest(["m:on"], 99, ["0", "99"], UNCONSTRAINED, traced=True)).trace
    assert sorted((span.level, span.stopped) for span in trace) == [
        (1, False),
        (2, False),
        (2, True),
        (2, True),
    ]


def test_searches_that_never_end_leave_room_for_a_stored_graph():
    chain = Simulation(graph_of([("a", "b")]), 2)
    stored, chain.graph = chain.graph, {"m:on": lambda name: [int(name) + 1]}
    for _ in range(6):
        chain.open(ExploreRequest(["m:on"], 10**9, ["0"], UNCONSTRAINED))
    while len(chain.coordinator.dispatcher.flying) < 4:
        chain.step()
    chain.graph = stored
    client = chain.open(PathRequest("a", "b"))
    assert any(chain.step() and client.final for _ in range(5000)) and client.final[0].path == ["a", "b"]


@pytest.mark.parametrize("seed", range(10))
def test_a_failure_counts_only_if_one_process_would_have_met_it(seed):
    def steps(name):
        return {"a": ["b", "c"], "b": ["d"], "c": ["goal"]}[name]

    chain = Simulation({"m:on": steps}, 3, seed)
    assert chain.ask(ExploreRequest(["m:on"], 99, ["a", "goal"], UNCONSTRAINED)).path == ["a", "c", "goal"]
    with pytest.raises(actors.InputError, match=r"failed for 'd': KeyError\('d'\)"):
        chain.ask(ExploreRequest(["m:on"], 99, ["a"], UNCONSTRAINED))
