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
    listed_vertices,
    require_breakable,
    tell_of_loose_matches,
)
from actors._questions._race import Race
from actors._text.packed import TERMINATOR_BYTE

if TYPE_CHECKING:
    import numpy as np

    from actors._algorithms.fvs.costs import Costs
    from actors._algorithms.fvs.problem import Problem
    from actors._graphs.graph import GraphData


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
    greedy: GreedyCourse | None

    def as_json(self) -> dict[str, Any]:
        chosen = self.vertices if self.greedy else sorted(self.vertices)
        fields = {"size": len(chosen), "vertices": chosen} | cost_fields(self.cost, self.lower_bound)
        fields |= {"method": self.method, "workers": self.workers}
        return fields | (
            {"buckets": self.greedy.buckets, "candidates": self.greedy.candidates} if self.greedy else {}
        )


@message
class VertexGoal(NamedTuple):
    kept: bytes = b""
    costed: bytes = b""  # the vertices that have a cost of their own
    costs: bytes = b""

    def problem(self, graph: "GraphData") -> "tuple[Problem, Costs]":
        from actors._algorithms.fvs import check
        from actors._algorithms.fvs.problem import vertex_problem

        check.require_mirrored(graph.adjacency())
        costs = self._costs(graph)
        return vertex_problem(graph.adjacency(), costs.units), costs

    def answer(self, context: Context, chosen: "np.ndarray", bound: int) -> FvsAnswer:
        from actors._algorithms.fvs import check

        graph = context.graph
        cost, lower_bound = self._costs(graph).cost_and_bound(chosen, bound)
        check.require_broken(check.surviving_cycle(graph.adjacency(), chosen))
        return FvsAnswer(graph.names.of(chosen), cost, lower_bound, "", 0, [], None)

    def _costs(self, graph: "GraphData") -> "Costs":
        import numpy as np

        from actors._algorithms.fvs.costs import in_units

        costs = np.ones(graph.size)
        costs[vertices(graph, self.costed)] = np.frombuffer(self.costs)
        if not (costs >= 0).all():
            raise ValueError("a cost is below 0")
        costs[vertices(graph, self.kept)] = np.inf
        return in_units(costs)


@request
class FvsRequest(NamedTuple):
    method: str
    seconds: float
    seed: int
    keep: bytes = b""  # packed names
    costed: bytes = b""  # the same
    costs: bytes = b""  # float64, one for each of those

    def run(self, context: Context) -> VertexGoal:
        return VertexGoal(kept_vertices(context, self.keep).tobytes(), *self._known_costs(context))

    def _known_costs(self, context: Context) -> tuple[bytes, bytes]:
        """A list of costs may name more than the graph has. An exact name goes before a loose one."""
        if not self.costs:
            return b"", b""
        import numpy as np

        from actors._graphs.lookup import NameFinder, settle_misses
        from actors._graphs.names import MISSING

        graph, found = context.graph, NameFinder(context.graph).vertices(self.costed)[0]
        exact_first = np.argsort(found == MISSING, kind="stable")
        unknown = _first_name(settle_misses(graph, self.costed, found))
        tell_of_loose_matches(context, self.costed, found)
        known = exact_first[found[exact_first] < graph.size]
        if not len(known):
            raise InputError(f"no name with a cost is in the graph; the first is {unknown!r}")
        if len(known) < len(found):
            missing = f"{len(found) - len(known):,} of {len(found):,}"
            context.note(
                f"Names with a cost that are not in the graph were skipped: {missing}, such as {unknown!r}."
            )
        costed, first = np.unique(found[known], return_index=True)
        return costed.tobytes(), np.frombuffer(self.costs)[known[first]].tobytes()


job_for(FvsRequest)(Race)


def kept_vertices(context: Context, keep: bytes) -> "np.ndarray":
    """Every method begins here: with the vertices to keep, which must leave a way to break each cycle."""
    import numpy as np

    from actors._algorithms.fvs import check
    from actors._graphs.parsed import no_vertices

    graph = context.graph
    if not graph.directed:
        context.note(
            "The graph is undirected, so each edge counts as a cycle, and the set is a vertex cover. "
            "`actors fas` breaks only the longer cycles."
        )
    if not keep:
        return no_vertices()
    kept = listed_vertices(context, keep)
    others = np.setdiff1d(np.arange(graph.size), kept)
    require_breakable(graph, check.surviving_cycle(graph.adjacency(), others), "vertices")
    return kept


def _first_name(packed: bytes) -> str:
    return packed.partition(TERMINATOR_BYTE)[0].decode(errors="replace")
