"""Adjacency matrices as tables: a cell joins the vertex of its row to the vertex of its column.

The first row and the first column hold the names, in any order. Without the first column, the rows are in the
order of the columns; without both, vertices are numbered from 0. With --two-mode, the rows and the columns
are different things, and need not be as many.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import TWO_MODE, Parsed
from actors._readers.archives.faults import is_fault
from actors._readers.common.buffers import EdgeBuffer
from actors._readers.common.directions import advise_direction, count_mirrored_once
from actors._readers.common.weights import SoleValues
from actors._text.decoding import Notify
from actors._text.layout import Layout
from actors._text.numbers import is_number, number_in
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE
from actors._text.rows import SPACES, Row
from actors._text.streams import Stream
from actors._text.table import SAMPLE_ROWS, Table, cell_at
from actors._wording import option

_INFINITE = (b"inf", b"+inf", b"infinity", "∞".encode())
_ABSENT = (*_INFINITE, b"", b"-", b"na", b"nan", b"n/a", b"none", b"null", b"false")
_PRESENT = (b"true", b"x")
_ZERO = re.compile(rb"[-+]?[0.,]+([eE][-+]?\d+)?")
_NOT_SQUARE = f"if the rows and the columns are different things, pass {option(two_mode=True)}"
_REMEMBERED = 1000  # distinct cells

Rows = list[list[bytes]]


def read_matrix(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    table = Table(Stream(path), options._replace(header=False, columns=None), note)
    return matrix_of(table.name, table.rows(), options, may_end_early=table.layout.separator != SPACES)


def is_labelled_matrix(layout: Layout) -> bool:
    """Whether the names along the top are those down the side, with mostly values between them."""
    top, *rows = _top_rows(layout) or [[]]
    if len(rows) < 2 or not top or sum(_are_values(cells[1:]) for cells in rows) < 0.6 * len(rows):
        return False
    side = [cell_at(cells, 0) for cells in rows]
    if top[0] not in side:
        if is_number(top[0]):
            return False
        top = top[1:]
    elif max(map(len, rows)) <= len(top):
        return False
    if len(set(side)) < len(side) or not (len(side) == len(top) or len(side) >= SAMPLE_ROWS // 2):
        return False
    return set(map(_loosely, side)) <= set(map(_loosely, top))


def refuse_unlabelled(source: str, layout: Layout) -> None:
    """A block of values whose names do not show it to be an adjacency matrix may also be a list of edges."""
    rows = _top_rows(layout)
    size = max(map(len, rows), default=0)
    if size < 3 or len(rows) < 3 or min(map(len, rows)) < size - 1:
        return
    top, *below = rows
    if _is_square_block(rows if _are_values(top) else below, size):
        raise InputError(
            f"{source}: this looks like an adjacency matrix; "
            f"pass {option(format='matrix')}, or {option(format='edges')} if each row is one edge"
        )
    values = [cell for cells in below for cell in cells[1:]]
    side = [cell_at(cells, 0) for cells in below]
    has_names = not any(map(is_number, side)) and len(set(side)) == len(side) and not _are_values(top[1:])
    if has_names and _are_values(values) and (_are_bits(values) or not top[0]):
        raise InputError(
            f"{source}: this looks like a matrix, with other names along its top than down its side; pass "
            f"{option(format='matrix', two_mode=True)} if they are different things, "
            f"or {option('columns')} if each row is an edge"
        )


def matrix_of(source: str, rows: Iterator[Row], options: ReadOptions, may_end_early: bool = False) -> Parsed:
    """With `may_end_early`, a row need not have its last cells if they are empty."""
    top = list(islice(rows, SAMPLE_ROWS))
    if not top or not top[0][1]:
        raise InputError(f"{source}: the matrix is empty")
    if len(top) > 2 and top[0][1] == [b"%d" % len(top[1][1])] != [b"1"]:
        del top[0]  # It gives the size.
    axes = _Axes(source, [cells for _, cells in top], options)
    del top[: axes.has_top]
    values = _Values(any(cell.lower() in _INFINITE for _, cells in top for cell in cells[axes.has_side :]))
    edges, weights = EdgeBuffer(source), SoleValues(source, options)
    for line, cells in chain(top, rows):
        try:
            vertex, cells = axes.next_row(cells)
            if len(cells) > axes.width or (len(cells) < axes.width and not may_end_early):
                raise ValueError(f"{len(cells)} values, but there are {axes.width} columns")
            if _ZERO.fullmatch(cell_at(cells, vertex)):
                cells[vertex] = b""
            found = [(at, value) for at, value in enumerate(map(values.__getitem__, cells)) if value]
        except ValueError as error:
            raise InputError(f"{source}, line {line}: {error}") from None
        edges.add(np.full(len(found), vertex), np.array([at for at, _ in found]))
        weights.add_texts([value for _, value in found], lambda _, line=line: line)  # type: ignore[misc]

    parsed = Parsed(axes.names(), *edges.arrays())
    if values.met_weight or options.weighted:
        weights.offer()
    weights.attach(parsed).advice += values.advice
    return advise_direction(count_mirrored_once(parsed, options), options)


class _Axes:
    """The names of the columns, and of the rows so far. The columns are the first vertices."""

    def __init__(self, source: str, sample: Rows, options: ReadOptions) -> None:
        self._source, self._two_mode = source, options.two_mode
        top, width = sample[0], max(map(len, sample))
        side = {cell_at(cells, 0) for cells in sample[1:]}
        lacks_corner = bool(top[0]) and len(top) == width - 1 and (top[0] in side or options.two_mode)
        has_top = not _are_values(top) or (not top[0] and all(top[1:])) or (lacks_corner and top[0] in side)
        self.has_top = has_top if options.header is None else options.header
        may_name_rows = (
            len(side) == len(sample) - 1
            if options.two_mode
            else set(map(_loosely, side)) <= set(map(_loosely, top))
        )
        self.has_side = self.has_top and (
            not top[0] or lacks_corner or may_name_rows or not _are_values(side)
        )
        self._columns = (
            top[self.has_side and not lacks_corner :] if self.has_top else [b"%d" % at for at in range(width)]
        )
        self.width = len(self._columns)
        if not all(self._columns) or len(set(self._columns)) < self.width or not self.width:
            raise InputError(f"{source}: each column of a matrix needs a name of its own in the first row")
        self._key: Callable[[bytes], str | bytes] = (
            _loosely if len(set(map(_loosely, self._columns))) == self.width else bytes
        )
        self._column_of = {self._key(name): at for at, name in enumerate(self._columns)}
        self._rows: dict[bytes, None] = {}
        self._filled: set[int] = set()

    def next_row(self, cells: list[bytes]) -> tuple[int, list[bytes]]:
        """The row's vertex and its values. Raises ValueError."""
        count = len(self._rows)
        if self.has_side:
            name = cell_at(cells, 0)
        else:
            name = b"%d" % count if self._two_mode or count >= self.width else self._columns[count]
        vertex = self.width + count if self._two_mode else self._column_of.get(self._key(name))
        if not (self.has_side or self._two_mode or count < self.width):
            raise ValueError(f"there are more rows than columns; {_NOT_SQUARE}")
        if not name or name in self._rows or vertex in self._filled:
            raise ValueError("each row of a matrix needs a name of its own in the first column")
        if vertex is None:
            raise ValueError(f"no column is named {name.decode()[:60]!r}; {_NOT_SQUARE}")
        self._rows[name] = None
        self._filled.add(vertex)
        if not self._two_mode:
            self._columns[vertex] = name
        return vertex, cells[self.has_side :]

    def names(self) -> bytes:
        """Of all the vertices, packed, once every row is read."""
        if not self._two_mode and len(self._rows) != self.width:
            raise InputError(
                f"{self._source}: {len(self._rows)} rows, but {self.width} columns; {_NOT_SQUARE}"
            )
        names = [*self._columns, *self._rows] if self._two_mode else self._columns
        if len(set(names)) < len(names):
            left, right = (side.encode() + b":" for side in TWO_MODE)
            names = [*(right + name for name in self._columns), *(left + name for name in self._rows)]
        return TERMINATOR_BYTE.join([*names, b""])


