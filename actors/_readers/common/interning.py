"""Numbering names in order of first appearance, with a hash table that holds no Python objects.

The table uses linear probing and is never more than half full. A slot holds the top half of a name's
hash, its number and where its text starts, so that a look-up touches memory twice.
"""

from typing import NamedTuple

import numpy as np

from actors._graphs.parsed import check_size
from actors._jit import Grid, Int64s, Mut, Uint8s, Uint32s, inline, kernel
from actors._text.packed import TERMINATOR, TERMINATOR_BYTE

KEY, START = 0, 1  # the columns of a slot; a key is `hash << 32 | number + 1`, and 0 marks a free slot
LOW_HALF = 0xFFFFFFFF
GROUP = 128  # names looked up together
FNV_PRIME = 0x100000001B3
GOLDEN_RATIO = -0x61C8864680B583EB


class NameTable(NamedTuple):
    slots: Mut[Grid[Int64s]]
    text: Mut[Uint8s]  # the distinct names, packed


class _Keys(NamedTuple):
    """Packed names, with room for the hash of each and for where it starts."""

    names: Uint8s
    hashes: Mut[Int64s]
    starts: Mut[Int64s]


class Interner:
    def __init__(self, source: object) -> None:
        self.count = 0
        self._source = source
        self._used = 0
        self._table = NameTable(np.zeros((1, 2), np.int64), np.empty(0, np.uint8))

    def add(self, packed: bytes) -> np.ndarray:
        """The number of each name."""
        return self._numbers(packed, adding=True)

    def find(self, packed: bytes) -> np.ndarray:
        """The number of each name, or 0xFFFFFFFF for one that was never added."""
        return self._numbers(packed, adding=False)

    def _numbers(self, packed: bytes, adding: bool) -> np.ndarray:
        numbers = np.empty(packed.count(TERMINATOR_BYTE), np.uint32)
        self._reserve(len(numbers), len(packed))
        names = np.frombuffer(packed, np.uint8)
        keys = _Keys(names, np.empty(len(numbers), np.int64), np.empty(len(numbers) + 1, np.int64))
        self.count, self._used = _intern(self._table, self.count, self._used, keys, numbers, adding)
        check_size(self._source, vertices=self.count)
        return numbers

    def names(self) -> bytes:
        return self._table.text[: self._used].tobytes()

    def _reserve(self, names: int, size: int) -> None:
        slots, text = self._table
        if len(slots) < 2 * (self.count + names):
            slots = np.zeros((1 << (2 * (self.count + names)).bit_length(), 2), np.int64)
            _move_slots(self._table.slots, slots)
        if len(text) < self._used + size:
            text = np.empty(2 * (self._used + size), np.uint8)
            text[: self._used] = self._table.text[: self._used]
        self._table = NameTable(slots, text)


@kernel
def _intern(
    table: NameTable, count: int, used: int, keys: _Keys, numbers: Mut[Uint32s], adding: bool
) -> tuple[int, int]:
    names, hashes, starts = keys
    _hash_names(names, hashes, starts)
    for first in range(0, len(numbers), GROUP):
        end = min(first + GROUP, len(numbers))
        _warm_cache(table, hashes, first, end, numbers)
        for index in range(first, end):
            slot = _find_slot(table, hashes[index], names, starts[index])
            if adding and not table.slots[slot, KEY]:
                count += 1
                table.slots[slot, KEY] = hashes[index] << 32 | count
                table.slots[slot, START] = used
                for at in range(starts[index], starts[index + 1]):
                    table.text[used] = names[at]
                    used += 1
            numbers[index] = (table.slots[slot, KEY] & LOW_HALF) - 1
    return count, used


@inline
def _warm_cache(table: NameTable, hashes: np.ndarray, first: int, end: int, scratch: np.ndarray) -> None:
    """Touch what the look-ups will need. These loads are independent, so their cache misses overlap."""
    mask = len(table.slots) - 1
    for index in range(first, end):
        scratch[index] = table.slots[hashes[index] & mask, START]
    for index in range(first, end):
        scratch[index] = table.text[scratch[index]]


@inline
def _find_slot(table: NameTable, hashed: int, names: np.ndarray, start: int) -> int:
    """The slot that holds the name, or the free one where it belongs."""
    mask = len(table.slots) - 1
    slot = hashed & mask
    while table.slots[slot, KEY] and not _holds(table, slot, hashed, names, start):
        slot = (slot + 1) & mask
    return slot


@inline
def _hash_names(names: np.ndarray, hashes: np.ndarray, starts: np.ndarray) -> None:
    starts[0] = at = 0
    for index in range(len(hashes)):
        state = GOLDEN_RATIO
        while names[at] != TERMINATOR:
            state = (state ^ names[at]) * FNV_PRIME
            at += 1
        at += 1
        hashes[index] = ((state ^ state >> 32) * GOLDEN_RATIO) >> 32 & LOW_HALF
        starts[index + 1] = at


@inline
def _holds(table: NameTable, slot: int, hashed: int, names: np.ndarray, at: int) -> bool:
    if table.slots[slot, KEY] >> 32 & LOW_HALF != hashed:
        return False
    stored = table.slots[slot, START]
    while names[at] == table.text[stored] and names[at] != TERMINATOR:
        at += 1
        stored += 1
    return names[at] == table.text[stored]


@kernel
def _move_slots(old: Grid[Int64s], new: Mut[Grid[Int64s]]) -> None:
    mask = len(new) - 1
    for row in range(len(old)):
        if old[row, KEY]:
            slot = old[row, KEY] >> 32 & mask
            while new[slot, KEY]:
                slot = (slot + 1) & mask
            new[slot, KEY] = old[row, KEY]
            new[slot, START] = old[row, START]
