"""What a stage does for the coordinator besides searches. All of it runs off the stage's loop."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from actors._algorithms.fvs import check, lexicon
from actors._algorithms.fvs.greedy.candidates import candidates
from actors._algorithms.fvs.greedy.cascades import Bucket
from actors._algorithms.fvs.incumbent import Incumbent
from actors._algorithms.paths import separation
from actors._errors import ChainError, InputError
from actors._graphs.adjacency import neighbours
from actors._graphs.graph import GraphData
from actors._graphs.lookup import text_at, vertex_named, vertices_named
from actors._graphs.names import MISSING, texts_of
from actors._graphs.parsed import no_vertices
from actors._logic.instructions import Background
from actors._messages import (
    Answer,
    AskDefine,
    AskFvs,
    AskInfo,
    AskSeparation,
    AskVerify,
    Cascade,
    Counts,
    Falls,
    Improved,
    Message,
    Order,
    Result,
    Solve,
    Sweep,
    Vertices,
    Vouch,
)


class Errands:
    """Most orders are answered once. A solver's lane and a greedy bucket stay, and take further orders."""

    def __init__(self, post: Callable[[Message], None]) -> None:
        self._post = post
        self._incumbents: dict[int, Incumbent] = {}
        self._buckets: dict[int, _LazyBucket] = {}

    def accept(self, order: Order, graph: GraphData) -> Background | None:
        task, body = order.task, order.body
        if isinstance(body, Improved):
            if task in self._incumbents:
                self._incumbents[task].learn(
                    _vertices(graph, body.vertices) if body.has_set else None, body.lower_bound
                )
            return None
        if isinstance(body, Solve):
            incumbent = self._incumbents[task] = Incumbent(partial(self._announce, task))
            return Background(task, partial(_solve, graph, body, incumbent, partial(self._announce, task)))
        if isinstance(body, Cascade):
            return Background(
                task, partial(self._buckets.setdefault(task, _LazyBucket()), graph, body), False
            )
        return Background(task, partial(_ONCE[type(body)], graph, body))

    def stop(self, unwanted: Callable[[int], bool]) -> None:
        for task in list(filter(unwanted, self._incumbents)):
            self._incumbents.pop(task).stop.set()
        for task in list(filter(unwanted, self._buckets)):
            del self._buckets[task]

    def _announce(self, task: int, vertices: np.ndarray | None, lower_bound: int) -> None:
        self._post(Result(task, _improved(vertices, lower_bound), False))


def _improved(vertices: np.ndarray | None, lower_bound: int) -> Improved:
    packed = b"" if vertices is None else vertices.astype(np.uint32).tobytes()
    return Improved(vertices is not None, packed, int(lower_bound))


def _solve(
    graph: GraphData, order: Solve, incumbent: Incumbent, announce: Callable[[None, int], None]
) -> Improved:
    from actors._algorithms.fvs import solver

    method: Any = order.method
    if method not in ("best", "exact") or order.lane >= order.lanes:
        raise ValueError("no such solver")
    sides = graph.adjacency()
    check.require_mirrored(sides)
    solver.warm_up(method)
    announce(None, 0)  # the run's clock starts here, after any compiling
    solver.solve(
        *sides,
        method=method,
        index=order.lane,
        solvers=order.lanes,
        seed=order.seed,
        seconds=order.seconds,
        incumbent=incumbent,
    )
    return _improved(incumbent.best, incumbent.lower_bound)


class _LazyBucket:
    """A greedy bucket that is made by its first order, off the loop."""

    bucket: Bucket | None = None

    def __call__(self, graph: GraphData, order: Cascade) -> Falls:
        vertices, turns = _vertices(graph, order.vertices), np.frombuffer(order.turns, np.uint32)
        if len(vertices) != len(turns):
            raise ValueError("each vertex needs one turn")
        self.bucket = self.bucket or Bucket(graph.adjacency(), order.bucket, order.buckets)
        vertices, turns = self.bucket.apply(vertices, turns, order.roam)
        return Falls(vertices.tobytes(), turns.tobytes())


