"""A feedback vertex set by `best` or `exact`: a solver on each worker, sharing sets and bounds."""

from typing import TYPE_CHECKING, Any, NamedTuple

from actors._logic.job import Job, job_for, request
from actors._logic.stage_tasks import Context
from actors._logic.task import Kind, Task
from actors._messages import Failure, Message, Note, message
from actors._questions._arguments import vertices
from actors._questions._feedback import Checked, CheckSet, FvsAnswer, Milestone

if TYPE_CHECKING:
    import numpy as np

_GRACE = 1.0  # seconds that solvers get, past the limit, to hand in their last results


@request
class FvsRequest(NamedTuple):
    method: str
    seconds: float
    seed: int


@message
class Improved(NamedTuple):
    has_set: bool
    vertices: bytes
    lower_bound: int


@message
class Solve(NamedTuple):
    method: str
    solver: int
    solvers: int
    seed: int
    seconds: float

    def run(self, context: Context) -> Improved:
        from actors._algorithms.fvs import check, solver
        from actors._algorithms.fvs.incumbent import Incumbent

        method: Any = self.method
        if method not in ("best", "exact") or self.solver >= self.solvers:
            raise ValueError("no such solver")
        graph = context.graph
        incumbent = Incumbent(lambda *news: context.report(_improved(*news)))
        incumbent.stop = context.stop
        context.listen(
            lambda news: incumbent.learn(
                vertices(graph, news.vertices) if news.has_set else None, news.lower_bound
            )
        )
        sides = graph.adjacency()
        check.require_mirrored(sides)
        solver.warm_up(method)
        context.report(_improved(None, 0))  # The run's clock starts here, after any compiling.
        solver.solve(
            *sides,
            method=method,
            index=self.solver,
            solvers=self.solvers,
            seed=self.seed,
            seconds=self.seconds,
            incumbent=incumbent,
        )
        return _improved(incumbent.best, incumbent.lower_bound)


def _improved(chosen: "np.ndarray | None", lower_bound: int) -> Improved:
    return Improved(
        chosen is not None, b"" if chosen is None else chosen.astype("uint32").tobytes(), int(lower_bound)
    )


@job_for(FvsRequest)
class FvsJob(Job):
    request: FvsRequest

    def begin(self) -> None:
        self._solvers = [self.add(Kind.LASTING, (), index) for index in range(self.threads)]
        self._best = Improved(False, b"", 0)
        self._began: float | None = None
        self._history: list[Milestone] = []
        self._checking = False

    @property
    def _size(self) -> int | None:
        return len(self._best.vertices) // 4 if self._best.has_set else None

    def on_issue(self, task: Task, now: float) -> None:
        if task.kind is Kind.LASTING:
            left = max(0.0, self.request.seconds - self._elapsed(now))
            task.body = Solve(self.request.method, task.index, len(self._solvers), self.request.seed, left)

    def on_issued(self, task: Task) -> None:
        if task.kind is Kind.LASTING:
            self.tell(task, self._best)

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        if isinstance(body, Checked):
            found = sorted(body.names), self._best.lower_bound, self.request.method
            return self.finish(FvsAnswer(*found, self.workers, self._history, None))
        assert isinstance(body, Improved)
        self._began = now if self._began is None else self._began
        self._learn(task, body, now)
        if not self.tasks and self._size is None:
            raise ValueError("the solver ended without a set")
        self._conclude_if_due(now)

    def on_struck_out(self, task: Task, failure: Failure) -> None:
        """The other solvers go on, and the last to be lost leaves the best set so far."""
        if task.kind is not Kind.LASTING or not (self.tasks or self._best.has_set):
            return self.finish(failure)
        self.reply(Note(f"A solver was given up: {failure.message}"))
        self._conclude_if_due(0.0)

    def on_client(self, body: Message) -> None:
        super().on_client(body)
        self._conclude_if_due(0.0)

    def on_tick(self, now: float) -> None:
        self._report(now)
        self._conclude_if_due(now)

    def _elapsed(self, now: float) -> float:
        return 0.0 if self._began is None else max(0.0, now - self._began)

    def _learn(self, source: Task, news: Improved, now: float) -> None:
        smaller = news.has_set and (self._size is None or len(news.vertices) < len(self._best.vertices))
        if self._checking or not (smaller or news.lower_bound > self._best.lower_bound):
            return
        bound = max(news.lower_bound, self._best.lower_bound)
        self._best = (news if smaller else self._best)._replace(lower_bound=bound)
        self._history.append(Milestone(self._elapsed(now), self._size, bound))
        self._report(now)
        for solver in self._solvers:
            if solver is not source:
                self.tell(solver, self._best if smaller else Improved(False, b"", bound))

    def _report(self, now: float) -> None:
        found = "no set yet" if self._size is None else f"best {self._size:,}"
        self.progress(
            f"Solving: {found}, at least {self._best.lower_bound:,}", self._elapsed(now), self.request.seconds
        )

    def _conclude_if_due(self, now: float) -> None:
        if self._size is None or self._checking:
            return
        late = self._elapsed(now) > self.request.seconds + _GRACE
        if self._size <= self._best.lower_bound or not self.tasks or self.hurried or late:
            self._checking = True
            for solver in self._solvers:
                self.drop(solver)
            self.add(Kind.SHORT, CheckSet(self._best.vertices))
