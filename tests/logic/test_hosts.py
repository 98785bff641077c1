"""Several hosts in simulated chains: where work goes, and that one host's trouble stays its own."""

import random

import networkx as nx
import pytest

from actors import ChainError, InputError
from actors._logic import stage_tasks
from actors._logic.dispatch import STRIKES
from actors._logic.ring import RETRY_AFTER
from actors._messages import Level
from actors._questions import batch
from actors._questions.batch import BatchRequest
from actors._questions.greedy import GreedyRequest
from actors._questions.info import InfoRequest
from actors._questions.path import PathRequest
from actors._questions.separation import SeparationRequest
from simulation import Simulation
from support import graph_of

BATCH, QUERY = BatchRequest("csv"), PathRequest("0", "12", traced=True)
PAIRS = [tuple(map(str, random.Random(i).choices(range(30), k=2))) for i in range(3000)]


@pytest.fixture(scope="module")
def graph():
    return graph_of(nx.cycle_graph(30))


@pytest.fixture(scope="module")
def rows(graph):
    return Simulation(graph, 1).ask(BATCH, PAIRS)


@pytest.fixture(autouse=True)
def small_tasks(monkeypatch):
    monkeypatch.setattr(batch, "_FIRST_BYTES", 64)
    monkeypatch.setattr(batch, "_MOST_BYTES", 64)


def cluster(graph, *sizes, seed=0):
    """The chain, and each host's stages."""
    chain = Simulation(graph, 0, seed, chunk_edges=1000, hosts=len(sizes))
    hosts = [[chain.add_stage(host) for _ in range(size)] for host, size in enumerate(sizes)]
    chain.settle()
    return chain, hosts


def shares(chain):
    return [host.share for host in chain.coordinator.status(0).hosts]


def test_no_state_of_a_batch_leaves_its_host_but_a_single_query_visits_all(graph, rows):
    chain, _ = cluster(graph, 2, 3, 1)
    levels = chain.overhear(Level)
    assert chain.ask(BATCH, PAIRS) == rows
    assert levels and not any(level.state for level in levels) and min(shares(chain)) > 0.1
    assert len({span.pid for span in chain.ask(QUERY).trace}) == 6


@pytest.mark.parametrize("seed", range(3))
def test_a_faster_host_gets_more(graph, rows, seed):
    chain, (_, slow) = cluster(graph, 1, 1, seed=seed)
    chain.slowness[slow[0]] = 0.8
    assert chain.ask(BATCH, PAIRS) == rows and shares(chain)[0] > 0.7


def test_a_host_that_has_all_but_stopped_holds_back_no_row_for_long(graph, rows):
    chain, (_, slow) = cluster(graph, 1, 1)
    chain.ask(BATCH, PAIRS[:200])
    chain.slowness[slow[0]] = 1
    client = chain.open(BATCH, PAIRS)
    for _ in range(4):
        for _ in range(10_000):
            chain.step()
        chain.tick()
    assert client.final and client.text == rows


def test_work_goes_round_a_host_without_the_graph_until_it_has_it(graph, rows):
    chain, (_, broken) = cluster(graph, 2, 2)
    chain.diskless.add(broken[0])
    assert chain.ask(BATCH, PAIRS) == rows and shares(chain) == [1, 0]
    assert len({span.pid for span in chain.ask(QUERY).trace}) == 2
    assert chain.ask(SeparationRequest(None, 0)).longest == 15 and chain.ask(GreedyRequest(3)).vertices
    assert [host.problems for host in chain.coordinator.status(0).hosts] == [[], ["no disk"]]

    chain.diskless.clear()
    for _ in range(RETRY_AFTER):
        chain.tick()
        chain.settle()
    assert len({span.pid for span in chain.ask(QUERY).trace}) == 4


def test_a_host_that_never_finishes_opening_a_graph_is_not_awaited(graph, rows):
    chain, (_, stuck) = cluster(graph, 1, 1)
    chain.stages[stuck[0]]._loading.add("digest")
    assert chain.ask(BATCH, PAIRS) == rows


def test_a_graph_that_no_host_can_open_fails_with_the_reason(graph):
    chain, _ = cluster(graph, 1, 2)
    chain.diskless |= set(chain.stages)
    with pytest.raises(InputError, match="no disk"):
        chain.ask(InfoRequest())


def starve(chain, stages):
    def no_memory(size):
        raise MemoryError

    for peer in stages:
        chain.stages[peer]._memory.take = no_memory


def test_a_host_that_is_out_of_memory_fails_no_question(graph, rows):
    chain, (_, short) = cluster(graph, 1, 1)
    starve(chain, short)
    assert chain.ask(BATCH, PAIRS) == rows
    assert [chain.ask(QUERY).steps for _ in range(3)] == [12] * 3


def test_a_question_that_no_host_has_memory_for_fails_with_the_reason(graph):
    chain, _ = cluster(graph, 1, 1)
    starve(chain, chain.stages)
    with pytest.raises(ChainError, match="out of memory"):
        chain.ask(QUERY)


def test_a_task_that_outlives_its_strikes_is_cleared_of_them(graph):
    chain, _ = cluster(graph, 1)
    chain.ask(InfoRequest())
    client = chain.open(GreedyRequest(1))
    for _ in range(2 * STRIKES):
        (peer,) = chain.stages
        chain.stages[peer]._tasks._in_thread = lambda *_: None  # Its work takes for ever.
        for _ in range(RETRY_AFTER + 1):
            chain.settle()
            chain.tick()
        chain.kill(peer)
        chain.add_stage()
    assert chain.outcome(client).vertices


@pytest.mark.parametrize("request_", [GreedyRequest(1), SeparationRequest(None, 0)])
def test_a_graph_too_large_for_a_message_is_refused_before_the_work(graph, monkeypatch, request_):
    monkeypatch.setattr(stage_tasks, "MOST_SENT_VERTICES", 29)
    with pytest.raises(InputError, match="at most 29 vertices.*without a chain"):
        Simulation(graph, 2).ask(request_)
