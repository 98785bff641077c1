"""Questions about cycles, and about dictionaries."""

import math
from collections.abc import Iterable
from typing import Any

from actors._algorithms.fvs.methods import METHODS, Method
from actors._api.graph import blocking, session_of
from actors._errors import InputError
from actors._questions import _arguments
from actors._questions._feedback import FvsAnswer
from actors._questions.define import DefineAnswer, DefineRequest
from actors._questions.fvs import FvsRequest
from actors._questions.greedy import MOST_BUCKETS, GreedyRequest
from actors._questions.verify import VerifyAnswer, VerifyRequest

DEFAULT_SECONDS = 10.0


@blocking
async def feedback_vertex_set(
    graph: Any, *, method: Method = "best", time: float = DEFAULT_SECONDS, seed: int = 0, buckets: int = 1
) -> dict[str, Any]:
    """A small set that breaks every cycle, as `actors fvs --json` gives it.

    The solvers stop after `time` seconds, once they have a set; compiling and checking come on top. `buckets`
    is how many parts the greedy method cuts the graph into, for the workers to share.

    >>> found = feedback_vertex_set([("a", "b"), ("b", "a"), ("b", "c"), ("c", "b")])
    >>> found["vertices"], found["optimal"]
    (['b'], True)
    """
    return (await session_of(graph).ask(fvs_request(method, time, seed, buckets), FvsAnswer)).as_json()


@blocking
async def surviving_cycle(graph: Any, vertices: Iterable[object]) -> list[str] | None:
    """A cycle that avoids all these vertices, or None if they break every one.

    >>> surviving_cycle([("a", "b"), ("b", "a"), ("c", "d"), ("d", "c")], ["a"])
    ['c', 'd']
    """
    return (await session_of(graph).ask(VerifyRequest(_arguments.packed(vertices)), VerifyAnswer)).cycle


@blocking
async def define(graph: Any, word: object, using: Iterable[object]) -> dict[str, Any]:
    """A word defined down to the given ones, as `actors define --json` gives it.

    >>> uses = [("young", "pup"), ("dog", "pup"), ("pup", "litter")]
    >>> define(uses, "litter", ["young", "dog"])["definitions"]
    {'pup': ['dog', 'young'], 'litter': ['pup']}
    """
    request = DefineRequest(_arguments.name(word), _arguments.packed(using))
    return (await session_of(graph).ask(request, DefineAnswer)).as_json()


def fvs_request(method: str, seconds: float, seed: int, buckets: int) -> FvsRequest | GreedyRequest:
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {method!r}")
    if not (math.isfinite(seconds) and seconds >= 0):
        raise InputError(f"the time must be a number of seconds from 0 up, not {seconds}")
    seed, buckets = (
        _arguments.whole("the seed", seed),
        _arguments.whole("the number of buckets", buckets, least=1),
    )
    if buckets > (MOST_BUCKETS if method == "greedy" else 1):
        raise InputError(f"buckets are for the greedy method, which takes at most {MOST_BUCKETS}")
    return GreedyRequest(buckets) if method == "greedy" else FvsRequest(method, float(seconds), seed)
