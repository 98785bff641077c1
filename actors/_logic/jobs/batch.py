"""A stream of pairs, cut into tasks that suit the graph, and answered in order."""

from actors._logic.jobs.job import Job, Kind, Task
from actors._messages import BATCH_WINDOW, Answer, AskBatch, Message, Pairs, Ready, Rows, Taken, Written
from actors._text.packed import TERMINATOR

_FIRST_BYTES = 1 << 10
_MOST_BYTES = 1 << 18
_UNTAKEN_BYTES = 1 << 24  # rows that may wait for a client before its batch pauses

# A task grows until it meets one of these. Large tasks spread the cost of a hop; small ones keep a single
# query from waiting, and stay in the processor's cache.
_TARGET_CELLS = 1 << 22
_TARGET_TEXT = 1 << 22
_TARGET_HOP_SECONDS = 0.008
_GROWTH = 32


class BatchJob(Job):
    """A task's index is the offset of its names in the stream, so the rows go out in order of index."""

    def begin(self, question: AskBatch) -> None:
        self._question = question
        self._uncut = bytearray()
        self._task_bytes = _FIRST_BYTES
        self._received = self._cut = self._delivered = self._untaken = 0
        self._ended = False
        self._rows: dict[int, Rows] = {}
        self.reply(Ready(self.graph))

    def on_client(self, message: Message) -> None:
        if isinstance(message, Taken):
            self._untaken = max(0, self._untaken - message.size)
            return
        if not isinstance(message, Pairs) or self._ended:
            return super().on_client(message)
        if message.names.count(TERMINATOR) % 2 or message.names[-1:] not in (b"", bytes([TERMINATOR])):
            raise ValueError("the names are not whole pairs")
        if self._received - self._delivered > BATCH_WINDOW:
            raise ValueError("more pairs came than the window allows")
        self._uncut += message.names
        self._received += len(message.names)
        self._ended = message.last
        self._deliver()

    def next_task(self) -> Task | None:
        if not self.waiting and self._uncut and self._untaken < _UNTAKEN_BYTES:
            size = _whole_pairs(self._uncut, self._task_bytes)
            self.add(Kind.BULK, self._question, self._cut).names = bytes(self._uncut[:size])
            del self._uncut[:size]
            self._cut += size
        return super().next_task()

    def on_result(self, task: Task, body: Message, final: bool, now: float) -> None:
        assert isinstance(body, Written)
        if not body.text:
            return self._split(task)
        self._resize(len(task.names), body)
        self.answered += task.names.count(TERMINATOR) // 2
        self._rows[task.index] = Rows(body.text, len(task.names))
        self._untaken += len(body.text)
        self._deliver()

    def _split(self, task: Task) -> None:
        half = _whole_pairs(task.names, len(task.names) // 2)
        if half == len(task.names):
            raise ValueError("one pair overflowed a stage")
        self._task_bytes = min(self._task_bytes, half // 2)
        for offset, names in ((half, task.names[half:]), (0, task.names[:half])):
            self.waiting.appendleft(Task(self, Kind.BULK, task.body, names, task.index + offset))

    def _resize(self, size: int, written: Written) -> None:
        in_time = _TARGET_HOP_SECONDS * written.steps / max(written.seconds, 1e-9)
        scale = min(_TARGET_CELLS / max(written.cells, 1), _TARGET_TEXT / len(written.text), in_time, _GROWTH)
        if scale < 1 or size * scale > self._task_bytes:
            self._task_bytes = min(int(size * scale), _MOST_BYTES)

    def _deliver(self) -> None:
        while rows := self._rows.pop(self._delivered, None):
            self.reply(rows)
            self._delivered += rows.consumed
        if self._ended and self._delivered == self._received:
            self.finish(Answer({}))


def _whole_pairs(names: bytes | bytearray, about: int) -> int:
    """The length of the pairs that lie within `about` bytes, or of the first pair."""
    end = names.rfind(TERMINATOR, 0, about)
    if names.count(TERMINATOR, 0, end + 1) % 2:
        end = names.rfind(TERMINATOR, 0, end)
    return (end if end >= 0 else names.find(TERMINATOR, names.find(TERMINATOR) + 1)) + 1
