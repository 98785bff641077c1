"""Where the state of searches lives between hops."""

import itertools

import numpy as np


class Arena:
    def __init__(self, cells: np.ndarray) -> None:
        self.cells = cells


class Memory:
    """Arenas that are used again, since fresh pages cost more than a small search does.

    These can be lent within one process. The runtime's subclass lends them to other processes of the host.
    """

    def __init__(self) -> None:
        self._free: list[Arena] = []
        self._lent: dict[int, Arena] = {}
        self._tickets = itertools.count()

    def take(self, size: int) -> Arena:
        while self._free:
            if len((arena := self._free.pop()).cells) == size:
                return arena
        return Arena(np.empty(size, np.uint32))

    def release(self, arena: Arena) -> None:
        self._free.append(arena)

    def lend(self, arena: Arena) -> list[int]:
        """Give the arena up, for a handle that `claim` honours once."""
        ticket = next(self._tickets)
        self._lent[ticket] = arena
        return [ticket]

    def claim(self, handle: list[int]) -> Arena | None:
        return self._lent.pop(handle[0], None)

    def tidy(self) -> None:
        """Called at each heartbeat, to give back what has lain idle."""
        self._free.clear()

    def reset(self) -> None:
        """Never use again what is lent now: its holder may be frozen, and write to it later."""
        self._lent.clear()
