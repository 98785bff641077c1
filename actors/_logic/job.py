"""A job: the coordinator's side of one request. It adds tasks, hears their results, and replies."""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar

from actors._logic.dispatch import Dispatcher
from actors._logic.instructions import Emit, Route, Send
from actors._logic.ring import Ring
from actors._logic.task import Kind, Task
from actors._messages import (
    WRAP_UP,
    Blob,
    Failure,
    Message,
    Progress,
    Reply,
    Tell,
    digest_in,
    failure_of,
    message,
)

_Class = TypeVar("_Class", bound=type)


class Keeper(Protocol):
    """What a job needs of the coordinator."""

    ring: Ring
    dispatcher: Dispatcher
    emit: Emit
    answered: int
    in_process: bool

    @property
    def workers(self) -> int: ...

    def close(self, job: "Job") -> None: ...


class Job:
    """By itself: one task, whose body is the request and whose result is the answer.

    A job begins once some host has its graph. Whatever one of its methods raises fails it, and nothing else.
    """

    def __init__(self, coordinator: Keeper, client: bytes, id: int, graph: str, request: Any) -> None:
        self.coordinator = coordinator
        self.client, self.id, self.graph, self.request = client, id, graph, request
        self.tasks: dict[Task, None] = {}  # waiting or in flight, in order
        self.begun = self.done = False
        self.hurried = False  # The client has asked for the best answer so far.

    # What a question may override.

    def begin(self) -> None:
        self.add(Kind.SHORT, self.request)

    def on_issue(self, task: Task, now: float) -> None:
        """The task is about to go to a stage, perhaps not for the first time. Its body may still change."""

    def on_issued(self, task: Task) -> None:
        """The task has its stage, and can be told more."""

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        self.finish(body)

    def on_struck_out(self, task: Task, failure: Failure) -> None:
        """Stage after stage has died or failed on this task, so it is given up."""
        self.finish(failure)

    def on_client(self, body: Message) -> None:
        if body != WRAP_UP:
            raise ValueError(f"a {type(body).__name__} does not belong to this question")

    def on_tick(self, now: float) -> None:
        pass

    # What a question may use.

    @property
    def digest(self) -> str:
        """The graph's. `graph` is its key, which changes with its index."""
        return digest_in(self.graph)

    @property
    def workers(self) -> int:
        """How many stage processes the chain has; 0 in-process."""
        return self.coordinator.workers

    @property
    def threads(self) -> int:
        """How many tasks on this graph can compute at once."""
        hosts = self.coordinator.ring.hosts_for(self.graph) or self.coordinator.ring.hosts
        return max(1, sum(member.identity.threads for host in hosts for member in host.members))

    def add(self, kind: Kind, body: Message, index: int = 0, names: Blob = b"") -> Task:
        task = Task(self, kind, body, names, index)
        self.coordinator.dispatcher.add(task)
        return task

    def drop(self, task: Task) -> None:
        """Stop a task, wherever it is."""
        self.coordinator.dispatcher.drop(task)

    def tell(self, task: Task, body: Message) -> None:
        if task.member is not None:
            self.coordinator.emit(Send(Route.PEER, Tell(task.id, body), task.member.peer))

    def reply(self, body: Message) -> None:
        self.coordinator.emit(Send(Route.PEER, Reply(self.id, body, False), self.client))

    def progress(self, label: str, done: float, total: float) -> None:
        self.reply(Progress(label, float(done), float(total)))

    def finish(self, answer: Message) -> None:
        if not self.done:
            self.coordinator.emit(Send(Route.PEER, Reply(self.id, answer, True), self.client))
            self.coordinator.close(self)

    def guarded(self, step: Callable[..., None], *arguments: Any) -> None:
        try:
            if not self.done:
                step(*arguments)
        except Exception as error:
            self.finish(failure_of(error))


JOBS: dict[type, type[Job]] = {}


def request(cls: _Class) -> _Class:
    """Make a named tuple a request. Unless it gets a job of its own, it needs a task's `run`."""
    JOBS[cls] = Job
    return message(cls)


def job_for(request_class: type) -> Callable[[_Class], _Class]:
    def register(job_class: _Class) -> _Class:
        JOBS[request_class] = job_class
        return job_class

    return register
