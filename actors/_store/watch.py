"""Whether any of some files has changed, by a look that is cheap enough for every question."""

import os
import time
from collections.abc import Iterable

_CLOCK_TICK = 0.05  # A file can change twice within this many seconds, and keep its times.
_COARSE_TICK = 2.0  # where the file system counts whole seconds

_Path = str | bytes | os.PathLike[str]


def state_of(path: _Path) -> tuple[int, ...]:
    """What we know a file's version by: its inode, size and times. Empty if there is no such file."""
    try:
        now = os.stat(path)
    except (OSError, ValueError):
        return ()
    return now.st_ino, now.st_size, now.st_mtime_ns, now.st_ctime_ns


class Watch:
    """Made before the files are read, so that no change can slip in between. They need not exist."""

    def __init__(self, paths: Iterable[_Path] = ()) -> None:
        self._states = [(path, state_of(path), 4) for path in dict.fromkeys(map(os.fsencode, paths))]
        self._trusted = all(_settled(state[-1] / 1e9) for _, state, _ in self._states if state)

    def add_cached(self, path: _Path) -> None:
        """Only its inode counts: such a file is replaced whole, and its times change at each use."""
        self._states.append((os.fsencode(path), state_of(path)[:1], 1))

    def joined(self, other: "Watch") -> "Watch":
        both = Watch()
        both._states, both._trusted = self._states + other._states, self._trusted and other._trusted
        return both

    def unchanged(self) -> bool:
        """False also where a file was too new for its times to show a change."""
        for path, state, fields in self._states:
            if state_of(path)[:fields] != state:
                return False
        return self._trusted


def _settled(changed: float) -> bool:
    return abs(time.time() - changed) > (_CLOCK_TICK if changed % 1 else _COARSE_TICK)
