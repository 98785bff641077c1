"""An actor's mailbox on the event loop: its sockets, and what its own timers and threads post."""

import asyncio
import contextlib
import time
from collections import deque
from collections.abc import Callable
from typing import Any

import zmq

from actors._runtime import sockets

_YIELD_EVERY = 0.005  # seconds that a busy actor may keep the loop

TICK = object()


class Mailbox:
    """Gives `handle` each event: what was posted first, then each socket's frames, as a list.

    When there is none, it calls `work`, which does a slice of whatever is left and says if there was any.
    Events are handled straight from the loop's callback, since waking a task costs as much as a small hop.
    """

    def __init__(
        self,
        sources: list[zmq.Socket],
        handle: Callable[[Any], None],
        work: Callable[[], bool] = lambda: False,
    ) -> None:
        self._sources, self._handle, self._work = sources, handle, work
        self._routers = {socket for socket in sources if socket.type == zmq.ROUTER}
        self._stirred = set(sources)  # A ZeroMQ descriptor signals a change, not a state.
        self._posted: deque[Any] = deque()
        self._loop = asyncio.get_running_loop()
        self._ended = self._loop.create_future()
        self._due = False

    async def run(self, heartbeat: float) -> None:
        """Until `close`, or until `handle` raises. TICK comes at each heartbeat."""
        for socket in self._sources:
            self._loop.add_reader(socket.fileno(), self._on_readable, socket)
        try:
            while not self._ended.done():
                self._posted.append(TICK)
                self._drain()
                await asyncio.wait([self._ended], timeout=heartbeat)
            self._ended.result()
        finally:
            self.close()
            for socket in self._sources:
                self._loop.remove_reader(socket.fileno())

    def post(self, event: Any) -> None:
        """From any thread."""
        self._posted.append(event)
        with contextlib.suppress(RuntimeError):  # The loop has closed.
            self._loop.call_soon_threadsafe(self._drain)

    def sent_on(self, socket: zmq.Socket) -> None:
        """A send can swallow the signal of a message that came in."""
        self._stirred.add(socket)

    def close(self) -> None:
        if not self._ended.done():
            self._ended.set_result(None)

    def _on_readable(self, socket: zmq.Socket) -> None:
        self._stirred.add(socket)
        self._drain()

    def _drain(self, was_due: bool = False) -> None:
        self._due &= not was_due
        deadline = time.monotonic() + _YIELD_EVERY
        try:
            while not self._ended.done():
                if (event := self._posted.popleft() if self._posted else self._next_frames()) is not None:
                    self._handle(event)
                elif self._due or not self._work():
                    return
                if time.monotonic() > deadline:
                    break
        except Exception as error:
            self._ended.set_exception(error)
        if not self._due:
            self._due = True
            self._loop.call_soon(self._drain, True)

    def _next_frames(self) -> list[Any] | None:
        for socket in self._sources:
            if socket in self._stirred:
                if frames := sockets.receive(socket, socket in self._routers):
                    return frames
                self._stirred.remove(socket)
        return None
