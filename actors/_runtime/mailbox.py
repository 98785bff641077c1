"""An actor's mailbox on the event loop: its sockets, and what its own timers and threads post."""

import asyncio
import contextlib
import time
from collections import deque
from typing import Any

import zmq

_YIELD_EVERY = 0.005  # seconds that a busy actor may keep the loop
_EVENTS, _READABLE = int(zmq.EVENTS), int(zmq.POLLIN)

TICK = object()


class Mailbox:
    """Posted events come first, then the sockets in the order given."""

    def __init__(self, *sockets: zmq.Socket) -> None:
        self._sockets = sockets
        self._posted: deque[Any] = deque()
        self._loop = asyncio.get_running_loop()
        self._stirred = asyncio.Event()
        self._yield_at = 0.0
        for socket in sockets:
            self._loop.add_reader(socket.fileno(), self._stirred.set)

    def post(self, event: Any) -> None:
        """From any thread."""
        self._posted.append(event)
        with contextlib.suppress(RuntimeError):  # The loop has closed.
            self._loop.call_soon_threadsafe(self._stirred.set)

    async def receive(self, wait: bool = True) -> Any:
        """A posted event, or a socket's frames as a list; None if there is neither and `wait` is false.

        A ZeroMQ descriptor signals a change, not a state, so each socket is asked again before any sleep.
        """
        if time.monotonic() > self._yield_at:
            await asyncio.sleep(0)
            self._yield_at = time.monotonic() + _YIELD_EVERY
        while True:
            self._stirred.clear()
            if self._posted:
                return self._posted.popleft()
            for socket in self._sockets:
                if socket.get(_EVENTS) & _READABLE:  # type: ignore[operator]
                    return socket.recv_multipart()
            if not wait:
                return None
            await self._stirred.wait()
            self._yield_at = time.monotonic() + _YIELD_EVERY

    async def beat(self, seconds: float) -> None:
        """Post TICK for ever."""
        while True:
            self.post(TICK)
            await asyncio.sleep(seconds)

    def close(self) -> None:
        for socket in self._sockets:
            self._loop.remove_reader(socket.fileno())
