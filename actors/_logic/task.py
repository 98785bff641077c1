"""A task: work that the coordinator keeps until it is answered, and issues again if it is lost."""

import enum
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from actors._logic.ring import Host, Member
from actors._messages import Blob, Failure, Message


class Kind(enum.IntEnum):
    SEARCH = enum.auto()  # one pair, round the whole ring; equal searches that wait together share a state
    BULK = enum.auto()  # many pairs, round the stages of one host
    SHORT = enum.auto()  # one stage runs its body in a thread
    LASTING = enum.auto()  # the same, but it may run for hours, and take further messages


class Owner(Protocol):
    """What the dispatcher needs of a task's job. `Job` explains each."""

    graph: str
    tasks: dict["Task", None]

    def on_issue(self, task: "Task", now: float) -> None: ...
    def on_issued(self, task: "Task") -> None: ...
    def on_result(self, task: "Task", body: Message, final: bool, now: float) -> None: ...
    def on_struck_out(self, task: "Task", failure: Failure) -> None: ...
    def reply(self, body: Message) -> None: ...
    def finish(self, answer: Message) -> None: ...
    def guarded(self, step: Callable[..., None], *arguments: Any) -> None: ...


@dataclass(eq=False, slots=True)
class Task:
    job: Owner
    kind: Kind
    body: Message
    names: Blob = b""
    index: int = 0  # its place in the job
    serial: int = 0  # its place among all tasks
    id: int = 0  # of its latest attempt
    member: Member | None = None  # where that was issued; None unless it is in flight
    age: int = 0  # heartbeats since then
    strikes: int = 0  # stages that died, or failed, while it ran
    shunned: Host | None = None  # where it goes only if no other host can take it
    alone: bool = False  # It shares its state with no other.
    resting: bool = False  # It waits for its client, and is dropped if another task needs its place.
    dropped: bool = False  # answered, or no longer wanted
    answered_by: Host | None = None

    @property
    def on_a_ring(self) -> bool:
        return self.kind <= Kind.BULK
