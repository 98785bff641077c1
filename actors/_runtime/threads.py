"""The threads in which a stage does slow things, in a process of its own and in-process alike."""

import queue
import threading
import time
from collections.abc import Callable

from actors._logic.instructions import Background
from actors._logic.placement import MOST_LASTING_JOBS
from actors._messages import Message

_MOST_SHORT, _MOST_LASTING = 16, 64
_IDLE_SECONDS = 5


class Threads:
    """A bounded number. Work beyond that waits its turn, and what it returns is given to `post`."""

    def __init__(self, post: Callable[[Message], None], cores: int = 1) -> None:
        self._short, self._lasting, self._bulk = self._pools = (
            _Pool(_MOST_SHORT + cores - 1, post),
            _Pool(_MOST_LASTING + 2 * MOST_LASTING_JOBS * (cores - 1), post),
            _Pool(cores, post),
        )

    def run(self, background: Background) -> None:
        pool = self._bulk if background.bulk else self._lasting if background.lasting else self._short
        pool.run(background.work)

    def wait(self, seconds: float) -> None:
        """Until no work is left, but no longer than this."""
        deadline = time.monotonic() + seconds
        while any(pool.unfinished for pool in self._pools) and time.monotonic() < deadline:
            time.sleep(0.002)


class _Pool:
    """Unlike the standard library's, its threads end when idle, and never hold up the program's exit."""

    def __init__(self, most: int, post: Callable[[Message], None]) -> None:
        self._most, self._post = most, post
        self._waiting: queue.SimpleQueue[Callable[[], Message]] = queue.SimpleQueue()
        self._lock = threading.Lock()
        self._threads = self.unfinished = 0

    def run(self, work: Callable[[], Message]) -> None:
        with self._lock:
            self.unfinished += 1
            self._waiting.put(work)
            if self._threads < min(self.unfinished, self._most):
                self._threads += 1
                threading.Thread(target=self._serve, name="actors", daemon=True).start()

    def _serve(self) -> None:
        while True:
            try:
                outcome = self._waiting.get(timeout=_IDLE_SECONDS)()
            except queue.Empty:
                with self._lock:
                    if self._waiting.empty():
                        self._threads -= 1
                        return
            else:
                with self._lock:
                    self.unfinished -= 1
                self._post(outcome)
                del outcome
