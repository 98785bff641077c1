"""One path query, and its trace."""

from typing import Any

from actors._logic.instructions import Route, Send
from actors._logic.jobs.job import Job, Kind, Task
from actors._messages import Answer, AskPath, Message, Span, Stop

_TICKS_FOR_SPANS = 2


class PathJob(Job):
    def begin(self, question: AskPath) -> None:
        self._traced = question.trace
        self._value: dict[str, Any] | None = None
        self._ticks = 0
        self.add(Kind.SEARCH, question)

    def on_issue(self, task: Task, now: float) -> None:
        self._spans: list[Span] = []
        self._began = now

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        if isinstance(body, Span):
            self._spans.append(body._replace(start=body.start - self._began, end=body.end - self._began))
        elif isinstance(body, Answer):
            self._value = body.value
            if self._traced:  # "found" goes out now, so that the stages which it stops are in the trace
                self.emit(Send(Route.EVERYONE, Stop(task.id)))
        if self._value is not None and (not self._traced or len(self._spans) >= self._value["spans"]):
            self._deliver(self._value)

    def on_tick(self, now: float) -> None:
        """A stage that missed the broadcast reports no span, and the answer does not wait for it."""
        if self._value is not None:
            self._ticks += 1
            if self._ticks >= _TICKS_FOR_SPANS:
                self._deliver(self._value)

    def _deliver(self, value: dict[str, Any]) -> None:
        self.answered += 1
        trace = {"trace": [span._asdict() for span in sorted(self._spans)]} if self._traced else {}
        self.finish(Answer(value | trace))
