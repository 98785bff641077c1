"""The rows of an SQL INSERT statement, as mysqldump writes them: `(1,'It\\'s',NULL),(2,0x41,3.5);`.

Chosen columns are read as numbers, and one as text. A row counts only once its closing bracket is seen,
so that the caller can bring the unfinished rest back with the next chunk.
"""

from typing import NamedTuple

import numpy as np

from actors._jit import Grid, Int64s, Mut, Uint8s, inline, kernel
from actors._text.packed import TERMINATOR

MORE, FINISHED, MALFORMED = 0, 1, 2  # why a scan stopped
SKIP, TEXT = -1, -2  # what to do with a column; any other role is a column of `SqlRows.numbers`
NOT_A_NUMBER = -1

OPEN, CLOSE, COMMA, SEMICOLON, QUOTE, BACKSLASH, SPACE, MINUS, ZERO, NINE, LETTER_X = b"(),;'\\ -09x"
UNDERSCORE, LETTER_N = b"_N"
INVALID_UTF8 = 0xFE

UNESCAPED = np.frombuffer(bytes.maketrans(b"0bnrtZ", b"\0\b\n\r\t\x1a"), np.uint8)
HEX_DIGITS = np.array([max("0123456789abcdef".find(chr(byte).lower()), 0) for byte in range(256)], np.uint8)


class SqlRows(NamedTuple):
    numbers: Mut[Grid[Int64s]]  # a row each. NULL and '' read as 0, and ids wrap at 64 bits.
    text: Mut[Uint8s]  # packed, a name for each row


class Scan(NamedTuple):
    rows: SqlRows
    end: int  # where the next scan starts
    stop: int


def scan_rows(data: bytes, start: int, roles: np.ndarray) -> Scan:
    """Read rows from `data[start:]`, up to the end of the statement or of the data."""
    most = (len(data) - start) // (2 * len(roles) + 1) + 1
    rows = SqlRows(np.empty((most, roles.max() + 1), np.int64), np.empty(len(data) - start + 1, np.uint8))
    count, used, end, stop = _scan(np.frombuffer(data, np.uint8), start, roles, rows)
    return Scan(SqlRows(rows.numbers[:count], rows.text[:used]), end, stop)


@kernel
def _scan(data: Uint8s, at: int, roles: Int64s, rows: SqlRows) -> tuple[int, int, int, int]:
    count = used = 0
    while True:
        while at < len(data) and (data[at] <= SPACE or data[at] == COMMA):
            at += 1
        if at == len(data):
            return count, used, at, MORE
        if data[at] != OPEN:
            return (count, used, at + 1, FINISHED) if data[at] == SEMICOLON else (count, used, at, MALFORMED)
        row_start, row_used = at, used
        for column in range(len(roles)):
            first = _skip_spaces(data, _skip_character_set(data, _skip_spaces(data, at + 1)))
            last = _value_end(data, first)
            at = _skip_spaces(data, last)
            if at >= len(data):
                return count, row_used, row_start, MORE
            if last == first or data[at] != (CLOSE if column == len(roles) - 1 else COMMA):
                return count, row_used, row_start, MALFORMED
            if roles[column] == TEXT:
                used = _copy_text(data, first, last, rows.text, used)
            elif roles[column] != SKIP:
                rows.numbers[count, roles[column]] = _number(data, first, last)
        count += 1
        at += 1


@inline
def _skip_spaces(data: np.ndarray, at: int) -> int:
    while at < len(data) and data[at] <= SPACE:
        at += 1
    return at


@inline
def _skip_character_set(data: np.ndarray, at: int) -> int:
    """MySQL writes `_binary 'text'`."""
    if at < len(data) and data[at] == UNDERSCORE:
        while at < len(data) and data[at] > QUOTE:
            at += 1
    return at


@inline
def _value_end(data: np.ndarray, at: int) -> int:
    """Just past the value that starts at `at`; the end of the data or beyond, if it may go on."""
    if at < len(data) and data[at] == QUOTE:
        while at < len(data) and data[at] == QUOTE:  # A doubled quote continues the string.
            at += 1
            while at < len(data) and data[at] != QUOTE:
                at += 2 if data[at] == BACKSLASH else 1
            at += 1
        return at
    while at < len(data) and data[at] > SPACE and data[at] != COMMA and data[at] != CLOSE:
        at += 1
    return at


@inline
def _number(data: np.ndarray, at: int, end: int) -> int:
    if data[at] == LETTER_N:
        return 0
    if data[at] == QUOTE:
        at, end = at + 1, end - 1
    negative = at < end and data[at] == MINUS
    value = 0
    for digit in range(at + negative, end):
        if not ZERO <= data[digit] <= NINE:
            return NOT_A_NUMBER
        value = value * 10 + (data[digit] - ZERO)
    return -value if negative else value


@inline
def _copy_text(data: np.ndarray, at: int, end: int, text: np.ndarray, used: int) -> int:
    if data[at] == QUOTE:
        at += 1
        while at < end - 1:
            byte = data[at]
            if byte in (BACKSLASH, QUOTE):
                at += 1
                byte = UNESCAPED[data[at]]
            text[used] = min(byte, INVALID_UTF8)
            at, used = at + 1, used + 1
    elif end - at > 2 and data[at + 1] == LETTER_X:
        for digit in range(at + 2, end - 1, 2):
            text[used] = min(HEX_DIGITS[data[digit]] * 16 + HEX_DIGITS[data[digit + 1]], INVALID_UTF8)
            used += 1
    text[used] = TERMINATOR
    return used + 1
