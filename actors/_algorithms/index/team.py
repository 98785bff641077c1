"""What the workers of one build have in common, whichever kind of index they build."""

from typing import Protocol

import numpy as np

from actors._wording import option

QUOTA = 1 << 22  # edges and entries that one kernel call reads


class Team(Protocol):
    """The workers of one build, as one of them sees them. Either method raises if the build is cancelled."""

    builder: int
    builders: int  # All may lower it alike between two rounds. Those beyond it then leave.

    def share(self, part: bytes) -> list[bytes]:
        """Wait for every builder's part, and give them all, in the order of the builders."""

    def progress(self, label: str, done: float, total: float) -> None: ...


class GiveUp(Exception):
    """No index of this kind will be kept. The message says why."""


class OverBudget(GiveUp):
    def __init__(self) -> None:
        super().__init__(f"it would not fit in the budget; a larger {option('budget')} may help")


def shuffled(count: int) -> np.ndarray:
    """By a hash, since hosts with different releases of numpy may draw different random numbers."""
    keys = np.arange(1, count + 1, dtype=np.uint64)
    for _ in range(3):
        keys *= np.uint64(0x9E3779B97F4A7C15)
        keys ^= keys >> np.uint64(29)
    return np.argsort(keys)
