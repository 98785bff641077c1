import asyncio
import doctest
import importlib
import random

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import actors
from actors._client.channel import Channel
from support import PAPER_LADDER, random_graph, random_links, wait_until


@pytest.mark.parametrize("module", ["actors", *(f"actors._api.{topic}" for topic in actors._TOPICS)])
def test_the_examples_run(module, either_way):
    failed, attempted = doctest.testmod(importlib.import_module(module))
    assert attempted and not failed


def test_the_public_names_are_those_listed():
    assert all(getattr(actors, name) for name in actors.__all__)
    assert [name for name in dir(actors) if not name.startswith("_")] == sorted(actors.__all__)


def test_an_unknown_name_and_a_missing_path_raise_different_errors(either_way):
    graph = actors.load([("cat", "dog")])
    with pytest.raises(actors.UnknownName) as unknown:
        actors.shortest_path(graph, "cot", "dog")
    with pytest.raises(actors.NoPath, match="other direction"):
        actors.all_shortest_paths(graph, "dog", "cat")
    assert "cat" in unknown.value.suggestions and not isinstance(unknown.value, actors.NoPath)
    assert actors.count_shortest_paths(graph, "dog", "cat") == 0


@pytest.mark.parametrize("seed", range(4))
def test_graphs_from_networkx_and_scipy_agree_with_networkx(seed, either_way):
    reference = nx.DiGraph(random_graph(seed))
    pairs = [(source, target) for source in range(len(reference)) for target in range(len(reference))]
    distances = dict(nx.all_pairs_shortest_path_length(reference))
    expected = [distances[str(source)].get(str(target)) for source, target in pairs]
    for graph in (reference, scipy.sparse.csr_array(nx.to_numpy_array(reference))):
        assert [row["steps"] for row in actors.batch(graph, np.array(pairs))] == expected


@pytest.mark.parametrize(
    "call",
    [
        lambda: actors.load("no such graph"),
        lambda: actors.load([("a", "b")], separator=","),
        lambda: actors.load(42),
        lambda: actors.shortest_path([("a", "b")], "a", "b", max_depth=1.5),
        lambda: list(actors.batch([("a", "b")], ["ab"])),
        lambda: actors.surviving_cycle([("a", "b")], "ab"),
    ],
)
def test_a_bad_argument_is_an_input_error(call):
    with pytest.raises(actors.InputError):
        call()


def test_a_batch_that_is_left_half_read_leaves_its_channel_fit_for_the_next(either_way, monkeypatch):
    used, open_call = [], Channel.open
    monkeypatch.setattr(Channel, "open", lambda self, *rest: used.append(self) or open_call(self, *rest))
    graph = actors.load([("a", "b"), ("b", "c")])
    rows = actors.batch(graph, (("a", "b") for _ in range(10**12)))
    assert next(rows)["steps"] == 1
    rows.close()
    assert [row["path"] for row in actors.batch(graph, [("a", "c")] * 3)] == [["a", "b", "c"]] * 3
    assert len(used) == 2 and used[0] is used[1] and not used[0].calls


def test_iterators_that_nobody_reads_hold_up_nobody(either_way):
    graph, sources = actors.load([("a", "b"), ("b", "a")]), ["a"] * 40_000
    iterators = [actors.nearest(graph, sources, ["b"]) for _ in range(5)]
    iterators += [actors.batch(graph, [("a", "b")] * 40_000) for _ in range(5)]
    assert [next(rows)["steps"] for rows in iterators] == [1] * 10
    assert actors.distances(graph, ["a", "b"]).tolist() == [[0, 1], [1, 0]]
    assert len(actors.feedback_vertex_set(graph, method="greedy")["vertices"]) == 1
    assert sum(1 for _ in zip(*iterators, strict=True)) == 39_999


def test_a_whole_number_is_one_name_with_a_point_or_without(either_way):
    for graph, path in (
        (nx.path_graph(3), ["0", "1", "2"]),
        (nx.path_graph([0.0, 1.0, 2.0]), ["0.0", "1.0", "2.0"]),
    ):
        graph = actors.load(graph)
        for source, target in (0.0, 2.0), (0, 2), np.float32([0, 2]):
            assert actors.shortest_path(graph, source, target) == path
            assert not actors.has_path(graph, source, target, avoid=[1.0])
            for pairs in [(source, target)], np.array([[source, target]]):
                assert next(actors.batch(graph, pairs))["path"] == path
            assert actors.distances(graph, [source], [target]).tolist() == [[2]]
    both = [("1", "a"), ("1.0", "b")]
    assert actors.levels(both, 1) == [["1"], ["a"]] and actors.levels(both, 1.0) == [["1.0"], ["b"]]


def test_a_huge_misspelt_name_is_compared_with_no_other(monkeypatch):
    name = "".join(random.Random(0).choices("abcdef", k=100_000))
    graph = actors.load([(f"{name}{i}", "a") for i in range(20)])
    monkeypatch.setattr("rapidfuzz.process.extract", None)
    with pytest.raises(actors.UnknownName) as unknown:
        actors.shortest_path(graph, name, "a")
    assert unknown.value.suggestions == []


async def test_the_plain_functions_work_inside_a_running_loop(either_way):
    assert actors.shortest_path(None, "amber", "urges") == PAPER_LADDER


async def test_the_async_client_answers_many_questions_at_once(either_way):
    async with actors.AsyncClient(nx.path_graph(30)) as client:
        paths = await asyncio.gather(*(client.shortest_path(0, target) for target in range(30)))
        assert [len(path) for path in paths] == list(range(1, 31))
        assert [row["steps"] async for row in client.batch([(0, 5), (7, 4)])] == [5, 3]


async def test_the_loop_runs_during_a_call_and_cancelling_stops_its_work(chain, tmp_path):
    async with actors.AsyncClient(random_links(tmp_path / "links", 3000, 20_000)) as client:
        solving = asyncio.create_task(client.feedback_vertex_set(time=10_000))
        await asyncio.to_thread(wait_until, lambda: chain.status()["jobs"])
        solving.cancel()
        await asyncio.to_thread(wait_until, lambda: not chain.status()["jobs"])
        assert solving.cancelled() and await client.has_path(1, 1)
