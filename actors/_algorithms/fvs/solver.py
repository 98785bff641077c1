"""One of the solvers that race for a smallest feedback vertex set. docs/solvers.md says what each does."""

import math
import threading
import time
from collections.abc import Callable

import numpy as np

from actors._algorithms.fvs.arcs.greedy import greedy_positions
from actors._algorithms.fvs.arcs.incidence import incidence
from actors._algorithms.fvs.arcs.tangled import tangled_arcs
from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.exchange import Exchange, offer
from actors._algorithms.fvs.graph.acyclic import acyclic_without
from actors._algorithms.fvs.graph.digraph import edge_count, split
from actors._algorithms.fvs.graph.ordering import completed
from actors._algorithms.fvs.improve.annealing import Annealer
from actors._algorithms.fvs.improve.landmarks import surely_needed
from actors._algorithms.fvs.improve.pruning import pruned
from actors._algorithms.fvs.improve.scaling import scaled_set
from actors._algorithms.fvs.improve.search import LocalSearch
from actors._algorithms.fvs.improve.sifting import Sifter
from actors._algorithms.fvs.incumbent import Incumbent
from actors._algorithms.fvs.methods import Method
from actors._algorithms.fvs.problem import Problem
from actors._algorithms.fvs.prove.packing import Packing
from actors._algorithms.fvs.prove.prover import Prover
from actors._algorithms.fvs.reduce.reduction import Reduction
from actors._graphs.adjacency import from_edges

_SMALL = 400  # parts of up to this many vertices are worth a quick try at a proof
_NARROW = 6  # and so are all parts, when set and bound are about this many vertices apart
_FEW_EDGES = 20_000  # so few are reduced in milliseconds
_SECONDS_PER_EDGE = 2e-7  # with less time than this, a first set matters more than reducing


def warm_up(problem: Problem) -> None:
    """Compile or load the kernels that solving `problem` needs, by running each on a small graph."""
    ring = np.arange(11, dtype=np.uint32)
    sides = from_edges(11, np.tile(ring, 3), np.concatenate([np.roll(ring, step) for step in (1, -1, 3)]))
    graph = split(*sides, np.ones(len(ring)))[0]
    clock, rng = Clock.until(threading.Event()), np.random.default_rng(0)
    rules = Reduction.of(graph)
    rules.drop_chorded_edges(clock)
    rules.exhaust(clock)
    taken = scaled_set(graph, clock)
    pruned(graph, taken, clock)
    surely_needed(graph, acyclic_without(graph, taken), np.flatnonzero(taken), np.flatnonzero(~taken))
    Annealer(graph, taken, rng).run(1.0, work=1)
    Packing(graph, rng, clock).improve(clock)
    if problem.arcs:
        rows = incidence(tangled_arcs(sides, np.ones(len(sides[0].targets))))
        greedy_positions(rows, clock)
        Sifter(rows, ring, rng).run(1.0)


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
    if _settle_by_reducing(problem, incumbent):
        return
    warm_up(problem)
    on_start()
    clock = Clock(time.monotonic() + seconds, incumbent.stop)
    rng = np.random.default_rng([seed % (1 << 64), index])
    core = _core(problem, clock)
    incumbent.prove(core.offset)
    first_set_seconds = _offer_first_set(problem, incumbent, core)
    if not clock.running:
        return
    rest = Reduction.of(core.graph)
    rest.take(rest.graph.costs == 0)
    rest.exhaust(clock.share(0.15))
    rest.drop_acyclic_edges()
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
    if index == 0 or (method == "exact" and index % 2 == 0):
        prover = Prover(exchange, rng)
        prover.close_parts(_SMALL, clock.share(0.1 + 0.5 * prover.share_within(_SMALL)))
        if method == "best":
            prover.relax(clock.share(0.25))
            search.run(clock.share(0.03))
            if exchange.gap <= _NARROW:
                prover.close_parts(math.inf, clock.share(0.9))
        else:
            if solvers == 1:
                search.run(clock.share(0.15))
            prover.relax(clock.share(0.2))
            prover.close_parts(math.inf, clock.share(0.98))
    search.run(clock)


def _settle_by_reducing(problem: Problem, incumbent: Incumbent) -> bool:
    """The simplest rules leave nothing of many small graphs, and then most kernels need no compiling."""
    if edge_count(problem.graph) > _FEW_EDGES:
        return False
    core = _core(problem, Clock.until(incumbent.stop))
    if len(core.names):
        return False
    incumbent.prove(core.offset)
    offer(incumbent, core, np.zeros(0, np.bool_), Clock.until(incumbent.stop))
    return True


def _core(problem: Problem, clock: Clock) -> Reduction:
    core = Reduction.of(problem.graph)
    core.offset = problem.offset
    core.take(problem.looped)
    if clock.left > _SECONDS_PER_EDGE * edge_count(problem.graph):
        core.simplify(clock.share(0.25))
    return core


def _offer_first_set(problem: Problem, incumbent: Incumbent, core: Reduction) -> float:
    started, clock = time.monotonic(), Clock.until(incumbent.stop)
    if incumbent.best is None and clock.running:
        chosen = np.empty(0, np.int64)
        if problem.arcs and (position := greedy_positions(incidence(problem.arcs), clock)) is not None:
            chosen = problem.arcs.cut_by(position)
        offer(incumbent, core, completed(core.graph, core.project(chosen)), clock)
    return time.monotonic() - started
