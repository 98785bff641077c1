"""One shortest path, or all of them, with a trace of the hops if it is wanted."""

import functools
import operator
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from actors._algorithms.paths.statuses import STATUS_NAMES
from actors._errors import UnknownName
from actors._logic.hop import Hop, off_loop
from actors._logic.job import Job, job_for, request
from actors._logic.task import Kind, Task
from actors._messages import UNCONSTRAINED, Constraints, Each, Message, Overflow, Search, Span, message
from actors._questions._arguments import packed
from actors._questions._searches import Resolve
from actors._text.numbers import plain
from actors._wording import in_shell, option

if TYPE_CHECKING:
    import numpy as np

    from actors._algorithms.paths.every import Layering
    from actors._graphs.graph import GraphData

GAVE_UP, RAN_OUT = "gave_up", "ran_out"  # the causes in a generated graph, whose reason is whole at once
_TICKS_FOR_SPANS = 2
_FEW_HOPS = 64  # Past this a hop may add many levels, and a path's names may take too long for the loop.
_FEW_STEPS = 4096  # The same for a weighted graph, where hops are always few.


@request
class PathRequest(NamedTuple):
    source: str
    target: str
    constraints: Constraints = UNCONSTRAINED
    counted: bool = False
    every: bool = False
    traced: bool = False

    def search(self, constraints: Constraints) -> Search:
        wants = ["every"] * (self.counted or self.every) + ["traced"] * self.traced
        return Search(PathEnding(self.counted, self.every), constraints, wants)


@message
class AllPaths(NamedTuple):
    """Every shortest path: names from source to target, and the steps between them as indices.

    With weights, the paths may differ in their steps, and a name on a cycle of weight 0 may repeat.
    """

    hex_count: str  # msgpack's integers end at 64 bits. Empty if a generated search gave up.
    names: list[str]  # These three are empty if only the count was asked for.
    tails: list[int]
    heads: list[int]

    @property
    def number(self) -> int:
        return int(self.hex_count, 16)

    def paths(self) -> Iterator[list[str]]:
        """Depth first, so each path takes time in proportion to its length, however many there are."""
        following: list[list[int]] = [[] for _ in self.names]
        for tail, head in zip(self.tails, self.heads, strict=True):
            following[tail].append(head)
        path: list[str] = []
        choices = [iter([0] if self.names else [])]
        while choices:
            if (vertex := next(choices[-1], None)) is None:
                choices.pop()
                continue
            path[len(choices) - 1 :] = [self.names[vertex]]
            if following[vertex]:
                choices.append(iter(following[vertex]))
            else:
                yield path.copy()


@message
class PathAnswer(NamedTuple):
    source: str  # as the graph spells it
    target: str
    status: str
    path: list[str] | None
    reason: str | None  # why there is no path; from a stage, only what the two ends alone show
    directed: bool
    is_ladder: bool
    hops: int
    lengths: list[float] | None = None  # of each step; None unless the graph is weighted
    all_paths: AllPaths | None = None
    cause: str | None = None  # of no path, for a program: "lengths", "dead_end", "avoided" or "direction"
    trace: list[Span] | None = None
    workers: int = 0

    @property
    def steps(self) -> int | None:
        return None if self.path is None else len(self.path) - 1

    @property
    def length(self) -> float | None:
        """The steps, on a graph without weights. Not by `sum`, whose rounding is not the kernels'."""
        if self.path is None or self.lengths is None:
            return self.steps
        return plain(functools.reduce(operator.add, self.lengths, 0.0))

    def as_row(self) -> dict[str, Any]:
        """As a batch has it, on a graph without weights."""
        ends = {"from": self.source, "to": self.target}
        row = ends | {"status": self.status, "steps": self.steps, "path": self.path}
        return row | {"count": count_in(self.all_paths.hex_count)} if self.all_paths else row

    def as_json(self) -> dict[str, Any]:
        """What `query --json` gives, but for `paths`, which may be too many to hold."""
        fields = self.as_row() | {"workers": self.workers}
        if self.lengths is not None:
            lengths = None if self.path is None else [plain(length) for length in self.lengths]
            fields |= {"length": self.length, "lengths": lengths}
        if self.trace is not None:
            fields["trace"] = [span._asdict() for span in self.trace]
        return fields if self.path else fields | {"reason": self.reason and in_shell(self.reason)}


def count_in(hex_count: str) -> int | None:
    return int(hex_count, 16) if hex_count else None


def unknown_as_json(source: str, target: str, error: UnknownName, workers: int) -> dict[str, Any]:
    """What `query --json` gives in place of an answer."""
    fields = {"from": source, "to": target, "status": "unknown_name", "steps": None, "path": None}
    return fields | {"workers": workers, "reason": str(error), "suggestions": error.suggestions}


class TracingJob(Job):
    """It holds its answer back for the spans of a trace."""

    _answer: PathAnswer | None = None
    _ticks = 0

    def on_tick(self, now: float) -> None:
        """A stage that missed the broadcast reports no span, and the answer does not wait for it."""
        if self._answer:
            self._ticks += 1
            if self._ticks >= _TICKS_FOR_SPANS:
                self._deliver(self._answer)

    def _deliver(self, answer: PathAnswer) -> None:
        raise NotImplementedError