class _Values(dict[bytes, bytes]):
    """The weight that a cell gives its edge, as text; empty for no edge."""

    def __init__(self, zero_is_edge: bool) -> None:
        self._zero_is_edge = zero_is_edge
        self.met_weight = False
        self.advice: dict[str, None] = {}

    def __missing__(self, cell: bytes) -> bytes:
        if cell.lower() in _ABSENT or cell.lower() in _PRESENT:
            value = b"1" if cell.lower() in _PRESENT else b""
        elif not is_number(cell):
            raise ValueError(f"{cell.decode()[:40]!r} is not a number")
        elif _ZERO.fullmatch(cell):
            value = cell if self._zero_is_edge else b""
            if value:
                self.advice["As `inf` means no edge in it, a 0 off the diagonal is an edge."] = None
        else:
            value = cell
            if cell.startswith(b"-"):
                self.advice["A negative cell is an edge too; for no edge, leave it empty."] = None
        self.met_weight |= value not in (b"", b"1", b"1.0")
        if len(self) < _REMEMBERED or not value:
            self[cell] = value
        return value


def _loosely(name: bytes) -> str:
    """R writes `New York` as `New.York` along the top, and `7` as `X7`."""
    text = unicodedata.normalize("NFC", name.decode())
    return re.sub(r"\W", ".", re.sub(r"^X(?=\d)", "", text)).casefold()


def _is_square_block(rows: Rows, size: int) -> bool:
    """Whether these are as many rows as columns, of noughts and ones or with noughts down the diagonal."""
    if not (min(size, SAMPLE_ROWS - 1) <= len(rows) <= size and _are_values(chain(*rows))):
        return False
    has_no_loops = all(_ZERO.fullmatch(cell_at(cells, at)) for at, cells in enumerate(rows))
    is_symmetric = all(cell_at(a, j) == cell_at(b, i) for i, a in enumerate(rows) for j, b in enumerate(rows))
    return _are_bits(chain(*rows)) or (has_no_loops and (is_symmetric or size > 3))


def _top_rows(layout: Layout) -> Rows:
    return list(filter(None, [[name.encode() for name in layout.header], *layout.sample]))


def _are_values(cells: Iterable[bytes]) -> bool:
    return all(is_number(cell) or cell.lower() in _ABSENT + _PRESENT or is_fault(cell) for cell in set(cells))


def _are_bits(cells: Iterable[bytes]) -> bool:
    return all(number_in(cell) in (0, 1) for cell in set(cells))
