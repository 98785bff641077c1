"""How a table is laid out, as its first lines show: separator, title, header and columns."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import filterfalse, product
from typing import NamedTuple

from actors._errors import InputError
from actors._text import headers, marks
from actors._text.decoding import Notify
from actors._text.numbers import is_number
from actors._text.options import ReadOptions
from actors._text.rows import SPACES, WHOLE_LINE, Row
from actors._text.separators import USUAL, find_separator, given_separator, split_sample
from actors._wording import option

_TOP = 12  # rows among which a title and a header are looked for
_ARROWS = (b"->", b"-->", b"=>", "→".encode())
_PERCENT_COMMENT = re.compile(rb"%(?![0-9A-Fa-f]{2})")  # Names may be percent-encoded.
_RULE = re.compile(rb":?-{3}[-+]*:?")
_EXCEL_SEPARATOR = re.compile(rb'"?sep=([\t -!#-~])"?[,;]*[\r\n]*', re.IGNORECASE)


class Layout(NamedTuple):
    separator: bytes
    skipped: int  # lines before the data
    header: list[str]  # empty if there is none
    format: str | None  # what the header says that the table is
    columns: tuple[int, ...]  # those to read, from 0
    width: int  # the cells of a usual row
    sample: list[list[bytes]]  # the first rows of data
    lines: Sequence[int] = ()  # where each of those starts
    commented: bool = False  # the header is a comment

    def without(self, rows: int, options: ReadOptions) -> "Layout":
        """For a table without a header, once its first rows prove to be no data."""
        sample, lines = self.sample[rows:], self.lines[rows:]
        columns = self.columns if options.columns else first_columns([], sample)
        width = usual_width(sample)
        return self._replace(skipped=lines[0] - 1, columns=columns, width=width, sample=sample, lines=lines)


def find_layout(source: str, lines: Sequence[bytes], options: ReadOptions, advise: Notify) -> Layout:
    """`advise` is given a sentence for each guess."""
    skipped, separator, headed = _preamble(lines)
    separator = separator if options.separator is None else given_separator(options.separator)
    headed = headed if options.header is None else options.header
    asked = headers.asked_columns(options.columns) if options.columns else []
    named = [part for part in asked if not part.isdecimal()]
    known = None if headed is False else _known_header(lines, skipped, separator, named)
    if (
        not known
        and headed is not False
        and isinstance(options.weight, str)
        and not options.weight.isdecimal()
    ):
        named.append(options.weight)
        known = _known_header(lines, skipped, separator, named)
    if not (known or named or headed is False) and (
        needed := [*filterfalse(str.isdecimal, options.needed_columns)]
    ):
        known = _known_header(lines, skipped, separator, needed)
        named += needed if known else []
    if known:
        separator = known[0]
    elif separator is None:
        separator = find_separator(source, lines, skipped)
        if options.format == "words" and not asked and not _has_word_column(lines, separator, skipped):
            separator = WHOLE_LINE
    rows = split_sample(lines, separator, skipped)
    comments = lines[:skipped]

    if known:
        start = [line for line, _ in rows].index(known[1])
        if start and not headed and not _is_title(rows[:start], rows[start], lines):
            raise InputError(
                f"{source}, line {known[1]}: this looks like a header, but there are rows above it; "
                f"pass {option(header=True)} to skip them, "
                f"or {option(header=False)} to read every row as data"
            )
    else:
        start = _title_rows(rows, lines, separator, bool(headed))
    if start:
        advise(f"What stands above line {rows[start][0]} was skipped as a title.")
        skipped, rows = rows[start][0] - 1, rows[start:]

    header: list[str] = []
    evident = bool(known) or (headed is not False and _is_evident_header(rows))
    if not evident and headed is not False:
        header = _commented_header(comments, rows, separator, named, bool(headed))
    commented = bool(header)
    if rows and not commented and (evident or headed):
        (line, cells), *rows = rows
        header = _texts(cells)
        skipped = line + sum(len(re.findall(rb"\r\n?|\n", cell)) for cell in cells)
        if rows and _is_rule(rows[0][1]):
            (skipped, _), *rows = rows
        elif not (headed or named or any(map(headers.is_neo4j, header))):
            advise(
                f"Its line {line} ({shortened(header)}) was read as a header (else pass "
                f"{option(header=False)})."
            )

    sample = [cells for _, cells in rows]
    if header and not commented and _has_row_numbers(header, sample):
        header.insert(0, "")
    format, columns = find_roles(source, header, sample, options)
    width = len(header) or usual_width(sample)
    starts = [line for line, _ in rows]
    return Layout(separator, skipped, header, format, columns, width, sample, starts, commented)


def find_roles(
    source: str, header: list[str], sample: list[list[bytes]], options: ReadOptions
) -> tuple[str | None, tuple[int, ...]]:
    """What the header says that the table is, and the columns to read."""
    headers.check_neo4j(source, header)
    roles = headers.roles_of(header) or headers.likely_roles(header)
    if options.columns:
        columns = headers.find_columns(source, headers.asked_columns(options.columns), header)
    else:
        columns = roles.columns if roles else first_columns(header, sample)
    return roles and roles.format, columns


def shortened(cells: Sequence[str]) -> str:
    text = ", ".join(cells)
    return text if len(text) <= 40 else text[:37] + "..."


def _preamble(lines: Sequence[bytes]) -> tuple[int, bytes | None, bool | None]:
    """The lines of comment at the top, and the separator and header that they declare."""
    separator = headed = None
    for index, line in enumerate(lines):
        if declared := _EXCEL_SEPARATOR.fullmatch(line):
            separator = declared[1]
        elif line.startswith(b"#") and marks.mark_in(line) == marks.EDGES:
            return index + 1, b"\t", False
        elif line.strip() and not line.startswith(b"#") and not _PERCENT_COMMENT.match(line):
            return index, separator, headed
    return len(lines), separator, headed


def _has_word_column(lines: Sequence[bytes], separator: bytes, skipped: int) -> bool:
    """Whether words have other columns beside them, such as counts. If not, they may hold separators."""
    rows = split_sample(lines, separator, skipped)
    if separator == SPACES:
        return 2 * sum(len(cells) > 1 and any(map(is_number, cells[:2])) for _, cells in rows) > len(rows)
    return 2 * sum(separator in lines[line - 1] for line, _ in rows) > len(rows)


def _known_header(
    lines: Sequence[bytes], skipped: int, separator: bytes | None, named: list[str]
) -> tuple[bytes, int] | None:
    """The separator and line of the first row that holds known column names, or those asked for."""
    found = []
    for candidate in [separator] if separator else USUAL:
        rows = split_sample(lines, candidate, skipped)
        for index, (line, cells) in enumerate(rows[:_TOP]):
            names = _texts(cells)
            below = [cells for _, cells in rows[index + 1 :]]
            if headers.has_columns(names, named) if named else _is_header(names, below, candidate, index):
                found.append((candidate, line))
                break
    return min(found, key=lambda where: where[1], default=None)


def _is_header(names: list[str], below: list[list[bytes]], separator: bytes, rows_above: int) -> bool:
    roles = headers.roles_of(names)
    if not (roles or rows_above or any(is_number(name.encode()) for name in names)):
        roles = headers.likely_roles(names)
    if roles is None:
        return False
    if separator == SPACES and len(names) > max(map(len, below), default=len(names)):
        return False  # a sentence, such as "Links from page to page"
    if separator == SPACES and any(re.search(r"\w[,;|]\w", name) for name in names):
        return False
    if headers.is_beyond_doubt(names):
        return True
    return {names[column].encode() for column in roles.columns}.isdisjoint(
        cell for cells in below for cell in cells
    )


def _commented_header(
    comments: Sequence[bytes], rows: list[Row], separator: bytes, named: list[str], headed: bool
) -> list[str]:
    """The cells of a comment above the data that names its columns, such as `#from,to`."""
    sample = [cells for _, cells in rows]
    widths = {usual_width(sample), max(map(len, sample), default=0)} - {0, 1}
    for comment, candidate in product(reversed(comments[-_TOP:]), dict.fromkeys([separator, SPACES])):
        text = comment.lstrip(b"#%")
        names = next((_texts(cells) for _, cells in split_sample([text], candidate)), [])
        if len(names) not in widths:
            continue
        roles = headers.roles_of(names) or headers.likely_roles(names)
        is_tight = not text[:1].isspace()
        may_be_prose = candidate == SPACES and not is_tight and b"\t" not in text
        if named:
            if headers.has_columns(names, named):
                return names
        elif (headed and is_tight) or (
            not headed and roles and not (may_be_prose and max(roles.columns) > 1)
        ):
            return names
    return []


def _is_evident_header(rows: list[Row]) -> bool:
    """Whether the first row is underlined, is the numbering of pandas, or has text over numbers."""
    if len(rows) < 2:
        return False
    first = rows[0][1]
    is_numbering = len(first) > 2 and first == [b"", *(b"%d" % number for number in range(len(first) - 1))]
    return _is_rule(rows[1][1]) or (is_numbering and rows[1][1][:1] != [b""]) or _differs_from_data(rows)


def _is_rule(cells: list[bytes]) -> bool:
    """The line under the header of a table in Markdown, or from a database's shell."""
    return any(cells) and all(_RULE.fullmatch(cell) for cell in cells if cell)


