"""Waiting without an event loop. A thread borrows a channel for itself, and reads its link while it waits."""

import atexit
import contextlib
import os
import sys
import time
from collections.abc import AsyncGenerator, Callable, Coroutine, Generator
from typing import Any, TypeVar

from actors._client.channel import Call, Channel
from actors._errors import ActorsError
from actors._runtime.connection import Connection
from actors._runtime.link import Link

_POLL_SECONDS = 0.1
_KEPT = 8  # idle channels to one chain: a new one costs a handshake, or a graph's opening

_Value = TypeVar("_Value")


def complete(coroutine: Coroutine[Any, Any, _Value]) -> _Value:
    """Run a coroutine that waits only by blocking. This works inside a running event loop too."""
    try:
        coroutine.send(None)
    except StopIteration as end:
        return end.value
    raise AssertionError("a blocking call was suspended")


def iterate(generator: AsyncGenerator[_Value, None]) -> Generator[_Value, None, None]:
    """The same for an asynchronous generator, which no event loop may adopt."""
    hooks = sys.get_asyncgen_hooks()
    sys.set_asyncgen_hooks(None, None)
    step = anext(generator)
    sys.set_asyncgen_hooks(*hooks)
    try:
        while True:
            yield complete(step)
            step = anext(generator)
    except StopAsyncIteration:
        pass
    finally:
        complete(generator.aclose())


def new_link(connection: Connection | None) -> Link:
    """To stages in this process if `connection` is None."""
    if connection is not None:
        from actors._runtime.socket_link import SocketLink

        return SocketLink(connection)
    from actors._runtime.in_process import InProcessLink

    return InProcessLink()


class BlockingChannel(Channel):
    async def wait(self, call: Call, seconds: float | None) -> None:
        deadline = time.monotonic() + (seconds or 0)
        while not call.inbox:
            left = _POLL_SECONDS if seconds is None else max(0.0, deadline - time.monotonic())
            if not self._read(left) and not left:
                return

    def catch_up(self) -> None:
        """Hear what has come meanwhile: the coordinator may have gone. In-process, this lets a cancel act."""
        while not self.failure and self._read(0):
            pass

    def _read(self, seconds: float) -> bool:
        try:
            message = self._link.receive(seconds)
        except ActorsError as error:
            self._fail(error)
            return False
        if message is not None:
            self._deliver(message)
        return message is not None


class BlockingWaiter:
    def __init__(self) -> None:
        self._idle: dict[tuple[int, object], list[BlockingChannel]] = {}
        atexit.register(self.close)

    def one_at_a_time(self) -> contextlib.nullcontext[None]:
        return contextlib.nullcontext()

    async def offload(self, work: Callable[[], _Value]) -> _Value:
        return work()

    def at_hand(self, connection: Connection | None) -> BlockingChannel | None:
        idle = self._idle.get(_key(connection), [])
        while True:
            try:
                channel = idle.pop()
            except IndexError:
                return None
            channel.catch_up()
            if not channel.failure:
                return channel

    async def open(self, connection: Connection | None) -> BlockingChannel:
        return self.at_hand(connection) or BlockingChannel(new_link(connection))

    def release(self, connection: Connection | None, channel: Channel, interrupted: bool) -> None:
        """An interruption may have come in the middle of a message, or of the actors in this process."""
        assert isinstance(channel, BlockingChannel)
        idle = self._idle.setdefault(_key(connection), [])
        if connection is None and not interrupted:
            channel.catch_up()
        if interrupted or channel.failure or channel.calls or len(idle) >= _KEPT:
            channel.close()
        else:
            idle.append(channel)

    def close(self) -> None:
        for (pid, _), idle in self._idle.items():
            while idle and pid == os.getpid():
                idle.pop().close()


def _key(connection: Connection | None) -> tuple[int, object]:
    return os.getpid(), connection.identity if connection else os.environ.get("ACTORS_CORES")


BLOCKING = BlockingWaiter()
