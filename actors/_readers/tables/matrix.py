"""Adjacency matrices as tables: a cell joins the vertex of its row to the vertex of its column.

The first row and the first column hold the names, in any order. A matrix without them numbers its vertices
from 0. With --two-mode, the rows and the columns are different things, and need not be as many.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import TWO_MODE, Parsed
from actors._readers.buffers import EdgeBuffer
from actors._readers.directions import advise_direction, count_mirrored_once
from actors._readers.weights import Weights
from actors._text.decoding import Notify
from actors._text.layout import Layout, is_number
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE
from actors._text.rows import SPACES, Row
from actors._text.streams import Stream
from actors._text.table import SAMPLE_ROWS, Table, cell_at

_INFINITE = (b"inf", b"+inf", b"infinity", "∞".encode())
_ABSENT = (*_INFINITE, b"", b"-", b"na", b"nan", b"n/a", b"none", b"null", b"false")
_PRESENT = (b"true", b"x")
_ZERO = re.compile(rb"[-+]?[0.,]+([eE][-+]?\d+)?")
_NOT_SQUARE = "if the rows and the columns are different things, pass --two-mode"
_REMEMBERED = 1000  # distinct cells


def read_matrix(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    table = Table(Stream(path), options._replace(header=False, columns=None), note)
    return matrix_of(table.name, table.rows(), options, may_end_early=table.layout.separator != SPACES)


def is_labelled_matrix(layout: Layout) -> bool:
    """Whether the names along the top are those down the side, with values between them."""
    top, *rows = _top_rows(layout) or [[]]
    if len(rows) < 2 or not _are_values(cell for cells in rows for cell in cells[1:]):
        return False
    side = [cell_at(cells, 0) for cells in rows]
    if cell_at(top, 0) not in side:
        if is_number(cell_at(top, 0)):
            return False
        top = top[1:]
    elif max(map(len, rows)) <= len(top):
        return False
    is_whole = len(side) == len(top) or len(side) >= SAMPLE_ROWS // 2
    return is_whole and len(set(side)) == len(side) and set(side) <= set(top)


def refuse_unlabelled(source: str, layout: Layout) -> None:
    """A block of values whose names do not show it to be an adjacency matrix may also be a list of edges."""
    rows = _top_rows(layout)
    size = max(map(len, rows), default=0)
    if size < 3 or len(rows) < 3 or min(map(len, rows)) < size - 1:
        return
    top, *below = rows
    if _are_values(chain(*rows)):
        is_square = min(size, SAMPLE_ROWS - 1) <= len(rows) <= size
        has_no_loops = all(_ZERO.fullmatch(cell_at(cells, at)) for at, cells in enumerate(rows))
        is_symmetric = all(
            cell_at(a, j) == cell_at(b, i) for i, a in enumerate(rows) for j, b in enumerate(rows)
        )
        if is_square and (_are_bits(chain(*rows)) or (has_no_loops and (is_symmetric or size > 3))):
            raise InputError(
                f"{source}: this looks like an adjacency matrix without names; "
                "pass --format matrix, or --format edges if each row is one edge"
            )
        return
    values = [cell for cells in below for cell in cells[1:]]
    side = [cell_at(cells, 0) for cells in below]
    has_names = not any(map(is_number, side)) and len(set(side)) == len(side) and not _are_values(top[1:])
    if has_names and _are_values(values) and (_are_bits(values) or not top[0]):
        raise InputError(
            f"{source}: this looks like a matrix, with other names along its top than down its side; pass "
            "--format matrix --two-mode if they are different things, or --columns if each row is an edge"
        )


def matrix_of(source: str, rows: Iterator[Row], options: ReadOptions, may_end_early: bool = False) -> Parsed:
    """With `may_end_early`, a row need not have its last cells if they are empty."""
    top = [row for _, row in zip(range(SAMPLE_ROWS), rows, strict=False)]
    if not top or not top[0][1]:
        raise InputError(f"{source}: the matrix is empty")
    columns, is_labelled = _column_names(source, [cells for _, cells in top], options)
    del top[:is_labelled]
    zero_is_edge = any(cell.lower() in _INFINITE for _, cells in top for cell in cells[is_labelled:])
    column_of = {name: at for at, name in enumerate(columns)}
    seen: dict[bytes, None] = {}
    edges, weights = EdgeBuffer(source), Weights(source, options)
    values = _Values(zero_is_edge)
    has_weights = options.weighted
    for line, cells in chain(top, rows):
        name = cell_at(cells, 0) if is_labelled else b"%d" % len(seen)
        cells = cells[is_labelled:]
        if len(cells) > len(columns) or (len(cells) < len(columns) and not may_end_early):
            raise InputError(
                f"{source}, line {line}: {len(cells)} values, but there are {len(columns)} columns"
            )
        if not name or name in seen or not (options.two_mode or name in column_of):
            raise _bad_row(f"{source}, line {line}", name, name in seen, is_labelled)
        vertex = len(columns) + len(seen) if options.two_mode else column_of[name]
        seen[name] = None
        if not options.two_mode and _ZERO.fullmatch(cell_at(cells, vertex)):
            cells[vertex] = b""
        try:
            found = [(at, value) for at, value in enumerate(map(values.__getitem__, cells)) if value]
        except ValueError as error:
            raise InputError(f"{source}, line {line}: {error}") from None
        edges.add(np.full(len(found), vertex), np.array([at for at, _ in found]))
        weights.add_texts([value for _, value in found], lambda _, line=line: line)  # type: ignore[misc]
        has_weights = has_weights or any(value not in (b"1", b"1.0") for _, value in found)
    if not options.two_mode and len(seen) != len(columns):
        raise InputError(f"{source}: {len(seen)} rows, but {len(columns)} columns; {_NOT_SQUARE}")

    names = [*columns, *seen] if options.two_mode else columns
    if len(set(names)) < len(names):
        left, right = (side.encode() + b":" for side in TWO_MODE)
        names = [*(right + name for name in columns), *(left + name for name in seen)]
    parsed = Parsed(TERMINATOR_BYTE.join([*names, b""]), *edges.arrays())
    if has_weights:
        weights.offer()
    weights.attach(parsed)
    if values.met_zero:
        parsed.advice.append("As `inf` means no edge in it, a 0 off the diagonal is an edge.")
    return advise_direction(count_mirrored_once(parsed, options), options)


class _Values(dict[bytes, bytes]):
    """The weight that a cell gives its edge, as text; empty for no edge."""

    def __init__(self, zero_is_edge: bool) -> None:
        self._zero_is_edge = zero_is_edge
        self.met_zero = False

    def __missing__(self, cell: bytes) -> bytes:
        if is_number(cell):
            is_zero = bool(_ZERO.fullmatch(cell))
            self.met_zero |= is_zero and self._zero_is_edge
            value = b"" if is_zero and not self._zero_is_edge else cell
        elif cell.lower() in _ABSENT or cell.lower() in _PRESENT:
            value = b"1" if cell.lower() in _PRESENT else b""
        else:
            raise ValueError(f"{cell.decode()[:40]!r} is not a number")
        if len(self) < _REMEMBERED or not value:
            self[cell] = value
        return value


def _column_names(source: str, rows: list[list[bytes]], options: ReadOptions) -> tuple[list[bytes], bool]:
    """The names of the columns, and whether the first row and column hold names."""
    top, width = rows[0], max(map(len, rows))
    side = {cell_at(cells, 0) for cells in rows[1:]}
    lacks_corner = len(top) == width - 1 and (top[0] in side or options.two_mode)
    is_labelled = not _are_values(top) or (not top[0] and all(top[1:])) or (lacks_corner and top[0] in side)
    if not (is_labelled if options.header is None else options.header):
        return [b"%d" % at for at in range(width)], False
    names = top if lacks_corner and top[0] else top[1:]
    if not all(names) or len(set(names)) < len(names) or not names:
        raise InputError(f"{source}: each column of a matrix needs a name of its own in the first row")
    return names, True


def _bad_row(place: str, name: bytes, is_repeat: bool, is_labelled: bool) -> InputError:
    if not name or is_repeat:
        return InputError(f"{place}: each row of a matrix needs a name of its own in the first column")
    cause = (
        f"no column is named {name.decode()[:60]!r}" if is_labelled else "there are more rows than columns"
    )
    return InputError(f"{place}: {cause}; {_NOT_SQUARE}")


def _top_rows(layout: Layout) -> list[list[bytes]]:
    return list(filter(None, [[name.encode() for name in layout.header], *layout.sample]))


def _are_values(cells: Iterable[bytes]) -> bool:
    return all(is_number(cell) or cell.lower() in _ABSENT or cell.lower() in _PRESENT for cell in set(cells))


def _are_bits(cells: Iterable[bytes]) -> bool:
    return all(is_number(cell) and float(cell.replace(b",", b".")) in (0, 1) for cell in set(cells))
