"""The solvers' job, on a simulated chain."""

import itertools

import networkx as nx
import pytest

from actors._errors import ChainError
from actors._messages import Assign, Note
from actors._questions._race import BreakTies, Solve
from actors._questions.fas import FasRequest
from actors._questions.fvs import FvsRequest
from actors._questions.greedy import GreedyRequest
from actors._text.packed import pack
from simulation import Simulation
from support import graph_of

EASY = nx.relabel_nodes(nx.tournament.random_tournament(10, seed=1), str)
HARD = nx.relabel_nodes(nx.gnm_random_graph(200, 1500, 1, directed=True), str)


def breaks_every_cycle(graph, answer):
    left = nx.restricted_view(graph, answer.get("vertices", []), map(tuple, answer.get("edges", [])))
    return nx.is_directed_acyclic_graph(left)


def killing(chain, wanted):
    """Kill the stage that is given a solver, if `wanted` says so for that solver."""
    chain.poison = lambda message: (
        isinstance(message, Assign) and isinstance(message.body, Solve) and wanted(message.body.solver)
    )


@pytest.mark.parametrize("method", ["best", "exact"])
@pytest.mark.parametrize("request_class", [FvsRequest, FasRequest])
def test_any_number_of_stages_prove_the_same_size(request_class, method):
    answers = [
        Simulation(graph_of(EASY), stages, stages).ask(request_class(method, 0.3, 0)).as_json()
        for stages in (1, 3)
    ]
    assert all(answer["optimal"] and breaks_every_cycle(EASY, answer) for answer in answers)
    assert answers[0]["size"] == answers[1]["size"] and answers[1]["method"] == method


@pytest.mark.parametrize("request_class", [FvsRequest, FasRequest])
def test_a_proved_set_is_the_same_whatever_the_stages_the_seed_and_the_method(request_class):
    graph = graph_of(nx.relabel_nodes(nx.gnm_random_graph(40, 170, 1, directed=True), str))
    answers = [
        Simulation(graph, 1 + seed % 3, seed).ask(request_class(method, 0.5, seed)).as_json()
        for seed, method in enumerate(["best", "exact"] * 2)
    ]
    assert all(answer["optimal"] for answer in answers)
    assert len({str([answer.get(key) for key in ("vertices", "edges", "order")]) for answer in answers}) == 1


def test_a_proved_set_is_given_with_a_note_if_its_ties_cannot_be_broken():
    chain = Simulation(graph_of(EASY), 1)
    chain.poison = lambda message: isinstance(message, Assign) and isinstance(message.body, BreakTies)
    client = chain.open(FasRequest("best", 60.0, 0))
    assert chain.outcome(client).as_json()["optimal"]
    assert any(isinstance(reply, Note) and "another run" in reply.text for reply in client.replies)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("request_class", [FvsRequest, FasRequest])
def test_a_solver_that_kills_stage_after_stage_is_given_up_and_the_rest_answer(request_class, seed):
    chain = Simulation(graph_of(HARD), 3, seed)
    killing(chain, lambda solver: solver == 1)
    client = chain.open(request_class(["best", "exact"][seed % 2], 0.02, 0))
    assert breaks_every_cycle(HARD, chain.outcome(client).as_json()) and chain.deaths >= 3
    assert any(isinstance(reply, Note) and "given up" in reply.text for reply in client.replies)


@pytest.mark.parametrize("seed", range(3))
def test_lost_solvers_start_again_elsewhere(seed):
    chain, turns = Simulation(graph_of(HARD), 4, seed), itertools.count()
    killing(chain, lambda _: next(turns) < 4)
    assert breaks_every_cycle(HARD, chain.ask(FvsRequest("best", 0.02, 0)).as_json()) and chain.deaths == 4


def test_with_every_solver_lost_and_no_set_the_question_fails():
    chain = Simulation(graph_of(HARD), 2)
    killing(chain, lambda _: True)
    with pytest.raises(ChainError):
        chain.ask(FasRequest("best", 0.02, 0))


@pytest.mark.parametrize("seed", range(10))
def test_the_greedy_method_passes_over_kept_vertices(seed):
    graph, kept = nx.relabel_nodes(nx.gnm_random_graph(40, 150, seed, directed=True), str), []
    for vertex in graph:
        kept += [vertex] * nx.is_directed_acyclic_graph(graph.subgraph([*kept, vertex]))
    answer = (
        Simulation(graph_of(graph), 2, seed)
        .ask(GreedyRequest(1 + seed % 3, pack(kept[seed % 2 :])))
        .as_json()
    )
    assert breaks_every_cycle(graph, answer) and not set(answer["vertices"]) & set(kept[seed % 2 :])
