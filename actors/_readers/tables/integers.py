"""Numbering the ids in columns of integers. Only an id's first occurrence is turned into text."""

from array import array

import numpy as np

from actors._jit import Grid, Int64s, Mut, kernel
from actors._readers.common.interning import GOLDEN_RATIO, Interner
from actors._text.packed import pack

ID, RANK = 0, 1  # the columns of a slot; ranks count from 1, and 0 marks a free slot


class IntegerInterner:
    """Gives the numbers that `interner` would give to the ids as text."""

    def __init__(self, interner: Interner) -> None:
        self._interner = interner
        self._slots = np.zeros((1, 2), np.int64)
        self._ids = array("q")  # by rank
        self._numbers = array("I")

    def add(self, ids: np.ndarray) -> np.ndarray:
        if len(self._slots) < 2 * (len(self._ids) + len(ids)):
            self._slots = np.zeros((1 << (2 * (len(self._ids) + len(ids))).bit_length(), 2), np.int64)
            _rank(self._slots, 0, np.array(self._ids, np.int64), np.empty(len(self._ids), np.int64))
        ids, ranks = ids.astype(np.int64), np.empty(len(ids), np.int64)
        fresh = ids[: _rank(self._slots, len(self._ids), ids, ranks)]
        self._ids.frombytes(fresh.tobytes())
        self._numbers.frombytes(self._interner.add(pack(map(str, fresh.tolist()))).tobytes())
        return np.frombuffer(self._numbers, np.uint32)[ranks]


@kernel
def _rank(slots: Mut[Grid[Int64s]], count: int, ids: Mut[Int64s], ranks: Mut[Int64s]) -> int:
    """Rank the ids in the order of first appearance. Moves new ids to the front, and counts them."""
    mask, before = len(slots) - 1, count
    for index in range(len(ids)):
        id = ids[index]
        slot = ((id ^ id >> 32) * GOLDEN_RATIO) >> 32 & mask
        while slots[slot, RANK] and slots[slot, ID] != id:
            slot = (slot + 1) & mask
        if not slots[slot, RANK]:
            ids[count - before] = id
            count += 1
            slots[slot, ID], slots[slot, RANK] = id, count
        ranks[index] = slots[slot, RANK] - 1
    return count - before
