import networkx as nx
import pytest

from actors._algorithms.fvs.greedy import arbiter
from actors._messages import Assign, Tell
from actors._questions.greedy import GreedyRequest
from simulation import Simulation
from support import graph_of, random_graph


def plain_greedy(reference):
    graph, picks = nx.DiGraph(reference), []
    while True:
        while unreached := [vertex for vertex in graph if not graph.in_degree(vertex)]:
            graph.remove_nodes_from(unreached)
        if not graph:
            return picks
        picks.append(min(graph, key=lambda vertex: (-graph.out_degree(vertex), vertex)))
        graph.remove_node(picks[-1])


@pytest.mark.parametrize("seed", range(60))
def test_the_arbiter_equals_the_serial_method_under_shuffled_delivery(seed, monkeypatch):
    monkeypatch.setattr(arbiter, "_LEAST_WINDOW", [1, 5, 1000][seed % 3])
    monkeypatch.setattr(arbiter, "_ROUNDS_BEFORE_ROAMING", [24, 2][seed % 2])
    reference = random_graph(seed, most=120)
    buckets = [1, 2, 4, 8, 16][seed % 5]
    answer = Simulation(graph_of(reference), buckets, seed).ask(GreedyRequest(buckets))
    assert answer.vertices == plain_greedy(reference)
    assert len(answer.greedy.buckets) == buckets and sum(answer.greedy.buckets) == len(reference)
    assert len(answer.greedy.remaining) == len(answer.vertices) + 1 and answer.greedy.remaining[-1] == 0


@pytest.mark.parametrize("seed", range(15))
def test_a_lost_bucket_starts_again_elsewhere(seed, monkeypatch):
    monkeypatch.setattr(arbiter, "_LEAST_WINDOW", 5)
    reference = nx.relabel_nodes(nx.gnm_random_graph(150, 400, seed, directed=True), str)
    chain = Simulation(graph_of(reference), 3, seed)
    orders = iter(range(10**6))
    chain.poison = lambda message: (
        isinstance(message, Assign | Tell) and next(orders) in (2 + seed, 40 + seed)
    )
    assert chain.ask(GreedyRequest(3)).vertices == plain_greedy(reference)
    assert chain.deaths == 2


def test_ties_go_by_code_point_and_not_by_length_or_case():
    names = ["b", "aa", "Z", "é", "😀", "\uff5e"]
    loops = [(name, name) for name in names]
    assert Simulation(graph_of(loops), 2).ask(GreedyRequest(2)).vertices == sorted(names)


def test_a_long_cascade_takes_few_rounds():
    chain = Simulation(graph_of(nx.cycle_graph(20_000, nx.DiGraph)), 4)
    orders = []
    chain.poison = lambda message: orders.append(isinstance(message, Assign | Tell))
    assert chain.ask(GreedyRequest(4)).vertices == ["0"]
    assert sum(orders) < 500
