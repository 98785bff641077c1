"""What every method of finding a feedback vertex set ends with: the check of the set, and the answer."""

from typing import Any, NamedTuple

from actors._errors import ChainError
from actors._logic.stage_tasks import Context
from actors._messages import message
from actors._questions._arguments import vertices


@message
class Milestone(NamedTuple):
    seconds: float
    size: int | None
    lower_bound: int


@message
class GreedyCourse(NamedTuple):
    buckets: list[int]  # their sizes
    candidates: int
    remaining: list[int]  # the vertices that stand before any pick, and after each


@message
class FvsAnswer(NamedTuple):
    vertices: list[str]
    lower_bound: int
    method: str
    workers: int
    history: list[Milestone]
    greedy: GreedyCourse | None

    def as_json(self) -> dict[str, Any]:
        size = len(self.vertices)
        if self.lower_bound > size:
            raise AssertionError(f"a set of {size} is below its lower bound of {self.lower_bound}")
        fields = {"size": size, "vertices": self.vertices, "lower_bound": self.lower_bound}
        fields |= {"optimal": size == self.lower_bound, "method": self.method, "workers": self.workers}
        return fields | (
            {"buckets": self.greedy.buckets, "candidates": self.greedy.candidates} if self.greedy else {}
        )


@message
class Checked(NamedTuple):
    names: list[str]


@message
class CheckSet(NamedTuple):
    vertices: bytes

    def run(self, context: Context) -> Checked:
        from actors._algorithms.fvs import check

        chosen = vertices(context.graph, self.vertices)
        if check.surviving_cycle(context.graph.adjacency(), chosen):
            raise ChainError("the solver's set leaves a cycle, so it is withheld; please report this")
        return Checked(context.graph.names.of(chosen))