@job_for(PathRequest)
class PathJob(TracingJob):
    request: PathRequest

    def begin(self) -> None:
        if self.request.constraints.has_names:
            self._resolve()
        else:
            self._search(self.request.constraints)

    def on_issue(self, task: Task, now: float) -> None:
        self._spans: list[Span] = []
        self._began = now

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        match body:
            case PathAnswer(status="unknown_name"):
                self.drop(task)
                return self._resolve()
            case PathAnswer():
                self._answer = body
                if not final:  # "found" goes out now, so that the stages which it stops are in the trace
                    self.coordinator.dispatcher.announce_found(task.id)
            case Span():
                self._spans.append(body._replace(start=body.start - self._began, end=body.end - self._began))
            case Constraints():
                self._search(body)
            case Overflow():
                raise ValueError("a search is larger than its graph")
        if self._answer and (not self.request.traced or len(self._spans) >= self._answer.hops):
            self._deliver(self._answer)

    def _resolve(self) -> None:
        asked = self.request
        self.add(Kind.SHORT, Resolve([asked.source, asked.target], asked.constraints))

    def _search(self, constraints: Constraints) -> None:
        search = self.request.search(constraints)
        self.add(Kind.SEARCH, search, names=packed(self.request[:2])).alone = bool(search.wants)

    def _deliver(self, answer: PathAnswer) -> None:
        self.coordinator.answered += 1
        trace = sorted(self._spans) if self.request.traced else None
        self.finish(PathAnswer(*answer[:-2], trace, self.workers))


@message
class PathEnding(NamedTuple):
    counted: bool
    every: bool

    @property
    def reads_levels(self) -> bool:
        return self.counted or self.every

    async def end(self, hop: Hop) -> Each:
        from actors._algorithms.paths.state import USED, steps_of

        graph, cells = hop.tools.graph, hop.cells
        step_a_hop = graph.weights is None and hop.step  # An index takes no hop.
        long = hop.step > _FEW_HOPS if step_a_hop else steps_of(cells).sum() > _FEW_STEPS
        if self.reads_levels or long:
            return await off_loop(self.answers, graph, cells[: cells[USED]].copy(), hop.step, None, hop.check)
        return self.answers(graph, cells, hop.step)

    def answers(
        self,
        graph: "GraphData",
        cells: "np.ndarray",
        hops: int,
        layering: "Layering | None" = None,
        check: Callable[[], None] = lambda: None,
    ) -> Each:
        """One for each search of a concluded state."""
        from actors._algorithms.paths import lengths, state

        answers: list[Message] = []
        for row in state.rows_of(cells).tolist():
            ends, status = row[state.ENDPOINT : state.ENDPOINT + 2], row[state.STATUS]
            cause = reason = every = None
            vertices = []
            if status == state.FOUND:
                vertices = state.record_at(cells, row[state.PATH]).tolist()
            elif status == state.NO_PATH:
                cause, reason = _plain_obstacle(graph, *ends)
            if self.reads_levels:
                vertices, every = self._all_paths(graph, cells, vertices, layering, check)
            path = graph.names.few(vertices) or None
            names = path or ([""] if status == state.UNKNOWN_NAME else graph.names.few(ends))
            weights = None if graph.weights is None else lengths.step_lengths(graph, vertices)
            facts = graph.directed, graph.kind == "words", hops, weights, every, cause
            answers.append(PathAnswer(names[0], names[-1], STATUS_NAMES[status], path, reason, *facts))
        return Each(answers)

    def _all_paths(
        self,
        graph: "GraphData",
        cells: "np.ndarray",
        path: list[int],
        layering: "Layering | None",
        check: Callable[[], None],
    ) -> tuple[list[int], AllPaths]:
        """One of them, and all. The state has this one search."""
        if len(path) < 2:
            return path, AllPaths(f"{len(path):x}", graph.names.few(path), [], [])
        if graph.weights is not None:
            from actors._algorithms.paths.ties import ties_of

            ties = ties_of(graph, cells, 0, check)
            listed = (graph.names.of(ties.vertices), ties.tails, ties.heads) if self.every else ([], [], [])
            return ties.path, AllPaths(f"{ties.number:x}", *listed)
        from actors._algorithms.paths.every import Layering

        count = (layering := layering or Layering(graph)).count(cells)
        return path, AllPaths(f"{count:x}", *(layering.listed() if self.every else ([], [], [])))


def _plain_obstacle(graph: "GraphData", source: int, target: int) -> tuple[str | None, str | None]:
    """Why there is no path, where the two ends alone show it."""
    from actors._graphs.graph import PartialLadders

    names = graph.names.few([source, target])
    if isinstance(graph, PartialLadders) and len(names[0]) != len(names[1]):
        lengths = f"{len(names[0])} and {len(names[1])} letters"
        way_out = f"{option(add_drop=True)} lets a step add or drop a letter"
        return "lengths", f"the lengths differ ({lengths}); {way_out}"
    wording = (
        ["no edge leaves {!r}", "no edge leads to {!r}"] if graph.directed else ["{!r} has no neighbour"] * 2
    )
    for adjacency, vertex, name, text in zip(graph.sides, (source, target), names, wording, strict=True):
        if adjacency.offsets[vertex] == adjacency.offsets[vertex + 1]:
            return "dead_end", text.format(name)
    return None, None
