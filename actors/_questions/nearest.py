"""For each source, the nearest target and the way there. One stage writes the rows as they are read."""

from typing import NamedTuple

from actors._logic.job import Job, job_for, request
from actors._logic.stage_tasks import Context, Rounds
from actors._logic.task import Kind, Task
from actors._messages import UNCONSTRAINED, Constraints, Message, message
from actors._questions._searches import resolved
from actors._questions.batch import BatchAnswer, Pace, Rows
from actors._questions.distances import Vertices
from actors._text.packed import pack

_NO_TARGET = pack([""])
_ONE_AT_A_TIME = Pace(0, 1)
# With more sources than these, a search of the whole graph is quicker than an index that spells out each way.
_FEW, _VERTICES_A_SOURCE = 4096, 32


@message
class More(NamedTuple):
    """The client is ready for more rows."""


@request
class NearestRequest(NamedTuple):
    sources: Vertices
    targets: Vertices
    style: str  # as a batch's
    constraints: Constraints = UNCONSTRAINED
    answered: int = 0  # sources that came before these

    def run(self, context: Context) -> Rounds:
        import numpy as np

        from actors._algorithms.choice import choose
        from actors._algorithms.paths.lengths import Measurer
        from actors._algorithms.paths.rows import RowWriter
        from actors._algorithms.paths.state import steps_of

        (graph, avoided, _), writer = resolved(context, self.constraints)[1], RowWriter(context.graph)
        sources, targets = self.sources.checked(context), self.targets.checked(context)
        measurer = None if graph.weights is None else Measurer(graph)
        many = self.answered + self.sources.size > max(_FEW, graph.size // _VERTICES_A_SOURCE)
        choice = choose(graph, frozenset({"nearest"}))
        nearest = (choice.search if many else choice.methods[0]).nearest
        for cells in nearest(graph, sources, targets[~np.isin(targets, avoided)], context.check):
            steps, lengths = steps_of(cells), measurer.lengths(cells) if measurer else None
            text = writer.write(cells, _NO_TARGET, self.style, lengths)
            if self.style == "json":  # A quote within a name is escaped, so no name holds this.
                text = text.replace(b'"to": "", "status": "no_path"', b'"to": null, "status": "no_path"')
            yield Rows(
                text,
                steps.tobytes(),
                b"" if lengths is None else lengths.tobytes(),
                len(steps),
                _ONE_AT_A_TIME,
            )
        return BatchAnswer()


@job_for(NearestRequest)
class NearestJob(Job):
    """`Rows.consumed` counts sources. A task that is lost or dropped goes on from the first without a row."""

    request: NearestRequest
    _answered = 0

    def begin(self) -> None:
        self._task = self.add(Kind.LASTING, self.request)

    def on_issue(self, task: Task, now: float) -> None:
        left = self.request.sources.part(slice(self._answered, self.request.sources.size))
        task.body = self.request._replace(sources=left, answered=self._answered)

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        if isinstance(body, Rows):
            self._answered += body.consumed
            task.resting = True
            self.reply(body)
        if self._answered == self.request.sources.size:
            self.finish(BatchAnswer())

    def on_client(self, body: Message) -> None:
        if not isinstance(body, More):
            return super().on_client(body)
        if self._task.dropped:
            return self.begin()
        self._task.resting = False
        self.tell(self._task, body)
