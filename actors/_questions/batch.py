"""A stream of pairs, answered in order.

The client cuts the pairs into blocks, each of which is one task, and keeps a window of them unanswered. The
job sets the size of both as it learns what the graph's searches cost. It never looks inside a block or its
rows, and a client that stops reading rows stops sending pairs.
"""

import time
from typing import NamedTuple

from actors._algorithms.paths.statuses import UNKNOWN_NAME
from actors._logic.hop import Hop, off_loop
from actors._logic.job import Job, job_for, request
from actors._logic.placement import bulk_window
from actors._logic.task import Kind, Task
from actors._messages import UNCONSTRAINED, Blob, Constraints, Message, Note, Overflow, Search, message
from actors._questions._searches import Resolve
from actors._text.packed import TERMINATOR

_FIRST_BYTES = 1 << 10
_MOST_BYTES = 1 << 20

# A block grows until it meets one of these. Large ones spread the cost of a task and of a hop; small ones
# keep a single query from waiting, and stay in the processor's cache.
_TARGET_CELLS = 1 << 22
_TARGET_TEXT = 1 << 22
_TARGET_SECONDS = 0.016  # or, where that is more, so much for each hop:
_TARGET_HOP_SECONDS = 0.002
_TARGET_WHOLE_SECONDS = 0.04  # Whole searches run in a thread, where they keep no query waiting.
_GROWTH = 32

# A batch is told of the index once it has searched for so long, if a search is this slow and its path this
# long. Where paths are short, a few hubs lie on them all, and an index gains little.
_LONG_SECONDS, _SLOW_SECONDS, _MANY_STEPS = 10.0, 5e-6, 10
_OFFER = "An index may make that many times faster: `actors index`, or `build_index` in Python, tries one."


@request
class BatchRequest(NamedTuple):
    style: str  # of the rows: "csv", "tsv" or "json" lines; "names", packed, with `steps`; or "steps" alone
    constraints: Constraints = UNCONSTRAINED
    whole: bool = False  # No level is handed on. Without a chain, none ever is.
    counted: bool = False  # Each row has the number of its shortest paths.


@message
class Pace(NamedTuple):
    """How the client should send from now on."""

    block_bytes: int
    window: int  # blocks without an answer


@message
class Ready(NamedTuple):
    digest: str
    pace: Pace


@message
class Pairs(NamedTuple):
    names: Blob  # packed, two a row; empty at the end


@message
class Rows(NamedTuple):
    text: Blob
    steps: Blob  # int32 for each row: its path's steps, or else minus its status
    lengths: Blob  # float64 for each row, infinite for no path; empty unless the graph is weighted
    # In the style "steps", an index gives `lengths` for any graph, and `steps` then marks only unknown names.
    consumed: int  # the bytes of `Pairs.names` that these rows answer
    pace: Pace
    counts: list[str] = []  # of each row's shortest paths, in hexadecimal; empty unless they were asked for


@message
class BatchAnswer(NamedTuple):
    """Every row has been sent."""


@message
class Written(NamedTuple):
    """A task's rows, and what they took."""

    text: Blob
    steps: Blob
    lengths: Blob
    pairs: int
    path_steps: int  # of all paths together
    cells: int
    hops: int
    seconds: float
    counts: list[str]


@message
class BatchEnding(NamedTuple):
    style: str
    counted: Constraints | None = None  # those that the paths to be counted keep to

    async def end(self, hop: Hop) -> Written:
        import numpy as np

        from actors._algorithms.paths.lengths import Measurer
        from actors._algorithms.paths.rows import RowWriter
        from actors._algorithms.paths.state import USED, steps_of

        cells, text, steps, lengths = hop.cells, b"", steps_of(hop.cells), None
        if hop.lengths is not None:
            steps, lengths = np.isnan(hop.lengths) * np.int32(-UNKNOWN_NAME), hop.lengths
        elif hop.tools.graph.weights is not None:
            lengths = (await hop.tools.get(Measurer)).lengths(cells)
        counts, began = [], time.perf_counter()
        if self.counted is not None:
            from actors._algorithms.paths.counting import counts_of

            counts = await off_loop(
                counts_of, hop.tools.graph, cells[: cells[USED]].copy(), self.counted, hop.check
            )
            hop.seconds += time.perf_counter() - began
        if self.style != "steps":
            text = (await hop.tools.get(RowWriter)).write(cells, hop.unknown, self.style, lengths, counts)
        return Written(
            text,
            steps.tobytes() if self.style in ("names", "steps") else b"",
            b"" if lengths is None else lengths.tobytes(),
            pairs=len(steps),
            path_steps=int(steps[steps > 0].sum()),
            cells=cells.item(USED),
            hops=max(hop.step, 1),
            seconds=hop.seconds,
            counts=[f"{count:x}" for count in counts],
        )


