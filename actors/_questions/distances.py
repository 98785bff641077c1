"""Distances between two lists of names. The client has them found, and then asks for block after block."""

from typing import TYPE_CHECKING, NamedTuple

from actors._errors import InputError, UnknownName
from actors._logic.job import Job, job_for, request
from actors._logic.stage_tasks import Context
from actors._logic.task import Task
from actors._messages import UNCONSTRAINED, Blob, Constraints, Failure, Message, failure_of, message
from actors._questions._arguments import vertices
from actors._questions._searches import resolved
from actors._text.packed import unpack

if TYPE_CHECKING:
    import numpy as np

_MOST_EXPLAINED = 5  # unknown names; the nearest spellings take a while to find


@message
class Vertices(NamedTuple):
    """Their numbers mean nothing in another graph, which a stored name may come to stand for."""

    digest: str
    numbers: bytes

    @property
    def size(self) -> int:
        return len(self.numbers) // 4

    def part(self, some: slice) -> "Vertices":
        return Vertices(self.digest, self.numbers[4 * some.start : 4 * some.stop])

    def checked(self, context: Context) -> "np.ndarray":
        if self.digest != context.digest:
            raise InputError("the graph changed while it was being asked")
        return vertices(context.graph, self.numbers)


@message
class Unknown(NamedTuple):
    """In place of `Found`."""

    places: list[int]  # of all the names that have no one vertex
    failures: list[Failure]  # for the first few


@message
class Found(NamedTuple):
    vertices: Vertices
    names: Blob  # packed, as the graph spells them
    weighted: bool
    work: int  # the vertices and edges that a search may scan; 0 if an index gives the table
    constraints: Constraints  # those of the request, resolved
    threads: int = 1  # how many blocks can be computed at once


@request
class FindRequest(NamedTuple):
    names: Blob  # packed
    constraints: Constraints = UNCONSTRAINED

    def run(self, context: Context) -> Found | Unknown:
        import numpy as np

        from actors._graphs.lookup import NameFinder, settle_misses

        constraints, (graph, *_) = resolved(context, self.constraints)
        found, misses = NameFinder(graph).vertices(self.names)
        if misses and (unknown := unpack(settle_misses(graph, self.names, found))):
            failures = [_why_unknown(context, name) for name in unknown[:_MOST_EXPLAINED]]
            return Unknown(np.flatnonzero(found >= graph.size).tolist(), failures)
        work = 0 if graph.index else graph.size + len(graph.sides[0].targets)
        names = graph.names.packed(found)
        return Found(
            Vertices(context.digest, found.tobytes()), names, graph.weights is not None, work, constraints
        )


@job_for(FindRequest)
class FindJob(Job):
    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        self.finish(body._replace(threads=self.threads) if isinstance(body, Found) else body)


@message
class Block(NamedTuple):
    """A row for each source, and a column for each target, as `choice.table` gives its numbers."""

    dtype: str
    cells: Blob


@request
class BlockRequest(NamedTuple):
    sources: Vertices
    targets: Vertices
    backward: bool  # Search from the targets.
    constraints: Constraints = UNCONSTRAINED

    def run(self, context: Context) -> Block:
        import numpy as np

        from actors._algorithms.choice import table

        sources, targets = self.sources.checked(context), self.targets.checked(context)
        graph, avoided, _ = resolved(context, self.constraints)[1]
        if self.backward:
            cells = table(graph, 1, targets, sources, context.check).T
        else:
            cells = table(graph, 0, sources, targets, context.check)
        if len(avoided):  # As in a batch, an avoided vertex does not even reach itself.
            cells[np.isin(sources, avoided)] = (
                np.iinfo(cells.dtype).max if cells.dtype.kind == "u" else np.inf
            )
        return Block(cells.dtype.name, cells.tobytes())


def _why_unknown(context: Context, name: str) -> Failure:
    from actors._graphs.lookup import vertex_named

    try:
        vertex_named(context.graph, name, context.check)
    except UnknownName as error:
        return failure_of(error)
    return failure_of(UnknownName("a name is not valid UTF-8"))
