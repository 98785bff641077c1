"""A client's line to a coordinator, whether that is in another process or in this one."""

from typing import Any, Protocol

from actors._messages import Ask, Message


class Link(Protocol):
    def ask(self, ask: Ask, place: Any) -> None:
        """`place` is the graph's file, or the graph itself, in case the coordinator lacks it."""

    def send(self, message: Message) -> None: ...

    def receive(self, seconds: float) -> Message | None:
        """None if nothing came in that time. Raises ChainError if nobody is at the other end."""

    def close(self) -> None: ...
