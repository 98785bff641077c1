"""The shortest path, and then the next-shortest ones."""

import contextlib
from collections.abc import AsyncGenerator
from typing import Any, Unpack

from actors._api.calls import Blocks, iterating
from actors._api.graph import Graph, loaded, session_of
from actors._api.paths import answer_with_path, path_request
from actors._client.session import Session
from actors._messages import Constraints
from actors._questions._arguments import Limits
from actors._questions.simple_paths import SimplePaths, SimplePathsRequest

_FIRST, _MOST_FIRST, _GROWTH = 8, 1024, 4


@iterating
async def shortest_simple_paths(
    graph: Any, source: object, target: object, **limits: Unpack[Limits]
) -> Blocks[list[str]]:
    """Every path that repeats no vertex, shortest first. Raises UnknownName or NoPath at once.

    The first is that of `shortest_path`, and each further one is sought when it is asked for. The limits are
    those of `shortest_path`.

    >>> list(shortest_simple_paths([("a", "b"), ("b", "c"), ("a", "c")], "a", "c"))
    [['a', 'c'], ['a', 'b', 'c']]
    """
    session = session_of(graph := loaded(graph))
    request = path_request(graph, source, target, **limits)
    shortest = (await answer_with_path(graph, request, session)).path or []
    return _paths(graph, session, shortest, request.constraints)


async def in_blocks(
    session: Session, shortest: list[str], constraints: Constraints, most: int | None = None
) -> AsyncGenerator[SimplePaths, None]:
    """From the stages. Each request starts anew, so the blocks grow."""
    done, number = 0, _FIRST if most is None else min(most, _MOST_FIRST)
    while number:
        yield (
            block := await session.ask(SimplePathsRequest(shortest, constraints, number, done), SimplePaths)
        )
        if len(block.paths) < number:
            return
        done += number
        number = _GROWTH * done if most is None else min(_GROWTH * done, most - done)


async def _paths(
    graph: Graph, session: Session, shortest: list[str], constraints: Constraints
) -> Blocks[list[str]]:
    if context := graph._direct and graph._direct.context(session):
        with contextlib.closing(SimplePathsRequest(shortest, constraints, 0).each(context)) as paths:
            for path, _ in paths:
                yield [path]
    else:
        async with contextlib.aclosing(in_blocks(session, shortest, constraints)) as blocks:
            async for block in blocks:
                yield block.paths
