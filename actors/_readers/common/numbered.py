"""What the formats share whose vertices are the numbers 1 to n."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import check_size
from actors._readers.common.weights import SoleValues, Weights
from actors._text.decoding import Notify, text_blocks
from actors._text.numbers import is_number
from actors._text.options import ReadOptions
from actors._text.packed import pack
from actors._text.streams import Stream

_BATCH = 1 << 16
_MAX_DIGITS = 18


class LineBlock(NamedTuple):
    line: int  # the number of its first
    text: bytes  # whole lines


def numbered_names(count: int, first: int = 1) -> bytes:
    end = first + count
    return b"".join(pack(map(str, range(at, min(at + _BATCH, end)))) for at in range(first, end, _BATCH))


def declared_sizes(cells: list[bytes], place: str, expected: str, counts: range) -> list[int]:
    """The whole numbers of a header line, of which the first counts vertices."""
    if len(cells) not in counts or not all(cell.isdigit() and len(cell) < 40 for cell in cells):
        raise InputError(f"{place}: expected {expected}, but found {b' '.join(cells).decode()[:60]!r}")
    sizes = [int(cell) for cell in cells]
    check_size(place, vertices=sizes[0])
    if not sizes[0]:
        raise InputError(f"{place}: the graph has no vertices")
    return sizes


def with_newlines(block: bytes) -> bytes:
    return block.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in block else block


def numbered_blocks(path: Path, options: ReadOptions, note: Notify) -> Iterator[LineBlock]:
    """The file's text, with `\\n` for every line end."""
    line = 1
    for text in map(with_newlines, text_blocks(Stream(path), options.encoding, note)):
        yield LineBlock(line, text)
        line += text.count(b"\n")


def numbered_rows(path: Path, options: ReadOptions, note: Notify, comments: bytes) -> Iterator["NumberRows"]:
    return filter(None, (NumberRows(path, block, comments) for block in numbered_blocks(path, options, note)))


def check_count(path: Path, found: int, declared: int, what: str) -> None:
    if found != declared:
        cause = "; the file is cut short" if found < declared else ""
        raise InputError(f"{path}: the header declares {declared:,} {what}, but there are {found:,}{cause}")


class NumberRows:
    """The lines of a block that are not blank, split at blanks, without a Python object for each cell.

    For each row there is its line, its width, and the index of its first cell.
    """

    def __init__(self, path: Path, block: LineBlock, comments: bytes) -> None:
        """A line that starts with one of the bytes of `comments` is left out."""
        self.path = path
        self._text = block.text
        self._bytes = text = np.frombuffer(block.text, np.uint8)
        filled = (text != ord(" ")) & ((text < ord("\t")) | (text > ord("\r")))
        self._starts, self._stops = np.flatnonzero(np.diff(filled, prepend=False)).reshape(-1, 2).T
        after = np.searchsorted(self._starts, np.flatnonzero(text == ord("\n")))
        self.widths = np.diff(after, prepend=0)
        self.firsts = after - self.widths
        self.lines = np.arange(block.line, block.line + len(after))
        self.keep(self.widths > 0)
        self.keep(~self.starting_with(comments))

    def __len__(self) -> int:
        return len(self.firsts)

    def starting_with(self, initials: bytes) -> np.ndarray:
        table = np.zeros(256, bool)
        table[list(initials)] = True
        return table[self._bytes[self._starts[self.firsts]]]

    def keep(self, chosen: np.ndarray | slice) -> None:
        self.firsts, self.widths, self.lines = self.firsts[chosen], self.widths[chosen], self.lines[chosen]

    def drop_first_cell(self, chosen: np.ndarray) -> None:
        self.firsts, self.widths = self.firsts + chosen, self.widths - chosen

    def row(self, index: int) -> list[bytes]:
        first = self.firsts[index]
        return self._text[self._starts[first] : self._stops[first + self.widths[index] - 1]].split()

    def column(self, place: int) -> "Cells":
        """A row that is too short gives an empty cell."""
        starts, stops = (
            bounds.take(self.firsts + place, mode="clip") for bounds in (self._starts, self._stops)
        )
        return Cells(self.path, self._text, starts, np.where(self.widths > place, stops, starts), self.lines)

    def from_column(self, place: int, step: int = 1) -> tuple[np.ndarray, "Cells"]:
        """Every `step`th cell of each row from `place` on, and the index of the row that each is in."""
        counts = np.maximum(self.widths - place + step - 1, 0) // step
        rows = np.repeat(np.arange(len(self)), counts)
        before = np.cumsum(counts) - counts
        chosen = (self.firsts + place - step * before)[rows] + step * np.arange(len(rows))
        return rows, Cells(self.path, self._text, self._starts[chosen], self._stops[chosen], self.lines[rows])

    def error(self, index: int, cause: str) -> InputError:
        return InputError(f"{self.path}, line {self.lines[index]}: {cause}")


class Cells(NamedTuple):
    """Pieces of one block's text, and the line of each."""

    path: Path
    text: bytes
    starts: np.ndarray
    stops: np.ndarray
    lines: np.ndarray

    def texts(self) -> list[bytes]:
        text = self.text
        return [
            text[start:stop] for start, stop in zip(self.starts.tolist(), self.stops.tolist(), strict=True)
        ]

    def line_of(self, index: int) -> int:
        return int(self.lines[index])

    def chosen(self, kept: np.ndarray) -> "Cells":
        return Cells(self.path, self.text, self.starts[kept], self.stops[kept], self.lines[kept])

    def add_to(self, weights: Weights | SoleValues) -> None:
        if weights.wanted:
            weights.add_texts(self.texts(), self.line_of)
        elif b"-" in self.text and (self.unsigned().starts > self.starts).any():
            weights.withdraw_offer()

    def unsigned(self) -> "Cells":
        signs = np.frombuffer(self.text, np.uint8).take(self.starts, mode="clip") == ord("-")
        return self._replace(starts=self.starts + (signs & (self.stops - self.starts > 1)))

    def vertices(self, last: int, first: int = 1) -> np.ndarray:
        """From the numbers `first` to `last`, the numbers from 0."""
        text, lengths = np.frombuffer(self.text, np.uint8), self.stops - self.starts
        numbers, wrong = np.zeros(len(lengths), np.int64), lengths > _MAX_DIGITS
        for place in range(min(lengths.max(initial=0), _MAX_DIGITS), 0, -1):
            digits = (text.take(self.stops - place, mode="clip") - np.uint8(ord("0"))) * (lengths >= place)
            wrong |= digits > 9
            numbers *= 10
            numbers += digits
        if (wrong := wrong | (lengths == 0) | (numbers < first) | (numbers > last)).any():
            if not lengths[at := int(wrong.argmax())]:
                raise InputError(f"{self.path}, line {self.lines[at]}: an edge needs two vertices")
            raise self._error(at, f"is not among the vertices {first} to {last:,}")
        return numbers - first

    def nonzero(self) -> np.ndarray:
        """Which of these entries of a matrix are edges."""
        texts = self.texts()
        try:
            return np.fromiter(map(float, texts), np.float64, len(texts)) != 0
        except ValueError:
            at = next(at for at, text in enumerate(texts) if not is_number(text) or b"," in text)
            raise self._error(at, "is not a matrix entry") from None

    def _error(self, index: int, cause: str) -> InputError:
        text = self.text[self.starts[index] : self.stops[index]].decode()
        return InputError(f"{self.path}, line {self.lines[index]}: {text[:40]!r} {cause}")
