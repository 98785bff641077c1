"""The vertices at each distance from one."""

import itertools
from typing import TYPE_CHECKING, NamedTuple

from actors._logic.hop import Hop, off_loop
from actors._logic.job import Job, job_for, request
from actors._logic.task import Kind, Task
from actors._messages import UNCONSTRAINED, Blob, Constraints, Message, Search, message
from actors._questions._arguments import packed
from actors._questions._searches import Resolve
from actors._text.packed import unpack

if TYPE_CHECKING:
    import numpy as np

    from actors._graphs.graph import GraphData


@message
class LevelsAnswer(NamedTuple):
    names: Blob  # packed, level after level
    sizes: list[int]
    reason: str | None = None  # why there are no more; only a generated search gives up

    def levels(self) -> list[list[str]]:
        names = iter(unpack(bytes(self.names)))
        return [sorted(itertools.islice(names, size)) for size in self.sizes]


@request
class LevelsRequest(NamedTuple):
    source: str
    constraints: Constraints

    async def end(self, hop: Hop) -> LevelsAnswer:
        from actors._algorithms.paths.state import USED
        from actors._graphs.lookup import vertex_named

        if hop.unknown:
            await off_loop(vertex_named, hop.tools.graph, self.source, hop.check)
        return await off_loop(_levels, hop.tools.graph, hop.cells[: hop.cells[USED]].copy())


@job_for(LevelsRequest)
class LevelsJob(Job):
    def begin(self) -> None:
        if self.request.constraints.has_names:
            self.add(Kind.SHORT, Resolve([self.request.source], self.request.constraints))
        else:
            self._search(self.request.constraints)

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        if isinstance(body, Constraints):
            return self._search(body)
        self.finish(body)

    def _search(self, constraints: Constraints) -> None:
        search = Search(LevelsRequest(self.request.source, UNCONSTRAINED), constraints, ["one_ended"])
        self.add(Kind.SEARCH, search, names=packed([self.request.source] * 2)).alone = True


def _levels(graph: "GraphData", cells: "np.ndarray") -> LevelsAnswer:
    import numpy as np

    from actors._algorithms.paths.state import levels_of

    levels = [level for level in levels_of(cells, 0) if len(level)]
    return LevelsAnswer(graph.names.packed(np.concatenate(levels)), list(map(len, levels)))
