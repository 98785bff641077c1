"""A feedback vertex set by the greedy method: the job is its arbiter, and stages hold its buckets."""

from typing import TYPE_CHECKING, NamedTuple

from actors._logic.job import Job, job_for, request
from actors._logic.stage_tasks import Context, Rounds
from actors._logic.task import Kind, Task
from actors._messages import Message, message
from actors._questions._arguments import vertices
from actors._questions._feedback import require_directed_for_order
from actors._questions._race import Conclude, Improved
from actors._questions.fvs import FvsAnswer, GreedyCourse, VertexGoal, kept_vertices

if TYPE_CHECKING:
    from actors._algorithms.fvs.greedy.arbiter import Arbiter

MOST_BUCKETS = 256


@message
class Candidates(NamedTuple):
    vertex_count: int
    ranked: bytes
    fallen: bytes  # before any pick


@message
class Falls(NamedTuple):
    vertices: bytes
    turns: bytes


@request
class GreedyRequest(NamedTuple):
    buckets: int  # Each cascade that crosses between two costs a round of messages, so one is fastest.
    keep: bytes = b""  # packed names
    ordered: bool = False

    def run(self, context: Context) -> Candidates:
        from actors._algorithms.fvs import check
        from actors._algorithms.fvs.greedy.candidates import candidates
        from actors._graphs.parsed import no_vertices

        context.require_sendable("the greedy method")
        if self.ordered:
            require_directed_for_order(context.graph)
        sides = context.graph.adjacency()
        check.require_mirrored(sides)
        fallen, standing = check.peel(sides, no_vertices())
        ranked = candidates(context.graph, kept_vertices(context, self.keep))
        return Candidates(context.graph.size, ranked[standing[ranked]].tobytes(), fallen.tobytes())


@message
class Cascade(NamedTuple):
    """One round of one bucket."""

    bucket: int
    buckets: int
    vertices: bytes
    turns: bytes
    roam: bool

    def run(self, context: Context) -> Rounds:
        import numpy as np

        from actors._algorithms.fvs.greedy.cascades import Bucket

        bucket, cascade = Bucket(context.graph.adjacency(), self.bucket, self.buckets), self
        while True:
            fallen, turns = vertices(context.graph, cascade.vertices), np.frombuffer(cascade.turns, np.uint32)
            if len(fallen) != len(turns):
                raise ValueError("each vertex needs one turn")
            fallen, turns = bucket.apply(fallen, turns, cascade.roam)
            cascade = yield Falls(fallen.tobytes(), turns.tobytes())


@job_for(GreedyRequest)
class GreedyJob(Job):
    """Half a greedy run breaks only some cycles, so it goes on to its end even if it is hurried."""

    request: GreedyRequest
    _arbiter: "Arbiter | None" = None

    def on_issue(self, task: Task, now: float) -> None:
        """A bucket starts from all that is known, so one that is lost can start again anywhere."""
        if task.kind is Kind.LASTING and self._arbiter:
            task.body = Cascade(task.index, len(self._buckets), *self._arbiter.all_falls())
            self._awaited.add(task.index)

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        if isinstance(body, Candidates):
            return self._set_up(body)
        assert self._arbiter
        if isinstance(body, FvsAnswer):
            course = GreedyCourse(*self._arbiter.course())
            return self.finish(body._replace(method="greedy", workers=self.workers, greedy=course))
        assert isinstance(body, Falls)
        self._arbiter.hear(*body)
        self._awaited.discard(task.index)
        if self._awaited:
            return
        news = self._arbiter.next_round()
        for bucket in self._buckets:
            if news:
                self._awaited.add(bucket.index)
                self.tell(bucket, Cascade(bucket.index, len(self._buckets), *news))
            else:
                self.drop(bucket)
        if not news:
            picks = self._arbiter.picks()
            found = Improved(picks.tobytes(), len(picks), min(len(picks), 1))
            self.add(Kind.SHORT, Conclude(VertexGoal(ordered=self.request.ordered), found))

    def on_tick(self, now: float) -> None:
        if self._arbiter:
            self.progress("Retiring candidates", self._arbiter.retired, len(self._arbiter.candidates))

    def _set_up(self, candidates: Candidates) -> None:
        from actors._algorithms.fvs.greedy.arbiter import Arbiter

        if not 0 < self.request.buckets <= MOST_BUCKETS:
            raise ValueError("no such number of buckets")
        self._arbiter = Arbiter(*candidates, self.request.buckets)
        self._buckets = [self.add(Kind.LASTING, (), index) for index in range(self.request.buckets)]
        self._awaited = set(range(len(self._buckets)))
