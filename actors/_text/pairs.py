"""A file of questions, one pair of names a row, streamed."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from actors._errors import InputError
from actors._report import reporter
from actors._text.decoding import Notify
from actors._text.ends import check_pairs
from actors._text.layout import Layout
from actors._text.options import ReadOptions
from actors._text.streams import InMemory, Stream
from actors._text.table import Table

_BLOCK = 1 << 19


class PairBlock(NamedTuple):
    names: bytes  # packed, two a row; a name that its row lacks is empty
    done: int  # bytes of the file read so far
    total: int | None  # None for a pipe
    others: list[tuple[str, list[bytes]]]  # if they were asked for: each other column's name and cells


def read_pairs(
    source: Path | InMemory | None,
    options: ReadOptions,
    note: Notify | None = None,
    with_others: bool = False,
) -> Iterator[PairBlock]:
    """The rows of a file, or of standard input where `source` is None, in blocks as they arrive."""
    stream = Stream(source, _BLOCK, show_progress=False)
    table = Table(stream, options, note or reporter().note)
    check_pairs(table.name, table.layout, options)
    empty = True
    others = other_columns(table.layout) if with_others else {}
    for pairs in table.pairs(list(others), strict=False):
        empty = False
        table.tell_of_columns([*table.layout.columns, *others])
        yield PairBlock(
            pairs.names, stream.done, stream.total, list(zip(others.values(), pairs.values, strict=True))
        )
    if empty:
        cause = "there is a header, but no pairs" if table.layout.header else "the file is empty: no pairs"
        raise InputError(f"{stream.name}: {cause}")


def other_columns(layout: Layout) -> dict[int, str]:
    """The names of those that hold no end, by their place."""
    header, width = dict(enumerate(layout.header)), max([layout.width, *map(len, layout.sample)])
    return {at: header.get(at) or f"column_{at + 1}" for at in range(width) if at not in layout.columns}
