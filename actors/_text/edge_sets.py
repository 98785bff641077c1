"""A set of edges as text: CSV under the header `from,to`. Any table of pairs is read too."""

from pathlib import Path

from actors._report import reporter
from actors._text import marks
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE
from actors._text.streams import Stream
from actors._text.table import Table


def read_edge_set(path: Path, options: ReadOptions) -> list[str]:
    """Two names for each edge, in the file's order. Of the options, only the encoding matters."""
    table = Table(Stream(path), ReadOptions(encoding=options.encoding), reporter().note)
    names = b"".join(pairs.names for pairs in table.pairs(strict=True))
    table.tell_of_columns(table.layout.columns)
    guard = "'" if marks.GUARDED in table.marks else ""
    return [name.decode().removeprefix(guard) for name in names.split(TERMINATOR_BYTE)[:-1]]
