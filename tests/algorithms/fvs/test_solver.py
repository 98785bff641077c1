import subprocess
import sys
import threading
import time

import networkx as nx
import numpy as np
import pytest
from algorithms.fvs.small_graphs import (
    adjacencies,
    cost,
    costs,
    is_minimal,
    optimum,
    random_graph,
    with_costs,
)

from actors._algorithms.fvs.incumbent import Incumbent, Solution
from actors._algorithms.fvs.problem import vertex_problem
from actors._algorithms.fvs.solver import solve
from actors._graphs.adjacency import from_edges

METHODS = ["best", "exact"]


class Recorder(Incumbent):
    """Keeps all that was offered, whether it was better or not."""

    def __init__(self):
        super().__init__()
        self.offers = []

    def offer(self, solution):
        assert solution.vertices.dtype == np.uint32
        self.offers.append(solution.vertices.tolist())
        super().offer(solution)


def run(edges, method="best", seconds=60, incumbent=None, index=0, solvers=1, costs=None):
    incumbent = incumbent or Recorder()
    problem = vertex_problem(edges, np.ones(len(edges[0].offsets) - 1) if costs is None else costs)
    solve(problem, method=method, index=index, solvers=solvers, seed=1, seconds=seconds, incumbent=incumbent)
    return incumbent


def hard_graph():
    return nx.gnm_random_graph(500, 3500, seed=1, directed=True)


@pytest.mark.parametrize("method", METHODS)
def test_small_graphs_are_proved_and_every_offer_is_minimal(method):
    graphs = [random_graph(seed, loops=True) for seed in range(80)]
    graphs += [nx.tournament.random_tournament(12, seed=seed) for seed in range(10)]
    for graph in graphs:
        incumbent = run(adjacencies(graph), method)
        assert incumbent.best.cost == incumbent.lower_bound == optimum(graph)
        assert all(is_minimal(graph, offer) for offer in incumbent.offers)


def test_costs_and_protected_vertices_get_the_optimum_of_brute_force():
    for seed in range(1000):
        graph = with_costs(random_graph(seed, (4, 10), loops=True), seed)
        if seed % 7 == 0:
            graph.nodes[0]["cost"] = graph.nodes[1]["cost"] = 0
        incumbent = run(adjacencies(graph), METHODS[seed % 2], costs=costs(graph))
        chosen = incumbent.best.vertices.tolist()
        assert cost(graph, chosen) == incumbent.best.cost == incumbent.lower_bound == optimum(graph), seed
        assert all(is_minimal(graph, offer) and cost(graph, offer) < np.inf for offer in incumbent.offers)


def test_undirected_graphs_get_a_smallest_vertex_cover():
    for seed in range(20):
        graph = nx.gnm_random_graph(40, 70 + 4 * seed, seed=seed)
        incumbent = run(adjacencies(graph.to_directed()), "exact")
        independent = nx.max_weight_clique(nx.complement(graph), weight=None)[1]
        assert incumbent.best.cost == incumbent.lower_bound == 40 - independent


def test_bounds_of_many_components_add_up():
    parts = [nx.tournament.random_tournament(9, seed=seed) for seed in range(30)]
    parts += [nx.petersen_graph().to_directed()] * 5
    incumbent = run(adjacencies(nx.disjoint_union_all(parts)))
    assert incumbent.best.cost == incumbent.lower_bound == sum(map(optimum, parts))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("graph", "size"),
    [
        (nx.DiGraph(), 0),
        (nx.empty_graph(5, nx.DiGraph), 0),
        (nx.path_graph(5, nx.DiGraph), 0),
        (nx.DiGraph([(0, 0), (1, 1), (0, 1)]), 2),
        (nx.complete_graph(30, nx.DiGraph), 29),
        (nx.star_graph(5000).to_directed(), 1),
    ],
    ids=["empty", "edgeless", "acyclic", "loops", "complete", "hub"],
)
def test_degenerate_graphs_are_proved(graph, size, method):
    incumbent = run(adjacencies(graph), method)
    assert incumbent.best.cost == incumbent.lower_bound == size


def test_very_long_cycle_needs_no_recursion():
    ring = np.arange(300_000, dtype=np.uint32)
    incumbent = run(from_edges(len(ring), ring, np.roll(ring, 1)))
    assert incumbent.best.cost == incumbent.lower_bound == 1


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seconds", [0, 0.02, 0.3])
def test_any_time_limit_gives_a_minimal_set(method, seconds):
    graph = hard_graph()
    incumbent = run(adjacencies(graph), method, seconds)
    assert incumbent.lower_bound < incumbent.best.cost
    assert all(is_minimal(graph, offer) for offer in incumbent.offers)


@pytest.mark.parametrize("method", METHODS)
def test_stop_ends_solvers_that_have_no_time_limit(method):
    graph, incumbent = hard_graph(), Recorder()
    arguments = (adjacencies(graph), method, float("inf"), incumbent)
    solvers = [threading.Thread(target=run, args=(*arguments, index, 3), daemon=True) for index in range(3)]
    for solver in solvers:
        solver.start()
    enough = time.monotonic() + 3  # Solvers offer only better sets, so a fourth may never come.
    while len(incumbent.offers) < (4 if time.monotonic() < enough else 1) and solvers[0].is_alive():
        solvers[0].join(0.05)
    incumbent.stop.set()
    for solver in solvers:
        solver.join(60)
    assert not any(solver.is_alive() for solver in solvers)
    assert all(is_minimal(graph, offer) for offer in incumbent.offers)


def test_solver_goes_on_from_a_set_that_other_means_found():
    for seed in range(30):
        graph, incumbent = random_graph(seed, (20, 40), loops=True), Recorder()
        incumbent.learn(Solution(np.arange(len(graph), dtype=np.uint32), len(graph)), 0)
        run(adjacencies(graph), incumbent=incumbent)
        assert (
            is_minimal(graph, incumbent.best.vertices.tolist())
            and incumbent.best.cost == incumbent.lower_bound
        )


def test_nothing_compiles_after_warming_up():
    script = """
import numpy as np
from actors._algorithms.fvs import problem, solver
from actors._algorithms.fvs.arcs.tangled import tangled_arcs
from actors._algorithms.fvs.incumbent import Incumbent
from actors._graphs.adjacency import from_edges
from actors._jit.kernels import KERNELS

def compiled():
    return {f"{kernel.__module__.split('.')[-1]}.{kernel.__name__}": kernel.code for kernel in KERNELS}

def run(task, method):
    before = {}
    options = dict(method=method, index=0, solvers=1, seed=0, seconds=0.3, incumbent=Incumbent())
    solver.solve(task, on_start=lambda: before.update(compiled()), **options)
    assert compiled() == before, before
    return before

shapes = (30, 300), (400, 1500), (6000, 36000)
rng = np.random.default_rng(0)
graphs = [from_edges(size, *rng.integers(size, size=(2, edges), dtype=np.uint32)) for size, edges in shapes]
for graph, (size, _), method in zip(graphs, shapes, ("exact", "best", "best")):
    assert not run(problem.vertex_problem(graph, np.ones(size)), method)["sifting._sift"]
for graph in graphs:
    run(problem.arc_problem(tangled_arcs(graph, np.ones(len(graph[0].targets)))), "best")
"""
    subprocess.run([sys.executable, "-c", script], check=True)
