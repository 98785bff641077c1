"""All that lies within some steps, or some length, of the nearest source."""

import math
from typing import Any, NamedTuple

from actors._logic.job import request
from actors._logic.stage_tasks import Context
from actors._messages import UNCONSTRAINED, Blob, Constraints, message
from actors._questions._arguments import sides_of
from actors._questions._searches import resolved, sources_named
from actors._text.numbers import MAX_WHOLE, plain
from actors._text.packed import unpack


@message
class WithinAnswer(NamedTuple):
    names: Blob  # packed, nearest first
    numbers: Blob  # their distances: int64 if all are `whole`, else float64
    whole: bool
    weighted: bool
    parents: Blob  # packed, if they were asked for; a source is its own

    def distances(self) -> dict[str, Any]:
        names = unpack(bytes(self.names))
        numbers: Any = memoryview(self.numbers).cast("q" if self.whole else "d").tolist()
        values = numbers if self.whole else map(plain, numbers)
        if self.parents:
            parents = zip(names, unpack(bytes(self.parents)), strict=True)
            values = zip(
                values, (None if parent == name else parent for name, parent in parents), strict=True
            )
        return dict(zip(names, values, strict=True))


@request
class WithinRequest(NamedTuple):
    sources: bytes  # packed
    limit: float | None
    direction: str
    constraints: Constraints = UNCONSTRAINED
    with_parents: bool = False

    def run(self, context: Context) -> WithinAnswer:
        import numpy as np

        from actors._algorithms.paths.ball import arcs_around, spare_ball

        graph, rest = context.graph, resolved(context, self.constraints)[1]
        sources, weighted = sources_named(context, self.sources, rest), graph.weights is not None
        arcs, sides = arcs_around(rest.graph, sources), sides_of(self.direction)
        with spare_ball(graph) as ball:
            followed = arcs[sides.start : sides.stop] if graph.directed else arcs[:1]
            ball.start(followed, sources, math.inf if self.limit is None else float(self.limit))
            ball.grow(context.check)
            distances = ball.distances.take(found := ball.vertices)
            if not weighted:  # Where an edge may weigh 0, sorting ties could put a vertex before its parent.
                found = found[np.argsort(distances.astype(np.int64) << 32 | found)]
            names = graph.names.packed(found)
            parents = graph.names.packed(ball.parents[found]) if self.with_parents else b""
        numbers = np.minimum(distances, MAX_WHOLE).astype(np.int64)
        whole = not (weighted and np.count_nonzero(numbers != distances))
        return WithinAnswer(names, (numbers if whole else distances).tobytes(), whole, weighted, parents)
