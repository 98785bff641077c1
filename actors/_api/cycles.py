"""Questions about cycles, and about dictionaries."""

import array
import math
import threading
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from actors._algorithms.fvs.methods import METHODS, Method
from actors._api.calls import blocking
from actors._api.details import rows_behind, with_columns
from actors._api.graph import session_of
from actors._client.session import Session
from actors._errors import InputError
from actors._questions import _arguments
from actors._questions.define import DefineAnswer, DefineRequest
from actors._questions.fas import FasAnswer, FasRequest
from actors._questions.fvs import FvsAnswer, FvsRequest
from actors._questions.greedy import MOST_BUCKETS, GreedyRequest
from actors._questions.tangles import TanglesAnswer, TanglesRequest
from actors._questions.verify import VerifyAnswer, VerifyEdgesRequest, VerifyRequest
from actors._text.costs import checked_cost
from actors._wording import option

DEFAULT_SECONDS = 10.0


Edges = Iterable[tuple[object, object]]


@blocking
async def tangles(
    graph: Any, *, through: object = None, siblings: bool = False, show: str | Iterable[str] | None = None
) -> dict[str, Any]:
    """Each strong component that holds a cycle, with a shortest one, as a dict.

    Each of the `tangles` has its `vertices`, a `cycle`, and whether that is surely the `shortest`. With
    `through`, there is only the tangle of that vertex, with a shortest cycle that starts there. With
    `siblings`, the vertices are the children of one package, and `edges` has the imports behind the cycle.
    `show` names columns of the edges, which a loaded graph must keep; `details` then has the cycle's rows.
    Raises UnknownName for `through`, or InputError if a column is missing or `siblings` are undirected.

    >>> tangles([("a", "b"), ("b", "a"), ("b", "c")])
    {'tangles': [{'vertices': ['a', 'b'], 'cycle': ['a', 'b'], 'shortest': True}]}
    """
    graph, columns = with_columns(graph, show)
    request = TanglesRequest(False, bool(siblings), None if through is None else _arguments.name(through))
    return (await ask_tangles(session_of(graph), request, columns))[1]


@blocking
async def feedback_arc_set(
    graph: Any,
    *,
    method: Method = "best",
    time: float = DEFAULT_SECONDS,
    seed: int = 0,
    keep_edges: Edges = (),
    prefer: Edges | None = None,
    order: bool = False,
    siblings: bool = False,
    show: str | Iterable[str] | None = None,
) -> dict[str, Any]:
    """Few edges that break every cycle, as a dict. Weights count as costs.

    `method`, `time` and `seed` are as for `feedback_vertex_set`. Among sets of equal cost, the answer is the
    nearest to `prefer`. With `order`, it has the `depths` of its order.
    In `keep_edges`, which are never cut, `*` stands for anything. With `siblings`, the children of each
    package must form no cycle. `show` names columns of the edges, which a loaded graph must keep.

    The answer has the `edges`, their `size` and `cost`, a `lower_bound`, whether the set is `optimal`, and an
    `order` of all vertices in which the other edges point forward. With `show`, `details` has their rows.
    It names its `method`, and the number of `workers` on the chain, or 0.
    Raises InputError if the kept edges hold a cycle, or a column is missing.

    >>> found = feedback_arc_set([("a", "b"), ("b", "a"), ("b", "c")], keep_edges=[("a", "b")])
    >>> found["edges"], found["order"], found["optimal"]
    ([['b', 'a']], ['a', 'b', 'c'], True)
    """
    request = fas_request(method, time, seed, keep_edges, prefer, order)._replace(siblings=bool(siblings))
    graph, columns = with_columns(graph, show)
    return (await ask_arc_set(session_of(graph), request, columns))[1]


@blocking
async def feedback_vertex_set(
    graph: Any,
    *,
    method: Method = "best",
    time: float = DEFAULT_SECONDS,
    seed: int = 0,
    buckets: int = 1,
    keep: Iterable[object] = (),
    costs: Mapping[Any, float] | None = None,
    given: Iterable[object] | None = None,
    order: bool = False,
    forest: bool = False,
) -> dict[str, Any]:
    """A small set that breaks every cycle, as a dict.

    `method` is "best", "exact", which works towards a proof, or "greedy", which is quick and far worse. The
    solvers stop after `time` seconds, once they have a set; compiling and checking come on top. `seed`
    starts their random choices.

    The set holds all of `given`, at no cost, and none of `keep`. A vertex that is not in `costs` costs 1. In
    an undirected graph the set touches every edge; with `forest`, it only has to leave a forest. `buckets` is
    how many parts the greedy method cuts the graph into, for the workers to share.

    The answer has the `vertices`, their `size` and `cost`, a `lower_bound`, and whether the set is `optimal`.
    With `given`, it has those `added`; with `order`, an `order` of all vertices, and their `depths`.
    It names its `method`, and the number of `workers` on the chain, or 0. The greedy method adds the sizes of
    its `buckets`, and the number of `candidates` that it judged.
    Raises `InputError` if the kept vertices hold a cycle, or `forest` is asked of a directed graph.

    >>> found = feedback_vertex_set([("a", "b"), ("b", "a"), ("b", "c"), ("c", "b")])
    >>> found["vertices"], found["optimal"]
    (['b'], True)
    """
    request = fvs_request(method, time, seed, buckets, keep, costs, given, order, forest)
    return (await session_of(graph).ask(request, FvsAnswer)).as_json()


