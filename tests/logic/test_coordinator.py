"""Fairness, bounds and faults, in simulated chains."""

import itertools
import json
import os
import random
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

from actors import ChainError, UnknownName
from actors._logic import coordinator
from actors._logic.ring import LINK_PATIENCE, PATIENCE
from actors._messages import CANCEL, Constraints, Failure, Heartbeat, Level, Note, Search, Start
from actors._questions import batch
from actors._questions.batch import BatchRequest, Pairs
from actors._questions.info import InfoRequest
from actors._questions.path import PathRequest
from actors._text.packed import pack
from simulation import COORDINATOR, DIGEST, Simulation
from support import graph_of

REFERENCE = nx.relabel_nodes(nx.gnm_random_graph(200, 500, seed=3, directed=True), str)
BATCH = BatchRequest("csv")
QUERY = PathRequest("1", "2")


@pytest.fixture(scope="module")
def graph():
    return graph_of(REFERENCE)


def pairs(count):
    chance = random.Random(count)
    return [chance.choices(list(REFERENCE), k=2) for _ in range(count)]


@pytest.fixture(autouse=True)
def small_tasks(monkeypatch):
    monkeypatch.setattr(batch, "_FIRST_BYTES", 64)
    monkeypatch.setattr(batch, "_MOST_BYTES", 256)


@pytest.mark.parametrize("seed", range(12))
def test_no_answer_is_lost_doubled_or_changed_while_stages_come_and_go(graph, seed):
    expected = Simulation(graph, 1).ask(BATCH, pairs(1500))
    chain = Simulation(graph, 3, seed)
    clients = [chain.open(BATCH, pairs(1500)) for _ in range(2)]
    for _ in range(4):
        for _ in range(chain.chance.randint(250, 400)):
            chain.step()
        victim = chain.chance.choice(list(chain.stages))
        if chain.chance.random() < 0.5:
            chain.kill(victim)
            chain.add_stage()
        else:
            chain.frozen.add(victim)
            for _ in range(PATIENCE + 1):
                chain.settle()
                chain.tick()
            chain.frozen.clear()  # It wakes with stale work in its queues.
    assert [chain.outcome(client) for client in clients] == [expected] * 2


def test_a_message_that_is_lost_on_a_link_is_noticed_and_its_work_redone(graph):
    chain = Simulation(graph, 2)
    expected = chain.ask(QUERY)
    chain.cut = {tuple(chain.stages), tuple(chain.stages)[::-1]}
    client = chain.open(QUERY)
    chain.settle()
    assert not client.final
    chain.cut = set()
    assert chain.outcome(client) == expected


def test_a_stage_that_the_one_before_cannot_reach_is_set_aside_and_told_why(graph):
    chain = Simulation(graph, 3)
    expected = chain.ask(QUERY).path
    first, second, _ = (member.peer for member in chain.coordinator.ring.order)
    chain.cut = {(first, second)}
    heard = []
    chain.poison = lambda message: heard.append(message)
    answer = chain.ask(QUERY)
    assert (answer.path, answer.workers) == (expected, 2)
    assert any(isinstance(message, Note) and "firewall" in message.text for message in heard)


def test_a_stage_that_the_coordinator_cannot_reach_never_joins(graph):
    chain = Simulation(graph, 1)
    newcomer = chain.add_stage()
    chain.cut = {(COORDINATOR, newcomer)}
    for _ in range(LINK_PATIENCE):
        chain.tick()
        chain.settle()
    assert chain.ask(QUERY).workers == 1


@pytest.mark.parametrize("seed", range(6))
def test_a_job_that_kills_its_stage_three_times_fails_alone(graph, seed):
    expected = Simulation(graph, 1).ask(BATCH, pairs(600))
    chain = Simulation(graph, 3, seed)
    deadly = QUERY._replace(constraints=Constraints(max_depth=77))
    chain.poison = lambda message: (
        isinstance(message, Level)
        and message.epoch == chain.coordinator.ring.epoch
        and message.search.constraints.max_depth == 77
    )
    innocent, guilty = chain.open(BATCH, pairs(600)), chain.open(deadly)
    with pytest.raises(ChainError, match="died 3 times"):
        chain.outcome(guilty)
    assert chain.outcome(innocent) == expected
    assert chain.deaths == 3


