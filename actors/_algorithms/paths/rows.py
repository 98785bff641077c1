"""Concluded searches as finished lines of CSV or JSON, so that no Python runs for a row.

A line is a template: fixed pieces with names between them. Names are copied on the guess that none of their
bytes needs care; where one does, the cell is written again with quotes or escapes.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.paths.state import (
    ENDPOINT,
    FOUND,
    HEAD,
    PATH,
    QUERIES,
    ROW,
    SIZE,
    STATUS,
    row_of,
    vertices_of,
)
from actors._algorithms.paths.statuses import STATUS_NAMES
from actors._graphs.graph import GraphData
from actors._graphs.names import Texts, spelling, texts_of
from actors._jit import entry_point, inline, lean_kernel
from actors._text.numbers import listed
from actors._text.packed import TERMINATOR, TERMINATOR_BYTE, pack

_OPEN, _BETWEEN_ENDS, _BEFORE_PATH, _ARROW, _CLOSE, _AFTER_ENDS = range(6)  # _AFTER_ENDS: one for each status
_FIXED_BYTES = 160  # more than the fixed pieces of any line, with the number of steps and the length
_QUOTE, _APOSTROPHE, _ZERO = b"\"'0"


class _Style(NamedTuple):
    pieces: Texts
    escapes: Texts  # what to write for each byte of a name
    careful: np.ndarray  # 1 for each byte that is escaped, or that makes a cell need quotes
    formula: np.ndarray  # 1 for each byte that a spreadsheet takes for the start of a formula
    quotes: bool
    bare: bool = False  # Only names, packed: the path if there is one, and else the two ends.


def _style(pieces: list[str], found: str, missed: str, escapes: dict[int, str], formula: bytes) -> _Style:
    after_ends = [(found if name == "found" else missed) % name for name in STATUS_NAMES]
    careful, risky = np.zeros(256, np.uint8), np.zeros(256, np.uint8)
    careful[list(escapes)] = risky[list(formula)] = 1
    escaped = texts_of(pack(escapes.get(byte, "") for byte in range(256)))
    return _Style(texts_of(pack(pieces + after_ends)), escaped, careful, risky, bool(formula))


def _csv(end: str) -> _Style:
    escapes = {byte: chr(byte) for byte in b",;\t\r\n"} | {_QUOTE: '""'}
    return _style(["", ",", ",", " -> ", end], ",%s,", f",%s,,{end}", escapes, b"=+-@\t\r")


def _json(end: str) -> _Style:
    return _style(
        ['{"from": "', '", "to": "', ', "path": ["', '", "', f'"]{end}'],
        '", "status": "%s", "steps": ',
        f'", "status": "%s", "steps": null, "path": null{end}',
        {byte: f"\\u{byte:04x}" for byte in range(32)} | {_QUOTE: '\\"', ord("\\"): "\\\\"},
        b"",
    )


_STYLES = {"csv": _csv("\n"), "json": _json("}\n"), "names": _json("")._replace(bare=True)}
# For a weighted graph: a style that stops before the length, the text for no length, and the line's end.
_WEIGHTED = {"csv": (_csv(","), "", b"\n"), "json": (_json(', "length": '), "null", b"}\n")}
_NO_TAILS = texts_of(b"")


class RowWriter:
    """Writes one graph's rows, and keeps its buffer from one task to the next."""

    def __init__(self, graph: GraphData) -> None:
        self._names, self._size = graph.names.texts, graph.size
        self._buffer = np.empty(1 << 20, np.uint8)
        examples = (
            np.empty(0, np.uint32),
            self._names,
            self._names,
            _NO_TAILS,
            0,
            _STYLES["csv"],
            self._buffer,
            0,
            0,
        )
        self._write = entry_point(_write_rows, *examples)

    def write(self, cells: np.ndarray, unknown: bytes, style: str, lengths: np.ndarray | None) -> bytes:
        """An end beyond the vertices is an unknown name, which `unknown` spells."""
        template, tails = _STYLES[style], _NO_TAILS
        if lengths is not None and style in _WEIGHTED:
            template, missing, end = _WEIGHTED[style]
            tails = texts_of(listed(lengths.tolist(), missing).encode().replace(b",", end + TERMINATOR_BYTE))
        fixed = cells, self._names, texts_of(unknown), tails, self._size, template
        query = used = 0
        while True:
            query, used = self._write(*fixed, self._buffer, query, used)
            if query == cells[QUERIES]:
                return self._buffer[:used].tobytes()
            self._buffer = np.concatenate([self._buffer, np.empty_like(self._buffer)])


