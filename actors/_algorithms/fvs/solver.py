"""One of the solvers that race for a smallest feedback vertex set. docs/solvers.md says what each does."""

import math
import threading
import time

import numpy as np

from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.exchange import Exchange, offer
from actors._algorithms.fvs.graph.acyclic import acyclic_without
from actors._algorithms.fvs.graph.digraph import split, with_edges
from actors._algorithms.fvs.graph.ordering import completed
from actors._algorithms.fvs.improve.annealing import Annealer
from actors._algorithms.fvs.improve.landmarks import surely_needed
from actors._algorithms.fvs.improve.pruning import pruned
from actors._algorithms.fvs.improve.scaling import scaled_set
from actors._algorithms.fvs.incumbent import Incumbent
from actors._algorithms.fvs.methods import Method
from actors._algorithms.fvs.prove.packing import Packing
from actors._algorithms.fvs.prove.prover import Prover
from actors._algorithms.fvs.reduce.reduction import Reduction
from actors._graphs.adjacency import Adjacency, from_edges

_SMALL = 400  # parts of up to this many vertices are worth a quick try at a proof
_MANY_EDGES = 20_000  # with so many one-way edges, annealing is too slow to start from a poor set
_HOT, _COLD = 0.33, 0.11
_FIRST_COOLING = 0.1
_MARGIN = 0.04
_PASSES_TO_SIMPLIFY = 12  # with less time than so many passes over the graph, a first set matters more


def warm_up(method: str) -> None:
    """Compile or load every kernel, by running each on a small graph. Both methods use them all."""
    ring = np.arange(11, dtype=np.uint32)
    graph = split(*from_edges(11, ring, np.roll(ring, 1)))[0]
    graph = with_edges(graph, np.tile(ring, 2), np.concatenate([np.roll(ring, -1), np.roll(ring, 3)]))
    clock, rng = Clock(math.inf, threading.Event()), np.random.default_rng(0)
    rules = Reduction.of(graph)
    rules.drop_chorded_edges(clock)
    rules.exhaust(clock)
    taken = scaled_set(graph, clock)
    pruned(graph, taken, clock)
    surely_needed(graph, acyclic_without(graph, taken), np.flatnonzero(taken), np.flatnonzero(~taken))
    Annealer(graph, taken, rng).run(_HOT, work=1)
    Packing(graph, rng, clock).improve(clock)


def solve(
    forward: Adjacency,
    backward: Adjacency,
    *,
    method: Method,
    index: int,
    solvers: int,
    seed: int,
    seconds: float,
    incumbent: Incumbent,
) -> None:
    """Offer ever smaller sets to `incumbent`, and prove ever higher bounds, until it stops or time is up.

    While the incumbent has no set at all, the solver works on past `seconds` until it has offered one.
    """
    clock = Clock(time.monotonic() + seconds, incumbent.stop)
    rng = np.random.default_rng([seed % (1 << 64), index])
    core = _core(forward, backward, clock)
    incumbent.prove(core.offset)
    first_set_seconds = _offer_first_set(incumbent, core)
    if not clock.running:
        return
    rest = Reduction.of(core.graph)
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
    if len(rest.graph.forward.targets) > len(rest.graph.mutual.targets) + _MANY_EDGES:
        exchange.merge(scaled_set(rest.graph, clock.share(0.3)))
    if index == 0 or (method == "exact" and index % 2 == 0):
        prover = Prover(exchange, rng)
        prover.close_parts(_SMALL, clock.share(0.1 + 0.5 * prover.share_within(_SMALL)))
        if method == "best":
            prover.relax(clock.share(0.25))
        else:
            if solvers == 1:
                _search(exchange, rng, clock.share(0.15))
            prover.relax(clock.share(0.2))
            prover.close_parts(math.inf, clock.share(0.98))
    _search(exchange, rng, clock)


def _core(forward: Adjacency, backward: Adjacency, clock: Clock) -> Reduction:
    started = time.monotonic()
    graph, looped = split(forward, backward)
    core = Reduction.of(graph)
    core.take(looped)
    if clock.left > _PASSES_TO_SIMPLIFY * (time.monotonic() - started):
        core.simplify(clock.share(0.25))
    return core


def _offer_first_set(incumbent: Incumbent, core: Reduction) -> float:
    started = time.monotonic()
    if incumbent.best is None and not incumbent.stop.is_set():
        taken = completed(core.graph, np.zeros(len(core.names), np.bool_))
        offer(incumbent, core, taken, Clock(math.inf, incumbent.stop))
    return time.monotonic() - started


def _search(exchange: Exchange, rng: np.random.Generator, clock: Clock) -> None:
    """Anneal again and again from the best set, each time for longer, the last time until the end."""
    seconds = _FIRST_COOLING
    while clock.left > 2 * exchange.seconds + _MARGIN:
        left = clock.left - 2 * exchange.seconds - _MARGIN / 2
        _anneal(exchange, rng, clock.within(seconds if 5 * seconds < left else left))
        seconds *= 4


def _anneal(exchange: Exchange, rng: np.random.Generator, clock: Clock) -> None:
    annealer = Annealer(exchange.graph, exchange.taken, rng)
    seconds = clock.left
    while left := clock.left:
        annealer.run(1 / (1 / _COLD + (1 / _HOT - 1 / _COLD) * left / seconds))
        if exchange.due:
            exchange.merge(annealer.best, annealer.current)
    exchange.merge(annealer.best)
