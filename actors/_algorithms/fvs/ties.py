"""Choose among the cheapest sets, in a way that owes nothing to the clock, the seed or other solvers.

Once the race has proved the least cost, the search runs once more, and the first set of that cost is the
answer. It has nothing to prove, so it is mostly much shorter than the race. Each round gives every method
twice the effort of the round before, counted in steps and not in seconds.
"""

import itertools

import numpy as np

from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.exchange import Exchange
from actors._algorithms.fvs.improve.search import LocalSearch
from actors._algorithms.fvs.incumbent import Incumbent
from actors._algorithms.fvs.problem import Problem
from actors._algorithms.fvs.prove.prover import Prover
from actors._algorithms.fvs.start import core_of, offer_first_set, rest_of

_VERTICES_PER_EFFORT = 60  # of the largest part that the integer program is given
_NODES_PER_EFFORT = 8  # of its tree


def break_ties(problem: Problem, incumbent: Incumbent) -> None:
    """`incumbent` has no set, and the least cost as its bound. This ends only when it stops."""
    clock, rng = Clock.until(incumbent.stop), np.random.default_rng(0)
    core = core_of(problem, clock)
    offer_first_set(problem, incumbent, core)
    if not clock.running:
        return
    exchange = Exchange(incumbent, core, rest_of(core, clock), clock, timed=False)
    exchange.merge()
    search, prover = LocalSearch(exchange, problem.arcs, rng), Prover(exchange, rng)
    for effort in (2**doublings for doublings in itertools.count()):
        if not clock.running:
            return
        search.spend(effort, clock)
        prover.close_parts(_VERTICES_PER_EFFORT * effort, clock, _NODES_PER_EFFORT * effort)