def steps_of(cells: np.ndarray) -> np.ndarray:
    """For each query, as int32: the steps of its path, or else minus its status."""
    rows = cells[HEAD : HEAD + int(cells[QUERIES]) * ROW].reshape(-1, ROW).view(np.int32)
    sizes = cells[rows[:, PATH].view(np.uint32) + SIZE].view(np.int32)
    return np.where(rows[:, STATUS] == FOUND, sizes - 1, -rows[:, STATUS])


@lean_kernel
def _write_rows(
    cells: np.ndarray,
    names: Texts,
    unknown: Texts,
    tails: Texts,
    vertex_count: int,
    style: _Style,
    out: np.ndarray,
    first: int,
    at: int,
) -> tuple[int, int]:
    """Write rows from `first` on while `out` has room. Returns the next row, and the bytes now used.

    `tails` is empty, or holds the rest of each line.
    """
    for query in range(first, cells[QUERIES]):
        row = row_of(cells, query)
        path = vertices_of(cells, row[PATH]) if row[STATUS] == FOUND else cells[:0]
        most = _FIXED_BYTES + _most_bytes(names, path, 0)
        for side in range(2):
            texts, shift = (names, 0) if row[ENDPOINT + side] < vertex_count else (unknown, vertex_count)
            most += _most_bytes(texts, row[ENDPOINT + side : ENDPOINT + side + 1], shift)
        if at + most > len(out):
            return query, at

        if style.bare:
            for vertex in path:
                at = _put_if(True, TERMINATOR, out, _put(spelling(names, vertex), out, at))
            for side in range(0 if len(path) else 2):
                texts, shift = (names, 0) if row[ENDPOINT + side] < vertex_count else (unknown, vertex_count)
                at = _put_if(
                    True, TERMINATOR, out, _put(spelling(texts, row[ENDPOINT + side] - shift), out, at)
                )
            continue
        for side in range(2):
            texts, shift = (names, 0) if row[ENDPOINT + side] < vertex_count else (unknown, vertex_count)
            at = _put(spelling(style.pieces, _OPEN + side), out, at)
            at = _put_cell(texts, row[ENDPOINT + side : ENDPOINT + side + 1], shift, style, out, at)
        at = _put(spelling(style.pieces, _AFTER_ENDS + row[STATUS]), out, at)
        if len(path):
            at = _put_number(len(path) - 1, out, at)
            at = _put(spelling(style.pieces, _BEFORE_PATH), out, at)
            at = _put_cell(names, path, 0, style, out, at)
            at = _put(spelling(style.pieces, _CLOSE), out, at)
        if len(tails.text):
            at = _put(spelling(tails, query), out, at)
    return cells[QUERIES], at


@inline
def _most_bytes(texts: Texts, entries: np.ndarray, shift: int) -> int:
    total = 0
    for entry in entries:
        total += 6 * len(spelling(texts, entry - shift)) + 8
    return total


@inline
def _put_cell(texts: Texts, entries: np.ndarray, shift: int, style: _Style, out: np.ndarray, at: int) -> int:
    """The names of `entries`, with arrows between them."""
    first = spelling(texts, entries[0] - shift)
    formula = len(first) > 0 and style.formula[first[0]] != 0
    arrow = spelling(style.pieces, _ARROW)
    careful = 0
    end = at
    for i in range(len(entries)):
        end = _put(arrow, out, end) if i else end
        for byte in spelling(texts, entries[i] - shift):
            out[np.uint64(end)] = byte
            careful |= style.careful[byte]
            end += 1
    if not (careful or formula):
        return end

    quoted = style.quotes and careful != 0
    at = _put_if(quoted, _QUOTE, out, at)
    at = _put_if(formula, _APOSTROPHE, out, at)
    for i in range(len(entries)):
        at = _put(arrow, out, at) if i else at
        for byte in spelling(texts, entries[i] - shift):
            at = _put(spelling(style.escapes, byte), out, at)
            at = _put_if(style.careful[byte] == 0, byte, out, at)
    return _put_if(quoted, _QUOTE, out, at)


@inline
def _put(piece: np.ndarray, out: np.ndarray, at: int) -> int:
    for byte in piece:
        out[np.uint64(at)] = byte
        at += 1
    return at


@inline
def _put_if(wanted: bool, byte: int, out: np.ndarray, at: int) -> int:
    out[at] = byte
    return at + 1 if wanted else at


@inline
def _put_number(number: int, out: np.ndarray, at: int) -> int:
    power = 1
    while power * 10 <= number:
        power *= 10
    while power:
        out[at] = _ZERO + number // power % 10
        power //= 10
        at += 1
    return at
