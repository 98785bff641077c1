"""What all jobs share."""

import enum
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from actors._logic.instructions import Instruction, Route, Send
from actors._logic.ring import Member, Ring
from actors._messages import Answer, Message, Order, Search


class Kind(enum.Enum):
    SEARCH = enum.auto()  # goes round the ring
    BULK = enum.auto()  # the same, but waits for a place in the window that all batches share
    ERRAND = enum.auto()  # one stage answers it
    RESIDENT = enum.auto()  # stays on one stage, and takes further orders


@dataclass(eq=False)
class Task:
    """Work that the coordinator keeps until it is answered, and issues again under a new id if it is lost."""

    job: "Job"
    kind: Kind
    body: Message
    names: bytes = b""
    index: int = 0  # its place in the job
    strikes: int = 0  # stages that died while it ran
    id: int = 0
    member: Member | None = None  # where it was issued; None while it waits


class Job:
    """By itself: one task, whose answer is the job's."""

    def __init__(self, client: bytes, graph: str, ring: Ring, emit: Callable[[Instruction], None]) -> None:
        self.client, self.graph, self.ring, self.emit = client, graph, ring, emit
        self.waiting: deque[Task] = deque()
        self.unwanted: list[Task] = []  # for the coordinator to stop
        self.done = False
        self.answered = 0  # path queries since the coordinator last looked
        self.silence = 0  # heartbeats since the client spoke
        self.unstaffed = 0  # heartbeats for which the ring has been empty

    def begin(self, question: Any) -> None:
        self.add(Kind.SEARCH if isinstance(question, Search) else Kind.ERRAND, question)

    def add(self, kind: Kind, body: Message, index: int = 0) -> Task:
        self.waiting.append(Task(self, kind, body, index=index))
        return self.waiting[-1]

    def next_task(self) -> Task | None:
        """The task that would go next. It stays at the head of `waiting` until it is issued."""
        return self.waiting[0] if self.waiting else None

    def on_issue(self, task: Task, now: float) -> None:
        """The last chance to change the body."""

    def on_issued(self, task: Task) -> None:
        """The task has its stage, and can be told more."""

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        self.finish(body)

    def on_client(self, message: Message) -> None:
        raise ValueError(f"a {type(message).__name__} does not belong to this question")

    def on_tick(self, now: float) -> None:
        pass

    def reply(self, message: Message) -> None:
        self.emit(Send(Route.PEER, message, self.client))

    def tell(self, task: Task, body: Message) -> None:
        if task.member is not None:
            self.emit(Send(Route.PEER, Order(task.id, self.graph, body), task.member.peer))

    def finish(self, message: Message) -> None:
        if isinstance(message, Answer):
            message = Answer(message.value | {"workers": len(self.ring.order)})
        if not self.done:
            self.reply(message)
        self.done = True
