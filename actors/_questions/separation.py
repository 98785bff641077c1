"""How many ordered pairs lie at each distance, and one pair at the longest."""

import itertools
from typing import Any, NamedTuple

from actors._logic.job import job_for, request
from actors._logic.stage_tasks import Context
from actors._messages import UNCONSTRAINED, Constraints, message
from actors._questions._arguments import vertices
from actors._questions._searches import resolved
from actors._questions._sweeps import Sources, SweepingJob, shared_out


@message
class SeparationAnswer(NamedTuple):
    pairs: list[int]
    unreachable: int
    mean: float | None
    longest: int
    sample: int | None
    farthest: list[str] | None

    def as_json(self) -> dict[str, Any]:
        return self._asdict()


@message
class Counts(NamedTuple):
    pairs: list[int]  # by distance
    farthest: list[str] | None


@request
class SeparationRequest(NamedTuple):
    sample: int | None
    seed: int
    constraints: Constraints = UNCONSTRAINED

    def run(self, context: Context) -> Sources:
        import numpy as np

        from actors._algorithms.choice import choose
        from actors._algorithms.paths.measures import leads_on, roots_at_once

        choose(context.graph, frozenset({"separation"}))
        context.require_sendable("separation")
        constraints, rest = resolved(context, self.constraints)
        size = len(sources := rest.vertices())
        if self.sample is not None and self.sample < size:
            sources = np.sort(
                sources[np.random.default_rng(self.seed).choice(size, self.sample, replace=False)]
            )
        searched = leads_on(rest.graph, sources)
        return Sources(*shared_out(sources, searched, roots_at_once(rest.graph)), constraints, size)


@message
class SweepTask(NamedTuple):
    sources: bytes
    constraints: Constraints

    def run(self, context: Context) -> Counts:
        import numpy as np

        from actors._algorithms.paths.measures import leads_on
        from actors._algorithms.paths.sweep import sweep_from
        from actors._graphs.avoiding import avoiding

        graph = avoiding(context.graph, self.constraints).graph
        sources = np.unique(vertices(graph, self.sources))
        roots = sources[leads_on(graph, sources)]
        sweep = sweep_from(graph.adjacency()[0], roots, roots[:0], context.check)
        pairs, (root, end) = np.trim_zeros(sweep.counts, "b").tolist(), sweep.last.tolist()
        return Counts(pairs, graph.names.few([roots[root], end]) if pairs else None)


@job_for(SeparationRequest)
class SeparationJob(SweepingJob):
    sweep = SweepTask
    _counts = Counts([], None)
    _farthest_share = 0

    def gather(self, share: int, result: Counts) -> None:
        pairs, farthest = self._counts
        if (len(result.pairs), -share) > (len(pairs), -self._farthest_share):
            farthest, self._farthest_share = result.farthest, share
        self._counts = Counts(
            list(map(sum, itertools.zip_longest(pairs, result.pairs, fillvalue=0))), farthest
        )

    def answer(self) -> SeparationAnswer:
        size, (pairs, farthest), sample = self.sources.vertex_count, self._counts, self.request.sample
        sample = sample if sample is not None and sample < size else None
        mean = sum(steps * count for steps, count in enumerate(pairs, 1)) / sum(pairs) if pairs else None
        if sample:
            pairs = [(count * size + sample // 2) // sample for count in pairs]
        unreachable = max(0, size * (size - 1) - sum(pairs))
        return SeparationAnswer(pairs, unreachable, mean, len(pairs), sample, farthest)
