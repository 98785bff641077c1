import subprocess
import sys
import threading
import time

import networkx as nx
import numpy as np
import pytest
from algorithms.fvs.small_graphs import adjacencies, is_minimal, optimum, random_graph

from actors._algorithms.fvs.incumbent import Incumbent
from actors._algorithms.fvs.solver import solve, warm_up
from actors._graphs.adjacency import from_edges

METHODS = ["best", "exact"]


class Recorder(Incumbent):
    """Keeps all that was offered, whether it was better or not."""

    def __init__(self):
        super().__init__()
        self.offers = []

    def offer(self, vertices):
        assert vertices.dtype == np.uint32
        self.offers.append(vertices.tolist())
        super().offer(vertices)


@pytest.fixture(scope="module", autouse=True)
def warm():
    warm_up("best")


def run(edges, method="best", seconds=60, incumbent=None, index=0, solvers=1):
    incumbent = incumbent or Recorder()
    solve(*edges, method=method, index=index, solvers=solvers, seed=1, seconds=seconds, incumbent=incumbent)
    return incumbent


def hard_graph():
    return nx.gnm_random_graph(500, 3500, seed=1, directed=True)


@pytest.mark.parametrize("method", METHODS)
def test_small_graphs_are_proved_and_every_offer_is_minimal(method):
    graphs = [random_graph(seed, loops=True) for seed in range(80)]
    graphs += [nx.tournament.random_tournament(12, seed=seed) for seed in range(10)]
    for graph in graphs:
        incumbent = run(adjacencies(graph), method)
        assert len(incumbent.best) == incumbent.lower_bound == optimum(graph)
        assert all(is_minimal(graph, offer) for offer in incumbent.offers)


def test_undirected_graphs_get_a_smallest_vertex_cover():
    for seed in range(20):
        graph = nx.gnm_random_graph(40, 70 + 4 * seed, seed=seed)
        incumbent = run(adjacencies(graph.to_directed()), "exact")
        independent = nx.max_weight_clique(nx.complement(graph), weight=None)[1]
        assert len(incumbent.best) == incumbent.lower_bound == 40 - independent


def test_bounds_of_many_components_add_up():
    parts = [nx.tournament.random_tournament(9, seed=seed) for seed in range(30)]
    parts += [nx.petersen_graph().to_directed()] * 5
    incumbent = run(adjacencies(nx.disjoint_union_all(parts)))
    assert len(incumbent.best) == incumbent.lower_bound == sum(map(optimum, parts))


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
    assert len(incumbent.best) == incumbent.lower_bound == size


def test_very_long_cycle_needs_no_recursion():
    ring = np.arange(300_000, dtype=np.uint32)
    incumbent = run(from_edges(len(ring), ring, np.roll(ring, 1)))
    assert len(incumbent.best) == incumbent.lower_bound == 1


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seconds", [0, 0.02, 0.3])
def test_any_time_limit_gives_a_minimal_set(method, seconds):
    graph = hard_graph()
    incumbent = run(adjacencies(graph), method, seconds)
    assert incumbent.lower_bound < len(incumbent.best)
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
        incumbent.learn(np.arange(seed % 2, len(graph) + seed % 2, dtype=np.uint32) % len(graph), 0)
        run(adjacencies(graph), incumbent=incumbent)
        assert is_minimal(graph, incumbent.best.tolist()) and len(incumbent.best) == incumbent.lower_bound


def test_nothing_compiles_after_warming_up():
    script = """
import sys
import numpy as np
from numba.core.dispatcher import Dispatcher
from actors._algorithms.fvs import solver
from actors._algorithms.fvs.incumbent import Incumbent
from actors._graphs.adjacency import from_edges

def compiled():
    modules = [module for name, module in sys.modules.items() if name.startswith("actors._algorithms.fvs.")]
    found = [value for module in modules for value in vars(module).values() if isinstance(value, Dispatcher)]
    return {k.py_func.__name__: len(k.signatures) for k in found if k.targetoptions.get("nogil")}

solver.warm_up("best")
before = compiled()
assert all(count == 1 for name, count in before.items() if name != "admit"), before  # Only kernels call it.
for size, edges, method in ((30, 300, "exact"), (400, 1500, "best"), (6000, 36000, "best")):
    graph = from_edges(size, *np.random.default_rng(0).integers(size, size=(2, edges), dtype=np.uint32))
    solver.solve(*graph, method=method, index=0, solvers=1, seed=0, seconds=0.5, incumbent=Incumbent())
assert compiled() == before
"""
    subprocess.run([sys.executable, "-c", script], check=True)
