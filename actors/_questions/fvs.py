"""A feedback vertex set by `best` or `exact`; and the check and the answer that `greedy` ends with too."""

from typing import TYPE_CHECKING, Any, NamedTuple

from actors._errors import InputError
from actors._logic.job import job_for, request
from actors._logic.stage_tasks import Context
from actors._messages import message
from actors._questions._arguments import vertices
from actors._questions._feedback import (
    Milestone,
    cost_fields,
    first_name,
    known_vertices,
    listed_vertices,
    require_breakable,
    require_directed_for_order,
    tell_what_a_cycle_is,
)
from actors._questions._race import Race
from actors._wording import option

if TYPE_CHECKING:
    import numpy as np

    from actors._algorithms.fvs.costs import Costs
    from actors._algorithms.fvs.problem import Problem
    from actors._graphs.graph import GraphData

_NEARLY_ALL = 0.9


@message
class GreedyCourse(NamedTuple):
    buckets: list[int]  # their sizes
    candidates: int
    remaining: list[int]  # the vertices that stand before any pick, and after each


@message
class FvsAnswer(NamedTuple):
    vertices: list[str]
    cost: float
    lower_bound: float
    method: str
    workers: int
    history: list[Milestone]
    greedy: GreedyCourse | None = None
    added: list[str] | None = None  # to a given set
    order: list[str] | None = None
    depths: list[int] | None = None  # one for each of those
    cover: bool = False  # whether each undirected edge counted as a cycle

    def as_json(self) -> dict[str, Any]:
        chosen = self.vertices if self.greedy else sorted(self.vertices)
        fields = {"size": len(chosen), "vertices": chosen} | cost_fields(self.cost, self.lower_bound)
        fields |= {} if self.added is None else {"added": sorted(self.added)}
        fields |= {} if self.order is None else {"order": self.order, "depths": self.depths}
        fields |= {"method": self.method, "workers": self.workers}
        return fields | (
            {"buckets": self.greedy.buckets, "candidates": self.greedy.candidates} if self.greedy else {}
        )


@message
class VertexGoal(NamedTuple):
    kept: bytes = b""
    costed: bytes = b""  # the vertices that have a cost of their own
    costs: bytes = b""
    given: bytes | None = None
    ordered: bool = False
    forest: bool = False

    def problem(self, graph: "GraphData") -> "tuple[Problem, Costs]":
        from actors._algorithms.fvs import check
        from actors._algorithms.fvs.problem import forest_problem, vertex_problem

        check.require_mirrored(graph.adjacency())
        costs = self._costs(graph)
        problem = (forest_problem if self.forest else vertex_problem)(graph.adjacency(), costs.units)
        problem.forced[vertices(graph, self.given or b"")] = True
        return problem, costs

    def answer(self, context: Context, chosen: "np.ndarray", bound: int) -> FvsAnswer:
        import numpy as np

        from actors._algorithms.fvs import check
        from actors._algorithms.fvs.depths import order_from

        graph = context.graph
        cost, lower_bound = self._costs(graph).cost_and_bound(chosen, bound)
        check.require_broken(check.surviving_cycle(graph.adjacency(), chosen, self.forest))
        found = FvsAnswer(graph.names.of(chosen), cost, lower_bound, "", 0, [])
        found = found._replace(cover=not (graph.directed or self.forest))
        if self.given is not None:
            found = found._replace(added=graph.names.of(np.setdiff1d(chosen, vertices(graph, self.given))))
        if self.ordered:
            order, depths = order_from(graph.adjacency(), chosen)
            found = found._replace(order=graph.names.of(order), depths=depths.tolist())
        return found

    def _costs(self, graph: "GraphData") -> "Costs":
        import numpy as np

        from actors._algorithms.fvs import check
        from actors._algorithms.fvs.costs import in_units

        costs = np.ones(graph.size)
        costs[vertices(graph, self.costed)] = np.frombuffer(self.costs)
        if not (costs >= 0).all():
            raise ValueError("a cost is below 0")
        costs[vertices(graph, self.kept)] = np.inf
        costs[vertices(graph, self.given or b"")] = 0
        return in_units(
            costs, lambda left: check.surviving_cycle(graph.adjacency(), np.flatnonzero(~left), self.forest)
        )


@request
class FvsRequest(NamedTuple):
    method: str
    seconds: float
    seed: int
    keep: bytes = b""  # packed names
    costed: bytes = b""  # the same
    costs: bytes = b""  # float64, one for each of those
    given: bytes | None = None  # packed names
    ordered: bool = False
    forest: bool = False

    def run(self, context: Context) -> VertexGoal:
        if self.ordered:
            require_directed_for_order(context.graph)
        kept = kept_vertices(context, self.keep, self.forest)
        return VertexGoal(
            kept.tobytes(), *self._known_costs(context), self._given(context, kept), self.ordered, self.forest
        )

    def _given(self, context: Context, kept: "np.ndarray") -> bytes | None:
        if self.given is None:
            return None
        import numpy as np

        given = known_vertices(context, self.given, "Given names")
        for name in context.graph.names.of(np.intersect1d(given, kept)[:1]):
            raise InputError(f"{name!r} is given, and so in the set; it cannot be kept out of it too")
        return given[given < context.graph.size].tobytes()

    def _known_costs(self, context: Context) -> tuple[bytes, bytes]:
        """An exact name goes before a loose one."""
        if not self.costs:
            return b"", b""
        import numpy as np

        from actors._graphs.lookup import NameFinder
        from actors._graphs.names import MISSING

        graph, found = context.graph, known_vertices(context, self.costed, "Names with a cost")
        exact_first = np.argsort(NameFinder(graph).vertices(self.costed)[0] == MISSING, kind="stable")
        known = exact_first[found[exact_first] < graph.size]
        if not len(known):
            raise InputError(f"no name with a cost is in the graph; the first is {first_name(self.costed)!r}")
        costed, first = np.unique(found[known], return_index=True)
        costs = np.frombuffer(self.costs)[known[first]]
        # Of a list of ranks, the first costs 1.
        if costs.min() >= 1 and (costs > 1).mean() > _NEARLY_ALL and len(costed) < graph.size:
            context.note(
                f"The names that are not in {option('costs')} cost 1, and so are the cheapest: "
                f"{graph.size - len(costed):,} of {graph.size:,}. To prefer the listed ones, give them less."
            )
        return costed.tobytes(), costs.tobytes()


job_for(FvsRequest)(Race)


def kept_vertices(context: Context, keep: bytes, forest: bool = False) -> "np.ndarray":
    """Every method begins here: with the vertices to keep, which must leave a way to break each cycle."""
    import numpy as np

    from actors._algorithms.fvs import check
    from actors._graphs.parsed import no_vertices

    graph = context.graph
    tell_what_a_cycle_is(context, forest)
    if not keep:
        return no_vertices()
    kept = listed_vertices(context, keep)
    others = np.setdiff1d(np.arange(graph.size), kept)
    require_breakable(graph, check.surviving_cycle(graph.adjacency(), others, forest), "vertices")
    return kept