@job_for(BatchRequest)
class BatchJob(Job):
    """A task's index is the offset of its names in the stream, so the rows go out in order of index."""

    request: BatchRequest
    _search: Search | None = None

    def begin(self) -> None:
        self._block_bytes = _FIRST_BYTES
        self._received = self._delivered = self._widest = 0
        self._stalled_at = -1
        self._ended, self._is_whole = False, self.request.whole or self.coordinator.in_process
        self._may_offer = self.graph == self.digest and not (
            self.request.constraints.has_names or self.request.counted
        )
        self._seconds, self._pairs, self._steps = 0.0, 0, 0
        self._written: dict[int, tuple[Written, int]] = {}  # ahead of their turn, with their names' size
        if self.request.constraints.has_names:
            self.add(Kind.SHORT, Resolve([], self.request.constraints))
        else:
            self._invite(self.request.constraints)

    def on_client(self, body: Message) -> None:
        if not isinstance(body, Pairs) or self._ended or self._search is None:
            return super().on_client(body)
        if body.names and body.names[-1] != TERMINATOR:
            raise ValueError("the names are not whole pairs")
        if self._received - self._delivered > self._widest * _MOST_BYTES:
            raise ValueError("more pairs came than the window allows")
        if body.names:
            self.add(Kind.BULK, self._search, self._received, body.names)
        self._received += len(body.names)
        self._ended = not body.names
        self._deliver()

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        if isinstance(body, Constraints):
            return self._invite(body)
        if isinstance(body, Overflow):
            return self._split(task)
        assert isinstance(body, Written) and task.answered_by
        self._resize(len(task.names), body)
        self._offer_an_index(body)
        self.coordinator.answered += body.pairs
        task.answered_by.pairs += body.pairs
        self._written[task.index] = body, len(task.names)
        self._deliver()
        if len(self._written) >= self._widest * 2 // 3:
            self._rescue_the_first()

    def on_tick(self, now: float) -> None:
        if self._written and self._stalled_at == self._delivered:
            self._rescue_the_first()
        self._stalled_at = self._delivered if self._written else -1

    def _invite(self, constraints: Constraints) -> None:
        ending = BatchEnding(self.request.style, constraints if self.request.counted else None)
        wants = ["lengths"] if self.request.style == "steps" else []
        self._search = Search(ending, constraints, wants, bulk=True, whole=self._is_whole)
        self.reply(Ready(self.digest, self._pace()))

    def _offer_an_index(self, written: Written) -> None:
        self._seconds += written.seconds
        self._pairs += written.pairs
        self._steps += written.path_steps
        slow = self._seconds > max(_LONG_SECONDS, _SLOW_SECONDS * self._pairs)
        if self._may_offer and slow and self._steps >= _MANY_STEPS * self._pairs:
            self._may_offer = False
            self.reply(Note(f"A search takes {self._seconds / self._pairs * 1e6:,.0f} µs here. {_OFFER}"))

    def _pace(self) -> Pace:
        """Beyond what the hosts hold, there is room for blocks on their way, and for rows out of turn."""
        window = 3 * max(1, sum(map(bulk_window, self.coordinator.ring.hosts)))
        self._widest = max(self._widest, window)
        return Pace(self._block_bytes, window)

    def _rescue_the_first(self) -> None:
        """The rows behind a slow host's task are waiting for it, so another host does it again."""
        first = min(self.tasks, key=lambda task: task.index)
        if not first.shunned and len(self.coordinator.ring.hosts_for(self.graph)) > 1:
            self.coordinator.dispatcher.move(first)

    def _split(self, task: Task) -> None:
        names = bytes(task.names)
        half = whole_pairs(names, 0, len(names) // 2)
        if half == len(names):
            raise ValueError("one pair overflowed a stage")
        self._block_bytes = min(self._block_bytes, half // 2)
        self.add(Kind.BULK, task.body, task.index, names[:half])
        self.add(Kind.BULK, task.body, task.index + half, names[half:])

    def _resize(self, size: int, written: Written) -> None:
        least = _TARGET_WHOLE_SECONDS if self._is_whole else _TARGET_SECONDS
        in_time = max(least, _TARGET_HOP_SECONDS * written.hops) / max(written.seconds, 1e-9)
        in_room = min(_TARGET_CELLS / max(written.cells, 1), _TARGET_TEXT / max(len(written.text), 1))
        scale = min(in_time, in_room, _GROWTH)
        if scale < 1 or size * scale > self._block_bytes:
            self._block_bytes = min(int(size * scale), _MOST_BYTES)

    def _deliver(self) -> None:
        while self._delivered in self._written:
            written, size = self._written.pop(self._delivered)
            self.reply(Rows(written.text, written.steps, written.lengths, size, self._pace(), written.counts))
            self._delivered += size
        if self._ended and self._delivered == self._received:
            self.finish(BatchAnswer())


def whole_pairs(names: bytes, start: int, about: int) -> int:
    """Where the pairs from `start` end that lie within `about` bytes; or where the first of them ends."""
    if start + about >= len(names):
        return len(names)
    end = names.rfind(TERMINATOR, start, start + about)
    if end >= 0 and names.count(TERMINATOR, start, end + 1) % 2:
        end = names.rfind(TERMINATOR, start, end)
    return (end if end >= 0 else names.find(TERMINATOR, names.find(TERMINATOR, start) + 1)) + 1
