"""A run of the `best` or `exact` solver: one lane a worker, sharing the best set and bound through here."""

from actors._logic.jobs.job import Job, Kind, Task
from actors._messages import WRAP_UP, Answer, AskFvs, Improved, Message, Progress, Solve, Vouch

_GRACE = 1.0  # seconds that lanes get, past the limit, to hand in their last results


class SolveJob(Job):
    def begin(self, question: AskFvs) -> None:
        self._question = question
        self._lanes: list[Task] = []
        self._running = 0
        self._best = Improved(False, b"", 0)
        self._began: float | None = None
        self._history: list[list[float | None]] = []
        self._hurried = self._vouching = False

    @property
    def _size(self) -> int | None:
        return len(self._best.vertices) // 4 if self._best.has_set else None

    def next_task(self) -> Task | None:
        if not self._lanes:
            self._lanes = [self.add(Kind.RESIDENT, (), lane) for lane in range(self.ring.threads)]
            self._running = len(self._lanes)
        return super().next_task()

    def on_issue(self, task: Task, now: float) -> None:
        if task.kind is Kind.RESIDENT:
            left = max(0.0, self._question.seconds - self._elapsed(now))
            task.body = Solve(self._question.method, task.index, len(self._lanes), self._question.seed, left)

    def on_issued(self, task: Task) -> None:
        if task.kind is Kind.RESIDENT:
            self.tell(task, self._best)

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        if isinstance(body, Answer):
            names = sorted(body.value["vertices"])
            summary = {"vertices": names, "lower_bound": self._best.lower_bound, "history": self._history}
            return self.finish(Answer(summary))
        assert isinstance(body, Improved)
        self._began = now if self._began is None else self._began
        self._running -= final
        self._learn(task, body, now)
        if not self._running and self._size is None:
            raise ValueError("the solver ended without a set")
        self._conclude_if_due(now)

    def on_client(self, message: Message) -> None:
        if message != WRAP_UP:
            return super().on_client(message)
        self._hurried = True
        self._conclude_if_due(0.0)

    def on_tick(self, now: float) -> None:
        self._report(now)
        self._conclude_if_due(now)

    def _elapsed(self, now: float) -> float:
        return 0.0 if self._began is None else max(0.0, now - self._began)

    def _learn(self, source: Task, news: Improved, now: float) -> None:
        smaller = news.has_set and (self._size is None or len(news.vertices) < len(self._best.vertices))
        if self._vouching or not (smaller or news.lower_bound > self._best.lower_bound):
            return
        bound = max(news.lower_bound, self._best.lower_bound)
        self._best = (news if smaller else self._best)._replace(lower_bound=bound)
        self._history.append([self._elapsed(now), self._size, bound])
        self._report(now)
        for lane in self._lanes:
            if lane is not source:
                self.tell(lane, self._best if smaller else Improved(False, b"", bound))

    def _report(self, now: float) -> None:
        found = "no set yet" if self._size is None else f"best {self._size:,}"
        label = f"Solving: {found}, at least {self._best.lower_bound:,}"
        self.reply(Progress(label, self._elapsed(now), self._question.seconds))

    def _conclude_if_due(self, now: float) -> None:
        if self._size is None or self._vouching:
            return
        late = self._elapsed(now) > self._question.seconds + _GRACE
        if self._size <= self._best.lower_bound or not self._running or self._hurried or late:
            self._vouching = True
            self.unwanted += self._lanes
            self.add(Kind.ERRAND, Vouch(self._best.vertices))
