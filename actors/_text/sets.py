"""A set of vertices as text: one name a line, in CSV quotes where it would not survive without them."""

from itertools import chain
from pathlib import Path

from actors._report import reporter
from actors._text import marks
from actors._text.decoding import text_blocks
from actors._text.options import ReadOptions
from actors._text.rows import WHOLE_LINE, RowSplitter
from actors._text.streams import Stream


def read_set(path: Path, options: ReadOptions) -> list[str]:
    return [name for _, name in numbered_set(path, options)]


def numbered_set(path: Path | None, options: ReadOptions) -> list[tuple[int, str]]:
    """The names in order, each after its line; None is standard input. Only the encoding is an option."""
    splitter = RowSplitter(WHOLE_LINE)
    blocks = chain(text_blocks(Stream(path), options.encoding, reporter().note), [b""])
    rows = [row for block in blocks for row in splitter.rows(block, last=not block)]
    guard = "'" if marks.GUARDED in splitter.marks else ""
    return [(line, cells[0].decode().removeprefix(guard)) for line, cells in rows]
