"""A batch: pairs go out while rows come back, with a bounded amount of each under way."""

import contextlib
import queue
import threading
from collections import deque
from collections.abc import AsyncGenerator, Callable, Iterable
from functools import partial

from actors._client.channel import expected
from actors._client.session import Session
from actors._questions.batch import BatchAnswer, BatchRequest, Pairs, Ready, Rows, whole_pairs

_HUNGRY_SECONDS = 0.002  # between looks for more pairs, while rows are awaited too
_IDLE_SECONDS = 0.1
_BLOCKS_AHEAD = 4


async def run_batch(
    session: Session, request: BatchRequest, pairs_for: Callable[[str], Iterable[bytes]]
) -> AsyncGenerator[Rows, None]:
    """`pairs_for` is given the graph's digest, and returns blocks of packed names.

    If they end in an error, it is raised after the rows of the pairs before it.
    """
    if session.locator.source.is_generated:
        async with contextlib.aclosing(session.batch(request, pairs_for)) as blocks:  # type: ignore[attr-defined]
            async for rows in blocks:
                yield rows
        return
    with await session.conversation() as conversation, conversation.open(request) as call:
        digest, pace = await call.answer(Ready)
        with contextlib.closing(_Feeder(pairs_for(digest))) as feeder:
            unanswered: deque[int] = deque()  # where each block ends, in bytes of names
            sent = answered = 0
            while True:
                while not feeder.ended and len(unanswered) < pace.window:
                    if (names := feeder.take(pace.block_bytes)) is None:
                        break
                    call.send(Pairs(names))
                    sent += len(names)
                    unanswered.append(sent)
                hungry = not feeder.ended and len(unanswered) < pace.window
                if hungry and not unanswered:
                    await session.waiter.offload(partial(feeder.wait, _IDLE_SECONDS))
                reply = await call.receive(None if not hungry else _HUNGRY_SECONDS if unanswered else 0)
                if isinstance(reply, Rows):
                    yield reply
                    pace, answered = reply.pace, answered + reply.consumed
                    while unanswered and unanswered[0] <= answered:
                        unanswered.popleft()
                elif reply is not None:
                    expected(reply, BatchAnswer)
                    break
    if feeder.error:
        raise feeder.error


class _Feeder:
    """Reads in a thread, so that rows are still written while a pipe has nothing to say."""

    def __init__(self, blocks: Iterable[bytes]) -> None:
        self.ended = False
        self.error: Exception | None = None
        self._closed = False
        self._blocks: queue.Queue[bytes] = queue.Queue(_BLOCKS_AHEAD)
        self._block: bytes | None = None
        self._taken = 0  # of that block
        threading.Thread(target=self._read, args=(blocks,), daemon=True).start()

    def wait(self, seconds: float) -> None:
        if self._block is None:
            with contextlib.suppress(queue.Empty):
                self._block, self._taken = self._blocks.get(seconds > 0, seconds), 0

    def take(self, about: int) -> memoryview | None:
        """Whole pairs of about that many bytes; None if there are none yet, and nothing at the end."""
        self.wait(0)
        if (block := self._block) is None:
            return None
        start, self._taken = self._taken, whole_pairs(block, self._taken, about)
        if self._taken == len(block):
            self._block = None
        self.ended = not block
        return memoryview(block)[start : self._taken]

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
