"""The shortest paths that repeat no vertex, shortest first."""

import contextlib
import itertools
import math
from collections.abc import Generator
from typing import NamedTuple

from actors._logic.job import request
from actors._logic.stage_tasks import Context
from actors._messages import Constraints, message
from actors._questions._arguments import packed
from actors._questions._searches import resolved, sources_named


@message
class SimplePaths(NamedTuple):
    """Fewer than were asked for only if there are no more."""

    paths: list[list[str]]
    lengths: list[float]  # steps, on a graph without weights


@request
class SimplePathsRequest(NamedTuple):
    """It leaves nothing on a stage. The order is always the same, so a later request can skip the first."""

    shortest: list[str]  # the answer to a `PathRequest` with these constraints, and the first of the paths
    constraints: Constraints
    number: int
    skipped: int = 0

    def run(self, context: Context) -> SimplePaths:
        with contextlib.closing(self.each(context)) as paths:
            found = list(itertools.islice(paths, self.skipped, self.skipped + self.number))
        return SimplePaths([path for path, _ in found], [length for _, length in found])

    def each(self, context: Context) -> Generator[tuple[list[str], float], None, None]:
        from actors._algorithms.paths.ball import spare_ball
        from actors._algorithms.paths.detours import simple_paths

        graph, rest = context.graph, resolved(context, self.constraints)[1]
        shortest, depth = sources_named(context, packed(self.shortest), rest), self.constraints.max_depth
        if not 0 < len(set(shortest.tolist())) == len(shortest):
            raise ValueError("the shortest path is no path")
        with spare_ball(graph) as guide, spare_ball(graph) as search:
            limit = math.inf if depth is None else float(depth)
            for path, length in simple_paths(rest.graph, shortest, limit, (guide, search), context.check):
                yield graph.names.few(path.tolist()), length
