"""The tangles: each strong component that holds a cycle, with a shortest one."""

from itertools import islice
from typing import Any, NamedTuple

from actors._logic.job import request
from actors._logic.stage_tasks import Context
from actors._messages import message
from actors._questions._drawing import Drawing, drawing


@message
class NamedTangle(NamedTuple):
    vertices: list[str]
    cycle: list[str]
    shortest: bool


@message
class TanglesAnswer(NamedTuple):
    tangles: list[NamedTangle]  # the largest first
    drawing: Drawing | None

    def as_json(self) -> dict[str, Any]:
        return {"tangles": [tangle._asdict() for tangle in self.tangles]}


@request
class TanglesRequest(NamedTuple):
    drawn: bool = False

    def run(self, context: Context) -> TanglesAnswer:
        import numpy as np

        from actors._algorithms.fvs.clock import Clock
        from actors._algorithms.fvs.tangles import tangles

        context.require_sendable("listing the tangles")
        graph = context.graph
        found = tangles(graph.adjacency(), graph.directed, Clock.until(context.stop))
        context.check()
        if not found:
            return TanglesAnswer([], None)
        names = iter(graph.names.of(np.concatenate([part for tangle in found for part in tangle[:2]])))
        named = [
            NamedTangle(sorted(islice(names, len(vertices))), _turned([*islice(names, len(cycle))]), shortest)
            for vertices, cycle, shortest in found
        ]
        ranking = sorted(range(len(named)), key=lambda i: (-len(named[i].vertices), named[i].vertices[0]))
        picture = None
        if self.drawn:
            vertices, cycle, _ = found[ranking[0]]
            order = np.append(cycle, np.setdiff1d(vertices, cycle))
            picture = drawing(graph, order, np.column_stack([cycle, np.roll(cycle, -1)]))
        return TanglesAnswer([named[i] for i in ranking], picture)


def _turned(cycle: list[str]) -> list[str]:
    first = cycle.index(min(cycle))
    return cycle[first:] + cycle[:first]
