"""The tangles: each strong component that holds a cycle, with a shortest one."""

from itertools import islice, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from actors._logic.job import request
from actors._logic.stage_tasks import Context
from actors._messages import message
from actors._questions._drawing import Drawing, drawing

if TYPE_CHECKING:
    from actors._algorithms.fvs.arcs.quotient import Quotient


@message
class NamedTangle(NamedTuple):
    vertices: list[str]
    cycle: list[str]
    shortest: bool
    edges: list[list[str]] | None = None  # among siblings: the imports behind the cycle, step by step

    def as_json(self) -> dict[str, Any]:
        return {key: value for key, value in self._asdict().items() if value is not None}

    def cycle_edges(self) -> list[list[str]]:
        return self.edges or list(map(list, pairwise([*self.cycle, self.cycle[0]])))


@message
class TanglesAnswer(NamedTuple):
    tangles: list[NamedTangle]  # the largest first
    drawing: Drawing | None

    def as_json(self) -> dict[str, Any]:
        return {"tangles": [tangle.as_json() for tangle in self.tangles]}


@request
class TanglesRequest(NamedTuple):
    drawn: bool = False
    siblings: bool = False
    through: str | None = None

    def run(self, context: Context) -> TanglesAnswer:
        import numpy as np

        from actors._algorithms.fvs.arcs.quotient import Quotient
        from actors._algorithms.fvs.clock import Clock
        from actors._algorithms.fvs.tangles import tangles
        from actors._algorithms.fvs.through import tangle_through
        from actors._graphs.lookup import vertex_named

        context.require_sendable("listing the tangles")
        quotient = Quotient(context.graph, True) if self.siblings else None
        graph = quotient.graph if quotient else context.graph
        if self.through is None:
            found = tangles(graph.adjacency(), graph.directed, Clock.until(context.stop))
        else:
            root = vertex_named(graph, self.through, context.check)
            found = tangle_through(graph.adjacency(), graph.directed, root)
        context.check()
        if not found:
            return TanglesAnswer([], None)
        names = iter(graph.names.of(np.concatenate([part for tangle in found for part in tangle[:2]])))
        turned = _turned if self.through is None else list
        named = [
            NamedTangle(sorted(islice(names, len(vertices))), turned([*islice(names, len(cycle))]), shortest)
            for vertices, cycle, shortest in found
        ]
        if quotient:
            named = _with_imports(quotient, named)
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


def _with_imports(quotient: "Quotient", named: list[NamedTangle]) -> list[NamedTangle]:
    from actors._graphs.lookup import vertices_named
    from actors._text.packed import pack

    ends = pack(name for tangle in named for edge in tangle.cycle_edges() for name in edge)
    steps = quotient.edges.find(vertices_named(quotient.graph, ends))
    wanted = quotient.behind(quotient.edges.mask(steps))
    imports: dict[int, list[list[str]]] = {}
    for step, edge in zip(quotient.into[wanted].tolist(), quotient.own.named(wanted), strict=True):
        imports.setdefault(step, []).append(edge)
    behind = (sorted(imports[step]) for step in steps.tolist())
    return [
        tangle._replace(edges=[edge for edges in islice(behind, len(tangle.cycle)) for edge in edges])
        for tangle in named
    ]
