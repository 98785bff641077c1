"""Many calls on one link: each request gets a number, and each reply goes to the call that has it."""

import itertools
from collections import deque
from collections.abc import Callable
from typing import Any, Self, TypeVar

from actors._errors import ChainError
from actors._messages import CANCEL, Ask, Failure, Message, Note, Progress, Reply, Resolved, Tell, error_of
from actors._report import reporter
from actors._runtime.link import Link

_Answer = TypeVar("_Answer")


class Call:
    """One request under way. Leaving it before its answer cancels its work."""

    __slots__ = "_channel", "id", "inbox", "on_resolved", "waker"

    def __init__(self, channel: "Channel", id: int) -> None:
        self._channel, self.id = channel, id
        self.inbox: deque[Message | Exception] = deque()
        self.waker: Any = None  # for the channel's use
        self.on_resolved: Callable[[Resolved], None] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._channel.hang_up(self)

    def send(self, body: Message) -> None:
        self._channel.send(Tell(self.id, body))

    async def receive(self, seconds: float | None = None) -> Message | None:
        """The next reply that is no note or progress; None if none comes in time. Raises a failure."""
        if not self.inbox:
            await self._channel.wait(self, seconds)
        reply = self.inbox.popleft() if self.inbox else None
        if isinstance(reply, Exception):
            raise reply
        return reply

    async def answer(self, kind: type[_Answer]) -> _Answer:
        return expected(await self.receive(), kind)


def expected(reply: Message | None, kind: type[_Answer]) -> _Answer:
    if not isinstance(reply, kind):
        raise ChainError(f"the coordinator sent a {type(reply).__name__} in place of a {kind.__name__}")
    return reply


class Channel:
    """A subclass says how to wait."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self._ids = itertools.count()
        self.calls: dict[int, Call] = {}  # those without an answer
        self.failure: Exception | None = None  # once the link is of no more use

    def open(self, graph: str, place: Any, request: Message) -> Call:
        call = Call(self, next(self._ids))
        if self.failure:
            raise self.failure
        self._link.ask(Ask(call.id, graph, request), place)
        self.calls[call.id] = call
        return call

    def send(self, message: Message) -> None:
        if not self.failure:
            self._link.send(message)

    def hang_up(self, call: Call) -> None:
        if self.calls.pop(call.id, None):
            self.send(Tell(call.id, CANCEL))

    async def wait(self, call: Call, seconds: float | None) -> None:
        """Until the call's inbox holds something, or the time is up."""
        raise NotImplementedError

    def close(self) -> None:
        for id in self.calls:
            self.send(Tell(id, CANCEL))
        self._fail(ChainError("the client was closed"))

    def _deliver(self, message: Message) -> None:
        if isinstance(message, Reply):
            id, message, final = message
            if (call := self.calls.pop(id, None) if final else self.calls.get(id)) is None:
                return
            if isinstance(message, Resolved):
                return call.on_resolved(message) if call.on_resolved else None
            if not isinstance(message, Note | Progress):
                return self._give(call, error_of(message) if isinstance(message, Failure) else message)
        match message:
            case Note(text):
                reporter().note(text)
            case Progress(label, done, total):
                reporter().progress(label, done, total or None)
            case Failure():  # of no one call, so the coordinator has dropped them all
                self._fail(error_of(message))

    def _give(self, call: Call, reply: Message | Exception) -> None:
        call.inbox.append(reply)

    def _fail(self, error: Exception) -> None:
        if self.failure is None:
            self.failure = error
            while self.calls:
                self._give(self.calls.popitem()[1], error)
            self._close_link()

    def _close_link(self) -> None:
        self._link.close()
