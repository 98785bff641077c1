"""Building a graph's index: one builder on each worker, whose rounds pass through the coordinator.

The first builder contracts, holds the trials and writes the file; the others help with hub lists. It is on
the coordinator's host if any is; if not, the coordinator fetches the file from it. When a builder is lost,
all start again, as a new attempt.
"""

import queue
import time
import weakref
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from actors._errors import ChainError
from actors._logic.dispatch import STRIKES, STRUCK_OUT
from actors._logic.job import Job, job_for, request
from actors._logic.stage_tasks import Context
from actors._logic.task import Kind, Task
from actors._messages import Blob, Fetch, Message, Piece, Progress, failure_of, message
from actors._store import catalog, indexes
from actors._store.held import HeldFile
from actors._store.transfer import Receiver, piece_of
from actors._wording import in_shell

if TYPE_CHECKING:
    from actors._algorithms.index.trial import Winner

_HEADER_BYTES = 2048  # more than the file's header and padding
_SLICE_BYTES = 1 << 24
_MOST_IN_PROCESS = 4  # builders, each of which would hold all hub lists
_PAUSE = 0.1  # seconds between two reports of progress, or two looks at whether the task is still wanted


@request
class IndexRequest(NamedTuple):
    budget: int  # bytes


@request
class RemoveIndexRequest(NamedTuple):
    pass


@message
class IndexRemoved(NamedTuple):
    size: int  # 0 if there was none


@message
class IndexAnswer(NamedTuple):
    size: int  # 0 if none was built
    reason: str = ""
    seconds: float = 0  # that the build took; this and the next two are 0 for an index that was already there
    search_seconds: float = 0  # for one path
    lookup_seconds: float = 0
    workers: int = 0
    method: str = ""  # "hierarchy" or "hubs"

    def as_json(self, word: Callable[[str], str] = in_shell) -> dict[str, Any]:
        return {"built": self.size > 0, "bytes": self.size} | (
            {"method": self.method} if self.size else {"reason": word(self.reason)}
        )


@message
class Attempt(NamedTuple):
    """Tells a builder to start, or to start again. Builder 0 leads."""

    number: int
    builder: int
    builders: int
    beside_coordinator: bool


@message
class RoundPart(NamedTuple):
    """A slice of what one builder has for the others in one round."""

    attempt: int
    builder: int
    data: Blob
    last: bool


@message
class IndexWritten(NamedTuple):
    attempt: int
    digest: str
    answer: IndexAnswer


@message
class BuildIndex(NamedTuple):
    budget: int

    def run(self, context: Context) -> IndexAnswer:
        """Returns only if the index is given up. Otherwise it waits for another attempt, or to be stopped."""
        from actors._algorithms.index.team import GiveUp

        builder = _Builder(context)
        while True:
            try:
                builder.work(self.budget - _HEADER_BYTES)
            except _StartAgain:
                pass
            except GiveUp as reason:
                return IndexAnswer(0, str(reason))


class _StartAgain(Exception):
    pass


