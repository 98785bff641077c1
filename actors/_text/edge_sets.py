"""A set of edges as text: CSV under the header `from,to`. Any table of pairs is read too."""

import re
from pathlib import Path

from actors._report import reporter
from actors._text import marks
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE
from actors._text.streams import Stream, start_of
from actors._text.table import Table

_OUR_HEADER = re.compile(rb"from[,\t]to[,\t\r\n]")


def read_edge_set(path: Path, options: ReadOptions) -> list[str]:
    """Two names for each edge, in the file's order. Of the options, only the encoding matters."""
    options = ReadOptions(encoding=options.encoding)
    if path.is_file() and _OUR_HEADER.match(start_of(path, 8)):  # Then nothing is a guess, or needs a note.
        options = options._replace(header=True, columns="1,2")
    table = Table(Stream(path), options, reporter().note)
    names = b"".join(pairs.names for pairs in table.pairs(strict=True))
    table.tell_of_columns(table.layout.columns)
    guard = "'" if marks.GUARDED in table.marks else ""
    return [name.decode().removeprefix(guard) for name in names.split(TERMINATOR_BYTE)[:-1]]
