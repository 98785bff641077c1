"""The Python API for asyncio: the same functions, waiting on the caller's event loop."""

import asyncio
import contextlib
import functools
import weakref
from collections.abc import AsyncIterator, Callable, Coroutine, Iterator
from typing import Any, Concatenate, ParamSpec, Self, TypeVar

from actors._api import (
    batches,
    cycles,
    details,
    distances,
    index,
    paths,
    puzzles,
    simple_paths,
    structure,
    surroundings,
)
from actors._api.graph import Graph, load
from actors._client.on_loop import LoopWaiter
from actors._report import reporter

_CALLS_AT_ONCE = 1024  # The rest wait here, in order, and so can never fill the coordinator's queue.

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def _method(
    function: Callable[Concatenate[Any, _Arguments], _Result],
) -> Callable[Concatenate["AsyncClient", _Arguments], Coroutine[Any, Any, _Result]]:
    coroutine = function.__wrapped__  # type: ignore[attr-defined]

    async def method(self: "AsyncClient", /, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        on_loop = self._on_this_loop()
        async with on_loop.room:
            return await coroutine(on_loop.graph or await self._graph(), *args, **kwargs)

    method.__name__ = function.__name__
    method.__doc__ = f"`actors.{function.__name__}` on this client's graph."
    return method


def _iterator(
    function: Callable[Concatenate[Any, _Arguments], Iterator[_Result]],
) -> Callable[Concatenate["AsyncClient", _Arguments], AsyncIterator[_Result]]:
    coroutine = function.__wrapped__  # type: ignore[attr-defined]

    async def method(
        self: "AsyncClient", /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
    ) -> AsyncIterator[_Result]:
        async with contextlib.aclosing(await coroutine(await self._graph(), *args, **kwargs)) as blocks:
            async for block in blocks:
                for item in block:
                    yield item
                await asyncio.sleep(0)

    method.__name__ = function.__name__
    method.__doc__ = f"`actors.{function.__name__}` on this client's graph, for `async for`."
    return method


class _OnLoop:
    """What a client holds that belongs to one event loop."""

    def __init__(self) -> None:
        self.loop = asyncio.get_running_loop()
        self.waiter = LoopWaiter()
        self.room = asyncio.Semaphore(_CALLS_AT_ONCE)
        self.graph: Graph | None = None

    def close_from_anywhere(self) -> None:
        try:
            self.loop.call_soon_threadsafe(self.waiter.close)
        except RuntimeError:  # The loop has closed.
            self.waiter.close()


class AsyncClient:
    """Takes the arguments of `load`, and never blocks the event loop. Cancelling a call stops its work.

    Each function that takes a graph is a method, without that argument. `batch`, `nearest`, `pairs` and
    `shortest_simple_paths` are read with `async for`, and the others are awaited.

    >>> async def main():
    ...     async with AsyncClient([("a", "b"), ("b", "c")]) as client:
    ...         return await asyncio.gather(client.shortest_path("a", "c"), client.has_path("c", "a"))
    >>> asyncio.run(main())
    [['a', 'b', 'c'], False]
    """

    def __init__(self, source: Any = None, **options: Any) -> None:
        given = source if isinstance(source, Graph) else None
        if given and options:
            reporter().note(f"The graph is loaded already, so this has no effect: {', '.join(options)}.")
        self._load = functools.cache(lambda: given or load(source, **options))
        self._on_loop: _OnLoop | None = None

    async def __aenter__(self) -> Self:
        await self._graph()
        return self

    async def __aexit__(self, *exception: object) -> None:
        self._on_this_loop().waiter.close()

    shortest_path = _method(paths.shortest_path)
    shortest_path_length = _method(paths.shortest_path_length)
    all_shortest_paths = _method(paths.all_shortest_paths)
    count_shortest_paths = _method(paths.count_shortest_paths)
    path_details = _method(details.path_details)
    shortest_simple_paths = _iterator(simple_paths.shortest_simple_paths)
    has_path = _method(paths.has_path)
    levels = _method(paths.levels)
    within = _method(surroundings.within)
    measures = _method(surroundings.measures)
    separation = _method(surroundings.separation)
    components = _method(structure.components)
    pair_distances = _method(batches.pair_distances)
    nearest = _iterator(distances.nearest)
    distances = _method(distances.distances)
    tangles = _method(cycles.tangles)
    feedback_arc_set = _method(cycles.feedback_arc_set)
    feedback_vertex_set = _method(cycles.feedback_vertex_set)
    surviving_cycle = _method(cycles.surviving_cycle)
    define = _method(cycles.define)
    build_index = _method(index.build_index)
    info = _method(structure.info)
    pairs = _iterator(puzzles.pairs)
    batch = _iterator(batches.batch)

    def _on_this_loop(self) -> _OnLoop:
        if self._on_loop is None or self._on_loop.loop is not asyncio.get_running_loop():
            if self._on_loop is not None and self._on_loop.loop.is_closed():
                self._on_loop.waiter.close()
            self._on_loop = _OnLoop()
            weakref.finalize(self, self._on_loop.close_from_anywhere)
        return self._on_loop

    async def _graph(self) -> Graph:
        """One whose session waits on this loop."""
        on_loop = self._on_this_loop()
        if on_loop.graph is None:
            async with on_loop.waiter.one_at_a_time():
                if on_loop.graph is None:
                    given = await on_loop.waiter.offload(self._load)
                    on_loop.graph = Graph(given._locator, on_loop.waiter, given._naming)
        return on_loop.graph
