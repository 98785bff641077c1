"""Paths and levels in a graph that functions generate. The answers are those of `path.py` and `levels.py`."""

import contextlib
from collections.abc import Mapping
from typing import Any, NamedTuple

from actors._algorithms.exploration import Exploration
from actors._algorithms.paths.statuses import FOUND, NO_PATH, STATUS_NAMES
from actors._errors import InputError
from actors._graphs.functions import KEY, Function, checked_name, on_text
from actors._logic.job import job_for, request
from actors._logic.sharing import Share
from actors._logic.task import Kind, Task
from actors._messages import Constraints, Message, Search, Span, Spans
from actors._questions._arguments import packed
from actors._questions.levels import LevelsAnswer
from actors._questions.path import GAVE_UP, RAN_OUT, AllPaths, PathAnswer, TracingJob
from actors._wording import option

_CAN = {"max_depth", "avoid", "avoid_edges"}  # the constraints that an `Exploration` keeps to


class Explored(NamedTuple):
    """A `LevelsAnswer` for vertices that are no text, and so never travel."""

    found: list[list[Any]]
    reason: str | None  # why there are no more, if the search gave up

    def levels(self) -> list[list[Any]]:
        """Each in order, if its vertices have one."""
        levels = list(self.found)
        for depth, level in enumerate(levels):
            with contextlib.suppress(TypeError):
                levels[depth] = sorted(level)
        return levels


@request
class ExploreRequest(NamedTuple):
    """In the caller's own process, a function may be there in place of its name, and a vertex be anything."""

    functions: list[str]  # for each side that can be searched; the same twice if steps can be undone
    max_vertices: int
    ends: list[str]  # one for levels
    constraints: Constraints
    counted: bool = False
    every: bool = False
    traced: bool = False
    whole: bool = False

    @property
    def graph(self) -> str:
        return KEY + ",".join(map(checked_name, dict.fromkeys(self.functions)))

    def exploration(self, named: Mapping[str, Function]) -> Exploration:
        if not (0 < len(self.functions) < 3 and 0 < len(self.ends) < 3):
            raise ValueError("a search has one or two sides")
        if unmet := self.constraints.given.keys() - _CAN:
            raise InputError(f"a generated search cannot honour {min(unmet)}")
        if clash := [end for end in self.ends if end in self.constraints.avoid]:
            raise InputError(f"{clash[0]!r} is an end of the path, so it cannot be avoided")
        most = self.max_vertices + len(self.constraints.avoid) + len(self.constraints.avoid_edges)
        wrapped = {name: on_text(function, most) for name, function in named.items()}
        functions: list[Any] = [wrapped[f] if isinstance(f, str) else f for f in self.functions]
        return Exploration(
            functions, self.ends, self.constraints, self.max_vertices, self.counted or self.every
        )

    def answer(self, share: Share, hops: int) -> PathAnswer | LevelsAnswer | Explored:
        search, path, reason = share.search, None, None
        if search.gave_up:
            reason = (
                f"the search gave up at {search.most:,} names, in level {search.frontier.level:,}; "
                f"{option('max_vertices')} raises that limit"
            )
        if len(self.ends) == 1:
            levels = search.levels()
            if not isinstance(self.functions[0], str):
                return Explored(levels, reason)
            return LevelsAnswer(b"".join(map(packed, levels)), list(map(len, levels)), reason)
        every = AllPaths("" if reason else "0", [], [], [])
        if search.status == FOUND:
            every = _counted(*search.routes(share.forward))
            path = next(every.paths())
        cause = GAVE_UP if reason else RAN_OUT if search.status == NO_PATH else None
        if cause:
            ends = "from {!r} to {!r}".format(*self.ends)
            reason = f"no path was found {ends}: {reason}" if reason else f"no path {ends}"
        source, target = self.ends
        answer = PathAnswer(source, target, STATUS_NAMES[search.status], path, reason, False, False, hops)
        every = every if self.every else AllPaths(every.hex_count, [], [], [])
        return answer._replace(all_paths=every if search.every else None, cause=cause)


def _counted(vertices: list[Any], tails: list[int], heads: list[int]) -> AllPaths:
    ways = [1] + [0] * (len(vertices) - 1)
    for tail, head in zip(tails, heads, strict=True):
        ways[head] += ways[tail]
    return AllPaths(f"{ways[-1]:x}", vertices, tails, heads)


def with_trace(answer: PathAnswer, spans: list[Span], began: float) -> PathAnswer:
    """A level past the path's last was begun in vain."""
    last = answer.steps if answer.path else len(spans)
    trace = [
        span._replace(
            start=span.start - began, end=span.end - began, stopped=span.stopped or span.level > (last or 0)
        )
        for span in spans
    ]
    return answer._replace(trace=sorted(trace, key=lambda span: (span.level, span.start)))


@job_for(ExploreRequest)
class ExploreJob(TracingJob):
    request: ExploreRequest

    def begin(self) -> None:
        asked = self.request
        self.add(Kind.SEARCH, Search(asked, wants=["traced"] * asked.traced, whole=asked.whole)).alone = True

    def on_issue(self, task: Task, now: float) -> None:
        self._spans: list[list[Span]] = []  # of each stage
        self._began = now

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        match body:
            case Spans(spans):
                self._spans.append(spans)
            case PathAnswer():
                self._answer = body._replace(workers=self.workers)
                if not final:  # The stages send their spans as "found" stops them.
                    self.coordinator.dispatcher.announce_found(task.id)
            case _:
                self.finish(body)
        if self._answer and (final or len(self._spans) >= self._answer.hops):
            self._deliver(self._answer)

    def _deliver(self, answer: PathAnswer) -> None:
        self.coordinator.answered += 1
        spans = [span for some in self._spans for span in some]
        self.finish(with_trace(answer, spans, self._began) if self.request.traced else answer)
