"""Does a set of vertices, or of edges, break every cycle?

A list outlives the graph that it was made for. Its names must be spelt exactly, or the entry of a vertex that
has gone could excuse a cycle through another.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from actors._logic.job import job_for, request
from actors._logic.stage_tasks import Context
from actors._messages import message
from actors._questions._arguments import packed
from actors._questions._feedback import require_undirected_for_forest, tell_what_a_cycle_is
from actors._questions._race import Race

if TYPE_CHECKING:
    import numpy as np

    from actors._algorithms.fvs.arcs.cuts import Cuts
    from actors._algorithms.fvs.costs import Costs
    from actors._algorithms.fvs.problem import Problem
    from actors._graphs.graph import GraphData


@message
class VerifyAnswer(NamedTuple):
    cycle: list[str] | None  # one that survives
    needless: list[list[str]] | None = None  # of a set of edges: those that it could do without
    cut: list[list[str]] | None = None  # and few more that would make it valid

    def as_json(self) -> dict[str, Any]:
        return {"valid": not self.cycle, "cycle": self.cycle} | (
            {} if self.needless is None else {"needless": self.needless, "cut": self.cut}
        )


@request
class VerifyRequest(NamedTuple):
    names: bytes
    forest: bool = False

    def run(self, context: Context) -> VerifyAnswer:
        from actors._algorithms.fvs import check
        from actors._graphs.lookup import spelt_so, vertices_named

        graph = context.graph
        listed = vertices_named(graph, self.names, context.check, spelt_so)
        tell_what_a_cycle_is(context, self.forest)
        cycle = check.surviving_cycle(graph.adjacency(), listed, self.forest)
        return VerifyAnswer(graph.names.of(cycle) or None)


@message
class BlameGoal(NamedTuple):
    """Few more edges to cut, where a cycle survives."""

    listed: bytes  # the numbers of the graph's own edges, as int64
    siblings: bool
    found: VerifyAnswer

    def problem(self, graph: "GraphData") -> "tuple[Problem, Costs]":
        cuts = self._rest(graph)[0]
        return cuts.problem(), cuts.costs

    def answer(self, context: Context, chosen: "np.ndarray", bound: int) -> VerifyAnswer:
        from actors._algorithms.fvs.check import require_broken
        from actors._algorithms.fvs.clock import Clock

        (cuts, named), clock = self._rest(context.graph), Clock.until(context.stop)
        cut = cuts.from_solver(chosen, bound, clock) if context.graph.directed else cuts.outside_forest()
        require_broken(cuts.edges.cycle_among(~cut.edges, clock))
        context.check()
        return self.found._replace(cut=named(cut.edges))

    def _rest(self, graph: "GraphData") -> "tuple[Cuts, Callable[[np.ndarray], list[list[str]]]]":
        """What the list leaves, and the way from a mask of that to the unlisted edges behind it.

        If other imports between the same two siblings are listed, an unlisted one is new: it goes first.
        """
        import numpy as np

        from actors._algorithms.fvs.arcs.cuts import Cuts
        from actors._algorithms.fvs.arcs.quotient import Quotient

        quotient = Quotient(graph, self.siblings)
        listed = quotient.own.mask(np.frombuffer(self.listed, np.int64))
        stays = quotient.total(~listed) > 0
        rest = quotient.edges.only(stays, np.where(quotient.total(listed), 0, quotient.edges.weights))

        def named(cut: np.ndarray) -> list[list[str]]:
            taken = quotient.edges.mask(np.flatnonzero(stays)[cut])
            return sorted(quotient.own.named(quotient.behind(taken) & ~listed))

        return Cuts(rest, np.empty(0, np.int64)), named


@request
class VerifyEdgesRequest(NamedTuple):
    """An edge that the graph has lost, even with one of its ends, is no error: it is needless."""

    names: list[str]  # two for each edge
    forest: bool = False  # What a set of undirected edges leaves must be one in any case.
    siblings: bool = False
    blames: bool = False  # Solvers look for a `cut`, in the way that the other fields say.
    method: str = "best"
    seconds: float = 2.0
    seed: int = 0

    def run(self, context: Context) -> VerifyAnswer | BlameGoal:
        import numpy as np

        from actors._algorithms.fvs.arcs.edges import ABSENT
        from actors._algorithms.fvs.arcs.quotient import Quotient
        from actors._algorithms.fvs.clock import Clock
        from actors._graphs.lookup import NameFinder, settle_misses, spelt_so

        require_undirected_for_forest(context.graph, self.forest)
        graph, clock = context.graph, Clock.until(context.stop)
        quotient, names = Quotient(graph, self.siblings), packed(self.names)
        ends = NameFinder(graph).vertices(names)[0]
        settle_misses(graph, names, ends, spelt_so)
        numbers = quotient.own.find(ends)
        listed = numbers[numbers != ABSENT]
        cut = quotient.total(~quotient.own.mask(listed)) == 0
        cycle = quotient.edges.cycle_among(~cut, clock)
        needed = (
            quotient.into != ABSENT if cycle else quotient.behind(cut & ~quotient.edges.needless(cut, clock))
        )
        context.check()
        needless = np.flatnonzero(~np.append(needed, False)[numbers]).tolist()
        pairs = dict.fromkeys((self.names[2 * i], self.names[2 * i + 1]) for i in needless)
        found = VerifyAnswer(quotient.graph.names.of(cycle) or None, list(map(list, pairs)), [])
        if not (cycle and self.blames):
            return found
        goal = BlameGoal(listed.tobytes(), self.siblings, found)
        return goal if graph.directed else goal.answer(context, listed[:0], 0)


job_for(VerifyEdgesRequest)(Race)
