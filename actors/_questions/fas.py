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
from actors._text.packed import pack, unpack
from actors._wording import option

if TYPE_CHECKING:
    import numpy as np

    from actors._algorithms.fvs.arcs.cuts import Cut, Cuts
    from actors._algorithms.fvs.arcs.edges import Edges
    from actors._algorithms.fvs.arcs.quotient import Quotient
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
    kept: bytes  # the numbers of the quotient's edges, as int64
    preferred: bytes | None  # those of the graph's own
    ordered: bool
    drawn: bool
    siblings: bool

    def problem(self, graph: "GraphData") -> "tuple[Problem, Costs]":
        from actors._algorithms.fvs.arcs.quotient import Quotient

        cuts = self.cuts(Quotient(graph, self.siblings))
        return cuts.problem(), cuts.costs

    def answer(self, context: Context, chosen: "np.ndarray", bound: int) -> FasAnswer:
        from actors._algorithms.fvs.arcs.quotient import Quotient
        from actors._algorithms.fvs.clock import Clock

        cuts = self.cuts(quotient := Quotient(context.graph, self.siblings))
        return self.checked(
            context, quotient, cuts, cuts.from_solver(chosen, bound, Clock.until(context.stop))
        )

    def cuts(self, quotient: "Quotient") -> "Cuts":
        import numpy as np

        from actors._algorithms.fvs.arcs.cuts import Cuts

        drift = None
        if self.preferred is not None:
            drift = quotient.total(
                np.where(quotient.own.mask(np.frombuffer(self.preferred, np.int64)), -1, 1)
            )
        return Cuts(quotient.edges, np.frombuffer(self.kept, np.int64), drift)

    def checked(self, context: Context, quotient: "Quotient", cuts: "Cuts", cut: "Cut") -> FasAnswer:
        from actors._algorithms.fvs.check import require_broken
        from actors._algorithms.fvs.clock import Clock
        from actors._algorithms.fvs.depths import depths

        own, names = quotient.own, context.graph.names
        require_broken(cuts.edges.cycle_among(~cut.edges, Clock.until(context.stop)))
        picture = _drawing(context, quotient, cut) if self.drawn else None
        context.check()
        taken = quotient.behind(cut.edges)
        ends = names.of(own.tails[taken]), names.of(own.heads[taken])
        order = layers = None
        if cut.order is not None:
            order = names.of(vertices := quotient.own_order(cut.order))
            if self.ordered:
                stays = quotient.behind(~cut.edges)
                layers = depths(vertices, own.tails[stays], own.heads[stays])[vertices].tolist()
        cost, bound = cuts.costs.cost_and_bound(cut.edges, cut.bound)
        if cost == bound and cuts.costs.units_of(cut.edges) > cut.bound:
            context.note("The time ran out: another set of the same cost may be nearer to the preferred one.")
        return FasAnswer(*ends, order, layers, cost, bound, picture, "", 0, [])


@request
class FasRequest(NamedTuple):
    method: str
    seconds: float
    seed: int
    keep: bytes = b""  # packed names or patterns, two for each edge
    prefer: bytes | None = None  # packed names
    ordered: bool = False
    drawn: bool = False
    siblings: bool = False

    def run(self, context: Context) -> ArcGoal | FasAnswer:
        from actors._algorithms.fvs.arcs.quotient import Quotient
        from actors._algorithms.fvs.clock import Clock

        context.require_sendable("a feedback arc set")
        graph = context.graph
        if self.ordered:
            require_directed_for_order(graph)
        if graph.least_of_repeats:
            context.note(
                "An edge with several rows costs the least of their weights. "
                f"To add them up, read the graph with {option(repeats='sum')}."
            )
        quotient = Quotient(graph, self.siblings)
        kept = self._kept(context, quotient).tobytes() if self.keep else b""
        goal = ArcGoal(kept, self._preferred(context, quotient.own), self.ordered, self.drawn, self.siblings)
        if graph.directed and self.method != "greedy":
            return goal
        cuts = goal.cuts(quotient)
        cut = cuts.greedy(Clock.until(context.stop)) if graph.directed else cuts.outside_forest()
        context.check()
        assert cut is not None
        return goal.checked(context, quotient, cuts, cut)

    def _preferred(self, context: Context, edges: "Edges") -> bytes | None:
        """The list was made for an earlier graph, so some of its edges may have gone."""
        if self.prefer is None:
            return None
        from actors._algorithms.fvs.arcs.edges import ABSENT
        from actors._graphs.lookup import NameFinder, settle_misses, spelt_so

        ends = NameFinder(context.graph).vertices(self.prefer)[0]
        settle_misses(context.graph, self.prefer, ends, spelt_so)
        listed = edges.find(ends)
        if gone := (listed == ABSENT).sum():
            context.note(
                f"Preferred edges that are not in the graph were skipped: {gone:,} of {len(listed):,}."
            )
        return listed[listed != ABSENT].tobytes()

    def _kept(self, context: Context, quotient: "Quotient") -> "np.ndarray":
        import numpy as np

        from actors._algorithms.fvs.arcs.edges import ABSENT
        from actors._algorithms.fvs.clock import Clock

        graph, own, edges = context.graph, quotient.own, quotient.edges
        names = unpack(self.keep)
        exact, matched = list[str](), []
        for pair in zip(names[::2], names[1::2], strict=True):
            if any("*" in name and graph.names.spelt(name) is None for name in pair):
                matched.append(_matching(own, *pair))
            else:
                exact += pair
        ends = listed_vertices(context, pack(exact))
        found = own.find(ends)
        for absent in ends.reshape(-1, 2)[found == ABSENT][:1]:
            raise InputError("there is no edge from {!r} to {!r} to keep".format(*graph.names.of(absent)))
        kept = quotient.of(np.concatenate([found, *matched]))
        cycle = edges.cycle_among(edges.mask(kept), Clock.until(context.stop))
        require_breakable(quotient.graph, cycle, "edges")
        return kept


job_for(FasRequest)(Race)


def _matching(edges: "Edges", tail: str, head: str) -> "np.ndarray":
    """The numbers of the edges between the names that match two patterns."""
    import numpy as np

    from actors._text.conditions import matcher

    names = edges.names.between(0, edges.size)
    tails, heads = (np.fromiter(map(bool, map(matcher(end), names)), bool) for end in (tail, head))
    matches = tails[edges.tails] & heads[edges.heads]
    if not edges.directed:
        matches |= tails[edges.heads] & heads[edges.tails]
    if not matches.any():
        raise InputError(f"there is no edge from {tail!r} to {head!r} to keep")
    return np.flatnonzero(matches)


def _drawing(context: Context, quotient: "Quotient", cut: "Cut") -> Drawing | None:
    """The largest tangle, in the order that the cut gives it."""
    import numpy as np

    from actors._algorithms.fvs.clock import Clock
    from actors._algorithms.fvs.tangles import tangles

    edges = quotient.edges
    found = tangles(edges.sides, edges.directed, Clock.until(context.stop))
    if not found:
        return None
    largest = max((tangle.vertices for tangle in found), key=len)
    order = largest if cut.order is None else cut.order[np.isin(cut.order, largest)]
    return drawing(quotient.graph, order, np.column_stack([edges.tails, edges.heads])[cut.edges])
