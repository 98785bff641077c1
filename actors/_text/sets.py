"""A set of vertices as text: one name a line, in CSV quotes where it would not survive without them."""

from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from actors._report import reporter
from actors._text.decoding import text_blocks
from actors._text.options import ReadOptions
from actors._text.rows import WHOLE_LINE, RowSplitter, needs_quotes, quoted
from actors._text.streams import Stream


def read_set(path: Path, options: ReadOptions) -> list[str]:
    return [name for _, name in numbered_set(path, options)]


def numbered_set(path: Path | None, options: ReadOptions) -> list[tuple[int, str]]:
    """The names in order, each after its line; None is standard input. Only the encoding is an option."""
    splitter = RowSplitter(WHOLE_LINE)
    blocks = chain(text_blocks(Stream(path), options.encoding, reporter().note), [b""])
    return [
        (line, cells[0].decode()) for block in blocks for line, cells in splitter.rows(block, last=not block)
    ]


def format_set(names: Iterable[str]) -> str:
    return "".join(f"{quoted(name) if needs_quotes(name) else name}\n" for name in names)
