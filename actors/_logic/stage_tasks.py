"""A stage's tasks besides searches. Each runs in a thread, so that the stage's loop stays free.

A task's body is a message with a method `run(context)`, which returns the result. For a task that works in
rounds, `run` is a generator: it yields each round's result, and is sent the job's next message.
"""

import threading
from collections import deque
from collections.abc import Callable, Generator
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from actors._errors import InputError
from actors._logic.instructions import Background, Emit, Route, Send
from actors._messages import Assign, Message, Note, Result, digest_in, failure_of

if TYPE_CHECKING:
    from actors._graphs.graph import GraphData

Rounds = Generator[Message, Any, Message]
MOST_SENT_VERTICES = 2**27  # so that a list of them all fits one message


class Stopped(Exception):
    """The task is no longer wanted."""


class Context:
    """What a task may use, from its thread."""

    def __init__(
        self, assign: Assign, graph: "GraphData", post: Callable[[Message], None], in_process: bool
    ) -> None:
        self.graph, self.digest = graph, digest_in(assign.graph)
        self.stop = threading.Event()  # set once the task is no longer wanted
        self._task, self._post, self._in_process = assign.task, post, in_process
        self._inbox: deque[Message] = deque()
        self._listener: Callable[[Any], object] = self._inbox.append
        self._lock = threading.Lock()
        self._rounds: Rounds | None = None  # while it waits for the job's next message

    def check(self) -> None:
        """Long work calls this often, and so ends when it is cancelled."""
        if self.stop.is_set():
            raise Stopped

    def report(self, body: Message) -> None:
        """Send the job a result that is not the last."""
        self._post(Result(self._task, body, False))

    def note(self, text: str) -> None:
        """Tell the user who asked."""
        self.report(Note(text))

    def listen(self, listener: Callable[[Any], object]) -> None:
        """Have the job's messages, past and future, given to `listener`. It must return at once."""
        with self._lock:
            while self._inbox:
                listener(self._inbox.popleft())
            self._listener = listener

    def require_sendable(self, what: str) -> None:
        """Refuse a graph too large for work that puts a number for every vertex in one message."""
        if self.graph.size > MOST_SENT_VERTICES and not self._in_process:
            raise InputError(
                f"on a chain, {what} takes at most {MOST_SENT_VERTICES:,} vertices, and this graph has "
                f"{self.graph.size:,}; run it without a chain"
            )

    def _hear(self, body: Message) -> None:
        with self._lock:
            self._listener(body)

    def _step(self, work: Callable[[], Any]) -> Result:
        """Run to the end, or to the end of a round."""
        try:
            self.check()
            return Result(self._task, work(), self._rounds is None)
        except Exception as error:
            return Result(self._task, failure_of(error), True)

    def _begin(self, body: Any) -> Message:
        outcome = body.run(self)
        return self._round(outcome, None) if isinstance(outcome, Generator) else outcome

    def _round(self, rounds: Rounds, body: Message | None) -> Message:
        try:
            result = rounds.send(body)
        except StopIteration as end:
            return end.value
        self._rounds = rounds
        return result


class Stepped(NamedTuple):
    """A task's thread has ended, with this result."""

    result: Result


class StageTasks:
    def __init__(self, emit: Emit, post: Callable[[Message], None], in_process: bool) -> None:
        self._emit, self._post, self._in_process = emit, post, in_process
        self.running: dict[int, Context] = {}
        self._between_rounds: set[int] = set()

    def start(self, assign: Assign, graph: "GraphData") -> None:
        self.running[assign.task] = context = Context(assign, graph, self._post, self._in_process)
        self._in_thread(context, partial(context._begin, assign.body), assign.lasting)

    def tell(self, task: int, body: Message) -> None:
        if context := self.running.get(task):
            context._hear(body)
            self._next_round(task)

    def on_stepped(self, result: Result) -> None:
        if result.task in self.running:
            self._emit(Send(Route.COORDINATOR, result))
            self._between_rounds.add(result.task)
            if result.final:
                self.stop(result.task)
            self._next_round(result.task)

    def stop(self, task: int) -> None:
        self._between_rounds.discard(task)
        if context := self.running.pop(task, None):
            context.stop.set()
            context._rounds = None

    def _next_round(self, task: int) -> None:
        if task in self._between_rounds and (context := self.running[task])._inbox:
            self._between_rounds.remove(task)
            rounds, context._rounds = context._rounds, None
            assert rounds is not None
            self._in_thread(context, partial(context._round, rounds, context._inbox.popleft()), True)

    def _in_thread(self, context: Context, work: Callable[[], Message], lasting: bool) -> None:
        self._emit(Background(lambda: Stepped(context._step(work)), lasting))