def test_a_graph_that_kills_the_stages_which_open_it_fails_its_question(graph):
    chain = Simulation(graph, 2)
    chain.poison = lambda message: type(message).__name__ == "Loaded"
    with pytest.raises(ChainError, match="opened this graph"):
        chain.ask(QUERY)


def test_a_single_query_does_not_wait_for_a_long_batch(graph):
    chain = Simulation(graph, 2)
    long = chain.open(BATCH, pairs(20_000))
    while not long.text:
        chain.step()
    single = chain.open(QUERY)
    while not single.final:
        chain.step()
    assert long.text.count("\n") < 2000


def test_batches_share_a_bounded_window(graph):
    chain = Simulation(graph, 2)
    clients = [chain.open(BATCH, pairs(2000)) for _ in range(5)]
    while not any(client.final for client in clients):
        chain.step()
        assert len(chain.coordinator.dispatcher.flying) <= 8
    assert all(client.text.count("\n") > 1000 for client in clients)


def test_a_client_that_takes_no_rows_pauses_only_its_own_batch(graph):
    chain = Simulation(graph, 2)
    slow = chain.open(BATCH, pairs(3000))
    slow.stalled = True
    chain.settle()
    assert 0 < slow.answered <= slow.pace.window * 256
    assert chain.ask(QUERY).status == "found"
    slow.stalled = False
    slow.feed()
    assert chain.outcome(slow).count("\n") == 3000


def test_a_client_that_ignores_its_window_is_refused(graph):
    chain = Simulation(graph, 1)
    client = chain.open(BATCH)
    chain.settle()
    chain.frozen |= set(chain.stages)
    for _ in range(client.pace.window + 2):
        client.tell(Pairs(b"1\xff2\xff" * 64))
    with pytest.raises(ChainError, match="window"):
        chain.outcome(client)


def test_a_cancelled_batch_is_dropped_by_every_stage(graph):
    chain = Simulation(graph, 3, drop_found=0)
    client = chain.open(BATCH, pairs(20_000))
    while not client.text:
        chain.step()
    client.tell(CANCEL)
    chain.settle()
    assert client.text.count("\n") < 2000
    assert not chain.coordinator.clients and not any(stage._relay.hops for stage in chain.stages.values())


def test_a_question_waits_for_a_first_worker_but_not_for_ever(graph):
    chain = Simulation(graph, 0)
    with pytest.raises(ChainError, match="no workers"):
        chain.ask(InfoRequest())
    client = chain.open(InfoRequest())
    chain.settle()
    chain.add_stage()
    assert chain.outcome(client).vertices == 200


def test_stages_of_one_host_sit_together_in_the_ring(graph):
    hosts = [member.identity.host for member in Simulation(graph, 12, hosts=3).coordinator.ring.order]
    assert sum(host != before for before, host in zip(hosts[-1:] + hosts, hosts, strict=False)) == 3


def test_a_worker_of_another_release_is_told_both_versions(graph):
    coordinator = Simulation(graph, 1).coordinator
    identity = coordinator.ring.order[0].identity._replace(name="other", release="9.9")
    ((_, reply, _),) = coordinator.handle(b"other", Heartbeat(identity, 0, [], [], True, 0, False, 0.0), 0.0)
    assert isinstance(reply, Failure) and "9.9" in reply.message and len(coordinator.ring.members) == 1


def test_names_that_are_not_pairs_fail_their_batch(graph):
    chain = Simulation(graph, 1)
    client = chain.open(BATCH)
    chain.settle()
    client.tell(Pairs(b"1\xff2\xff3\xff"))
    with pytest.raises(ChainError, match="whole pairs"):
        chain.outcome(client)


