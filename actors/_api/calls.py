"""A question is written once, as a coroutine over names. These decorators make the public function of it.

AsyncClient finds the coroutine as the function's `__wrapped__`. Both honour `nodetype`.
"""

import contextlib
import functools
from collections.abc import AsyncGenerator, Callable, Coroutine, Iterable, Iterator
from typing import Any, ParamSpec, TypeVar

from actors._api.naming import Naming
from actors._client.blocking import complete, iterate

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

Blocks = AsyncGenerator[Iterable[_Result], None]


def blocking(
    function: Callable[_Arguments, Coroutine[Any, Any, _Result]],
    convert: Callable[[Naming, Any], Any] = Naming.answer,
) -> Callable[_Arguments, _Result]:
    return _public(_with_nodes(function, convert), complete)


def blocking_by_name(
    function: Callable[_Arguments, Coroutine[Any, Any, _Result]],
) -> Callable[_Arguments, _Result]:
    """For a question whose answer is a dict with names for its keys."""
    return blocking(function, Naming.throughout)


def iterating(
    function: Callable[_Arguments, Coroutine[Any, Any, Blocks[_Result]]],
) -> Callable[_Arguments, Iterator[_Result]]:
    """For a question whose answer comes in blocks. The coroutine runs at once, and the blocks when read."""
    return _public(_with_nodes(function, _converted), lambda started: _flattened(complete(started)))


def _public(coroutine: Callable[..., Any], finish: Callable[[Any], Any]) -> Any:
    @functools.wraps(coroutine)
    def call(*arguments: Any, **keywords: Any) -> Any:
        return finish(coroutine(*arguments, **keywords))

    return call


def _with_nodes(function: Callable[..., Any], convert: Callable[[Naming, Any], Any]) -> Callable[..., Any]:
    parameters = function.__code__.co_varnames[1 : function.__code__.co_argcount]

    @functools.wraps(function)
    async def asked(graph: Any, *arguments: Any, **keywords: Any) -> Any:
        if not isinstance(naming := getattr(graph, "_naming", None), Naming):
            return await function(graph, *arguments, **keywords)
        if naming.names:
            arguments = *map(naming.argument, parameters, arguments), *arguments[len(parameters) :]
            keywords = {keyword: naming.argument(keyword, value) for keyword, value in keywords.items()}
        return convert(naming, await function(graph, *arguments, **keywords))

    return asked


async def _converted(naming: Naming, blocks: Blocks[Any]) -> Blocks[Any]:
    async with contextlib.aclosing(blocks):
        async for block in blocks:
            yield map(naming.answer, block)


def _flattened(blocks: Blocks[_Result]) -> Iterator[_Result]:
    with contextlib.closing(iterate(blocks)) as each:
        for block in each:
            yield from block
