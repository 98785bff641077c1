"""The Python API for asyncio: the same functions, waited for in threads."""

import asyncio
import contextvars
import functools
import itertools
import threading
from collections.abc import AsyncIterator, Callable, Coroutine, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Concatenate, ParamSpec, Self, TypeVar

from actors import _api
from actors._client.session import abandoned

_THREADS = 32
_ROWS_AT_ONCE = 1024

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def _awaitable(
    function: Callable[Concatenate[Any, _Arguments], _Result],
) -> Callable[Concatenate["AsyncClient", _Arguments], Coroutine[Any, Any, _Result]]:
    async def method(self: "AsyncClient", /, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        return await self._in_thread(lambda: function(self._graph(), *args, **kwargs))

    method.__name__ = function.__name__
    method.__doc__ = f"`actors.{function.__name__}` on this client's graph."
    return method


class AsyncClient:
    """Takes the arguments of `load`, and never blocks the event loop. Cancelling a call stops its work.

    >>> async def main():
    ...     async with AsyncClient([("a", "b"), ("b", "c")]) as client:
    ...         return await asyncio.gather(client.shortest_path("a", "c"), client.has_path("c", "a"))
    >>> asyncio.run(main())
    [['a', 'b', 'c'], False]
    """

    def __init__(self, source: Any = None, **options: Any) -> None:
        given = source if isinstance(source, _api.Graph) else None
        self._load = functools.cache(lambda: given or _api.load(source, **options))
        self._loading = threading.Lock()
        self._threads = ThreadPoolExecutor(_THREADS, "actors")

    async def __aenter__(self) -> Self:
        await self._in_thread(self._graph)
        return self

    async def __aexit__(self, *exception: object) -> None:
        self._threads.shutdown(wait=False)

    shortest_path = _awaitable(_api.shortest_path)
    all_shortest_paths = _awaitable(_api.all_shortest_paths)
    count_shortest_paths = _awaitable(_api.count_shortest_paths)
    has_path = _awaitable(_api.has_path)
    levels = _awaitable(_api.levels)
    separation = _awaitable(_api.separation)
    feedback_vertex_set = _awaitable(_api.feedback_vertex_set)
    surviving_cycle = _awaitable(_api.surviving_cycle)
    define = _awaitable(_api.define)
    info = _awaitable(_api.info)

    async def batch(
        self, pairs: Iterable[tuple[object, object]], *, max_depth: int | None = None
    ) -> AsyncIterator[dict[str, Any]]:
        """`actors.batch` on this client's graph, for `async for`."""
        rows = _api.batch(await self._in_thread(self._graph), pairs, max_depth=max_depth)
        while some := await self._in_thread(lambda: list(itertools.islice(rows, _ROWS_AT_ONCE))):
            for row in some:
                yield row

    def _graph(self) -> _api.Graph:
        with self._loading:
            return self._load()

    async def _in_thread(self, work: Callable[[], _Result]) -> _Result:
        context, flag = contextvars.copy_context(), threading.Event()
        context.run(abandoned.set, flag)
        try:
            return await asyncio.get_running_loop().run_in_executor(self._threads, context.run, work)
        finally:
            flag.set()
