"""What a table of text holds, as its first rows show."""

from pathlib import Path

from actors._readers.tables.matrix import is_labelled_matrix
from actors._readers.words.hunspell import is_hunspell
from actors._text.layout import Layout
from actors._text.marks import EDGES, mark_in
from actors._text.options import ReadOptions
from actors._text.rows import SPACES
from actors._text.streams import Stream
from actors._text.table import Table


def table_format(path: Path, options: ReadOptions) -> str:
    if is_hunspell(path, options):
        return "words"
    table = Table(Stream(path, show_progress=False), options, lambda note: None)
    if any(mark_in(line) == EDGES for line in table.preamble):
        return "edges"
    return _table_format(table.layout, options)


def _table_format(layout: Layout, options: ReadOptions) -> str:
    if options.columns:
        if len(layout.columns) == 1:
            return "words"
    elif layout.format != "edges" and is_labelled_matrix(layout):
        return "matrix"
    elif layout.format:
        return "edges" if layout.format == "vertices" else layout.format
    rows = [cells for cells in layout.sample if sum(map(bool, cells)) > 1]
    if len(layout.header) < 2 and layout.sample and 4 * len(rows) <= len(layout.sample):
        return "words"
    return "definitions" if rows and layout.separator != SPACES and _is_prose(layout, rows) else "edges"


def _is_prose(layout: Layout, rows: list[list[bytes]]) -> bool:
    """Whether single words stand beside running text, which unlike titles is mostly in lower case."""
    headwords = [len(b"".join(cells[layout.columns[0] :][:1]).split()) for cells in rows]
    texts = [b" ".join(cells[layout.columns[-1] :][:1]).split() for cells in rows]
    words = [word for text in texts for word in text]
    lower = sum(not word[:1].isupper() and not word[:1].isdigit() for word in words)
    return 2 * headwords.count(1) > len(rows) and len(words) >= 4 * len(rows) and 3 * lower >= 2 * len(words)
