"""The statements of an SQL dump, streamed: CREATE TABLE gives the order of columns, INSERT the rows."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from actors._errors import InputError
from actors._readers.wikis.sql_values import FINISHED, MALFORMED, SKIP, TEXT, SqlRows, scan_rows
from actors._text.ahead import ahead
from actors._text.decoding import utf8_chunks
from actors._text.streams import Stream

_LONGEST_STATEMENT = 1 << 16  # of a CREATE TABLE, or of an INSERT up to its first row
_LONGEST_ROW = 1 << 24

_NAME = rb"(?:`?\w+`?\.)?`?(\w+)`?"
# A file that is cut between two statements is well formed, but for a line that was opened and never closed.
_CLOSING = {
    b"-- MySQL dump": b"-- Dump completed",
    b"-- MariaDB dump": b"-- Dump completed",
    b"LOCK TABLES": b"UNLOCK TABLES",
}
_MARKS = b"|".join([*_CLOSING, *_CLOSING.values(), b"-- Host:"])
_START = re.compile(rb"[\r\n][ \t]*((?:CREATE TABLE|(?:INSERT|REPLACE)[A-Z ]{0,20} INTO)(?= )|%b) ?" % _MARKS)
_DATABASE = re.compile(rb"[^\r\n]*?Database: ([\w-]+)")
_DATE = re.compile(rb" ?on (\d{4}-\d\d-\d\d)")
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


class Dump:
    """One pass over a file. `database` and `completed`, a date, are what its comments have said so far."""

    def __init__(self, path: Path, encoding: str | None) -> None:
        self.path = path
        self.stream = Stream(path, show_progress=False)
        self.database = self.completed = ""
        self._window = _Window(self.stream, encoding)
        self._awaited: set[bytes] = set()  # closing words

    def read(
        self, known: Sequence[Selection], wanted: Selection | None = None
    ) -> Iterator[Selection | SqlRows]:
        """Each of the known tables as it begins, and the rows of the wanted one, in batches."""
        window = self._window
        tables: dict[bytes, list[str]] = {}
        for statement in self._statements():
            creates = statement == b"CREATE TABLE"
            if (match := window.match(_CREATE if creates else _INSERT)) is None:
                raise window.error(f"the {statement.decode()} statement is damaged or cut short")
            name, listed = match.groups()
            if listed is None and name not in tables:
                raise window.error(f"no CREATE TABLE gives the order of the columns of `{name.decode()}`")
            columns = tables[name] if listed is None else _columns(listed)
            selection = next((one for one in known if {*one.numbers, one.text} <= {*columns, None}), None)
            if creates or name not in tables:
                tables[name] = columns
                if selection:
                    yield selection
            window.at = match.end()
            if selection and selection is wanted and not creates:
                yield from _rows(window, selection, columns)

    def check_end(self, also: str = "") -> None:
        """Once the whole file is read, refuse it if it was cut between two statements."""
        if self._awaited:
            raise InputError(f"{self._cut_short(min(self._awaited))}{also and ', and '}{also}")

    def _statements(self) -> Iterator[bytes]:
        """The words that open each CREATE TABLE and INSERT. Other lines of interest are noted on the way."""
        while words := self._window.next_statement():
            if closing := _CLOSING.get(words):
                if closing in self._awaited:
                    raise self._cut_short(closing)
                self._awaited.add(closing)
            elif words == b"-- Host:":
                self.database = self._said(_DATABASE)
            elif words in _CLOSING.values():
                self._awaited.discard(words)
                self.completed = self._said(_DATE) or self.completed
            else:
                yield words

    def _said(self, pattern: re.Pattern[bytes]) -> str:
        return match[1].decode() if (match := self._window.match(pattern)) else ""

    def _cut_short(self, closing: bytes) -> InputError:
        return self._window.error(f"the dump is cut short: no `{closing.decode()}` ends it")


def _columns(listed: bytes) -> list[str]:
    flat = _NESTED.sub(b"", _NESTED.sub(b"", listed))
    return [name.decode() for name in _COLUMN.findall(flat)]


def _rows(dump: "_Window", selection: Selection, columns: list[str]) -> Iterator[SqlRows]:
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

    def __init__(self, stream: Stream, encoding: str | None) -> None:
        self.data = b"\n"
        self.at = 0
        self._path = stream.path
        self._line = 0
        self._chunks = ahead(filter(None, utf8_chunks(stream, encoding)))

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
                self.at = len(self.data)
                return None
        self.at = match.end()
        while len(self.data) - self.at < _LONGEST_STATEMENT and self.extend():
            pass
        return match[1]

    def match(self, pattern: re.Pattern[bytes]) -> re.Match[bytes] | None:
        return pattern.match(self.data, self.at, self.at + _LONGEST_STATEMENT)

    def error(self, cause: str) -> InputError:
        line = self._line + self.data.count(b"\n", 0, self.at)
        return InputError(f"{self._path}, line {line}: {cause}")
