"""A hop: one stage's turn with one search task, from its arrival to its hand-over.

A hop is a coroutine that the relay drives. It awaits one of three things: `pause`, `off_loop` or `chunk`.
"""

import threading
import types
from collections import deque
from collections.abc import Callable, Coroutine, Generator
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from actors._logic.stage_tasks import Stopped
from actors._messages import Chunk, Level, Search, Start

if TYPE_CHECKING:
    import numpy as np

    from actors._graphs.graph import GraphData
    from actors._logic.memory import Arena

PAUSE, CHUNK = object(), object()
_VIEWS = 2

_Value = TypeVar("_Value")


@types.coroutine
def pause() -> Generator[Any, None, None]:
    """Let messages and more urgent hops through."""
    yield PAUSE


@types.coroutine
def chunk() -> Generator[Any, None, None]:
    """Sleep until a chunk comes."""
    yield CHUNK


@types.coroutine
def off_loop(work: Callable[..., _Value], *arguments: Any) -> Generator[Any, _Value, _Value]:
    """Do something slow in a thread. It must not touch the state, which is freed if the hop is stopped."""
    return (yield partial(work, *arguments))


async def in_a_thread(hop: "Hop", work: Callable[[], Coroutine[Any, Any, _Value]]) -> _Value:
    """Run all of a hop in a thread. It must await no chunk, and keep its state in cells of its own."""
    return await off_loop(lambda: _run_through(work(), hop.check))


def _run_through(coroutine: Coroutine[Any, Any, _Value], check: Callable[[], None]) -> _Value:
    try:
        awaited = coroutine.send(None)
        while True:
            check()
            awaited = coroutine.send(None if awaited is PAUSE else awaited())
    except StopIteration as end:
        return end.value
    finally:
        coroutine.close()


class Tools:
    """A graph, and the objects that a stage keeps for searching it.

    A tool is made from the graph, in a thread, when it is first needed. Its maker compiles or loads every
    kernel that it will call, so nothing compiles on the stage's loop.
    """

    def __init__(self, graph: "GraphData") -> None:
        self.graph = graph
        self._made: dict[object, Any] = {}
        self._views: dict[tuple[bytes, tuple[int, ...]], Tools] = {}
        self._threads = threading.local()

    def of_this_thread(self) -> "Tools":
        """Others for the same graph, which last as long as the thread does."""
        if not hasattr(self._threads, "tools"):
            self._threads.tools = Tools(self.graph)
        return self._threads.tools

    async def get(self, maker: Callable[["GraphData"], _Value]) -> _Value:
        if maker not in self._made:
            self._made.setdefault(maker, await off_loop(maker, self.graph))
        return self._made[maker]

    async def without(self, closed: bytes, parts: list[int]) -> "Tools":
        """The tools for this graph less some edges."""
        key = closed, tuple(parts)
        tools = self._views.get(key) or Tools(await off_loop(self.graph.without, closed))
        self._views = dict([*self._views.items(), (key, tools)][-_VIEWS:])
        return tools


class Hop:
    """What a question's `ending` is given, once every search of the task has concluded."""

    cells: "np.ndarray"  # the state
    lengths: "np.ndarray | None" = (
        None  # If only these are wanted and an index gave them, the state is empty.
    )

    def __init__(self, message: Start | Level, tools: Tools, began: float) -> None:
        self.task, self.link, self.digest = message.task, message.link, message.graph
        self.search: Search = message.search
        self.tools = tools
        self.step = 0  # hops before this one; at the end, all hops
        self.seconds = 0.0  # spent on the task so far
        self.parts: list[int] = []
        self.unknown = (
            b""  # the names that the graph lacks, packed. The state numbers them on from the vertices.
        )
        if isinstance(message, Level):
            self.step, self.seconds = message.step, message.seconds
            self.parts, self.unknown = message.parts, message.unknown
        self.key = self.task, self.step
        self.arena: Arena | None = None
        self.chunks: deque[Chunk] = deque()
        self.hear: Callable[[Chunk], None] = self.chunks.append
        self.began, self.level, self.side, self.size = began, self.step + 1, 0, 0  # for its span
        self.coroutine: Any = None
        self.awaits: Any = None
        self.resumed_at = began

    def add_time(self, now: float) -> None:
        self.seconds, self.resumed_at = self.seconds + max(0.0, now - self.resumed_at), now

    def check(self) -> None:
        """Slow work that the hop awaits calls this often, and so ends when the hop is stopped."""
        if self.awaits is None:
            raise Stopped
