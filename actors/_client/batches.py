"""A batch: pairs go out while rows come back, with a bounded amount of each under way."""

import contextlib
import queue
import threading
from collections.abc import Callable, Iterable, Iterator

from actors._client.session import POLL_SECONDS, Session
from actors._messages import BATCH_WINDOW, Answer, AskBatch, Pairs, Ready, Rows, Taken

_HUNGRY_SECONDS = 0.002
_ACKNOWLEDGE_BYTES = 1 << 20


def run_batch(
    session: Session, question: AskBatch, pairs_for: Callable[[str], Iterable[bytes]]
) -> Iterator[Rows]:
    """`pairs_for` is given the graph's digest, and returns blocks of packed names.

    If they end in an error, it is raised after the rows of the pairs before it.
    """
    with session.conversation(question, session.chain()) as conversation:
        while not isinstance(ready := conversation.receive(), Ready):
            pass
        with contextlib.closing(_Feeder(pairs_for(ready.digest))) as feeder:
            unanswered = untaken = 0
            while True:
                while not feeder.ended and unanswered <= BATCH_WINDOW:
                    if (names := feeder.take(0 if unanswered else POLL_SECONDS)) is None:
                        break
                    conversation.send(Pairs(names, feeder.ended))
                    unanswered += len(names)
                hungry = not feeder.ended and unanswered <= BATCH_WINDOW
                reply = conversation.receive(
                    POLL_SECONDS if not hungry else _HUNGRY_SECONDS if unanswered else 0
                )
                if isinstance(reply, Answer):
                    break
                if isinstance(reply, Rows):
                    yield reply
                    unanswered -= reply.consumed
                    untaken += len(reply.text)
                    if untaken > _ACKNOWLEDGE_BYTES:
                        conversation.send(Taken(untaken))
                        untaken = 0
    if feeder.error:
        raise feeder.error


class _Feeder:
    """Reads in a thread, so that rows are still written while a pipe has nothing to say."""

    def __init__(self, blocks: Iterable[bytes]) -> None:
        self.ended = False
        self.error: Exception | None = None
        self._closed = False
        self._blocks: queue.Queue[bytes] = queue.Queue(4)
        threading.Thread(target=self._read, args=(blocks,), daemon=True).start()

    def take(self, seconds: float) -> bytes | None:
        """None if no block came in time, and an empty one at the end."""
        try:
            names = self._blocks.get(seconds > 0, seconds)
        except queue.Empty:
            return None
        self.ended = not names
        return names

    def close(self) -> None:
        self._closed = True
        with contextlib.suppress(queue.Empty):
            while True:
                self._blocks.get_nowait()

    def _read(self, blocks: Iterable[bytes]) -> None:
        try:
            for names in filter(None, blocks):
                self._blocks.put(names)
                if self._closed:
                    return
        except Exception as error:
            self.error = error
        self._blocks.put(b"")
