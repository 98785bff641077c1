"""Weighted searches, closed edges and nearest targets on simulated chains."""

import json

import numpy as np
import pytest
from algorithms.paths.weighted_graphs import Case

from actors._algorithms.direct import Direct
from actors._algorithms.paths import nearest
from actors._errors import InputError
from actors._logic.placement import MOST_LASTING_JOBS
from actors._messages import Constraints
from actors._questions.batch import BatchRequest
from actors._questions.distances import BlockRequest, FindRequest
from actors._questions.nearest import More, NearestRequest
from actors._questions.path import PathRequest
from actors._text.packed import pack
from simulation import Simulation


def named(vertices):
    return [f"{vertex:04}" for vertex in vertices]


def rows_of(chain, pairs, **obstacles):
    return list(
        map(json.loads, chain.ask(BatchRequest("json", Constraints(**obstacles)), pairs).splitlines())
    )


@pytest.mark.parametrize("seed", range(21))
def test_a_weighted_path_is_the_same_on_any_chain_in_a_batch_and_in_a_direct_call(seed):
    case = Case(seed, most=300)
    ends = case.vertices(24).reshape(-1, 2)
    pairs, direct = list(map(named, ends)), Direct(case.graph)
    rows = rows_of(Simulation(case.graph, 1, seed), pairs)
    lengths = [np.inf if row["length"] is None else row["length"] for row in rows]
    assert lengths == pytest.approx(case.distances()[tuple(ends.T)].tolist(), rel=1e-15, abs=0)
    assert [(direct.path(*pair) or None, direct.length(*pair)) for pair in pairs] == [
        (row["path"], row["length"]) for row in rows
    ]
    chain = Simulation(case.graph, 2 + seed % 4, seed)
    assert rows_of(chain, pairs) == rows
    for client, row in zip([chain.open(PathRequest(*pair)) for pair in pairs], rows, strict=True):
        answer = chain.outcome(client).as_json()
        assert row.items() <= answer.items()
        if path := list(map(int, row["path"] or [])):
            assert answer["lengths"] == case.matrix[path[:-1], path[1:]].tolist()


def test_each_band_runs_in_the_next_stage():
    case = Case(4, most=400)
    source, target = np.unravel_index(np.nan_to_num(case.distances(), posinf=0).argmax(), case.matrix.shape)
    answer = Simulation(case.graph, 3).ask(PathRequest(*named([source, target]), traced=True))
    assert [span.level for span in answer.trace] == list(range(1, answer.hops + 1)) and answer.hops > 3
    assert len({span.pid for span in answer.trace[:3]}) == 3 and all(span.size for span in answer.trace)
    assert {span.side for span in answer.trace} == {"forward", "backward"}


@pytest.mark.parametrize("seed", range(5))
def test_a_killed_stage_changes_no_weighted_row(seed):
    case = Case(4, most=400)
    pairs = list(map(named, case.vertices(400).reshape(-1, 2)))
    expected = Simulation(case.graph, 1).ask(BatchRequest("csv"), pairs)
    chain = Simulation(case.graph, 4, seed)
    client = chain.open(BatchRequest("csv"), pairs)
    for _ in range(10 + 7 * seed):
        chain.step()
    chain.kill(next(iter(chain.stages)))
    assert chain.outcome(client) == expected


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("seed", range(14))
def test_a_path_keeps_off_closed_edges_and_avoided_names(seed, weighted):
    case = Case(seed, weighted, most=60)
    ends, avoided = case.vertices(40).reshape(-1, 2), case.vertices(seed % 3).tolist()
    edges = np.argwhere(np.isfinite(case.matrix))
    closed = np.vstack([case.chance.permutation(edges)[: 1 + len(edges) // 4], case.vertices(2)])
    for tails, heads in [closed.T] if case.graph.directed else [closed.T, closed.T[::-1]]:
        case.matrix[tails, heads] = np.inf
    expected = case.distances(avoided)
    expected[avoided, avoided] = np.inf

    chain, pairs = Simulation(case.graph, 1 + seed % 3, seed), list(map(named, ends))
    obstacles = {"avoid": named(avoided), "avoid_edges": named(closed.ravel())}
    for row, pair, least in zip(
        rows_of(chain, pairs, **obstacles), pairs, expected[tuple(ends.T)], strict=True
    ):
        assert (row["path"] is None) == np.isinf(least)
        if row["path"]:
            length = case.length(list(map(int, row["path"])))
            assert row.get("length", row["steps"]) == length == pytest.approx(least, rel=1e-15, abs=0)
            assert chain.ask(PathRequest(*pair, Constraints(**obstacles))).path == row["path"]


@pytest.mark.parametrize("killed_after", [0, 1, 3])
def test_nearest_rows_wait_for_their_reader_and_outlive_their_stage(killed_after, monkeypatch):
    case = Case(4, most=400)
    chain = Simulation(case.graph, 1)
    ends = [chain.ask(FindRequest(pack(named(case.vertices(count))))).vertices for count in (50, 3)]
    whole = chain.open(NearestRequest(*ends, "csv"))
    chain.settle()

    monkeypatch.setattr(nearest, "SOURCES_AT_ONCE", 8)
    client = chain.open(NearestRequest(*ends, "csv"))
    client.feed = lambda: None
    for turn in range(6):
        chain.settle()
        assert client.text.count("\n") == 8 * (turn + 1)
        client.tell(More())
        if turn == killed_after:
            chain.kill(next(iter(chain.stages)))
            chain.settle()
            chain.add_stage()
    chain.outcome(client)
    assert client.text == whole.text and whole.text.count("\n") == 50


def test_vertices_of_another_graph_are_refused():
    chain = Simulation(Case(4).graph, 1)
    vertices = chain.ask(FindRequest(pack(["0000"]))).vertices
    with pytest.raises(InputError, match="changed"):
        chain.ask(BlockRequest(vertices._replace(digest="another"), vertices, False))


def test_rows_that_nobody_reads_give_their_place_to_others_and_go_on_later(monkeypatch):
    case = Case(4, most=400)
    chain = Simulation(case.graph, 2)
    ends = [chain.ask(FindRequest(pack(named(case.vertices(count))))).vertices for count in (50, 3)]
    whole = chain.open(NearestRequest(*ends, "csv"))
    chain.settle()

    monkeypatch.setattr(nearest, "SOURCES_AT_ONCE", 8)
    clients = [chain.open(NearestRequest(*ends, "csv")) for _ in range(MOST_LASTING_JOBS + 2)]
    for turn in range(7):
        chain.settle()
        assert len(chain.coordinator.dispatcher.flying) <= MOST_LASTING_JOBS
        for client in clients:
            assert client.text.count("\n") == min(8 * (turn + 1), 50)
            client.tell(More())
    assert all(client.final and client.text == whole.text for client in clients)
