"""A column of values beside the rows of a graph. Every value is text, and a missing one is empty."""

import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from actors._errors import InputError
from actors._graphs.decimals import WORTH_A_KERNEL, read_decimals
from actors._graphs.names import Texts, texts_of
from actors._text.numbers import number_in
from actors._text.packed import TERMINATOR, TERMINATOR_BYTE, unpack

KINDS = TEXT, NUMBER, BOOLEAN = "text", "number", "boolean"
GAPS = frozenset(["", "NA", "N/A", "NULL", "null", "NaN", "nan", "None", "\\N"])  # in a column of numbers

_OF_PLAIN_NUMBERS = b"0123456789.eE+-" + TERMINATOR_BYTE
_GAP = b"|".join(re.escape(gap.encode()) for gap in sorted(GAPS, reverse=True))
_ONLY_GAPS, _BOOLEANS, _NUMBERS = (
    re.compile(rb"(?:(?:%s%s)\xff)*+" % (value, _GAP))
    # A number has no zeros in front, as a postcode may.
    for value in (
        b"",
        rb"(?i:true|false)|",
        rb"[-+]?(?:(?:[1-9]\d*+|0)(?:[.,]\d*+)?|[.,]\d++)(?:[eE][-+]?\d{1,2})?|",
    )
)
_NO_THOUSANDS = re.compile(rb",(?!\d{3}\xff)")
_AT_ONCE = 1 << 18


class Column(NamedTuple):
    """Row `i` holds `values[codes[i]]`, so a value that many rows have need be tested only once."""

    codes: np.ndarray  # uint32
    values: Texts

    @property
    def value_count(self) -> int:
        return len(self.values.starts) - 1

    def taken(self, rows: np.ndarray) -> "Column":
        return Column(self.codes[rows], self.values)

    def texts(self) -> list[str]:
        """Of the values."""
        return unpack(self.values.text.tobytes())

    def text(self, code: int) -> str:
        text, starts = self.values
        return text[starts[code] : starts[code + 1] - 1].tobytes().decode(errors="replace")

    def cells(self, rows: np.ndarray) -> list[str]:
        codes, places = np.unique(self.codes[rows], return_inverse=True)
        return np.array(list(map(self.text, codes.tolist())), object)[places].tolist()

    def numbers(self) -> np.ndarray:
        """Of the values, with NaN for one that is no number."""
        text, starts = self.values
        numbers = np.full(self.value_count, np.nan)
        if len(numbers) >= WORTH_A_KERNEL:
            read_decimals(text, numbers)
        for first in range(0, len(numbers), _AT_ONCE):
            some = numbers[first : first + _AT_ONCE]
            if (unread := np.isnan(some)).any():
                some[unread] = _numbers_in(
                    chosen_names(text[starts[first] : starts[first + len(some)]], unread)
                )
        return numbers

    def used(self) -> np.ndarray:
        """Which of the values some row has."""
        used = np.zeros(self.value_count, bool)
        used[self.codes] = True
        return used

    def trimmed(self) -> "Column":
        """Without the values that no row has."""
        if (used := self.used()).all():
            return self
        codes = (np.cumsum(used, dtype=np.uint32) - np.uint32(1))[self.codes]
        lengths, starts = np.diff(self.values.starts), np.zeros(np.count_nonzero(used) + 1, np.uint32)
        np.cumsum(lengths[used], out=starts[1:])
        return Column(codes, Texts(self.values.text[np.repeat(used, lengths)], starts))

    def kind(self) -> str:
        """NUMBER or BOOLEAN if nothing would be lost in giving every value out as one, else TEXT."""
        text = self.values.text.tobytes()
        if _ONLY_GAPS.fullmatch(text):
            return TEXT
        in_doubt = b"," in text and (b"." in text or not _NO_THOUSANDS.search(text))
        if _NUMBERS.fullmatch(text) and not in_doubt:
            return NUMBER
        return BOOLEAN if _BOOLEANS.fullmatch(text) else TEXT


def blank_column(rows: int) -> Column:
    return Column(np.zeros(rows, np.uint32), texts_of(TERMINATOR_BYTE))


def stacked(columns: Sequence[Column]) -> Column:
    """The rows of one after those of another."""
    before = np.cumsum([0, *(column.value_count for column in columns)], dtype=np.uint32)
    codes = np.concatenate([column.codes + first for column, first in zip(columns, before, strict=False)])
    return column_of_texts(codes, np.concatenate([column.values.text for column in columns]))


def column_of_texts(codes: np.ndarray, packed: bytes | bytearray | np.ndarray) -> Column:
    if len(packed) >= 2**32:
        raise InputError("the values of one column take more than the limit of 4 GiB")
    return Column(codes, texts_of(np.frombuffer(packed, np.uint8)))


def chosen_names(text: np.ndarray, kept: np.ndarray) -> bytes:
    """Those of the packed names for which `kept` is true."""
    lengths = np.diff(np.flatnonzero(text == TERMINATOR), prepend=-1)
    return text[np.repeat(kept, lengths)].tobytes()


def _numbers_in(packed: bytes) -> Any:
    cells = packed.split(TERMINATOR_BYTE)[:-1]
    if not packed.translate(None, _OF_PLAIN_NUMBERS):
        try:
            return np.fromiter(map(float, cells), np.float64, len(cells))
        except ValueError:
            pass
    return [math.nan if number is None else float(number) for number in map(number_in, cells)]
