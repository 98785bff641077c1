"""Concluded searches as finished lines of CSV, TSV or JSON, written by one kernel call for a whole task.

A line is a template: fixed pieces with names between them. Most names need no quotes or escapes. Each is
looked at once, and from then on copied in whole blocks.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from actors._algorithms.paths.state import (
    ENDPOINT,
    FOUND,
    PATH,
    QUERIES,
    STATUS,
    row_of,
    vertices_of,
)
from actors._algorithms.paths.statuses import STATUS_NAMES
from actors._graphs.graph import GraphData
from actors._graphs.names import Texts, spelling, texts_of
from actors._jit import Mut, Uint8s, Uint32s, copy_block, inline, kernel, ready, view
from actors._text.numbers import listed
from actors._text.packed import TERMINATOR, TERMINATOR_BYTE, pack
from actors._writers.cells import FORMULA_STARTS, QUOTED, SEPARATORS

_OPEN, _BETWEEN_ENDS, _BEFORE_PATH, _ARROW, _CLOSE, _AFTER_ENDS = range(6)  # _AFTER_ENDS: one for each status
_FIXED_BYTES = 160  # more than the fixed pieces of any line, with the number of steps
_QUOTE, _APOSTROPHE, _ZERO = b"\"'0"
_MOST_FOR_A_BYTE = 18  # An escape takes six, and a name can be both ends and the path.
_UNSEEN, _PLAIN, _CAREFUL = range(3)  # what is known of a name
_BLOCK = 32


class _Style(NamedTuple):
    pieces: Texts
    escapes: Texts  # what to write for each byte of a name
    careful: Uint8s  # 1 for each byte that is escaped, or that makes a cell need quotes
    formula: Uint8s  # 1 for each byte that a spreadsheet takes for the start of a formula
    quotes: bool
    bare: bool = False  # Only names, packed: the path if there is one, and else the two ends.


def _style(pieces: list[str], found: str, missed: str, escapes: dict[int, str], formula: bytes) -> _Style:
    after_ends = [(found if name == "found" else missed) % name for name in STATUS_NAMES]
    careful, risky = np.zeros(256, np.uint8), np.zeros(256, np.uint8)
    careful[list(escapes)] = risky[list(formula)] = 1
    escaped = texts_of(pack(escapes.get(byte, "") for byte in range(256)))
    padded = texts_of(pack([*pieces, *after_ends, " " * _BLOCK]))
    return _Style(padded, escaped, careful, risky, bool(formula))


def _delimited(separator: str, end: str) -> _Style:
    escapes = {ord(sign): sign for sign in QUOTED} | {_QUOTE: '""'}
    found, formula = f"{separator}%s{separator}", "".join(FORMULA_STARTS).encode()
    return _style(["", separator, separator, " -> ", end], found, found + separator + end, escapes, formula)


def _json(end: str) -> _Style:
    return _style(
        ['{"from": "', '", "to": "', ', "path": ["', '", "', f'"]{end}'],
        '", "status": "%s", "steps": ',
        f'", "status": "%s", "steps": null, "path": null{end}',
        {byte: f"\\u{byte:04x}" for byte in range(32)} | {_QUOTE: '\\"', ord("\\"): "\\\\"},
        b"",
    )


_STYLES = {"json": _json("}\n"), "names": _json("")._replace(bare=True)}
_STYLES |= {kind: _delimited(separator, "\n") for kind, separator in SEPARATORS.items()}
_OPEN_ENDED = {"json": _json("")} | {
    kind: _delimited(separator, "") for kind, separator in SEPARATORS.items()
}
_NO_TAILS = texts_of(b"")


class RowWriter:
    """Writes one graph's rows, and keeps its buffer from one task to the next."""

    def __init__(self, graph: GraphData) -> None:
        self._names, self._size = graph.names.texts, graph.size
        self._buffer = np.empty(1 << 20, np.uint8)
        self._known: dict[str, np.ndarray] = {}  # for each style, of each vertex's name
        self._write = ready(_write_rows)

    def write(
        self,
        cells: np.ndarray,
        unknown: bytes,
        style: str,
        lengths: np.ndarray | None,
        counts: Sequence[int] = (),
    ) -> bytes:
        """An end beyond the vertices is an unknown name, which `unknown` spells."""
        template, tails = _STYLES[style], _NO_TAILS
        if (lengths is not None or counts) and style in _OPEN_ENDED:
            template, tails = _OPEN_ENDED[style], _tails(style, lengths, counts)
        if style not in self._known:
            self._known[style] = np.zeros(self._size, np.uint8)
        fixed = cells, self._names, texts_of(unknown), tails, self._known[style], template
        query = used = 0
        while True:
            query, used = self._write(*fixed, self._buffer, query, used)
            if query == cells[QUERIES]:
                return self._buffer[:used].tobytes()
            self._buffer = np.concatenate([self._buffer, np.empty_like(self._buffer)])


def _tails(style: str, lengths: np.ndarray | None, counts: Sequence[int]) -> Texts:
    """What follows each row's path."""
    before = {key: SEPARATORS.get(style, f', "{key}": ') for key in ("length", "count")}
    missing, end = ("null", "}\n") if style == "json" else ("", "\n")
    columns = {} if lengths is None else {"length": listed(lengths.tolist(), missing).split(",")[:-1]}
    if counts:
        columns["count"] = [str(Decimal(count)) for count in counts]  # An int has a limit on its digits.
    (key, cells), *more = columns.items()
    for other, others in more:
        cells = list(map(before[other].join, zip(cells, others, strict=True)))
    text = before[key] + f"{end}\0{before[key]}".join(cells) + f"{end}\0"
    return texts_of(text.encode().replace(b"\0", TERMINATOR_BYTE))


