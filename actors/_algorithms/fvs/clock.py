"""How long a piece of work may go on."""

import math
import threading
import time
from dataclasses import dataclass

# Kernels return to Python after about this many steps, some milliseconds, so that the clock can be read.
SLICE = 2_000_000


@dataclass(frozen=True)
class Clock:
    """Runs out at `end` on the monotonic clock, or as soon as `stop` is set."""

    end: float
    stop: threading.Event

    @classmethod
    def until(cls, stop: threading.Event) -> "Clock":
        return cls(math.inf, stop)

    @property
    def left(self) -> float:
        return 0.0 if self.stop.is_set() else max(0.0, self.end - time.monotonic())

    @property
    def running(self) -> bool:
        return self.left > 0

    def within(self, seconds: float) -> "Clock":
        """A clock that runs out after `seconds`, or with this one."""
        return Clock(min(self.end, time.monotonic() + seconds), self.stop)

    def share(self, fraction: float) -> "Clock":
        return self.within(fraction * self.left)
