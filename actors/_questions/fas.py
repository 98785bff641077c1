"""A feedback arc set: few edges that break every cycle."""

from typing import TYPE_CHECKING, Any, NamedTuple

from actors._errors import InputError
from actors._logic.job import job_for, request
from actors._logic.stage_tasks import Context
from actors._messages import message
from actors._questions._drawing import Drawing, drawing
from actors._questions._feedback import Milestone, cost_fields, listed_vertices, require_breakable
from actors._questions._race import Race

if TYPE_CHECKING:
    import numpy as np

    from actors._algorithms.fvs.arcs.cuts import Cut, Cuts
    from actors._algorithms.fvs.costs import Costs
    from actors._algorithms.fvs.problem import Problem
    from actors._graphs.graph import GraphData


@message
class FasAnswer(NamedTuple):
    tails: list[str]
    heads: list[str]
    order: list[str] | None  # None for an undirected graph
    cost: float
    lower_bound: float
    drawing: Drawing | None
    method: str
    workers: int
    history: list[Milestone]

    def as_json(self) -> dict[str, Any]:
        edges = sorted(map(list, zip(self.tails, self.heads, strict=True)))
        fields = {"size": len(edges), "edges": edges, "order": self.order}
        return (
            fields
            | cost_fields(self.cost, self.lower_bound)
            | {"method": self.method, "workers": self.workers}
        )


@message
class ArcGoal(NamedTuple):
    kept: bytes  # the edges' numbers, as int64
    drawn: bool

    def problem(self, graph: "GraphData") -> "tuple[Problem, Costs]":
        from actors._algorithms.fvs.problem import arc_problem

        cuts = self.cuts(graph)
        return arc_problem(cuts.arcs), cuts.costs

    def answer(self, context: Context, chosen: "np.ndarray", bound: int) -> FasAnswer:
        cuts = self.cuts(context.graph)
        return self.checked(context, cuts, cuts.from_solver(chosen, bound))

    def cuts(self, graph: "GraphData") -> "Cuts":
        import numpy as np

        from actors._algorithms.fvs.arcs.cuts import Cuts
        from actors._algorithms.fvs.arcs.edges import Edges

        return Cuts(Edges(graph), np.frombuffer(self.kept, np.int64))

    def checked(self, context: Context, cuts: "Cuts", cut: "Cut") -> FasAnswer:
        from actors._algorithms.fvs.check import require_broken
        from actors._algorithms.fvs.clock import Clock

        edges, names = cuts.edges, context.graph.names
        require_broken(edges.cycle_among(~cut.edges, Clock.until(context.stop)))
        picture = _drawing(context, cuts, cut) if self.drawn else None
        context.check()
        ends = names.of(edges.tails[cut.edges]), names.of(edges.heads[cut.edges])
        order = None if cut.order is None else names.of(cut.order)
        return FasAnswer(*ends, order, *cuts.costs.cost_and_bound(cut.edges, cut.bound), picture, "", 0, [])


@request
class FasRequest(NamedTuple):
    method: str
    seconds: float
    seed: int
    keep: bytes = b""  # packed names, two for each edge
    drawn: bool = False

    def run(self, context: Context) -> ArcGoal | FasAnswer:
        from actors._algorithms.fvs.clock import Clock

        context.require_sendable("a feedback arc set")
        graph = context.graph
        goal = ArcGoal(self._kept(context).tobytes() if self.keep else b"", self.drawn)
        if graph.directed and self.method != "greedy":
            return goal
        cuts = goal.cuts(graph)
        cut = cuts.greedy(Clock.until(context.stop)) if graph.directed else cuts.outside_forest()
        context.check()
        assert cut is not None
        return goal.checked(context, cuts, cut)

    def _kept(self, context: Context) -> "np.ndarray":
        from actors._algorithms.fvs.arcs.edges import ABSENT, Edges
        from actors._algorithms.fvs.clock import Clock

        graph, edges = context.graph, Edges(context.graph)
        ends = listed_vertices(context, self.keep)
        kept = edges.find(ends)
        for absent in ends.reshape(-1, 2)[kept == ABSENT][:1]:
            raise InputError("there is no edge from {!r} to {!r} to keep".format(*graph.names.of(absent)))
        require_breakable(graph, edges.cycle_among(edges.mask(kept), Clock.until(context.stop)), "edges")
        return kept


job_for(FasRequest)(Race)


def _drawing(context: Context, cuts: "Cuts", cut: "Cut") -> Drawing | None:
    """The largest tangle, in the order that the cut gives it."""
    import numpy as np

    from actors._algorithms.fvs.clock import Clock
    from actors._algorithms.fvs.tangles import tangles

    edges = cuts.edges
    found = tangles(edges.sides, edges.directed, Clock.until(context.stop))
    if not found:
        return None
    largest = max((tangle.vertices for tangle in found), key=len)
    order = largest if cut.order is None else cut.order[np.isin(cut.order, largest)]
    return drawing(context.graph, order, np.column_stack([edges.tails, edges.heads])[cut.edges])
