"""How all work on a problem begins: with its core, a first set, and the rest of the reductions."""

import numpy as np

from actors._algorithms.fvs import schedule
from actors._algorithms.fvs.arcs.greedy import greedy_positions
from actors._algorithms.fvs.arcs.incidence import incidence
from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.exchange import offer
from actors._algorithms.fvs.graph.digraph import edge_count
from actors._algorithms.fvs.graph.ordering import completed
from actors._algorithms.fvs.incumbent import Incumbent
from actors._algorithms.fvs.problem import Problem
from actors._algorithms.fvs.reduce.reduction import Reduction

_SECONDS_PER_EDGE = 2e-7  # with less time than this, a first set matters more than reducing


def core_of(problem: Problem, clock: Clock) -> Reduction:
    core = Reduction.of(problem.graph)
    core.offset = problem.offset
    core.take(problem.forced)
    if clock.left > _SECONDS_PER_EDGE * edge_count(problem.graph):
        core.simplify(clock.share(schedule.SIMPLIFYING))
    return core


def offer_first_set(problem: Problem, incumbent: Incumbent, core: Reduction) -> None:
    """Only the order to stop cuts this short."""
    clock = Clock.until(incumbent.stop)
    if not len(core.names):
        return offer(incumbent, core, np.zeros(0, np.bool_), clock)
    if incumbent.best is not None or not clock.running:
        return
    chosen = np.empty(0, np.int64)
    if problem.arcs:
        if len(problem.preferred):
            offer(incumbent, core, completed(core.graph, core.project(problem.preferred)), clock)
        if (position := greedy_positions(incidence(problem.arcs), clock)) is not None:
            chosen = problem.arcs.cut_by(position)
    offer(incumbent, core, completed(core.graph, core.project(chosen)), clock)


def rest_of(core: Reduction, clock: Clock) -> Reduction:
    rest = Reduction.of(core.graph)
    rest.take(rest.graph.costs == 0)
    rest.exhaust(clock.share(schedule.FURTHER_REDUCING))
    rest.drop_acyclic_edges()
    return rest
