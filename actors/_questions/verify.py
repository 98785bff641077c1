"""Does a set of vertices break every cycle?"""

from typing import Any, NamedTuple

from actors._logic.job import request
from actors._logic.stage_tasks import Context
from actors._messages import message


@message
class VerifyAnswer(NamedTuple):
    cycle: list[str] | None  # one that survives

    def as_json(self) -> dict[str, Any]:
        return {"valid": not self.cycle, "cycle": self.cycle}


@request
class VerifyRequest(NamedTuple):
    names: bytes

    def run(self, context: Context) -> VerifyAnswer:
        from actors._algorithms.fvs import check
        from actors._graphs.lookup import vertices_named

        graph = context.graph
        cycle = check.surviving_cycle(graph.adjacency(), vertices_named(graph, self.names, context.check))
        return VerifyAnswer(graph.names.of(cycle) or None)
