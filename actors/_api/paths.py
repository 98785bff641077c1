"""Questions about one pair of vertices, and about the distances around one."""

import functools
from collections.abc import Awaitable, Callable, Iterator
from typing import Any, TypeVar, Unpack, cast

from actors._api.calls import blocking
from actors._api.graph import Graph, as_name, loaded, session_of
from actors._client.session import Session
from actors._errors import NoPath
from actors._questions import _arguments
from actors._questions._arguments import Limits
from actors._questions.levels import LevelsAnswer, LevelsRequest
from actors._questions.path import GAVE_UP, RAN_OUT, PathAnswer, PathRequest
from actors._report import reporter
from actors._wording import option

_Function = TypeVar("_Function", bound=Callable[..., Any])


def _direct_first(method: str) -> Callable[[_Function], _Function]:
    """Puts a method of `Direct` in front of a public function: most calls are about a plain path."""

    def decorate(function: _Function) -> _Function:
        def call(graph: Any, source: object, target: object, **limits: Any) -> Any:
            if type(graph) is not Graph:
                graph = loaded(graph)
            if not limits and (direct := graph._direct):
                if naming := graph._naming:
                    found = direct.quickly(method, str(naming.name(source)), str(naming.name(target)))
                    found = list(map(naming.node, found)) if type(found) is list else found
                else:
                    found = direct.quickly(method, str(source), str(target))
                if found is not None and found != []:  # To say why there is no path takes more.
                    return found
            return function(graph, source, target, **limits)

        return cast(_Function, functools.wraps(function.__wrapped__)(call))  # type: ignore[attr-defined]

    return decorate


@_direct_first("path")
@blocking
async def shortest_path(graph: Any, source: object, target: object, **limits: Unpack[Limits]) -> list[str]:
    """One shortest path. Which one, among equals, changes only with an index. Raises UnknownName or NoPath.

    >>> shortest_path(None, "cold", "card")
    ['cold', 'cord', 'card']
    """
    return (await answer_with_path(graph, path_request(graph, source, target, **limits))).path or []


@_direct_first("length")
@blocking
async def shortest_path_length(graph: Any, source: object, target: object, **limits: Unpack[Limits]) -> float:
    """The steps of a shortest path, or its length on a weighted graph. Raises UnknownName or NoPath.

    >>> shortest_path_length(None, "cold", "card")
    2
    """
    return (await answer_with_path(graph, path_request(graph, source, target, **limits))).length or 0


@_direct_first("has_path")
@blocking
async def has_path(graph: Any, source: object, target: object, **limits: Unpack[Limits]) -> bool:
    """Whether a path leads from source to target. Raises UnknownName.

    >>> has_path([("a", "b")], "b", "a")
    False
    """
    return bool((await _asker(graph)(path_request(graph, source, target, **limits))).path)


@blocking
async def all_shortest_paths(
    graph: Any, source: object, target: object, **limits: Unpack[Limits]
) -> Iterator[list[str]]:
    """Every shortest path, each made when it is asked for. Raises UnknownName or NoPath at once.

    >>> list(all_shortest_paths([("a", "b"), ("a", "c"), ("b", "d"), ("c", "d")], "a", "d"))
    [['a', 'b', 'd'], ['a', 'c', 'd']]
    """
    request = path_request(graph, source, target, **limits)._replace(every=True)
    every = (await answer_with_path(graph, request)).all_paths
    assert every is not None
    return every.paths()


@_direct_first("count")
@blocking
async def count_shortest_paths(graph: Any, source: object, target: object, **limits: Unpack[Limits]) -> int:
    """How many shortest paths there are, exactly and without listing them; 0 if there is none.

    Raises UnknownName.

    >>> count_shortest_paths([("a", "b"), ("a", "c"), ("b", "d"), ("c", "d")], "a", "d")
    2
    """
    request = path_request(graph, source, target, **limits)._replace(counted=True)
    every = (await _asker(graph)(request)).all_paths
    assert every is not None
    return every.number


@blocking
async def levels(graph: Any, source: object, **limits: Unpack[Limits]) -> list[list[str]]:
    """Lists of the vertices at 0, 1, 2, ... steps from source. Raises UnknownName.

    >>> levels([("a", "b"), ("a", "c"), ("c", "d")], "a")
    [['a'], ['b', 'c'], ['d']]
    """
    found, reason = await levels_and_reason(graph, source, **limits)
    if reason:
        reporter().note(f"These are only the first {len(found):,} levels: {reason}.")
    return found


async def levels_and_reason(
    graph: Any, source: object, **limits: Unpack[Limits]
) -> tuple[list[list[str]], str | None]:
    """The reason is why a generated search gave up."""
    session, name = session_of(graph), as_name(graph)
    request = LevelsRequest(name(source), _arguments.constraints(name, **limits))
    answer = await session.ask(request, LevelsAnswer)
    return await session.waiter.offload(answer.levels), answer.reason


def path_request(graph: Any, source: object, target: object, **limits: Unpack[Limits]) -> PathRequest:
    name = as_name(graph)
    return PathRequest(name(source), name(target), _arguments.constraints(name, **limits))


async def explained(ask: Callable[[PathRequest], Awaitable[PathAnswer]], request: PathRequest) -> PathAnswer:
    """The answer; where there is no path, with all that further searches can tell of why."""
    answer = await ask(request)
    if answer.path or answer.cause in (GAVE_UP, RAN_OUT):
        return answer
    ends, limits = f"no path from {answer.source!r} to {answer.target!r}", request.constraints
    if answer.status == "too_deep":
        return answer._replace(reason=f"{ends} within {limits.max_depth} step{'s' * (limits.max_depth != 1)}")
    cause, reasons = answer.cause, [answer.reason] if answer.reason else []
    obstacles = " or ".join(["name"] * bool(limits.avoid) + ["edge"] * bool(limits.avoid_edges))
    if not reasons and obstacles and (await ask(PathRequest(answer.source, answer.target))).path:
        cause, reasons = "avoided", [f"every path goes through an avoided {obstacles}"]
    elif answer.directed and (await ask(PathRequest(answer.target, answer.source))).path:
        cause = "direction"
        reasons.append(f"the other direction has one ({option(undirected=True)} ignores direction)")
    elif not (reasons or answer.directed):
        reasons.append("they lie in different components")
    return answer._replace(cause=cause, reason=ends + (": " if reasons else "") + "; ".join(reasons))


def _asker(graph: Any, session: Session | None = None) -> Callable[[PathRequest], Awaitable[PathAnswer]]:
    """All that it is asked is about one snapshot."""
    graph = loaded(graph)
    direct, session = graph._direct, session or session_of(graph)

    async def ask(request: PathRequest) -> PathAnswer:
        answer = (direct and direct.answer(request, session)) or await session.ask(request, PathAnswer)
        if answer.cause == GAVE_UP:  # Neither False nor 0 would be true.
            raise NoPath(answer.reason)
        return answer

    return ask


async def answer_with_path(graph: Any, request: PathRequest, session: Session | None = None) -> PathAnswer:
    answer = await explained(_asker(graph, session), request)
    if not answer.path:
        raise NoPath(answer.reason)
    return answer
