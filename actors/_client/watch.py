"""Whether any of some files has changed, by a look that is cheap enough for every question."""

import os
import time
from collections.abc import Iterable

_CLOCK_TICK = 0.05  # A file can change twice within this many seconds, and keep its times.
_COARSE_TICK = 2.0  # where the file system counts whole seconds


class Watch:
    def __init__(self) -> None:
        self._states: dict[bytes, object] = {}
        self._trusted = True

    def add(self, paths: Iterable[str | os.PathLike[str]]) -> None:
        """Before the files are read, so that no change can slip in between. They need not exist."""
        for path in map(os.fsencode, paths):
            if path not in self._states:
                self._states[path] = state = _state(path)
                if state:
                    changed = state[0] / 1e9
                    self._trusted &= abs(time.time() - changed) > (
                        _CLOCK_TICK if changed % 1 else _COARSE_TICK
                    )

    def unchanged(self) -> bool:
        """False also where a file was too new for its times to show a change."""
        for path, state in self._states.items():
            if _state(path) != state:
                return False
        return self._trusted


def _state(path: bytes) -> tuple[int, ...] | None:
    try:
        now = os.stat(path)
    except (OSError, ValueError):
        return None
    return now.st_ctime_ns, now.st_mtime_ns, now.st_size, now.st_ino
