"""A streamed table: its rows, or two of its columns as packed names.

A clean block, in which every line has the same separators and nothing needs unquoting or trimming, is
checked and converted by a few passes of `bytes` methods. Only other blocks are split row by row.
"""

import re
from codecs import BOM_UTF8
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from actors._errors import InputError
from actors._text.decoding import Notify, text_blocks
from actors._text.fences import unfenced
from actors._text.layout import find_layout
from actors._text.marks import mark_in
from actors._text.numbers import is_number
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR, TERMINATOR_BYTE
from actors._text.rows import BLANK, SPACES, WHOLE_LINE, Row, RowSplitter
from actors._text.streams import SHEET, Stream
from actors._wording import option

SAMPLE_ROWS = 100
REST = -1  # as a column: all that follows the two names

_DATA_LINE = re.compile(rb"[ \t]*[^\s#]")
_TWO_CELLS = re.compile(rb"[ \t]*[^\s#].*?[ \t,;|]\S")
_LINE = re.compile(rb"[^\r\n]*+(?:\r\n?|\n)")


class PairCells(NamedTuple):
    """A block of rows."""

    names: bytes  # packed, two a row
    values: list[
        list[bytes]
    ]  # the cells of each further column that was asked for; empty where a row has none
    lines: Sequence[int]


