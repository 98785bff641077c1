"""A streamed table: its rows, or two of its columns as packed names.

A clean block, in which every line has the same separators and nothing needs unquoting or trimming, is
checked and converted by a few passes of `bytes` methods. Only other blocks are split row by row.
"""

import re
from codecs import BOM_UTF8
from collections.abc import Iterator
from itertools import chain

from actors._errors import InputError
from actors._text.decoding import Notify, text_blocks
from actors._text.layout import find_layout, is_number
from actors._text.marks import mark_in
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR, TERMINATOR_BYTE
from actors._text.rows import BLANK, SPACES, WHOLE_LINE, Row, RowSplitter
from actors._text.streams import Stream

SAMPLE_ROWS = 100
_DATA_LINE = re.compile(rb"[ \t]*[^\s#]")
_TWO_CELLS = re.compile(rb"[ \t]*[^\s#].*?[ \t,;|]\S")
_LINE = re.compile(rb"[^\r\n]*+(?:\r\n?|\n)")


class Table:
    """Reads the top of the stream at once, to find the layout. The data can then be read once."""

    def __init__(self, stream: Stream, options: ReadOptions, note: Notify) -> None:
        self.name = stream.name
        self._note = note
        self._columns_given = options.columns is not None
        self._blocks = text_blocks(stream, options.encoding, note)
        lines, self._top = _read_top(self._blocks, stream)
        self.layout = find_layout(self.name, lines, options, note)
        self.preamble = lines[: self.layout.skipped]
        self._splitter = RowSplitter(self.layout.separator, self.layout.skipped)
        self._splitter.marks += filter(None, map(mark_in, self.preamble))
        self._told_of_columns = self._columns_given

        separator = self.layout.separator
        special = set(BLANK + b'"' + separator) - (set() if separator == SPACES else set(SPACES))
        self._ordinary = bytes(set(range(256)) - special)
        self._to_ends = bytes(TERMINATOR if byte in separator + b"\n" else byte for byte in range(256))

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
            packed = self._clean(block, (column,))
            if packed is None:
                packed = _packed(
                    [self._one(*row, column) for row in self._splitter.rows(block, last=not block)]
                )
            yield packed

    def pairs(self, *, strict: bool) -> Iterator[bytes]:
        """Blocks of two packed names a row. A name that is missing is an error if `strict`, else empty."""
        if len(self.layout.columns) != 2:
            raise InputError(f"{self.name}: --columns needs two columns, such as --columns 1,2")
        for block in self._data():
            packed = self._clean(block, self.layout.columns)
            if packed is None:
                packed = self._pairs_by_row(block, strict)
            if packed:
                yield packed
        if line := self._splitter.first_long_row:
            self._note(f"{self.name}, line {line}: a quoted cell runs on over the end of the line.")

    def _data(self) -> Iterator[bytes]:
        """The blocks after the header, and then an empty one."""
        top, self._top = self._top[sum(map(len, self.preamble)) :], b""
        return chain(filter(None, [top]), self._blocks, [b""])

    def _clean(self, block: bytes, columns: tuple[int, ...]) -> bytes | None:
        """The columns of a clean block, packed; None for any other block."""
        if self._splitter.held or (b"#" in block and (block.startswith(b"#") or b"\n#" in block)):
            return None
        if not block.isascii() and BOM_UTF8 in block:
            return None
        skeleton = block.translate(None, self._ordinary)
        pattern = skeleton[: skeleton.find(b"\n") + 1]
        separators = pattern.removesuffix(b"\n").removesuffix(b"\r")
        width = len(separators) + 1
        if (
            not pattern
            or separators.strip(self.layout.separator)
            or not max(columns) < width <= self.layout.width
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
        self._splitter.line += rows
        if columns == tuple(range(width)):
            return packed
        if width > len(columns):
            self._tell_of_columns(len(columns), width)
        cells = packed.split(TERMINATOR_BYTE)
        chosen = [b""] * (rows * len(columns))
        for place, column in enumerate(columns):
            chosen[place :: len(columns)] = cells[column:-1:width]
        return _packed(chosen)

    def _one(self, line: int, cells: list[bytes], column: int) -> bytes:
        if len(cells) <= column or not cells[column]:
            raise self._missing(line, cells, column)
        if len(cells) > column + 1:
            self._tell_of_columns(1, len(cells))
        return cells[column]

    def _pairs_by_row(self, block: bytes, strict: bool) -> bytes:
        first, second = self.layout.columns
        needed = max(first, second) + 1
        names: list[bytes] = []
        for line, cells in self._splitter.rows(block, last=not block):
            if len(cells) < needed or not (cells[first] and cells[second]):
                if strict:
                    raise self._missing(line, cells, second if any(cells[first : first + 1]) else first)
                names += (b"".join(cells[first : first + 1]), b"".join(cells[second : second + 1]))
                continue
            if len(cells) > needed:
                if strict and len(cells) > self.layout.width:
                    self._check_surplus(line, cells)
                self._tell_of_columns(2, len(cells))
            names += (cells[first], cells[second])
        return _packed(names)

    def _check_surplus(self, line: int, cells: list[bytes]) -> None:
        """A row wider than the others may be a name split in two, unless a weight or a remark follows."""
        if self._columns_given or is_number(cells[max(self.layout.width, 2)]):
            return
        if not any(cell.startswith((b"#", b"{")) for cell in cells[2:]):
            raise InputError(
                f"{self.name}, line {line}: {len(cells)} cells, where other rows have {self.layout.width}; "
                "put quotes around a name that holds the separator, or pass --columns 1,2 to ignore the rest"
            )

    def _missing(self, line: int, cells: list[bytes], column: int) -> InputError:
        place = f"{self.name}, line {line}"
        if not cells:
            return InputError(f"{place}: a quote is opened and never closed")
        shown = self.layout.separator.replace(WHOLE_LINE, SPACES).join(cells).decode()[:60]
        advice = ""
        if re.search(rb"[ \t,;|:]", cells[0]) and len(cells) == 1:
            advice = "; if the columns are separated in another way, pass --separator"
        elif self.layout.separator == b"\t" and any(cells[column:]):
            advice = "; if runs of tabs separate the columns, pass --separator space"
        elif len(cells) == 1:
            advice = "; an edge needs two names (for a list of words, pass --format words)"
        return InputError(f"{place}: {shown!r} has no name in column {column + 1}{advice}")

    def _tell_of_columns(self, used: int, width: int) -> None:
        if self._told_of_columns:
            return
        self._told_of_columns = True
        columns = self.layout.columns[:used]
        if columns == (0, 1) and width == 3:
            what = "the third column was ignored"
        else:
            numbers = " and ".join(str(column + 1) for column in columns)
            what = f"every column but {numbers} was ignored"
        self._note(f"{self.name}: {what}. To read others, pass --columns.")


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
