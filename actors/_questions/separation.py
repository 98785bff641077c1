"""How many ordered pairs lie at each distance. The stages sweep from different sources side by side."""

import itertools
import struct
from typing import Any, NamedTuple

from actors._logic.job import Job, job_for, request
from actors._logic.stage_tasks import Context
from actors._logic.task import Kind, Task
from actors._messages import Message, message
from actors._questions._arguments import vertices


@message
class SeparationAnswer(NamedTuple):
    pairs: list[int]
    unreachable: int
    mean: float | None
    longest: int
    sample: int | None

    def as_json(self) -> dict[str, Any]:
        return self._asdict()


@message
class Sources(NamedTuple):
    vertex_count: int
    sources: bytes
    at_once: int  # how many one sweep takes


@message
class Counts(NamedTuple):
    pairs: bytes  # int64, by distance


@request
class SeparationRequest(NamedTuple):
    sample: int | None
    seed: int

    def run(self, context: Context) -> Sources:
        """A source without out-edges reaches nothing, so it needs no search."""
        import numpy as np

        from actors._algorithms.choice import choose
        from actors._algorithms.paths.separation import SOURCES_AT_ONCE

        choose(context.graph, frozenset({"separation"}))
        context.require_sendable("separation")
        size = context.graph.size
        leads_on = np.diff(context.graph.adjacency()[0].offsets) > 0
        if self.sample is not None and self.sample < size:
            sampled = np.random.default_rng(self.seed).choice(size, self.sample, replace=False)
            leads_on &= np.bincount(sampled, minlength=size) > 0
        return Sources(size, np.flatnonzero(leads_on).astype(np.uint32).tobytes(), SOURCES_AT_ONCE)


@message
class SweepTask(NamedTuple):
    sources: bytes

    def run(self, context: Context) -> Counts:
        import numpy as np

        from actors._algorithms.paths.separation import SOURCES_AT_ONCE, distance_counts

        sources = np.unique(vertices(context.graph, self.sources))
        if len(sources) > SOURCES_AT_ONCE:
            raise ValueError("too many sources")
        return Counts(distance_counts(context.graph.adjacency()[0], sources, context.check).tobytes())


@job_for(SeparationRequest)
class SeparationJob(Job):
    _all = Sources(0, b"", 1)
    _issued = _swept = 0  # bytes of sources

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        if isinstance(body, Sources):
            self._all = body
            self._pairs: list[int] = []
        else:
            assert isinstance(body, Counts)
            counts = struct.unpack(f"<{len(body.pairs) // 8}q", body.pairs)
            self._pairs = list(map(sum, itertools.zip_longest(self._pairs, counts, fillvalue=0)))
            self._swept += 4 * self._all.at_once
        while self._issued < len(self._all.sources) and len(self.tasks) < self.threads:
            first, self._issued = self._issued, self._issued + 4 * self._all.at_once
            self.add(Kind.SHORT, SweepTask(self._all.sources[first : self._issued]))
        if not self.tasks:
            self._conclude()

    def on_tick(self, now: float) -> None:
        self.progress("Measuring distances", self._swept, len(self._all.sources))

    def _conclude(self) -> None:
        size, pairs, sample = self._all.vertex_count, self._pairs, self.request.sample
        sample = sample if sample is not None and sample < size else None
        mean = sum(steps * count for steps, count in enumerate(pairs, 1)) / sum(pairs) if pairs else None
        if sample:
            pairs = [(count * size + sample // 2) // sample for count in pairs]
        self.finish(SeparationAnswer(pairs, max(0, size * (size - 1) - sum(pairs)), mean, len(pairs), sample))
