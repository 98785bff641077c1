"""What the formats share whose vertices are the numbers 1 to n."""

import re
from collections.abc import Iterator
from itertools import compress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import check_size
from actors._text.decoding import Notify, text_blocks
from actors._text.options import ReadOptions
from actors._text.packed import pack
from actors._text.streams import Stream

MAX_UNMENTIONED = 1 << 22  # vertices that a file may declare beyond those that its content could name

_BATCH = 1 << 16
_NUMBER = re.compile(rb"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?")


class Block(NamedTuple):
    line: int  # the number of its first
    text: bytes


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


def numbered_blocks(path: Path, options: ReadOptions, note: Notify) -> Iterator[Block]:
    """The file's text, with `\\n` for every line end."""
    line = 1
    for text in map(with_newlines, text_blocks(Stream(path), options.encoding, note)):
        yield Block(line, text)
        line += text.count(b"\n")


def numbered_rows(path: Path, options: ReadOptions, note: Notify, comments: bytes) -> Iterator["Rows"]:
    return filter(None, (Rows(path, block, comments) for block in numbered_blocks(path, options, note)))


def check_unmentioned(place: object, vertices: int, mentions: int) -> None:
    """A few bytes of header must not cost gigabytes of names."""
    if vertices > mentions + MAX_UNMENTIONED:
        raise InputError(
            f"{place}: {vertices:,} vertices are too many for so few edges; "
            f"the limit is {MAX_UNMENTIONED:,} more than the file mentions"
        )


def check_count(path: Path, found: int, declared: int, what: str) -> None:
    if found != declared:
        cause = "; the file is cut short" if found < declared else ""
        raise InputError(f"{path}: the header declares {declared:,} {what}, but there are {found:,}{cause}")


class Rows:
    """The lines of a block that are not blank, split at blanks, without a Python object for each line.

    `cells` holds every cell. For each row there is its line, its width, the index of its first cell, and
    that cell's first byte.
    """

    def __init__(self, path: Path, block: Block, comments: bytes) -> None:
        """A line that starts with one of the bytes of `comments` is left out."""
        text = np.frombuffer(block.text, np.uint8)
        filled = (text != ord(" ")) & ((text < ord("\t")) | (text > ord("\r")))
        starts = np.flatnonzero(np.diff(filled, prepend=False))[::2]
        lines = np.searchsorted(np.flatnonzero(text == ord("\n")), starts)
        self.path = path
        self.cells = np.array(block.text.split(), object)
        self.firsts = np.flatnonzero(np.diff(lines, prepend=-1))
        self.widths = np.diff(self.firsts, append=len(starts))
        self.lines = lines[self.firsts] + block.line
        self.initials = text[starts[self.firsts]]
        self.keep(~self.starting_with(comments))

    def __len__(self) -> int:
        return len(self.firsts)

    def starting_with(self, initials: bytes) -> np.ndarray:
        return np.isin(self.initials, list(initials))

    def keep(self, chosen: np.ndarray | slice) -> None:
        self.firsts, self.widths = self.firsts[chosen], self.widths[chosen]
        self.lines, self.initials = self.lines[chosen], self.initials[chosen]

    def drop_first_cell(self, chosen: np.ndarray) -> None:
        self.firsts, self.widths = self.firsts + chosen, self.widths - chosen

    def row(self, index: int) -> list[bytes]:
        return self.cells[self.firsts[index] :][: self.widths[index]].tolist()

    def column(self, place: int) -> "Cells":
        """A row that is too short gives an empty cell."""
        texts = self.cells.take(self.firsts + place, mode="clip")
        texts[self.widths <= place] = b""
        return Cells(self.path, texts.tolist(), self.lines)

    def from_column(self, place: int, step: int = 1) -> tuple[np.ndarray, "Cells"]:
        """Every `step`th cell of each row from `place` on, and the index of the row that each is in."""
        counts = np.maximum(self.widths - place + step - 1, 0) // step
        rows = np.repeat(np.arange(len(self)), counts)
        within = np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]
        texts = self.cells[self.firsts[rows] + place + step * within]
        return rows, Cells(self.path, texts.tolist(), self.lines[rows])

    def error(self, index: int, cause: str) -> InputError:
        return InputError(f"{self.path}, line {self.lines[index]}: {cause}")


class Cells(NamedTuple):
    path: Path
    texts: list[bytes]
    lines: np.ndarray

    def line_of(self, index: int) -> int:
        return int(self.lines[index])

    def chosen(self, kept: np.ndarray) -> "Cells":
        return Cells(self.path, list(compress(self.texts, kept.tolist())), self.lines[kept])

    def vertices(self, count: int) -> np.ndarray:
        """From the numbers 1 to `count`, the numbers from 0."""
        if not self.texts:
            return np.empty(0, np.int64)
        if all(self.texts) and b"".join(self.texts).isdigit():
            numbers = np.fromstring(b" ".join(self.texts), np.int64, sep=" ")
            if not (wrong := (numbers < 1) | (numbers > count)).any():
                return numbers - 1
            at = int(wrong.argmax())
        else:
            at = next(at for at, text in enumerate(self.texts) if not text.isdigit())
        if not self.texts[at]:
            raise InputError(f"{self.path}, line {self.lines[at]}: an edge needs two vertices")
        raise self._error(at, f"is not among the vertices 1 to {count:,}")

    def nonzero(self) -> np.ndarray:
        """Which of these entries of a matrix are edges."""
        try:
            return np.fromiter(map(float, self.texts), np.float64, len(self.texts)) != 0
        except ValueError:
            at = next(at for at, text in enumerate(self.texts) if not _NUMBER.fullmatch(text))
            raise self._error(at, "is not a matrix entry") from None

    def _error(self, index: int, cause: str) -> InputError:
        return InputError(
            f"{self.path}, line {self.lines[index]}: {self.texts[index].decode()[:40]!r} {cause}"
        )
