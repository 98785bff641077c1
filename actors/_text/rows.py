"""Splitting lines into cells, and quoting a cell so that it is split out whole."""

import csv
import re
from codecs import BOM_UTF8
from collections.abc import Iterator
from typing import Any

from actors._text.marks import mark_in
from actors._text.packed import TERMINATOR_BYTE

SPACES = b" "  # as a separator: any run of spaces and tabs
WHOLE_LINE = TERMINATOR_BYTE  # as a separator: none, since no text holds this byte
BLANK = b" \t\r\n\v\f\0"

Row = tuple[int, list[bytes]]  # the number of its first line, and its cells

_LONGEST_ROW = 1000  # lines that one quoted cell may span
_QUOTED = re.compile(rb'"((?:[^"]|"")*+)"')
_HASHTAG = re.compile(rb"#[^\s#]")
_NEEDS_QUOTES = re.compile(r'\A[\s#"\0\ufeff]|[\s\0]\Z|[\0-\x1f]|\A\Z')


def quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"'


def needs_quotes(cell: str) -> bool:
    """Whether the cell would be trimmed, split into lines or taken for a comment."""
    return bool(_NEEDS_QUOTES.search(cell))


class RowSplitter:
    """Turns blocks of lines into rows, leaving out comments and blank rows.

    Cells are trimmed unless quoted, and empty cells at the end of a row are dropped. A row whose quotes
    make no sense has no cells.
    """

    def __init__(self, separator: bytes, line: int = 0) -> None:
        self.separator = separator
        self.line = line  # lines consumed so far
        self.held: list[bytes] = []  # the lines of a row whose quote is still open
        self.marks: list[str] = []
        self.first_long_row: int | None = None  # the first row that spans lines
        self.first_hashtag: int | None = None  # the first comment that may be a row, such as `#tag,name`
        self._delimiter = separator.decode("utf-8", "surrogateescape")
        self._padding = re.compile(rb'" +(?=%s|[\r\n])' % re.escape(separator))

    def rows(self, block: bytes, *, last: bool = False) -> Iterator[Row]:
        lines, self.held = self.held + block.splitlines(keepends=True), []
        before, self.line = self.line, self.line + len(lines)
        resume = 0
        for index, line in enumerate(lines):
            if index < resume:
                continue
            line = lines[index] = line.removeprefix(BOM_UTF8)  # Files that were joined bring a mark each.
            if (bare := line.lstrip(b" ")).startswith(b"#"):
                if mark := mark_in(bare):
                    self.marks.append(mark)
                elif not self.first_hashtag and _HASHTAG.match(bare) and len(self._plain(line)) > 1:
                    self.first_hashtag = before + index + 1
                continue
            if b'"' not in line:
                cells = self._plain(line)
            elif found := self._with_quotes(lines, index, last):
                cells, resume = found
                if resume > index + 1 and self.first_long_row is None:
                    self.first_long_row = before + index + 1
                if not cells:
                    yield before + index + 1, []
            else:
                self.held, self.line = lines[index:], before + index
                return
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield before + index + 1, cells

    def _plain(self, line: bytes) -> list[bytes]:
        if self.separator == SPACES:
            return line.replace(b"\0", b" ").split()
        return [cell.strip(BLANK) for cell in line.split(self.separator)]

    def _with_quotes(self, lines: list[bytes], index: int, last: bool) -> tuple[list[bytes], int] | None:
        """The cells of the row at `index` and the index after it, or None if it needs more lines."""
        span = range(index, min(len(lines), index + _LONGEST_ROW))
        reader = self._reader(lines[at].decode() for at in span)
        try:
            cells = [cell.encode() for cell in next(reader)]
        except csv.Error as error:
            if "end of data" in str(error) and not last and len(span) < _LONGEST_ROW:
                return None
            return self._loosely_quoted(lines[index]), index + 1
        end = index + reader.line_num
        return _trimmed(cells, b"".join(lines[index:end])), end

    def _loosely_quoted(self, line: bytes) -> list[bytes]:
        """A line that is not CSV: it has spaces after a closing quote, or quotes that belong to a name."""
        try:
            cells = next(self._reader(iter([self._padding.sub(b'"', line).decode()])))
            return _trimmed([cell.encode() for cell in cells], line)
        except csv.Error:
            plain = self._plain(line)
        may_hide_separator = self.separator not in (b"\t", WHOLE_LINE)
        if may_hide_separator and any(cell.startswith(b'"') and cell.count(b'"') % 2 for cell in plain):
            return []
        return [cell[1:-1].replace(b'""', b'"') if _QUOTED.fullmatch(cell) else cell for cell in plain]

    def _reader(self, lines: Iterator[str]) -> Any:
        return csv.reader(lines, delimiter=self._delimiter, skipinitialspace=True, strict=True)


def _trimmed(cells: list[bytes], row: bytes) -> list[bytes]:
    """Trim the cells that stood in `row` without quotes."""
    for index, cell in enumerate(cells):
        bare = cell.strip(BLANK)
        if bare != cell and b'"%s"' % cell.replace(b'"', b'""') not in row:
            cells[index] = bare
    return cells
