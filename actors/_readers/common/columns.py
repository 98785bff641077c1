"""Gathering those columns or attributes of the edges that the options name."""

import math
from array import array
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from actors._graphs.columns import Column, column_of_texts
from actors._graphs.decimals import LONGEST, WORTH_A_KERNEL, spell_decimals
from actors._graphs.parsed import Parsed
from actors._readers.common.interning import Interner
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE

_AT_ONCE = 1 << 16
_MANY_VALUES = 1 << 18


class ColumnBuffer:
    """One column, which grows at its end. Once most values prove to differ, repeats are not looked for."""

    def __init__(self) -> None:
        self._interner: Interner | None = Interner("a column")
        self._values, self._value_count, self._codes = bytearray(), 0, array("I")
        self._waiting: list[bytes] = []

    def __len__(self) -> int:
        return len(self._codes) + len(self._waiting)

    def add(self, value: Any) -> None:
        self._waiting.append(text_of(value).encode(errors="replace"))
        if len(self._waiting) >= _AT_ONCE:
            self.add_block([])

    def add_block(self, cells: list[bytes] | bytes | np.ndarray) -> np.ndarray:
        """Texts, packed or not, or an array of numbers. Gives their codes."""
        if self._waiting:
            waiting, self._waiting = self._waiting, []
            self.add_block(waiting)
        if isinstance(cells, np.ndarray):
            cells = _spelt(cells)
        if isinstance(cells, bytes):
            codes = self._codes_of(cells, cells.count(TERMINATOR_BYTE))
        else:
            codes = self._codes_of(TERMINATOR_BYTE.join([*cells, b""]), len(cells))
        self._codes.frombytes(codes.tobytes())
        return codes

    def fill_to(self, rows: int) -> None:
        """With missing values."""
        self._waiting += [b""] * (rows - len(self))

    def column(self) -> Column:
        self.add_block([])
        return column_of_texts(
            np.frombuffer(self._codes, np.uint32), self._interner.names() if self._interner else self._values
        )

    def _codes_of(self, packed: bytes, count: int) -> np.ndarray:
        interner = self._interner
        if interner and interner.count <= max(_MANY_VALUES, 0.9 * len(self._codes)):
            return interner.add(packed)
        if interner:
            self._interner, self._value_count = None, interner.count
            self._values += interner.names()
        self._values += packed
        self._value_count += count
        return np.arange(self._value_count - count, self._value_count, dtype=np.uint32)


class AttributeColumns:
    """For edges that come one at a time, each with the attributes that it happens to have."""

    def __init__(self, options: ReadOptions) -> None:
        self._asked = {name.casefold() for name in options.needed_columns}
        self.wanted = bool(self._asked)
        self._seen: dict[Any, None] = {}
        self._buffers: dict[str, ColumnBuffer] = {}

    def declare(self, names: Iterable[Any]) -> None:
        """These are columns, even if no edge has them."""
        for name in names:
            if name not in self._seen and isinstance(name, str) and name.casefold() in self._asked:
                self._buffers[name] = ColumnBuffer()
            self._seen[name] = None

    def add(self, edge: int, attributes: Mapping[Any, Any]) -> None:
        """Edges count from 0 and come in order. One without attributes may be left out."""
        if not self.wanted:
            return
        if not self._seen.keys() >= attributes.keys():
            self.declare(attributes)
        for name, buffer in self._buffers.items():
            if name in attributes:
                buffer.fill_to(edge)
                buffer.add(attributes[name])

    def attach(self, parsed: Parsed) -> Parsed:
        parsed.column_names += map(str, self._seen)
        for name, buffer in self._buffers.items():
            buffer.fill_to(len(parsed.sources))
            parsed.columns[name] = buffer.column()
        return parsed


def _spelt(numbers: np.ndarray) -> bytes | list[bytes]:
    if len(numbers) >= WORTH_A_KERNEL and (numbers.dtype.kind in "iu" or numbers.dtype == np.float64):
        text = np.empty(LONGEST * len(numbers), np.uint8)
        if (size := spell_decimals(np.ascontiguousarray(numbers, np.float64), text)) >= 0:
            return text[:size].tobytes()
    distinct, places = np.unique(numbers, return_inverse=True)
    exact = distinct if distinct.dtype == np.float32 else distinct.tolist()
    return np.array([text_of(number).encode() for number in exact], object)[places].tolist()


def text_of(value: Any) -> str:
    """As in a CSV file: a whole number has no point, and a missing value is empty."""
    if isinstance(value, str):
        return value
    if isinstance(value, float | np.floating):
        return "" if math.isnan(value) else str(int(value)) if float(value).is_integer() else str(value)
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    return value.decode(errors="backslashreplace") if isinstance(value, bytes) else str(value)