@pytest.mark.parametrize("seed", range(4))
def test_a_corrupted_state_never_ends_a_stage(graph, seed):
    chain = Simulation(graph, 2, seed, hosts=50)
    seen = []
    chain.poison = lambda message: seen.append(message)
    expected = chain.ask(BATCH, pairs(5)), chain.ask(QUERY)
    chain.poison = lambda message: False
    levels = [message for message in seen if isinstance(message, Level) and message.state]
    peer, stage = next(iter(chain.stages.items()))
    for _ in range(400):
        level = chain.chance.choice(levels)
        state = bytearray(level.state)
        for _ in range(chain.chance.randint(1, 3)):
            state[chain.chance.randrange(len(state))] = chain.chance.choice([0, 1, 7, 200, 255])
        cut = chain.chance.choice([None, None, chain.chance.randrange(len(state))])
        forged = level._replace(task=10**6, epoch=stage.membership.epoch, state=bytes(state[:cut]))
        stage.handle(forged)
        while stage.busy:
            stage.work()
    stage.handle(Start(10**6, stage.membership.epoch, 1, DIGEST, Search(Note("no ending")), b"1\xff1\xff"))
    assert (chain.ask(BATCH, pairs(5)), chain.ask(QUERY)) == expected


def test_waiting_queries_share_states_in_bounded_number_and_start_in_order(graph):
    asked = pairs(600)
    expected = [
        json.loads(row)["path"] for row in Simulation(graph, 1).ask(BatchRequest("json"), asked).splitlines()
    ]
    chain = Simulation(graph, 3, hosts=1)
    chain.ask(QUERY)
    starts = chain.overhear(Start)
    clients = []
    for pair in asked:
        clients.append(client := chain.open(PathRequest(*pair)))
        chain.deliver(client.peer, COORDINATOR, chain.links.pop((client.peer, COORDINATOR, "control"))[0])
    while chain.step():
        assert len(chain.coordinator.dispatcher.flying) <= 6
    assert [client.final[0].path for client in clients] == expected and len(starts) < 20
    in_order = b"".join(start.names for start in sorted(starts, key=lambda start: start.task))
    assert in_order == pack(itertools.chain.from_iterable(asked))


def test_a_bad_name_among_waiting_queries_fails_only_its_own(graph):
    chain = Simulation(graph, 2)
    expected = chain.ask(QUERY)
    chain.frozen |= set(chain.stages)
    clients = [chain.open(QUERY._replace(source="nowhere") if i == 20 else QUERY) for i in range(40)]
    chain.settle()
    chain.frozen.clear()
    with pytest.raises(UnknownName, match="nowhere"):
        chain.outcome(clients.pop(20))
    assert {tuple(chain.outcome(client).path) for client in clients} == {tuple(expected.path)}


def test_a_full_queue_refuses_clearly_and_then_recovers(graph, monkeypatch):
    monkeypatch.setattr(coordinator, "MOST_JOBS", 10)
    chain = Simulation(graph, 1)
    chain.frozen |= set(chain.stages)
    clients = [chain.open(QUERY) for _ in range(12)]
    chain.settle()
    assert [client.final[0].kind for client in clients if client.final] == ["busy"] * 2
    chain.frozen.clear()
    chain.settle()
    assert all(client.final for client in clients) and chain.ask(QUERY).path


def test_a_run_does_not_depend_on_the_hash_seed():
    script = """
import hashlib, networkx as nx
from simulation import Simulation
from support import graph_of
from actors._questions.batch import BatchRequest
chain, log = Simulation(graph_of(nx.cycle_graph(60)), 4, 1), hashlib.sha256()
chain.poison = lambda m: log.update(repr((type(m), getattr(m, "task", 0))).encode())
client = chain.open(BatchRequest("csv"), [(str(i % 60), str(i * 7 % 60)) for i in range(900)])
for _ in range(3):
    for _ in range(100):
        chain.step()
    chain.tick()
    chain.kill(next(iter(chain.stages)))
    chain.add_stage()
print(len(chain.outcome(client)), log.hexdigest())
"""
    options = {"cwd": Path(__file__).parent.parent, "capture_output": True, "text": True, "check": True}
    runs = [
        subprocess.run([sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed}, **options)
        for seed in "12"
    ]
    assert runs[0].stdout == runs[1].stdout != ""
