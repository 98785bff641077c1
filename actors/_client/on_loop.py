"""Waiting on the caller's event loop. All of a client's calls share one channel."""

import asyncio
import atexit
import contextlib
import threading
from collections import deque
from collections.abc import Callable
from typing import Any, TypeVar

from actors._client.blocking import new_link
from actors._client.channel import Call, Channel
from actors._errors import ActorsError, ChainError
from actors._messages import STATUS, Message
from actors._runtime.connection import Connection
from actors._runtime.link import Link
from actors._runtime.socket_link import SocketLink

_REPLIES_AT_ONCE = 256
_IDLE_SECONDS = 1.0

_Value = TypeVar("_Value")


class _LoopChannel(Channel):
    def __init__(self, link: Link) -> None:
        super().__init__(link)
        self.loop = asyncio.get_running_loop()

    async def wait(self, call: Call, seconds: float | None) -> None:
        call.waker = waker = self.loop.create_future()
        timer = None if seconds is None else self.loop.call_later(seconds, _wake, waker)
        try:
            await waker
        finally:
            call.waker = None
            if timer:
                timer.cancel()

    def _give(self, call: Call, reply: Message | Exception) -> None:
        call.inbox.append(reply)
        if call.waker and not self.loop.is_closed():
            _wake(call.waker)


class _SocketChannel(_LoopChannel):
    """The loop watches the link's descriptors."""

    def __init__(self, link: SocketLink) -> None:
        super().__init__(link)
        self._descriptors, self._heartbeat = link.descriptors, link.heartbeat
        self._read_due = False
        for descriptor in self._descriptors:
            self.loop.add_reader(descriptor, self._read)
        self._timer = self.loop.call_soon(self._tick)

    def open(self, graph: str, place: Any, request: Message) -> Call:
        self._read_soon()
        return super().open(graph, place, request)

    def send(self, message: Message) -> None:
        self._read_soon()
        super().send(message)

    def _tick(self) -> None:
        """Reading is also what pings a silent coordinator."""
        self._timer = self.loop.call_later(self._heartbeat, self._tick)
        self._read()

    def _read_soon(self) -> None:
        if not (self._read_due or self.loop.is_closed()):
            self._read_due = True
            self.loop.call_soon(self._read)

    def _read(self) -> None:
        self._read_due = False
        try:
            for _ in range(_REPLIES_AT_ONCE):
                if self.failure or (message := self._link.receive(0)) is None:
                    return
                self._deliver(message)
            self._read_soon()
        except ActorsError as error:
            self._fail(error)

    def _close_link(self) -> None:
        self._timer.cancel()
        for descriptor in self._descriptors:
            self.loop.remove_reader(descriptor)
        self._link.close()


class _InProcessChannel(_LoopChannel):
    """One thread runs the actors, for all calls."""

    def __init__(self, link: Link) -> None:
        super().__init__(link)
        self._replies: deque[Message] = deque()
        self._delivery_due = False
        self._thread = threading.Thread(target=self._run, name="actors", daemon=True)
        atexit.register(self._stop_at_exit)
        self._thread.start()

    def _run(self) -> None:
        with contextlib.suppress(RuntimeError), contextlib.closing(self._link):  # The loop has closed.
            try:
                while not (self.failure or self.loop.is_closed()):
                    if (message := self._link.receive(_IDLE_SECONDS)) is not None:
                        self._hand_over(message)
            except Exception as error:
                self.loop.call_soon_threadsafe(self._fail, error)
        atexit.unregister(self._stop_at_exit)

    def _hand_over(self, message: Message) -> None:
        """Waking the loop costs more than a search, so one call serves all the replies that wait."""
        self._replies.append(message)
        if not self._delivery_due:
            self._delivery_due = True
            self.loop.call_soon_threadsafe(self._deliver_all)

    def _deliver_all(self) -> None:
        self._delivery_due = False
        for _ in range(len(self._replies)):
            self._deliver(self._replies.popleft())

    def _close_link(self) -> None:
        self._link.send(STATUS)  # The reply wakes the thread, which closes the link.

    def _stop_at_exit(self) -> None:
        self.failure = self.failure or ChainError("the program is ending")
        self._close_link()
        self._thread.join()


class LoopWaiter:
    def __init__(self) -> None:
        self._channels: dict[object, _LoopChannel] = {}
        self._turn = asyncio.Lock()

    def one_at_a_time(self) -> asyncio.Lock:
        return self._turn

    async def offload(self, work: Callable[[], _Value]) -> _Value:
        return await asyncio.get_running_loop().run_in_executor(None, work)

    def at_hand(self, connection: Connection | None) -> Channel | None:
        channel = self._channels.get(connection and connection.identity)
        return channel if channel and not channel.failure else None

    async def open(self, connection: Connection | None) -> Channel:
        if channel := self.at_hand(connection):
            return channel
        link = await self.offload(lambda: new_link(connection))
        opened = _SocketChannel(link) if isinstance(link, SocketLink) else _InProcessChannel(link)
        self._channels = {key: kept for key, kept in self._channels.items() if not kept.failure}
        self._channels[connection and connection.identity] = opened
        return opened

    def release(self, connection: Connection | None, channel: Channel, interrupted: bool) -> None:
        pass

    def close(self) -> None:
        while self._channels:
            self._channels.popitem()[1].close()


def _wake(waker: asyncio.Future[None]) -> None:
    if not waker.done():
        waker.set_result(None)