@kernel
def _write_rows(
    cells: Uint32s,
    names: Texts,
    unknown: Texts,
    tails: Texts,
    known: Mut[Uint8s],
    style: _Style,
    out: Mut[Uint8s],
    first: int,
    at: int,
) -> tuple[int, int]:
    """Write rows from `first` on while `out` has room. Returns the next row, and the bytes now used.

    `tails` is empty, or holds the rest of each line.
    """
    for query in range(first, cells[QUERIES]):
        row = row_of(cells, query)
        path = vertices_of(cells, row[PATH]) if row[STATUS] == FOUND else cells[:0]
        size, plain = _measure(names, path, known, style)
        for side in range(0 if len(path) else 2):
            texts, entry = _end(names, unknown, len(known), row[ENDPOINT + side])
            size += len(spelling(texts, entry))
        if len(tails.text):
            size += len(spelling(tails, query))
        if at + _FIXED_BYTES + _BLOCK + _MOST_FOR_A_BYTE * size > len(out):
            return query, at

        if style.bare:
            for vertex in path:
                at = _put_if(True, TERMINATOR, out, _put(names, vertex, out, at))
            for side in range(0 if len(path) else 2):
                texts, entry = _end(names, unknown, len(known), row[ENDPOINT + side])
                at = _put_if(True, TERMINATOR, out, _put(texts, entry, out, at))
            continue
        for side in range(2):
            texts, entry = _end(names, unknown, len(known), row[ENDPOINT + side])
            at = _put(style.pieces, _OPEN + side, out, at)
            if plain and len(path):
                at = _put(texts, entry, out, at)
            else:
                end = row[ENDPOINT + side : ENDPOINT + side + 1]
                at = _put_with_care(texts, end, end[0] - entry, style, out, at)
        at = _put(style.pieces, _AFTER_ENDS + row[STATUS], out, at)
        if len(path):
            at = _put(style.pieces, _BEFORE_PATH, out, _put_number(len(path) - 1, out, at))
            if plain:
                for vertex in path[:-1]:
                    at = _put(style.pieces, _ARROW, out, _put(names, vertex, out, at))
                at = _put(names, path[-1], out, at)
            else:
                at = _put_with_care(names, path, 0, style, out, at)
            at = _put(style.pieces, _CLOSE, out, at)
        if len(tails.text):
            at = _put(tails, query, out, at)
    return cells[QUERIES], at


@view
def _end(names: Texts, unknown: Texts, vertex_count: int, end: int) -> tuple[Texts, int]:
    return (names, np.int64(end)) if end < vertex_count else (unknown, end - vertex_count)  # type: ignore[return-value]


@inline
def _measure(names: Texts, path: np.ndarray, known: np.ndarray, style: _Style) -> tuple[int, bool]:
    """The bytes of these names with their terminators, and whether all can be copied as they are."""
    size = seen = 0
    for vertex in path:
        if known[vertex] == _UNSEEN:
            name = spelling(names, vertex)
            known[vertex] = _CAREFUL if _is_careful(name, style) or _is_formula(name, style) else _PLAIN
        size += np.int64(names.starts[vertex + 1]) - np.int64(names.starts[vertex])  # type: ignore[assignment]
        seen |= known[vertex]
    return size, seen < _CAREFUL


@inline
def _is_careful(name: np.ndarray, style: _Style) -> bool:
    careful = 0
    for byte in name:
        careful |= style.careful[byte]
    return careful != 0


@inline
def _is_formula(name: np.ndarray, style: _Style) -> bool:
    return len(name) > 0 and style.formula[name[0]] != 0


@inline
def _put_with_care(
    texts: Texts, entries: np.ndarray, shift: int, style: _Style, out: np.ndarray, at: int
) -> int:
    """One cell: the names of `entries`, with arrows between them."""
    quoted = False
    for entry in entries:
        quoted |= style.quotes and _is_careful(spelling(texts, entry - shift), style)
    at = _put_if(quoted, _QUOTE, out, at)
    at = _put_if(_is_formula(spelling(texts, entries[0] - shift), style), _APOSTROPHE, out, at)
    for i in range(len(entries)):
        at = _put(style.pieces, _ARROW, out, at) if i else at
        for byte in spelling(texts, entries[i] - shift):
            at = _put(style.escapes, byte, out, at) if style.careful[byte] else _put_if(True, byte, out, at)
    return _put_if(quoted, _QUOTE, out, at)


@inline
def _put(texts: Texts, entry: int, out: np.ndarray, at: int) -> int:
    start = np.int64(texts.starts[np.uint64(entry)])
    size = np.int64(texts.starts[np.uint64(entry + 1)]) - start - 1
    if size <= _BLOCK and start + _BLOCK <= len(texts.text):
        copy_block(out, at, texts.text, start, _BLOCK)
    else:
        _put_slowly(texts.text, start, size, out, at)  # type: ignore[arg-type]
    return at + size  # type: ignore[return-value]


@kernel
def _put_slowly(text: Uint8s, start: int, size: int, out: Mut[Uint8s], at: int) -> None:
    """Not merged into its many callers, which would take long to compile."""
    for i in range(size):
        out[np.uint64(at + i)] = text[np.uint64(start + i)]


@inline
def _put_if(wanted: bool, byte: int, out: np.ndarray, at: int) -> int:
    out[at] = byte
    return at + 1 if wanted else at


@inline
def _put_number(number: int, out: np.ndarray, at: int) -> int:
    if number < 10:
        return _put_if(True, _ZERO + number, out, at)
    power = 1
    while power * 10 <= number:
        power *= 10
    while power:
        out[at] = _ZERO + number // power % 10
        power //= 10
        at += 1
    return at
