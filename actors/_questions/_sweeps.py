"""The job of a question that searches from many sources. The stages take different sources side by side."""

import itertools
from typing import TYPE_CHECKING, Any, NamedTuple

from actors._logic.job import Job
from actors._logic.task import Kind, Task
from actors._messages import Constraints, Message, message

if TYPE_CHECKING:
    import numpy as np


@message
class Sources(NamedTuple):
    """What the request's own task gives."""

    vertices: bytes
    starts: list[int]  # where each task's share begins; the same for any number of workers
    constraints: Constraints  # resolved
    vertex_count: int  # without those that are avoided


def shared_out(vertices: "np.ndarray", searched: "np.ndarray", at_once: int) -> tuple[bytes, list[int]]:
    """The first two fields of `Sources`. Each share has `at_once` of the vertices that `searched` marks."""
    return vertices.tobytes(), [0, *searched.nonzero()[0][at_once::at_once].tolist()]


class SweepingJob(Job):
    sweep: Any  # the class of its tasks, which take their vertices and the constraints
    sources: Sources

    def gather(self, share: int, result: Any) -> None:
        """Shares come in any order."""
        raise NotImplementedError

    def answer(self) -> Message:
        raise NotImplementedError

    def begin(self) -> None:
        self._done = self._total = 0
        super().begin()

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        if isinstance(body, Sources):
            self.sources, self._total = body, len(body.starts)
            self._waiting = enumerate(itertools.pairwise([*body.starts, len(body.vertices) // 4]))
        else:
            self.gather(task.index, body)
            self._done += 1
        for share, (first, stop) in itertools.islice(self._waiting, max(0, self.threads - len(self.tasks))):
            self.add(
                Kind.SHORT,
                self.sweep(self.sources.vertices[4 * first : 4 * stop], self.sources.constraints),
                share,
            )
        if not self.tasks:
            self.finish(self.answer())

    def on_tick(self, now: float) -> None:
        self.progress("Measuring distances", self._done, self._total)
