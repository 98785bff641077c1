"""A row for each vertex: its degrees, and how far it is from all that it reaches."""

from typing import Any, NamedTuple

from actors._logic.job import job_for, request
from actors._logic.stage_tasks import Context
from actors._messages import UNCONSTRAINED, Blob, Constraints, message
from actors._questions._arguments import vertices
from actors._questions._searches import resolved, sources_named
from actors._questions._sweeps import Sources, SweepingJob, shared_out
from actors._text.numbers import plain
from actors._text.packed import unpack

_NUMBERS = 6


@message
class Measures(NamedTuple):
    """The answer, and a task's part of it."""

    names: Blob  # packed
    rows: Blob  # float64, as `measured` gives them
    weighted: bool

    def columns(self) -> dict[str, list[Any]]:
        cells = memoryview(self.rows).cast("d")
        into, out, reached, farthest, totals, harmonic = (
            cells[at::_NUMBERS].tolist() for at in range(_NUMBERS)
        )
        return {
            "name": unpack(bytes(self.names)),
            "in_degree": list(map(int, into)),
            "out_degree": list(map(int, out)),
            "reached": list(map(int, reached)),
            "eccentricity": list(map(plain, farthest)),
            "mean_distance": [
                total / count if count else None for total, count in zip(totals, reached, strict=True)
            ],
            "harmonic": harmonic,
        }


@request
class MeasuresRequest(NamedTuple):
    names: bytes | None  # packed
    constraints: Constraints = UNCONSTRAINED

    def run(self, context: Context) -> Sources:
        from actors._algorithms.paths.measures import leads_on, roots_at_once

        context.require_sendable("measuring")
        constraints, rest = resolved(context, self.constraints)
        sources = rest.vertices() if self.names is None else sources_named(context, self.names, rest)
        shares = shared_out(sources, leads_on(rest.graph, sources), roots_at_once(rest.graph))
        return Sources(*shares, constraints, rest.graph.size - len(rest.avoided))


@message
class MeasuresTask(NamedTuple):
    sources: bytes
    constraints: Constraints

    def run(self, context: Context) -> Measures:
        from actors._algorithms.paths.measures import measured
        from actors._graphs.avoiding import avoiding

        graph, sources = context.graph, vertices(context.graph, self.sources)
        rows = measured(graph, avoiding(graph, self.constraints), sources, context.check)
        return Measures(graph.names.packed(sources), rows.tobytes(), graph.weights is not None)


@job_for(MeasuresRequest)
class MeasuresJob(SweepingJob):
    sweep = MeasuresTask

    def begin(self) -> None:
        self._parts: dict[int, Measures] = {}
        super().begin()

    def gather(self, share: int, result: Measures) -> None:
        self._parts[share] = result

    def answer(self) -> Measures:
        names, rows, weighted = zip(*map(self._parts.__getitem__, sorted(self._parts)), strict=True)
        return Measures(b"".join(names), b"".join(rows), weighted[0])