@blocking
async def surviving_cycle(
    graph: Any,
    vertices: Iterable[object] = (),
    *,
    edges: Edges | None = None,
    forest: bool = False,
    siblings: bool = False,
) -> list[str] | None:
    """A cycle that avoids all these `vertices`, or all these `edges`; None if they break every one.

    For vertices, an undirected edge counts as a cycle. With `forest`, a cycle uses no edge twice.
    With `siblings`, which is for `edges`, it is a cycle among the children of one package.
    Raises UnknownName for a vertex that the graph lacks.

    >>> surviving_cycle([("a", "b"), ("b", "a"), ("c", "d"), ("d", "c")], ["a"])
    ['c', 'd']
    """
    names = _arguments.packed(vertices)
    if names and edges is not None:
        raise InputError("give vertices or edges, not both")
    if names and siblings:
        raise InputError(f"{option('siblings')} is for a set of edges, not of vertices")
    request = (
        VerifyRequest(names, bool(forest))
        if edges is None and not siblings
        else VerifyEdgesRequest(
            _arguments.edges(() if edges is None else edges), bool(forest), bool(siblings)
        )
    )
    return (await session_of(graph).ask(request, VerifyAnswer)).cycle


@blocking
async def define(graph: Any, word: object, using: Iterable[object]) -> dict[str, Any]:
    """A `word` defined down to the words of `using`, as a dict. Raises UnknownName for the word.

    `definitions` maps each word that is needed to those that define it, and has each before its first use.
    `given` lists the words of `using` that are needed, and `undefined` those that have no entry. `cycle` is
    None, or a circle of definitions that `using` does not break.

    >>> uses = [("young", "pup"), ("dog", "pup"), ("pup", "litter")]
    >>> define(uses, "litter", ["young", "dog"])["definitions"]
    {'pup': ['dog', 'young'], 'litter': ['pup']}
    """
    request = DefineRequest(_arguments.name(word), _arguments.packed(using))
    return (await session_of(graph).ask(request, DefineAnswer)).as_json()


async def ask_tangles(
    session: Session, request: TanglesRequest, columns: Sequence[str]
) -> tuple[TanglesAnswer, dict[str, Any]]:
    """The answer, and its JSON with any details."""
    answer = (found := await session.ask(request, TanglesAnswer)).as_json()
    if columns:
        cycles = [tangle.cycle_edges() for tangle in found.tangles]
        details = await rows_behind(session, [edge for edges in cycles for edge in edges], columns)
        for tangle, rows in zip(answer["tangles"], details.by_path(map(len, cycles)), strict=True):
            tangle["details"] = rows
    return found, answer


async def ask_arc_set(
    session: Session, request: FasRequest, columns: Sequence[str], hurry: threading.Event | None = None
) -> tuple[FasAnswer, dict[str, Any]]:
    """As `ask_tangles`."""
    if columns:  # One that is missing is refused before the work.
        await rows_behind(session, [], columns)
    answer = (found := await session.ask(request, FasAnswer, hurry)).as_json()
    if columns:
        answer["details"] = list((await rows_behind(session, answer["edges"], columns)).rows())
    return found, answer


def fas_request(
    method: str, seconds: float, seed: int, keep_edges: Edges, prefer: Edges | None, order: bool
) -> FasRequest:
    if prefer is not None and method == "greedy":
        raise InputError(f"the greedy method cannot heed {option('prefer')}; use best or exact")
    kept = _arguments.packed(_arguments.edges(keep_edges))
    preferred = None if prefer is None else _arguments.packed(_arguments.edges(prefer))
    return FasRequest(*_solving(method, seconds, seed), kept, preferred, bool(order))


def fvs_request(
    method: str,
    seconds: float,
    seed: int,
    buckets: int,
    keep: Iterable[object],
    costs: Mapping[Any, float] | None,
    given: Iterable[object] | None,
    order: bool,
    forest: bool,
) -> FvsRequest | GreedyRequest:
    solving, kept = _solving(method, seconds, seed), _arguments.packed(_arguments.names(keep))
    buckets = _arguments.whole("the number of buckets", buckets, least=1)
    if buckets > (MOST_BUCKETS if method == "greedy" else 1):
        raise InputError(f"buckets are for the greedy method, which takes at most {MOST_BUCKETS}")
    if method != "greedy":
        names = None if given is None else _arguments.packed(_arguments.names(given))
        return FvsRequest(*solving, kept, *_packed_costs(costs), names, bool(order), bool(forest))
    for name, value in {"costs": costs, "given": given, "forest": forest or None}.items():
        if value is not None:
            raise InputError(
                f"the greedy method picks by degree, and cannot heed {option(name)}; use best or exact"
            )
    return GreedyRequest(buckets, kept, bool(order))


def _packed_costs(costs: Mapping[Any, float] | None) -> tuple[bytes, bytes]:
    if costs is not None and not hasattr(costs, "items"):
        raise InputError(f"the costs must map names to numbers, and not be a {type(costs).__name__}")
    listed = {} if costs is None else dict(costs.items())
    values = array.array("d", (checked_cost(cost, f"the cost of {name!r}") for name, cost in listed.items()))
    return _arguments.packed(listed), values.tobytes()


def _solving(method: str, seconds: float, seed: int) -> tuple[str, float, int]:
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {method!r}")
    if not (math.isfinite(seconds) and seconds >= 0):
        raise InputError(f"the time must be a number of seconds from 0 up, not {seconds}")
    return method, float(seconds), _arguments.whole("the seed", seed)