class _Builder:
    """The `Team` of a build, on a stage."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._inbox: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self._attempt: Attempt | None = None
        self._reported = 0.0
        context.listen(self._inbox.put)

    def work(self, budget: int) -> None:
        from actors._algorithms.index.trial import build_index

        while self._attempt is None:
            self._receive()
        self._number, self.builder, self.builders, beside_coordinator = self._attempt
        self._slices: list[deque[RoundPart]] = [deque() for _ in range(self.builders)]
        began = time.monotonic()
        winner = build_index(self._context.graph, self, budget)
        path = winner and self._write(winner, began, beside_coordinator)
        del winner
        while True:
            if isinstance(wanted := self._receive(), Fetch) and path:
                self._context.report(piece_of(HeldFile(path), wanted))

    def share(self, part: bytes) -> list[bytes]:
        if self.builders > 1:
            for at in range(0, len(part) or 1, _SLICE_BYTES):
                last = at + _SLICE_BYTES >= len(part)
                self._context.report(
                    RoundPart(self._number, self.builder, part[at : at + _SLICE_BYTES], last)
                )
        return [
            part if builder == self.builder else self._part_of(builder) for builder in range(self.builders)
        ]

    def progress(self, label: str, done: float, total: float) -> None:
        self._context.check()
        if self.builder == 0 and time.monotonic() > self._reported + _PAUSE:
            self._reported = time.monotonic()
            self._context.report(Progress(label, done, total))

    def _part_of(self, builder: int) -> bytes:
        slices: list[RoundPart] = []
        while not (slices and slices[-1].last):
            if self._slices[builder]:
                slices.append(self._slices[builder].popleft())
            elif isinstance(news := self._receive(), RoundPart):
                self._slices[news.builder].append(news)
        return b"".join(part.data for part in slices)

    def _receive(self) -> Message | None:
        self._context.check()
        try:
            news = self._inbox.get(timeout=_PAUSE)
        except queue.Empty:
            return None
        if isinstance(news, Attempt):
            self._attempt = news
            raise _StartAgain
        return news

    def _write(self, winner: "Winner", began: float, beside_coordinator: bool) -> Path:
        from actors._store import arrays, graphfile, indexfile

        graph, digest = self._context.graph, self._context.digest
        self._context.report(Progress("Writing the index", 0.0, 0.0))
        header, sections = indexfile.sections(graph, digest, winner.index)
        self._context.check()
        if beside_coordinator and catalog.find_digest(digest) is None:  # An index without its graph is swept.
            graphfile.save(graph, catalog.cached_path(digest))
        kept = catalog.companion_path(digest, catalog.INDEX)
        path = kept if beside_coordinator else catalog.cached_path(header.digest)
        arrays.write_sealed(path, header, sections)
        times = time.monotonic() - began, winner.search_seconds, winner.lookup_seconds
        answer = IndexAnswer(path.stat().st_size, "", *times, method=indexes.method_of(header))
        self._context.report(IndexWritten(self._number, header.digest, answer))
        return path


@job_for(IndexRequest)
class IndexJob(Job):
    request: IndexRequest
    _attempt = 0
    _receiver: Receiver | None = None
    _keeping: Future[Path] | None = None

    def begin(self) -> None:
        self._builders: list[Task] = []
        size, method = indexes.described(self.graph)
        if size == 0:
            count = self.threads if self.workers else min(self.threads, _MOST_IN_PROCESS)
            self._builders = [self.add(Kind.LASTING, BuildIndex(self.request.budget)) for _ in range(count)]
        elif size <= self.request.budget:
            self._answer(IndexAnswer(size, method=method))
        else:
            reason = (
                f"the graph has one already, which is over the budget with {size:,} bytes; "
                "`actors index --remove` drops it"
            )
            self._answer(IndexAnswer(0, reason))

    def on_issued(self, task: Task) -> None:
        if all(builder.member for builder in self._builders):
            self._attempt += 1
            self._builders.sort(key=self._is_beside, reverse=True)
            for number, builder in enumerate(self._builders):
                self.tell(
                    builder, Attempt(self._attempt, number, len(self._builders), self._is_beside(builder))
                )

    def on_tick(self, now: float) -> None:
        """A task's own strikes lapse with time, and a long build may run out of memory only near its end."""
        if self._attempt > STRIKES:
            self.finish(failure_of(ChainError(STRUCK_OUT.format("built the index"))))
        elif self._keeping and self._keeping.done():
            self._keeping.result()
            self._answer(self._fetched)

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        match body:
            case RoundPart(attempt=self._attempt):
                for builder in self._builders:
                    if builder is not task:
                        self.tell(builder, body)
            case Progress():
                self.reply(body)
            case IndexAnswer():
                self._answer(body)
            case IndexWritten(attempt=self._attempt) if self._is_beside(task):
                self._answer(body.answer)
            case IndexWritten(attempt=self._attempt):
                self._fetch(task, body)
            case Piece() if self._receiver and body[:2] == self._receiver.wanted:
                if not self._receiver.add(body):
                    return self.tell(task, self._receiver.wanted)
                # To hash and sync it takes longer than the coordinator's loop may stop. A tick sees the end.
                self._keeping = ThreadPoolExecutor(1).submit(self._receiver.keep)

    def _is_beside(self, task: Task) -> bool:
        return bool(task.member and task.member.identity.supervisor == self.coordinator.ring.supervisor)

    def _fetch(self, leader: Task, written: IndexWritten) -> None:
        self._receiver = Receiver(written.digest, catalog.companion_path(self.digest, catalog.INDEX))
        weakref.finalize(self, self._receiver.discard)
        self._fetched = written.answer
        self.tell(leader, self._receiver.wanted)

    def _answer(self, answer: IndexAnswer) -> None:
        catalog.drop_orphans()  # The graph may have been removed meanwhile.
        self.finish(answer._replace(workers=self.workers))


@job_for(RemoveIndexRequest)
class RemoveIndexJob(Job):
    def begin(self) -> None:
        self.finish(IndexRemoved(indexes.remove_index(self.digest)))
