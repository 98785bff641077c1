"""One of the solvers that race for a smallest feedback vertex set. docs/solvers.md says what each does."""

import math
import threading
import time
from collections.abc import Callable

import numpy as np

from actors._algorithms.fvs import schedule
from actors._algorithms.fvs.arcs.greedy import greedy_positions
from actors._algorithms.fvs.arcs.incidence import incidence
from actors._algorithms.fvs.arcs.tangled import Arcs, tangled_arcs
from actors._algorithms.fvs.arcs.triangles import is_dense, triangle_bound
from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.exchange import Exchange
from actors._algorithms.fvs.graph.acyclic import acyclic_without
from actors._algorithms.fvs.graph.digraph import edge_count, split
from actors._algorithms.fvs.graph.ordering import completed
from actors._algorithms.fvs.improve.annealing import annealer_for
from actors._algorithms.fvs.improve.landmarks import surely_needed
from actors._algorithms.fvs.improve.pruning import pruned
from actors._algorithms.fvs.improve.scaling import scaled_set
from actors._algorithms.fvs.improve.search import LocalSearch
from actors._algorithms.fvs.improve.sifting import Sifter
from actors._algorithms.fvs.incumbent import Incumbent
from actors._algorithms.fvs.methods import Method
from actors._algorithms.fvs.problem import Problem, forest_problem
from actors._algorithms.fvs.prove.packing import Packing
from actors._algorithms.fvs.prove.prover import Prover
from actors._algorithms.fvs.reduce.reduction import Reduction
from actors._algorithms.fvs.start import core_of, offer_first_set, rest_of
from actors._graphs.adjacency import from_edges

_SMALL = 400  # parts of up to this many vertices are worth a quick try at a proof
_NARROW = 6  # and so are all parts, when set and bound are about this many vertices apart
_FEW_EDGES = 20_000  # so few are reduced in milliseconds


def warm_up(problem: Problem) -> None:
    """Compile or load the kernels that solving `problem` needs, by running each on a small graph."""
    ring = np.arange(11, dtype=np.uint32)
    sides = from_edges(11, np.tile(ring, 3), np.concatenate([np.roll(ring, step) for step in (1, -1, 3)]))
    graph = split(*sides, np.ones(len(ring)))[0]
    if problem.graph.undirected:
        graph = forest_problem((graph.mutual, graph.mutual), graph.costs).graph
    clock, rng = Clock.until(threading.Event()), np.random.default_rng(0)
    rules = Reduction.of(graph)
    rules.drop_chorded_edges(clock)
    rules.exhaust(clock)
    taken = completed(graph, graph.costs == 0) if graph.undirected else scaled_set(graph, clock)
    pruned(graph, taken, clock)
    if not graph.undirected:
        surely_needed(graph, acyclic_without(graph, taken), np.flatnonzero(taken), np.flatnonzero(~taken))
    annealer_for(graph, taken, rng).run(1.0, work=1)
    Packing(graph, rng, clock).improve(clock)
    if problem.arcs:
        arcs = tangled_arcs(sides, np.ones(len(sides[0].targets)))
        greedy_positions(incidence(arcs), clock)
        Sifter(incidence(arcs), ring, rng).run(1.0)
        if is_dense(problem.arcs):
            _bound_by_triangles(arcs, clock)


def solve(
    problem: Problem,
    *,
    method: Method,
    index: int,
    solvers: int,
    seed: int,
    seconds: float,
    incumbent: Incumbent,
    on_start: Callable[[], None] = lambda: None,
) -> None:
    """Offer ever cheaper sets to `incumbent`, and prove ever higher bounds, until it stops or time is up.

    The time counts from `on_start`, which is called once the kernels are compiled. While the incumbent has no
    set at all, the solver works on past `seconds` until it has offered one.
    """
    if _solved_by_reducing(problem, incumbent):
        return
    warm_up(problem)
    on_start()
    clock = Clock(time.monotonic() + seconds, incumbent.stop)
    rng = np.random.default_rng([seed % (1 << 64), index])
    proves = index == 0 or (method == "exact" and index % 2 == 0)
    core = core_of(problem, clock)
    incumbent.prove(core.offset)
    started = time.monotonic()
    offer_first_set(problem, incumbent, core)
    first_set_seconds = time.monotonic() - started
    if proves and problem.arcs and is_dense(problem.arcs):
        incumbent.prove(_bound_by_triangles(problem.arcs, clock.share(schedule.TRIANGLES)))
    if not clock.running:
        return
    rest = rest_of(core, clock)
    if not clock.running:
        return
    exchange = Exchange(incumbent, core, rest, clock)
    exchange.prove(0)
    exchange.merge()
    clock = clock.within(clock.left - first_set_seconds)
    if not clock.running:
        return
    search = LocalSearch(exchange, problem.arcs, rng)
    search.start(clock)
    if proves:
        prover = Prover(exchange, rng)
        share = schedule.SMALL_PARTS + schedule.MORE_IF_ALL_ARE_SMALL * prover.share_within(_SMALL)
        prover.close_parts(_SMALL, clock.share(share))
        if method == "best":
            prover.relax(clock.share(schedule.RELAXING_FOR_BEST))
            search.run(clock.share(schedule.SEARCH_BEFORE_JUDGING_THE_GAP))
            if exchange.gap <= _NARROW:
                share = schedule.CLOSING_A_NARROW_GAP if solvers > 1 else schedule.CLOSING_BY_A_LONE_SOLVER
                prover.close_parts(math.inf, clock.share(share))
        else:
            if solvers == 1:
                search.run(clock.share(schedule.SEARCH_OF_A_LONE_SOLVER))
            prover.relax(clock.share(schedule.RELAXING_FOR_EXACT))
            prover.close_parts(math.inf, clock.share(schedule.CLOSING_ALL_PARTS))
    search.run(clock)


def _solved_by_reducing(problem: Problem, incumbent: Incumbent) -> bool:
    """The simplest rules leave nothing of many small graphs, and then most kernels need no compiling."""
    if edge_count(problem.graph) > _FEW_EDGES:
        return False
    core = core_of(problem, Clock.until(incumbent.stop))
    if len(core.names):
        return False
    offer_first_set(problem, incumbent, core)
    incumbent.prove(core.offset)
    return True


def _bound_by_triangles(arcs: Arcs, clock: Clock) -> int:
    order = greedy_positions(incidence(arcs), clock)
    return 0 if order is None else triangle_bound(arcs, order, clock)
