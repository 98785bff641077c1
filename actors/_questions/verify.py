"""Does a set of vertices, or of edges, break every cycle?

A list outlives the graph that it was made for. Its names must be spelt exactly, or the entry of a vertex that
has gone could excuse a cycle through another.
"""

from typing import Any, NamedTuple

from actors._logic.job import request
from actors._logic.stage_tasks import Context
from actors._messages import message
from actors._questions._arguments import packed
from actors._questions._feedback import require_undirected_for_forest, tell_what_a_cycle_is


@message
class VerifyAnswer(NamedTuple):
    cycle: list[str] | None  # one that survives
    needless: list[list[str]] | None = None  # of a set of edges: those that it could do without

    def as_json(self) -> dict[str, Any]:
        return {"valid": not self.cycle, "cycle": self.cycle} | (
            {} if self.needless is None else {"needless": self.needless}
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


@request
class VerifyEdgesRequest(NamedTuple):
    """An edge that the graph has lost, even with one of its ends, is no error: it is needless."""

    names: list[str]  # two for each edge
    forest: bool = False  # What a set of undirected edges leaves must be one in any case.

    def run(self, context: Context) -> VerifyAnswer:
        import numpy as np

        from actors._algorithms.fvs.arcs.edges import ABSENT, Edges
        from actors._algorithms.fvs.clock import Clock
        from actors._graphs.lookup import NameFinder, settle_misses, spelt_so

        require_undirected_for_forest(context.graph, self.forest)
        graph, edges, clock = context.graph, Edges(context.graph), Clock.until(context.stop)
        names = packed(self.names)
        ends = NameFinder(graph).vertices(names)[0]
        settle_misses(graph, names, ends, spelt_so)
        listed = edges.find(ends)
        needless = listed == ABSENT
        cut = edges.mask(listed[~needless])
        cycle = edges.cycle_among(~cut, clock)
        if not cycle:
            needless[~needless] = edges.needless(cut, clock)[listed[~needless]]
        context.check()
        pairs = [self.names[2 * i : 2 * i + 2] for i in np.flatnonzero(needless).tolist()]
        return VerifyAnswer(graph.names.of(cycle) or None, pairs)
