"""Batches whose searches are not handed on: in-process on every core, and on a chain that is asked to."""

import random
import threading

import networkx as nx
import pytest
from algorithms.paths.weighted_graphs import Case

import actors
from actors import _cores
from actors._algorithms.paths import state
from actors._algorithms.paths.searches import BreadthFirst
from actors._messages import Constraints, Level, Note, Start
from actors._questions import batch
from actors._questions.batch import BatchRequest
from simulation import Simulation
from support import cli, graph_of, random_links, random_pairs


def pairs_of(case, count):
    return [[f"{vertex:04}" for vertex in pair] for pair in case.vertices(2 * count).reshape(-1, 2)]


@pytest.mark.parametrize("seed", range(16))
def test_whole_searches_give_the_rows_of_those_that_are_handed_on(seed):
    case = Case(seed, weighted=seed % 4 == 0)
    pairs = [*pairs_of(case, 300), ["0000", "unknown"]]
    avoid, closed = pairs[0][: seed % 3], sum(pairs[: 40 * (seed % 2)], [])
    limits = Constraints(None if seed % 4 < 2 else 3, avoid, closed)
    chain = Simulation(case.graph, 3, seed)
    expected = chain.ask(BatchRequest("csv", limits), pairs)
    handed_on = chain.overhear(Level)
    assert chain.ask(BatchRequest("csv", limits, whole=True), pairs) == expected and not handed_on


@pytest.mark.parametrize("seed", range(3))
def test_a_killed_stage_loses_no_whole_search(seed):
    case = Case(4, weighted=False, most=400)
    pairs, chain = pairs_of(case, 900), Simulation(case.graph, 3, seed)
    expected = chain.ask(BatchRequest("csv"), pairs)
    client, started = chain.open(BatchRequest("csv", whole=True), pairs), chain.overhear(Start)
    while len(started) < 4:
        chain.step()
    chain.kill(random.Random(seed).choice(list(chain.stages)))
    assert chain.outcome(client) == expected


def test_whole_searches_that_overflow_their_cells_are_split(monkeypatch):
    graph, pairs = graph_of(nx.cycle_graph(300)), [("0", str(target)) for target in range(300)]
    expected = Simulation(graph, 1).ask(BatchRequest("csv"), pairs)
    monkeypatch.setattr(state, "_SPARE_CELLS", 400)
    assert Simulation(graph, 2).ask(BatchRequest("csv", whole=True), pairs) == expected


def test_the_flag_changes_no_row(chain, tmp_path):
    command = (
        "batch",
        random_pairs(tmp_path / "pairs", 300, 5000),
        "-g",
        random_links(tmp_path / "g", 300, 900),
    )
    assert cli(*command, "--whole").stdout == cli(*command).stdout != ""


@pytest.mark.parametrize("cores", [1, 3])
def test_a_batch_without_a_chain_searches_on_as_many_cores_as_it_is_given(cores, monkeypatch):
    monkeypatch.setenv("ACTORS_CORES", str(cores))
    everyone, threads, advance = threading.Barrier(cores), set(), BreadthFirst.advance

    def advance_together(*arguments):
        if threading.get_ident() not in threads:
            threads.add(threading.get_ident())
            everyone.wait(60)
        return advance(*arguments)

    monkeypatch.setattr(BreadthFirst, "advance", advance_together)
    assert [row["steps"] for row in actors.batch([("a", "b")], [("a", "b")] * 5000)] == [1] * 5000
    assert len(threads) == cores and threading.get_ident() not in threads


@pytest.mark.parametrize("given", ["0", "-1", "two", "1.5", "²", "9" * 5000])
def test_a_bad_number_of_cores_is_refused(given, monkeypatch):
    monkeypatch.setenv("ACTORS_CORES", given)
    with pytest.raises(actors.InputError, match="ACTORS_CORES"):
        list(actors.batch([("a", "b")], [("a", "b")]))


@pytest.mark.parametrize(("quota", "cores"), [("max 100000", 64), ("250000 100000", 3), ("5000 100000", 1)])
def test_a_container_uses_no_more_cores_than_it_has_time_for(quota, cores, monkeypatch, tmp_path):
    (tmp_path / "cpu.max").write_text(quota)
    monkeypatch.delenv("ACTORS_CORES", raising=False)
    monkeypatch.setattr(_cores, "_QUOTA_FILE", tmp_path / "cpu.max")
    monkeypatch.setattr(_cores, "_quota", _cores._quota.__wrapped__)
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    assert _cores.cores() == cores


@pytest.mark.parametrize(
    ("graph", "long", "slow", "avoid", "notes"),
    [
        (nx.cycle_graph(100), 0, 0, [], 1),
        (nx.cycle_graph(100), 10, 0, [], 0),
        (nx.cycle_graph(100), 0, 1, [], 0),
        (nx.cycle_graph(100), 0, 0, ["99"], 0),
        (nx.star_graph(100), 0, 0, [], 0),
    ],
)
def test_a_long_batch_of_long_paths_is_told_of_the_index_once(graph, long, slow, avoid, notes, monkeypatch):
    monkeypatch.setattr(batch, "_LONG_SECONDS", long)
    monkeypatch.setattr(batch, "_SLOW_SECONDS", slow)
    chain = Simulation(graph_of(graph), 2)
    chain.outcome(client := chain.open(BatchRequest("csv", Constraints(avoid=avoid)), [("1", "40")] * 900))
    assert sum("actors index" in reply.text for reply in client.replies if isinstance(reply, Note)) == notes