class Table:
    """Reads the top of the stream at once, to find the layout. The data can then be read once.

    `advise` is given a sentence for each guess about the layout. By default each becomes a note.
    """

    def __init__(
        self, stream: Stream, options: ReadOptions, note: Notify, advise: Notify | None = None
    ) -> None:
        self.name = stream.name
        self._note = note
        self._advise = advise or (lambda advice: note(f"{self.name}: {advice[0].lower()}{advice[1:]}"))
        if stream.path and stream.path.suffix == SHEET:
            options = options._replace(separator="tab", encoding="utf-8")
        self._options = options
        self._blocks = unfenced(text_blocks(stream, options.encoding, note), self.name)
        self._lines, self._top = _read_top(self._blocks, stream)
        self.layout = find_layout(self.name, self._lines, options, self._advise)
        self.widest = 0  # the most cells in a row so far
        self._splitter = RowSplitter(self.layout.separator)
        self._splitter.marks += filter(None, map(mark_in, self.preamble))
        self._told_of_columns = options.columns is not None

        separator = self.layout.separator
        special = set(BLANK + b'"' + separator) - (set() if separator == SPACES else set(SPACES))
        self._ordinary = bytes(set(range(256)) - special)
        self._to_ends = bytes(TERMINATOR if byte in separator + b"\n" else byte for byte in range(256))

    @property
    def preamble(self) -> list[bytes]:
        """The lines before the data."""
        return self._lines[: self.layout.skipped]

    @property
    def marks(self) -> list[str]:
        """Those in the lines read so far."""
        return self._splitter.marks

    def rows(self) -> Iterator[Row]:
        for block in self._data():
            yield from self._splitter.rows(block, last=not block)

    def column(self) -> Iterator[bytes]:
        """Blocks of the first chosen column, packed."""
        column = self.layout.columns[0]
        for block in self._data():
            if clean := self._clean(block, (column,), ()):
                yield clean.names
            else:
                yield _packed([self._one(*row, column) for row in self._splitter.rows(block, last=not block)])
            if self.layout.format != "words":
                self.tell_of_columns(self.layout.columns[:1])

    def pairs(self, values: Sequence[int] = (), *, strict: bool) -> Iterator[PairCells]:
        """The two chosen columns, and `values`. A missing name is an error if `strict`, else empty."""
        if len(self.layout.columns) != 2:
            raise InputError(
                f"{self.name}: {option('columns')} needs two columns, such as {option(columns='1,2')}"
            )
        for block in self._data():
            pairs = self._clean(block, self.layout.columns, values) or self._by_row(block, values, strict)
            if pairs.names:
                yield pairs
        if line := self._splitter.first_long_row:
            self._note(f"{self.name}, line {line}: a quoted cell runs on over the end of the line.")
        if line := self._splitter.first_hashtag:
            self._advise(f"Its line {line} was skipped as a comment; a name that starts with # needs quotes.")

    def tell_of_columns(self, used: Sequence[int]) -> None:
        """Say, once, that the rows so far have other columns."""
        if self._told_of_columns or self.widest <= len(used):
            return
        self._told_of_columns = True
        if tuple(used) == (0, 1) and self.widest == 3:
            self._advise(f"Its third column was ignored (else pass {option('columns')}).")
        else:
            numbers = " and ".join(str(column + 1) for column in used)
            self._advise(f"Every column but {numbers} was ignored (else pass {option('columns')}).")

    def _data(self) -> Iterator[bytes]:
        """The blocks after the header, and then an empty one."""
        self._splitter.line = self.layout.skipped
        top, self._top = self._top[sum(map(len, self.preamble)) :], b""
        return chain(filter(None, [top]), self._blocks, [b""])

    def _clean(self, block: bytes, columns: tuple[int, ...], values: Sequence[int]) -> PairCells | None:
        """The columns of a clean block; None for any other block."""
        if self._splitter.held or (b"#" in block and (block.startswith(b"#") or b"\n#" in block)):
            return None
        if REST in values or (not block.isascii() and BOM_UTF8 in block):
            return None
        skeleton = block.translate(None, self._ordinary)
        pattern = skeleton[: skeleton.find(b"\n") + 1]
        separators = pattern.removesuffix(b"\n").removesuffix(b"\r")
        width = len(separators) + 1
        if (
            not pattern
            or separators.strip(self.layout.separator)
            or not max((*columns, *values)) < width <= self.layout.width
        ):
            return None
        rows = len(skeleton) // len(pattern)
        if skeleton != pattern * rows:
            return None
        if b"\r" in pattern and block.count(b"\r\n") != rows:
            return None
        packed = block.translate(self._to_ends, b"\r" if b"\r" in pattern else b"")
        if packed[0] in (TERMINATOR, *SPACES) or TERMINATOR_BYTE * 2 in packed:
            return None
        if SPACES in packed and (SPACES + TERMINATOR_BYTE in packed or TERMINATOR_BYTE + SPACES in packed):
            return None
        lines = range(self._splitter.line + 1, self._splitter.line + 1 + rows)
        self._splitter.line += rows
        self.widest = max(self.widest, width)
        if columns == tuple(range(width)) and not values:
            return PairCells(packed, [], lines)
        cells = packed.split(TERMINATOR_BYTE)
        chosen = [b""] * (rows * len(columns))
        for place, column in enumerate(columns):
            chosen[place :: len(columns)] = cells[column:-1:width]
        return PairCells(_packed(chosen), [cells[column:-1:width] for column in values], lines)

    def _one(self, line: int, cells: list[bytes], column: int) -> bytes:
        if len(cells) <= column or not cells[column]:
            raise self._missing(line, cells, column)
        self.widest = max(self.widest, len(cells))
        return cells[column]

    def _by_row(self, block: bytes, values: Sequence[int], strict: bool) -> PairCells:
        first, second = self.layout.columns
        needed = max(first, second) + 1
        names: list[bytes] = []
        found: list[list[bytes]] = [[] for _ in values]
        lines = []
        for line, cells in self._splitter.rows(block, last=not block):
            if len(cells) > self.widest:
                self.widest = len(cells)
            if len(cells) >= needed and cells[first] and cells[second]:
                if strict and len(cells) > needed and len(cells) > self.layout.width:
                    self._check_surplus(line, cells)
                names += (cells[first], cells[second])
            elif strict:
                raise self._missing(line, cells, second if cell_at(cells, first) else first)
            else:
                names += (cell_at(cells, first), cell_at(cells, second))
            lines.append(line)
            if values:
                for column, kept in zip(values, found, strict=True):
                    kept.append(SPACES.join(cells[needed:]) if column == REST else cell_at(cells, column))
        return PairCells(_packed(names), found, lines)

    def _check_surplus(self, line: int, cells: list[bytes]) -> None:
        """A row wider than the others may be a name split in two, unless a weight or a remark follows."""
        layout = self.layout
        if any(cell.startswith((b"#", b"{")) for cell in cells[2:]):
            return
        if (
            (self._options.weighted or self._options.needed_columns)
            and layout.width > 2
            and layout.separator == b","
        ):
            advice = "put quotes around a name or a weight that holds a comma"
        elif self._options.columns or is_number(cells[max(layout.width, 2)]):
            return
        else:
            advice = (
                f"put quotes around a name that holds the separator ({option('columns')} would drop the "
                "extra cells)"
            )
            if not layout.header:
                advice += (
                    f"; if each row lists neighbours, pass {option(format='adjlist')}, "
                    f"with its {option('separator')}"
                )
        raise InputError(
            f"{self.name}, line {line}: {len(cells)} cells, where other rows have {layout.width}; {advice}"
        )

    def _missing(self, line: int, cells: list[bytes], column: int) -> InputError:
        place = f"{self.name}, line {line}"
        if not cells:
            return InputError(f"{place}: a quote is opened and never closed")
        shown = self.layout.separator.replace(WHOLE_LINE, SPACES).join(cells).decode()[:60]
        has_gap = self.layout.separator == b"\t" and any(cells[column:])
        advice = ""
        if re.search(rb"[ \t,;|:]", cells[0]) and len(cells) == 1:
            advice = f"; if the columns are separated in another way, pass {option('separator')}"
        elif has_gap and not self.layout.header and not any(SPACES in cell for cell in cells):
            advice = f"; if runs of tabs separate the columns, pass {option(separator='space')}"
        elif len(cells) == 1:
            advice = "; an edge needs two names"
        return InputError(f"{place}: {shown!r} has no name in column {column + 1}{advice}")


def cell_at(cells: Sequence[bytes], column: int) -> bytes:
    return cells[column] if column < len(cells) else b""


def _read_top(blocks: Iterator[bytes], stream: Stream) -> tuple[list[bytes], bytes]:
    """The first lines, and all the blocks that they came in. On a pipe, one row of two cells is enough."""
    lines: list[bytes] = []
    read = []
    rows = 0
    for block in blocks:
        read.append(block)
        enough = False
        for match in _LINE.finditer(block):
            lines.append(line := match[0])
            rows += bool(_DATA_LINE.match(line))
            enough = enough or (stream.total is None and bool(_TWO_CELLS.match(line)))
            if rows == SAMPLE_ROWS:
                break
        if enough or rows == SAMPLE_ROWS:
            break
    return lines, b"".join(read)


def _packed(names: list[bytes]) -> bytes:
    return TERMINATOR_BYTE.join([*names, b""])