def _is_title(above: list[Row], header: Row, lines: Sequence[bytes]) -> bool:
    line, names = header
    return _follows_blank(line, lines) or all(_filled(cells) != _filled(names) for _, cells in above)


def _title_rows(rows: list[Row], lines: Sequence[bytes], separator: bytes, headed: bool) -> int:
    """How many rows at the top cannot be data, and are set off by a blank row or come before a header."""
    for index, (line, _) in enumerate(rows[:_TOP]):
        if index and (headed or _follows_blank(line, lines)):
            width = usual_width([cells for _, cells in rows[index:]])
            if not all(_cannot_be_data(cells, width, separator) for _, cells in rows[:index]):
                return 0
            if not _cannot_be_data(rows[index][1], width, separator):
                return index
    return 0


def _cannot_be_data(cells: list[bytes], width: int, separator: bytes) -> bool:
    if width <= 1:
        return SPACES in SPACES.join(cells)
    return _filled(cells) == 1 or (separator == SPACES and len(cells) > width and not is_number(cells[2]))


def _follows_blank(line: int, lines: Sequence[bytes]) -> bool:
    above = (text for text in reversed(lines[: line - 1]) if not text.startswith(b"#"))
    return not next(above, b"").strip(b' \t\r\n,;"')


def _differs_from_data(rows: list[Row]) -> bool:
    """Whether the first row has text over columns of numbers."""
    first, *below = [cells for _, cells in rows]
    if len(first) < 2 or any(map(is_number, first)):
        return False
    numeric = [all(len(cells) > at and is_number(cells[at]) for cells in below) for at in range(len(first))]
    if not set(first).isdisjoint(cell for cells in below for cell in cells if cell):
        return False
    return any(numeric[2:]) or (numeric[0] and (numeric[1] or not first[0]))


