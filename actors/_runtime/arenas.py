"""Arenas in memory that the stages of one host share, so that a hand-over copies nothing.

Each is a Linux memfd, which has no name to leave behind and no quota as /dev/shm has. Its maker owns it, and
others open it through /proc. One stage holds it at a time: the ticket in its first bytes changes with every
hand-over, and its last holder marks it free there.
"""

import mmap
import os
import random

import numpy as np

from actors._logic.memory import Arena, Memory

_NAME = "actors-arena"
_SERIAL, _TICKET = range(2)
_FREE, _HELD = range(2)
_HEADER_BYTES = 64
_IDLE_HEARTBEATS = 3


class _Shared(Arena):
    def __init__(self, descriptor: int, place: list[int]) -> None:
        mapped = mmap.mmap(descriptor, 0)
        super().__init__(np.frombuffer(mapped, np.uint32, offset=_HEADER_BYTES))
        self.header = memoryview(mapped)[:_HEADER_BYTES].cast("q")
        self.place = place  # the owner's pid and descriptor, and a serial number
        self.idle = 0


def can_share() -> bool:
    """Whether this process may open its relatives' files; a container or a hardened /proc can forbid it."""
    try:
        return hasattr(os, "memfd_create") and bool(os.readlink(f"/proc/{os.getppid()}/fd/2"))
    except OSError:
        return False


class SharedMemory(Memory):
    def __init__(self) -> None:
        self._own: dict[int, _Shared] = {}
        self._borrowed: dict[int, _Shared] = {}

    def take(self, size: int) -> Arena:
        free = (a for a in self._own.values() if a.header[_TICKET] == _FREE and len(a.cells) == size)
        return self._hold(next(free, None) or self._make(size))

    def release(self, arena: Arena) -> None:
        assert isinstance(arena, _Shared)
        arena.header[_TICKET] = _FREE

    def lend(self, arena: Arena) -> list[int]:
        assert isinstance(arena, _Shared)
        arena.header[_TICKET] = ticket = _random_number()
        return [*arena.place, ticket]

    def claim(self, handle: list[int]) -> Arena | None:
        try:
            pid, descriptor, serial, ticket = handle
            arena = (
                self._own.get(serial) or self._borrowed.get(serial) or self._borrow(pid, descriptor, serial)
            )
        except (OSError, ValueError):
            return None
        return self._hold(arena) if ticket > _HELD and arena.header[_TICKET] == ticket else None

    def tidy(self) -> None:
        for arena in [*self._own.values(), *self._borrowed.values()]:
            arena.idle += 1
            if arena.idle > _IDLE_HEARTBEATS and (arena.header[_TICKET] == _FREE or not self._owns(arena)):
                self._forget(arena)

    def reset(self) -> None:
        for arena in [*self._own.values(), *self._borrowed.values()]:
            self._forget(arena)

    def _hold(self, arena: _Shared) -> Arena:
        arena.header[_TICKET] = _HELD
        arena.idle = 0
        return arena

    def _make(self, size: int) -> _Shared:
        descriptor = os.memfd_create(_NAME)
        os.ftruncate(descriptor, _HEADER_BYTES + 4 * size)
        serial = _random_number()
        arena = self._own[serial] = _Shared(descriptor, [os.getpid(), descriptor, serial])
        arena.header[_SERIAL] = serial
        return arena

    def _borrow(self, pid: int, descriptor: int, serial: int) -> _Shared:
        path = f"/proc/{pid}/fd/{descriptor}"
        if not os.readlink(path).startswith(f"/memfd:{_NAME}"):
            raise ValueError
        with open(path, "r+b", buffering=0) as file:
            arena = _Shared(file.fileno(), [pid, descriptor, serial])
        if arena.header[_SERIAL] != serial:
            raise ValueError
        self._borrowed[serial] = arena
        return arena

    def _owns(self, arena: _Shared) -> bool:
        return arena.place[-1] in self._own

    def _forget(self, arena: _Shared) -> None:
        if self._owns(arena):
            os.close(self._own.pop(arena.place[-1]).place[1])
        else:
            del self._borrowed[arena.place[-1]]


def _random_number() -> int:
    return random.randrange(_HELD + 1, 2**63)
