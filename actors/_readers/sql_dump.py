"""The statements of an SQL dump, streamed: CREATE TABLE gives the order of columns, INSERT the rows."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from actors._errors import InputError
from actors._readers.sql_values import FINISHED, MALFORMED, SKIP, TEXT, Rows, scan_rows
from actors._text.decoding import utf8_chunks
from actors._text.streams import Stream

_LONGEST_STATEMENT = 1 << 16  # of a CREATE TABLE, or of an INSERT up to its first row
_LONGEST_ROW = 1 << 24

_NAME = rb"(?:`?\w+`?\.)?`?(\w+)`?"
_START = re.compile(rb"[\r\n][ \t]*(CREATE TABLE|(?:INSERT|REPLACE)[A-Z ]{0,20} INTO) ")
_CREATE = re.compile(rb"(?:IF NOT EXISTS )?" + _NAME + rb"\s*\(([^;]*);")
_INSERT = re.compile(_NAME + rb"\s*(?:\(([^()]*)\)\s*)?VALUES")
_COLUMN = re.compile(
    rb"(?:^|,)\s*`?(?!(?:PRIMARY|UNIQUE|KEY|INDEX|FULLTEXT|CONSTRAINT|FOREIGN|CHECK)\b)(\w+)"
)
_NESTED = re.compile(rb"'(?:[^'\\]|\\.)*+'|\([^()']*+\)")


class Selection(NamedTuple):
    """A table, known by its columns and not by its name, which may have a prefix."""

    table: str
    numbers: tuple[str, ...]
    text: str | None = None
    optional: tuple[str, ...] = ()  # further numbers, read where the table has them


def read_dump(
    path: Path, encoding: str | None, wanted: Sequence[Selection]
) -> Iterator[tuple[Selection, Rows | None]]:
    """Batches of rows from the wanted tables. A batch of None says that a table begins."""
    dump = _Window(path, encoding)
    tables: dict[bytes, list[str]] = {}
    while statement := dump.next_statement():
        creates = statement == b"CREATE TABLE"
        match = (_CREATE if creates else _INSERT).match(dump.data, dump.at, dump.at + _LONGEST_STATEMENT)
        if match is None:
            raise dump.error(f"the {statement.decode()} statement is damaged or cut short")
        name, listed = match.groups()
        if listed is None and name not in tables:
            raise dump.error(f"no CREATE TABLE gives the order of the columns of `{name.decode()}`")
        columns = tables[name] if listed is None else _columns(listed)
        selection = next((one for one in wanted if {*one.numbers, one.text} <= {*columns, None}), None)
        if selection and (creates or name not in tables):
            yield selection, None
        if creates or name not in tables:
            tables[name] = columns
        dump.at = match.end()
        if selection and not creates:
            yield from ((selection, rows) for rows in _rows(dump, selection, columns))


def _columns(listed: bytes) -> list[str]:
    flat = _NESTED.sub(b"", _NESTED.sub(b"", listed))
    return [name.decode() for name in _COLUMN.findall(flat)]


def _rows(dump: "_Window", selection: Selection, columns: list[str]) -> Iterator[Rows]:
    numbers = [name for name in selection.numbers + selection.optional if name in columns]
    roles = np.array([numbers.index(name) if name in numbers else SKIP for name in columns])
    if selection.text:
        roles[columns.index(selection.text)] = TEXT
    while True:
        rows, dump.at, stop = scan_rows(dump.data, dump.at, roles)
        yield rows
        if stop == FINISHED:
            return
        if stop == MALFORMED or len(dump.data) - dump.at > _LONGEST_ROW:
            raise dump.error(f"a row of `{selection.table}` does not have its {len(columns)} values")
        if not dump.extend():
            raise dump.error(f"the dump is cut short, in the rows of `{selection.table}`")


class _Window:
    """The part of the file in hand, and a place in it."""

    def __init__(self, path: Path, encoding: str | None) -> None:
        self.data = b"\n"
        self.at = 0
        self._path = path
        self._line = 0
        self._chunks = filter(None, utf8_chunks(Stream(path), encoding))

    def extend(self) -> bool:
        chunk = next(self._chunks, None)
        if chunk is not None:
            self._line += self.data.count(b"\n", 0, self.at)
            self.data, self.at = self.data[self.at :] + chunk, 0
        return chunk is not None

    def next_statement(self) -> bytes | None:
        """Move past the words that open the next statement, with enough of it in hand to parse them."""
        while not (match := _START.search(self.data, self.at)):
            self.at = max(self.at, len(self.data) - 64)
            if not self.extend():
                return None
        self.at = match.end()
        while len(self.data) - self.at < _LONGEST_STATEMENT and self.extend():
            pass
        return match[1]

    def error(self, cause: str) -> InputError:
        line = self._line + self.data.count(b"\n", 0, self.at)
        return InputError(f"{self._path}, line {line}: {cause}")
