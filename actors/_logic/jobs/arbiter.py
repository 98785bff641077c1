"""The greedy method's arbiter: candidates go out in windows, and are retired in order as valid or invalid.

Every candidate of a window is taken to fall at its own turn. The buckets run the cascades, and their news
goes round until there is none. A candidate that has by then been moved to an earlier turn was invalid.
"""

from typing import Any

import numpy as np

from actors._algorithms.fvs.greedy.buckets import NEVER, bucket_of
from actors._logic.jobs.job import Job, Kind, Task
from actors._messages import WRAP_UP, Answer, AskFvs, Cascade, Falls, Message, Progress, Vertices, Vouch

_LEAST_WINDOW = 4096
_MOST_WINDOWS = 16
_ROUNDS_BEFORE_ROAMING = 24


class GreedyJob(Job):
    def begin(self, question: AskFvs) -> None:
        self._buckets: list[Task] = []
        self._candidates = np.empty(0, np.uint32)
        self._issued = self._retired = self._rounds = 0
        self._awaited: set[int] = set()
        self._news: list[np.ndarray] = []
        self._summary: dict[str, Any] = {}
        self.add(Kind.ERRAND, question)

    def on_issue(self, task: Task, now: float) -> None:
        """A bucket starts from all that is known, so one that is lost can start again anywhere."""
        if task.kind is Kind.RESIDENT:
            task.body = self._cascade(task.index, np.flatnonzero(self._turn != NEVER))
            self._awaited.add(task.index)

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        if isinstance(body, Vertices):
            self._set_up(body)
        elif isinstance(body, Falls):
            vertices = np.frombuffer(body.vertices, np.uint32)
            self._turn[vertices] = np.minimum(self._turn[vertices], np.frombuffer(body.turns, np.uint32))
            self._news.append(vertices)
            self._awaited.discard(task.index)
            if not self._awaited:
                self._next_round()
        else:
            assert isinstance(body, Answer)
            self.finish(Answer(body.value | self._summary))

    def on_client(self, message: Message) -> None:
        if message != WRAP_UP:  # Half a greedy run breaks only some cycles, so it goes on to its end.
            super().on_client(message)

    def on_tick(self, now: float) -> None:
        self.reply(Progress("Retiring candidates", float(self._retired), float(len(self._candidates))))

    def _set_up(self, ranked: Vertices) -> None:
        self._candidates = np.frombuffer(ranked.chosen, np.uint32)
        self._turn = np.full(ranked.vertex_count, NEVER, np.uint32)
        self._turn[np.frombuffer(ranked.fallen, np.uint32)] = 0
        self._issue_window()
        self._buckets = [self.add(Kind.RESIDENT, (), i) for i in range(max(1, len(self.ring.order)))]
        self._awaited = set(range(len(self._buckets)))

    def _issue_window(self) -> np.ndarray:
        """Returns the window's candidates that are not already known to have fallen."""
        size = max(_LEAST_WINDOW, len(self._candidates) // _MOST_WINDOWS)
        window = self._candidates[self._issued : self._issued + size]
        standing = np.flatnonzero(self._turn[window] == NEVER)
        self._turn[window[standing]] = self._issued + standing + 1
        self._retired, self._issued, self._rounds = self._issued, self._issued + len(window), 0
        return window[standing]

    def _next_round(self) -> None:
        news = np.concatenate(self._news) if len(self._buckets) > 1 else self._candidates[:0]
        self._news = []
        self._rounds += 1
        while not len(news):
            if self._issued == len(self._candidates):
                return self._conclude()
            news = self._issue_window()
        for bucket in self._buckets:
            self._awaited.add(bucket.index)
            self.tell(bucket, self._cascade(bucket.index, news))

    def _cascade(self, bucket: int, vertices: np.ndarray) -> Cascade:
        roam = self._rounds >= _ROUNDS_BEFORE_ROAMING
        packed = vertices.astype(np.uint32).tobytes(), self._turn[vertices].tobytes()
        return Cascade(bucket, len(self._buckets), *packed, roam)

    def _conclude(self) -> None:
        size = len(self._turn)
        picks = self._candidates[self._turn[self._candidates] == np.arange(1, len(self._candidates) + 1)]
        fallen = np.cumsum(np.bincount(self._turn, minlength=1))
        self._summary = {
            "lower_bound": min(len(picks), 1),
            "buckets": np.bincount(
                bucket_of(size, len(self._buckets)), minlength=len(self._buckets)
            ).tolist(),
            "candidates": len(self._candidates),
            "remaining": (size - fallen[np.append(0, self._turn[picks])]).tolist(),
        }
        self.unwanted += self._buckets
        self.add(Kind.ERRAND, Vouch(picks.tobytes()))
