"""The methods `best` and `exact`: a solver on each worker, all sharing their sets and bounds.

The request runs first, and gives a *goal*: what to solve, with every name looked up. A goal is a message with
two methods. `problem(graph)` gives the solver's problem and its costs, and `answer(context, chosen, bound)`
checks a set and gives the answer. A request that needs no solver gives its answer at once.

Which solver comes first is a matter of luck. So once the least cost is proved, one more task breaks the ties.
"""

from typing import TYPE_CHECKING, Any, NamedTuple

from actors._logic.job import Job
from actors._logic.stage_tasks import Context
from actors._logic.task import Kind, Task
from actors._messages import Failure, Message, Note, message
from actors._questions._feedback import Milestone, amount

if TYPE_CHECKING:
    from actors._algorithms.fvs.costs import Costs
    from actors._algorithms.fvs.incumbent import Solution

_GRACE = 1.0  # seconds that solvers get, past the limit, to hand in their last results
_GRACE_FOR_TIES = 3.0
_TIES_LEFT = "There was no time to break ties, so another run may give another set of the same cost."


@message
class Improved(NamedTuple):
    vertices: bytes  # of the problem's graph
    cost: int | None  # None where there is no set
    lower_bound: int
    unit: float = 1.0  # of the cost and the bound, once they are divided by
    steps: int = 1

    @classmethod
    def of(cls, found: "Solution | None", bound: int, costs: "Costs") -> "Improved":
        chosen, cost = (found.vertices.tobytes(), found.cost) if found else (b"", None)
        return cls(chosen, cost, int(bound), float(costs.unit), costs.steps)

    @property
    def proved(self) -> bool:
        return self.cost is not None and self.cost <= self.lower_bound

    def solution(self) -> "Solution | None":
        import numpy as np

        from actors._algorithms.fvs.incumbent import Solution

        return None if self.cost is None else Solution(np.frombuffer(self.vertices, np.uint32), self.cost)


@message
class Solve(NamedTuple):
    goal: Message
    method: str
    solver: int
    solvers: int
    seed: int
    seconds: float

    def run(self, context: Context) -> Improved:
        from actors._algorithms.fvs import solver
        from actors._algorithms.fvs.incumbent import Incumbent

        goal: Any = self.goal
        method: Any = self.method
        if method not in ("best", "exact") or self.solver >= self.solvers:
            raise ValueError("no such solver")
        problem, costs = goal.problem(context.graph)
        incumbent = Incumbent(lambda found, bound: context.report(Improved.of(found, bound, costs)))
        incumbent.stop = context.stop
        context.listen(lambda heard: incumbent.learn(heard.solution(), heard.lower_bound))
        solver.solve(
            problem,
            method=method,
            index=self.solver,
            solvers=self.solvers,
            seed=self.seed,
            seconds=self.seconds,
            incumbent=incumbent,
            on_start=lambda: context.report(Improved.of(None, 0, costs)),
        )
        return Improved.of(incumbent.best, incumbent.lower_bound, costs)


@message
class BreakTies(NamedTuple):
    goal: Message
    least_cost: int

    def run(self, context: Context) -> Improved:
        from actors._algorithms.fvs.incumbent import Incumbent
        from actors._algorithms.fvs.ties import break_ties

        goal: Any = self.goal
        problem, costs = goal.problem(context.graph)
        incumbent = Incumbent()
        incumbent.lower_bound, incumbent.stop = self.least_cost, context.stop
        break_ties(problem, incumbent)
        return Improved.of(incumbent.best, incumbent.lower_bound, costs)


@message
class Conclude(NamedTuple):
    goal: Message
    best: Improved

    def run(self, context: Context) -> Message:
        import numpy as np

        goal: Any = self.goal
        return goal.answer(context, np.frombuffer(self.best.vertices, np.uint32), self.best.lower_bound)


class Race(Job):
    """For a request with `method`, `seconds` and `seed`. An answer with a `history` is told of the race."""

    def begin(self) -> None:
        super().begin()
        self._goal: Message = ()
        self._solvers: list[Task] = []
        self._best = Improved(b"", None, 0)
        self._began: float | None = None  # A solver's first news says that it has compiled, and starts.
        self._history: list[Milestone] = []
        self._deadline = self.request.seconds + _GRACE
        self._tie_breaker: Task | None = None
        self._concluding = False

    def on_issue(self, task: Task, now: float) -> None:
        if task in self._solvers:
            method, seed = self.request.method, self.request.seed
            left = max(0.0, self.request.seconds - self._elapsed(now))
            task.body = Solve(self._goal, method, task.index, len(self._solvers), seed, left)

    def on_issued(self, task: Task) -> None:
        if task in self._solvers:
            self.tell(task, self._best)

    def on_result(self, task: Task, body: Any, final: bool, now: float) -> None:
        if task is self._tie_breaker:
            self._best = body if body.proved else self._best
            self._conclude()
        elif isinstance(body, Improved):
            self._began = now if self._began is None else self._began
            self._learn(task, body, now)
            if not self.tasks and self._best.cost is None:
                raise ValueError("the solver ended without a set")
            self._conclude_if_due(now)
        elif hasattr(body, "problem"):
            self._goal = body
            self._solvers = [self.add(Kind.LASTING, (), index) for index in range(self.threads)]
        elif hasattr(body, "history"):
            self.finish(
                body._replace(method=self.request.method, workers=self.workers, history=self._history)
            )
        else:
            self.finish(body)

    def on_struck_out(self, task: Task, failure: Failure) -> None:
        """The other solvers go on, and the last to be lost leaves the best set so far."""
        if task.kind is not Kind.LASTING or (not self.tasks and self._best.cost is None):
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

    def _milestone(self, now: float) -> Milestone:
        _, cost, bound, unit, steps = self._best
        return Milestone(
            self._elapsed(now), None if cost is None else cost // steps * unit, bound // steps * unit
        )

    def _learn(self, source: Task, news: Improved, now: float) -> None:
        best = self._best
        cheaper = news.cost is not None and (best.cost is None or news.cost < best.cost)
        if self._concluding or best.proved or not (cheaper or news.lower_bound > best.lower_bound):
            return
        bound = max(news.lower_bound, best.lower_bound)
        self._best = (news if cheaper else best)._replace(lower_bound=bound, unit=news.unit, steps=news.steps)
        self._history.append(self._milestone(now))
        self._report(now)
        for solver in self._solvers:
            if solver is not source:
                self.tell(solver, self._best if cheaper else Improved(b"", None, bound))

    def _report(self, now: float) -> None:
        seconds, cost, bound = self._milestone(now)
        found = "no set yet" if cost is None else f"best {amount(cost)}"
        self.progress(f"Solving: {found}, at least {amount(bound)}", seconds, self.request.seconds)

    def _conclude_if_due(self, now: float) -> None:
        if self._best.cost is None or self._concluding:
            return
        if self._best.proved and not (self._tie_breaker or self.hurried):
            self._drop_tasks()
            self._deadline = max(self.request.seconds, self._elapsed(now)) + _GRACE_FOR_TIES
            self._tie_breaker = self.add(Kind.LASTING, BreakTies(self._goal, self._best.cost))
        elif not self.tasks or self.hurried or self._elapsed(now) > self._deadline:
            if self._tie_breaker:
                self.reply(Note(_TIES_LEFT))
            self._conclude()

    def _conclude(self) -> None:
        self._concluding = True
        self._drop_tasks()
        self.add(Kind.SHORT, Conclude(self._goal, self._best))

    def _drop_tasks(self) -> None:
        for task in list(self.tasks):
            self.drop(task)