def _has_row_numbers(header: list[str], sample: list[list[bytes]]) -> bool:
    """R numbers the rows in a column for which the header has no cell."""
    return (
        len(sample) > 1
        and not all(map(str.isdecimal, header))
        and all(
            len(cells) == len(header) + 1 and cells[0] == b"%d" % number
            for number, cells in enumerate(sample, 1)
        )
    )


def first_columns(header: list[str], sample: list[list[bytes]]) -> tuple[int, ...]:
    """The first two columns in use. A table may be indented, or begin with a number for each row."""
    ends_follow = len(header) > 2 and headers.are_alike(header[1], header[2])
    named = [
        at
        for at, name in enumerate(header)
        if name and not headers.is_edge_id(name, (ends_follow and not at) or is_numbered(sample, at))
    ]
    if len(named) >= 2:
        return named[0], named[1]
    if sample and all(len(cells) > 2 and cells[1] in _ARROWS for cells in sample):
        return 0, 2
    indents = [next(column for column, cell in enumerate(cells) if cell) for cells in sample if cells]
    first = min(indents, default=0)
    return first, first + 1


def is_numbered(sample: list[list[bytes]], column: int) -> bool:
    """Whether each row has a whole number of its own in this column."""
    cells = {cell for cells in sample for cell in cells[column : column + 1] if cell.isdigit()}
    return len(cells) == len(sample)


def usual_width(sample: list[list[bytes]]) -> int:
    widths = Counter(map(len, sample))
    return min(widths, key=lambda width: (-widths[width], width), default=0)


def _filled(cells: list[bytes]) -> int:
    return sum(map(bool, cells))


def _texts(cells: list[bytes]) -> list[str]:
    return [cell.decode() for cell in cells]
