"""A set of edges as text: CSV under the header `from,to`. Any table of pairs is read too."""

import re
from collections.abc import Sequence
from pathlib import Path

from actors._report import reporter
from actors._text import marks
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE
from actors._text.rows import needs_quotes, quoted
from actors._text.streams import Stream
from actors._text.table import Table

_SEPARATING = re.compile(r'[\s,;|"]|\A[%`]')
_NEEDS_APOSTROPHE = tuple("=+-@\t\r'")  # A spreadsheet takes all but the last for the start of a formula.


def read_edge_set(path: Path, options: ReadOptions) -> list[str]:
    """Two names for each edge, in the file's order. Of the options, only the encoding matters."""
    table = Table(Stream(path), ReadOptions(encoding=options.encoding), reporter().note)
    names = b"".join(pairs.names for pairs in table.pairs(strict=True))
    table.tell_of_columns(table.layout.columns)
    guard = "'" if marks.GUARDED in table.marks else ""
    return [name.decode().removeprefix(guard) for name in names.split(TERMINATOR_BYTE)[:-1]]


def format_edge_set(edges: Sequence[Sequence[str]]) -> str:
    guarded = any(name.startswith(_NEEDS_APOSTROPHE) for edge in edges for name in edge)
    mark = f"#{marks.PREFIX}{marks.GUARDED}\n" if guarded else ""
    return "from,to\n" + mark + "".join(f"{_cell(tail)},{_cell(head)}\n" for tail, head in edges)


def _cell(name: str) -> str:
    name = f"'{name}" if name.startswith(_NEEDS_APOSTROPHE) else name
    return quoted(name) if needs_quotes(name) or _SEPARATING.search(name) else name
