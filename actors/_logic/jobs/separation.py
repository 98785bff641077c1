"""The histogram of distances, summed from sweeps that the stages run side by side."""

import itertools
import struct

from actors._logic.jobs.job import Job, Kind, Task
from actors._messages import SWEEP_SOURCES, Answer, AskSeparation, Counts, Message, Progress, Sweep, Vertices

_SWEEP_BYTES = 4 * SWEEP_SOURCES


class SeparationJob(Job):
    def begin(self, question: AskSeparation) -> None:
        self._sample = question.sample
        self._sources = b""
        self._issued = self._swept = self._vertex_count = 0
        self._pairs: list[int] = []
        self.add(Kind.ERRAND, question)

    def next_task(self) -> Task | None:
        under_way = (self._issued - self._swept) // _SWEEP_BYTES
        if not self.waiting and self._issued < len(self._sources) and under_way < self.ring.threads:
            self.add(Kind.ERRAND, Sweep(self._sources[self._issued : self._issued + _SWEEP_BYTES]))
            self._issued += _SWEEP_BYTES
        return super().next_task()

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        if isinstance(body, Vertices):
            self._vertex_count, self._sources = body.vertex_count, body.chosen
        else:
            assert isinstance(body, Counts)
            counts = struct.unpack(f"<{len(body.pairs) // 8}q", body.pairs)
            self._pairs = list(map(sum, itertools.zip_longest(self._pairs, counts, fillvalue=0)))
            self._swept += _SWEEP_BYTES
        if self._swept >= len(self._sources):
            self._conclude()

    def on_tick(self, now: float) -> None:
        self.reply(Progress("Measuring distances", float(self._swept), float(len(self._sources))))

    def _conclude(self) -> None:
        size, pairs = self._vertex_count, self._pairs
        sample = self._sample if self._sample is not None and self._sample < size else None
        mean = sum(steps * count for steps, count in enumerate(pairs, 1)) / sum(pairs) if pairs else None
        if sample:
            pairs = [(count * size + sample // 2) // sample for count in pairs]
        unreachable = max(0, size * (size - 1) - sum(pairs))
        value = {
            "pairs": pairs,
            "unreachable": unreachable,
            "mean": mean,
            "longest": len(pairs),
            "sample": sample,
        }
        self.finish(Answer(value))
