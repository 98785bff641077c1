"""One graph and one way to a chain: where the command line and the Python API both put their questions."""

import threading
from collections.abc import Callable
from contextlib import AbstractAsyncContextManager
from functools import partial
from typing import Any, Protocol, Self, TypeVar

from actors._client.blocking import BLOCKING
from actors._client.channel import Call, Channel, expected
from actors._client.locator import Location, Locator
from actors._client.snapshots import ChainSnapshot, Snapshot
from actors._errors import ActorsError
from actors._messages import WRAP_UP, Message, Resolved
from actors._runtime.connection import Connection

_HURRY_SECONDS = 0.1

_Value = TypeVar("_Value")


class Waiter(Protocol):
    """All that differs between the blocking client and the asyncio one."""

    async def offload(self, work: Callable[[], _Value]) -> _Value:
        """Do something slow, without holding up an event loop."""

    def one_at_a_time(self) -> AbstractAsyncContextManager[Any]:
        """Keeps calls that start together from each finding the graph and opening a channel."""

    def at_hand(self, connection: Connection | None) -> Channel | None:
        """An open channel that works, if there is one."""

    async def open(self, connection: Connection | None) -> Channel: ...

    def release(self, connection: Connection | None, channel: Channel, interrupted: bool) -> None: ...


class Session:
    """One call, or one iterator. All its requests are about the snapshot that the first one found."""

    __slots__ = "_digest", "locator", "snapshot", "waiter"

    def __init__(self, locator: Locator, waiter: Waiter = BLOCKING) -> None:
        self.locator, self.waiter = locator, waiter
        self.snapshot: Snapshot | None = None
        self._digest = ""  # of a graph that only the chain has

    async def ask(self, request: Message, kind: type[_Value], hurry: threading.Event | None = None) -> _Value:
        """The answer, of that kind. Once `hurry` is set, a solver is asked for the best that it has."""
        with await self.conversation() as conversation, conversation.open(request) as call:
            while (reply := await call.receive(_HURRY_SECONDS if hurry else None)) is None:
                if hurry and hurry.is_set():
                    call.send(WRAP_UP)
            return expected(reply, kind)

    async def conversation(self) -> "Conversation":
        if found := self._at_hand():
            return found
        async with self.waiter.one_at_a_time():
            if found := self._at_hand():
                return found
            location = await self.waiter.offload(partial(self.locator.locate, self.snapshot))
            return Conversation(self, location, await self.waiter.open(location.connection))

    def _at_hand(self) -> "Conversation | None":
        location = self.locator.known(self.snapshot)
        if location and (channel := self.waiter.at_hand(location.connection)):
            return Conversation(self, location, channel)
        return None

    def _resolve(self, resolved: Resolved) -> None:
        if isinstance(self.snapshot, ChainSnapshot):
            self._digest, self.snapshot.reference = self._digest or resolved.digest, resolved.reference


class Conversation:
    """A session on one channel, for any number of requests, in turn or at once. Use it in a `with`."""

    __slots__ = "_channel", "_location", "_session"

    def __init__(self, session: Session, location: Location, channel: Channel) -> None:
        self._session, self._location, self._channel = session, location, channel
        session.snapshot = location.snapshot

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        interrupted = kind is not None and not issubclass(kind, ActorsError | GeneratorExit)
        self._session.waiter.release(self._location.connection, self._channel, interrupted)

    def open(self, request: Message) -> Call:
        session, snapshot = self._session, self._location.snapshot
        call = self._channel.open(session._digest or snapshot.reference, snapshot.place, request)
        call.on_resolved = session._resolve
        return call
