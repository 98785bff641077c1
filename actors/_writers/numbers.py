"""Rows of numbers as text. To spell them in Python takes longer than to find them."""

import functools
from collections.abc import Iterator

import numpy as np

from actors._jit import Float64s, Grid, Int64s, Mut, Uint8s, copy_block, inline, kernel
from actors._text.numbers import EXPONENT_FROM, listed

_WORTH_A_KERNEL = 1 << 13  # numbers. For fewer, none is loaded or compiled.
_SMALL = 1000  # Whole numbers below this are looked up. The entry after them stands for infinity.
_ENTRY = 8  # bytes: a spelling with its comma, and in the last its size
_LONGEST = 17  # bytes of a whole number with its comma
_COMMA, _ZERO = b",0"


def number_lines(rows: np.ndarray, missing: str) -> Iterator[bytes]:
    """The numbers of each row of float64, with commas between them. `missing` stands for infinity."""
    if rows.size >= _WORTH_A_KERNEL:
        text, ends = np.empty(_LONGEST * rows.size, np.uint8), np.zeros(len(rows) + 1, np.int64)
        if _spell(np.ascontiguousarray(rows), _spellings(missing), text, ends[1:]):
            return (text[start : end - 1].tobytes() for start, end in zip(ends, ends[1:], strict=False))
    return (listed(row, missing)[:-1].encode() for row in rows.tolist())


@functools.cache
def _spellings(missing: str) -> np.ndarray:
    texts = (f"{number},".encode() for number in [*range(_SMALL), missing])
    return np.frombuffer(b"".join(text.ljust(_ENTRY - 1) + bytes([len(text)]) for text in texts), np.uint8)


@kernel
def _spell(rows: Grid[Float64s], spellings: Uint8s, text: Mut[Uint8s], ends: Mut[Int64s]) -> bool:
    """Write each number and a comma, and note where each row ends. False if a number is not whole."""
    at = 0
    for row in range(len(rows)):
        for number in rows[row]:
            small = int(min(number, _SMALL))
            if number == (np.inf if small == _SMALL else small):
                copy_block(text, at, spellings, _ENTRY * small, _ENTRY)
                at += spellings[_ENTRY * small + _ENTRY - 1]
            elif number < EXPONENT_FROM and number == int(number):
                at = _put_digits(int(number), text, at)
            else:
                return False
        ends[row] = at
    return True


@inline
def _put_digits(number: int, text: np.ndarray, at: int) -> int:
    end, power = at + 1, 10
    while power <= number:
        end, power = end + 1, power * 10
    for place in range(end - 1, at - 1, -1):
        text[place] = _ZERO + number % 10
        number //= 10
    text[end] = _COMMA
    return end + 1