def _candidates(graph: GraphData, _: AskFvs) -> Vertices:
    sides = graph.adjacency()
    check.require_mirrored(sides)
    fallen, standing = check.peel(sides, no_vertices())
    ranked = candidates(graph)
    return Vertices(graph.size, ranked[standing[ranked]].tobytes(), fallen.tobytes())


def _vouch(graph: GraphData, order: Vouch) -> Answer:
    vertices = _vertices(graph, order.vertices)
    if check.surviving_cycle(graph.adjacency(), vertices):
        raise ChainError("the solver's set leaves a cycle, so it is withheld; please report this")
    return Answer({"vertices": graph.names.of(vertices)})


def _verify(graph: GraphData, question: AskVerify) -> Answer:
    cycle = check.surviving_cycle(graph.adjacency(), _named(graph, question.names))
    return Answer({"valid": not cycle, "cycle": graph.names.of(cycle) or None})


def _define(graph: GraphData, question: AskDefine) -> Answer:
    word, given = vertex_named(graph, question.word), _named(graph, question.names)
    used, sides = lexicon.grounding(graph.adjacency(), word, given)
    value = {
        "word": graph.names.of([word])[0],
        "cycle": graph.names.of(check.surviving_cycle(sides, given)) or None,
    }
    order = check.peel(sides, no_vertices())[0]
    order = order[np.diff(sides[1].offsets)[order] > 0]
    names = dict(zip(used.tolist(), graph.names.of(used), strict=True))
    uses = partial(neighbours.py_func, sides[1])  # type: ignore[attr-defined]
    return Answer(
        value
        | {
            "given": sorted(graph.names.of(np.intersect1d(used, given))),
            "undefined": sorted(graph.names.of(np.setdiff1d(used, np.concatenate([order, given])))),
            "definitions": [[names[v], sorted(names[u] for u in uses(v).tolist())] for v in order.tolist()],
        }
    )


def _info(graph: GraphData, _: AskInfo) -> Answer:
    value = {
        "vertices": graph.size,
        "edges": graph.count_edges(),
        "directed": graph.directed,
        "kind": graph.kind,
    }
    if len(graph.names.alias_targets):
        value["aliases"] = len(graph.names.alias_targets)
    if graph.kind == "dictionary":
        kernel, core = lexicon.kernel_and_core(graph.sides, graph.undefined)
        value |= {"headwords": graph.size - len(graph.undefined), "kernel": kernel, "core": core}
        value["undefined"] = sorted(graph.names.of(graph.undefined))
    return Answer(value)


def _sources(graph: GraphData, question: AskSeparation) -> Vertices:
    """A source without out-edges reaches nothing, so it needs no search."""
    leads_on = np.diff(graph.adjacency()[0].offsets) > 0
    if question.sample is not None and question.sample < graph.size:
        sampled = np.random.default_rng(question.seed).choice(graph.size, question.sample, replace=False)
        leads_on &= np.bincount(sampled, minlength=graph.size) > 0
    return Vertices(graph.size, np.flatnonzero(leads_on).astype(np.uint32).tobytes(), b"")


def _sweep(graph: GraphData, order: Sweep) -> Counts:
    sources = np.unique(_vertices(graph, order.sources))
    if len(sources) > separation.SOURCES_AT_ONCE:
        raise ValueError("too many sources")
    return Counts(separation.distance_counts(graph.adjacency()[0], sources).tobytes())


def _vertices(graph: GraphData, packed: bytes) -> np.ndarray:
    vertices = np.frombuffer(packed, np.uint32).copy()
    if len(vertices) and vertices.max() >= graph.size:
        raise ValueError("a vertex is not in the graph")
    return vertices


def _named(graph: GraphData, names: bytes) -> np.ndarray:
    wanted = texts_of(names)
    vertices = vertices_named(graph, wanted)
    for i in np.flatnonzero(vertices == MISSING)[:1].tolist():
        vertex_named(graph, text_at(wanted, i))
        raise InputError("the set holds a name that is not valid UTF-8")
    return vertices


_ONCE: dict[type, Callable[[GraphData, Any], Message]] = {
    AskFvs: _candidates,
    Vouch: _vouch,
    AskVerify: _verify,
    AskDefine: _define,
    AskInfo: _info,
    AskSeparation: _sources,
    Sweep: _sweep,
}
