"""A feedback arc set: few edges that break every cycle."""

from typing import TYPE_CHECKING, Any, NamedTuple

from actors._errors import InputError
from actors._logic.job import job_for, request
from actors._logic.stage_tasks import Context
from actors._messages import message
from actors._questions._drawing import Drawing, drawing
from actors._questions._feedback import (
    Milestone,
    cost_fields,
    listed_vertices,
    require_breakable,
    require_directed_for_order,
)
from actors._questions._race import Race
from actors._wording import option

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
    depths: list[int] | None  # one for each of those, if they were asked for
    cost: float
    lower_bound: float
    drawing: Drawing | None
    method: str
    workers: int
    history: list[Milestone]

    def as_json(self) -> dict[str, Any]:
        edges = sorted(map(list, zip(self.tails, self.heads, strict=True)))
        fields = {"size": len(edges), "edges": edges, "order": self.order}
        fields |= {} if self.depths is None else {"depths": self.depths}
        return (
            fields
            | cost_fields(self.cost, self.lower_bound)
            | {"method": self.method, "workers": self.workers}
        )


@message
class ArcGoal(NamedTuple):
    kept: bytes  # the edges' numbers, as int64
    preferred: bytes | None  # the same
    ordered: bool
    drawn: bool

    def problem(self, graph: "GraphData") -> "tuple[Problem, Costs]":
        cuts = self.cuts(graph)
        return cuts.problem(), cuts.costs

    def answer(self, context: Context, chosen: "np.ndarray", bound: int) -> FasAnswer:
        from actors._algorithms.fvs.clock import Clock

        cuts = self.cuts(context.graph)
        return self.checked(context, cuts, cuts.from_solver(chosen, bound, Clock.until(context.stop)))

    def cuts(self, graph: "GraphData") -> "Cuts":
        import numpy as np

        from actors._algorithms.fvs.arcs.cuts import Cuts
        from actors._algorithms.fvs.arcs.edges import Edges

        preferred = None if self.preferred is None else np.frombuffer(self.preferred, np.int64)
        return Cuts(Edges(graph), np.frombuffer(self.kept, np.int64), preferred)

    def checked(self, context: Context, cuts: "Cuts", cut: "Cut") -> FasAnswer:
        from actors._algorithms.fvs.check import require_broken
        from actors._algorithms.fvs.clock import Clock
        from actors._algorithms.fvs.depths import depths

        edges, names = cuts.edges, context.graph.names
        require_broken(edges.cycle_among(~cut.edges, Clock.until(context.stop)))
        picture = _drawing(context, cuts, cut) if self.drawn else None
        context.check()
        ends = names.of(edges.tails[cut.edges]), names.of(edges.heads[cut.edges])
        order = None if cut.order is None else names.of(cut.order)
        layers = None
        if self.ordered and cut.order is not None:
            layers = depths(cut.order, edges.tails[~cut.edges], edges.heads[~cut.edges])[cut.order].tolist()
        cost, bound = cuts.costs.cost_and_bound(cut.edges, cut.bound)
        if cost == bound and cuts.costs.units_of(cut.edges) > cut.bound:
            context.note("The time ran out: another set of the same cost may be nearer to the preferred one.")
        return FasAnswer(*ends, order, layers, cost, bound, picture, "", 0, [])


@request
class FasRequest(NamedTuple):
    method: str
    seconds: float
    seed: int
    keep: bytes = b""  # packed names, two for each edge
    prefer: bytes | None = None  # the same
    ordered: bool = False
    drawn: bool = False

    def run(self, context: Context) -> ArcGoal | FasAnswer:
        from actors._algorithms.fvs.clock import Clock

        context.require_sendable("a feedback arc set")
        graph = context.graph
        if self.ordered:
            require_directed_for_order(graph)
        if graph.about.get("repeats") == "min":
            context.note(
                "An edge with several rows costs the least of their weights. "
                f"To add them up, read the graph with {option(repeats='sum')}."
            )
        kept = self._kept(context).tobytes() if self.keep else b""
        goal = ArcGoal(kept, self._preferred(context), self.ordered, self.drawn)
        if graph.directed and self.method != "greedy":
            return goal
        cuts = goal.cuts(graph)
        cut = cuts.greedy(Clock.until(context.stop)) if graph.directed else cuts.outside_forest()
        context.check()
        assert cut is not None
        return goal.checked(context, cuts, cut)

    def _preferred(self, context: Context) -> bytes | None:
        """The list was made for an earlier graph, so some of its edges may have gone."""
        if self.prefer is None:
            return None
        from actors._algorithms.fvs.arcs.edges import ABSENT, Edges
        from actors._graphs.lookup import NameFinder, settle_misses, spelt_so

        ends = NameFinder(context.graph).vertices(self.prefer)[0]
        settle_misses(context.graph, self.prefer, ends, spelt_so)
        listed = Edges(context.graph).find(ends)
        if gone := (listed == ABSENT).sum():
            context.note(
                f"Preferred edges that are not in the graph were skipped: {gone:,} of {len(listed):,}."
            )
        return listed[listed != ABSENT].tobytes()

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
