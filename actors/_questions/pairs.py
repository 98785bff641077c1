"""Random pairs at a distance. One task draws them, and the client then asks for them as a batch."""

import itertools
import time
from typing import NamedTuple

from actors._errors import InputError
from actors._logic.job import request
from actors._logic.stage_tasks import Context
from actors._messages import Blob, Progress, message
from actors._text.packed import unpack
from actors._wording import option

_PROGRESS_SECONDS = 0.25


@message
class DrawnPairs(NamedTuple):
    names: Blob  # packed, two a pair


@request
class PairsRequest(NamedTuple):
    least: int  # steps
    most: int
    number: int
    unique: bool
    ends: bytes | None  # packed
    seed: int

    def run(self, context: Context) -> DrawnPairs:
        import numpy as np

        from actors._algorithms.paths.drawing import Wish, drawn_pairs

        graph, report_at = context.graph, time.monotonic() + _PROGRESS_SECONDS
        if graph.weights is not None:
            raise InputError(
                f"pairs go by steps; pass {option(unweighted=True)}, in place of any weight flag"
            )
        found: list[int] = []

        def check() -> None:
            nonlocal report_at
            context.check()
            if time.monotonic() > report_at:
                report_at = time.monotonic() + _PROGRESS_SECONDS
                context.report(Progress("Drawing pairs", len(found) // 2, self.number))

        ends = np.full(graph.size, self.ends is None)
        ends[self._ends(context)] = True
        drawn = drawn_pairs(graph, Wish(ends, self.least, self.most, self.unique), self.seed, check)
        for pair in itertools.islice(drawn, self.number):
            found += pair
        if 0 < (count := len(found) // 2) < self.number:
            exist = "1 such pair exists" if count == 1 else f"{count:,} such pairs exist"
            context.note(f"Only {exist}, of the {self.number:,} asked for.")
        return DrawnPairs(graph.names.packed(np.array(found, np.int64)))

    def _ends(self, context: Context) -> list[int]:
        """A list of common words seldom fits a dictionary exactly, so a name that it lacks is no error."""
        from actors._graphs.lookup import NameFinder, settle_misses

        if not self.ends:
            return []
        graph = context.graph
        vertices, misses = NameFinder(graph).vertices(self.ends)
        if unknown := unpack(settle_misses(graph, self.ends, vertices)) if misses else []:
            context.note(
                f"The graph lacks {len(unknown):,} of the {len(vertices):,} ends, such as {unknown[0]!r}."
            )
        return vertices[vertices < graph.size].tolist()
