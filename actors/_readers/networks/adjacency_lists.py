"""Adjacency lists: each row is a vertex, perhaps with a colon after it, and then its neighbours."""

import re
from itertools import chain
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.common.buffers import EdgeBuffer
from actors._readers.common.directions import advise_direction, count_mirrored_once
from actors._readers.common.interning import Interner
from actors._readers.common.numbered import with_newlines
from actors._text.decoding import Notify, text_blocks
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE
from actors._text.rows import SPACES, WHOLE_LINE, Row, RowSplitter
from actors._text.separators import given_separator, split_sample
from actors._text.streams import Stream
from actors._wording import option

_SAMPLE = 1000  # lines
_SEPARATORS = (b"\t", b",", b";", b"|")
_COLON = re.compile(rb'("[^"]*"|[^\t,;|"]+?) ?(?::|->)(?:[ \t]+|(?<=\d:)(?=\d)|(?=[\r\n]|\Z))')
_TRAILING_COMMENT = re.compile(rb' # [^"\n]*(?=\n)')
_NO_BREAK_SPACE = "\xa0".encode()


class NeighbourLists:
    """Gathers rows that each hold a vertex and then its neighbours."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._names = Interner(path)
        self._edges = EdgeBuffer(path)

    def add(self, rows: list[list[bytes]]) -> None:
        numbers = self._names.add(TERMINATOR_BYTE.join([*chain.from_iterable(rows), b""]))
        widths = np.fromiter(map(len, rows), np.int64, len(rows))
        firsts = np.cumsum(widths) - widths
        self._edges.add(np.repeat(numbers[firsts], widths - 1), np.delete(numbers, firsts))

    def graph(self) -> Parsed:
        if not len(self._edges):
            cause = (
                f"no line has a neighbour; is {option('separator')} right?"
                if self._names.count
                else "the file is empty"
            )
            raise InputError(f"{self._path}: {cause}")
        return Parsed(self._names.names(), *self._edges.arrays())


def read_adjacency_lists(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    blocks = text_blocks(Stream(path), options.encoding, note)
    start = b""
    while start.count(b"\n") < _SAMPLE and len(start) < 1 << 20 and (block := next(blocks, None)):
        start += block
    sample = [line for line in start.splitlines(keepends=True)[:_SAMPLE] if line.strip()[:1] not in b"#"]
    has_colons = bool(sample) and all(_COLON.match(line.lstrip()) for line in sample[bool(options.header) :])
    if options.separator:
        separator = given_separator(options.separator)
    else:
        separator = _separator(path, [_COLON.sub(b"", line, 1) for line in sample] if has_colons else sample)
    _refuse_matrix(path, split_sample(sample, separator))

    splitter, lists, skipped = RowSplitter(separator), NeighbourLists(path), int(bool(options.header))
    for block in chain([start], blocks, [b""]):
        if has_colons:
            lines = block.splitlines(keepends=True)
            block = b"".join(_with_separator(line.lstrip(b" \t"), separator) for line in lines)
        if separator == SPACES:
            block = block.replace(b"\t", b" ").replace(_NO_BREAK_SPACE, b" ")
            block = _TRAILING_COMMENT.sub(b"", with_newlines(block))
        rows = list(splitter.rows(block, last=not block))
        lists.add([_names(path, row) for row in rows[skipped:]])
        skipped = 0 if rows else skipped
    return advise_direction(count_mirrored_once(lists.graph(), options), options)


def _with_separator(line: bytes, separator: bytes) -> bytes:
    found = _COLON.match(line)
    return found[1] + separator + line[found.end() :] if found else line


def _separator(path: Path, lines: list[bytes]) -> bytes:
    """The first sign that splits most of the rows that can be split at all, and else spaces."""
    splits = {
        sign: [cells for _, cells in split_sample(lines, sign) if len(cells) > 1] for sign in _SEPARATORS
    }
    most = max(len(split_sample([line for line in lines if len(line.split()) > 1], WHOLE_LINE)), 1)
    sign = next((sign for sign, rows in splits.items() if 2 * len(rows) >= most), SPACES)
    other = None
    if sign == b"\t" and all(len(cells) == 2 for cells in splits[sign]):
        other = next(
            (inner for inner in (b",", SPACES) if any(inner in row[1] for row in splits[sign])), None
        )
    elif (
        sign == b"," and all(b"/" in line for line in lines) and not re.search(rb",[^\s\d]", b"".join(lines))
    ):
        other = b"/"  # as in `Film/Surname, Name/Surname, Name`
    if other:
        one, two = ({b"\t": "tab", SPACES: "space"}.get(each, each.decode()) for each in (sign, other))
        raise InputError(
            f"{path}: both {one!r} and {two!r} could separate the names; choose with {option('separator')}"
        )
    return sign


def _refuse_matrix(path: Path, rows: list[Row]) -> None:
    cells = [cells for _, cells in rows]
    if len(cells) > 2 and all(len(row) > 2 and set(row) <= {b"0", b"1"} for row in cells):
        raise InputError(f"{path}: this looks like an adjacency matrix; pass {option(format='matrix')}")


def _names(path: Path, row: Row) -> list[bytes]:
    line, cells = row
    if not cells or not cells[0]:
        raise InputError(
            f"{path}, line {line}: {'the row has no vertex' if cells else 'a quote is never closed'}"
        )
    if cells[-1].endswith(b"}") and any(cell.startswith((b"{}", b"{'")) for cell in cells[1:3]):
        raise InputError(
            f"{path}, line {line}: the row has attributes in braces, which an adjacency list does not; "
            "save the graph as an edge list or as GraphML"
        )
    return list(filter(None, cells))
