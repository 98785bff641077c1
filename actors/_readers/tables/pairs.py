"""Pairs of names to ask about, from a data frame, an array, a Parquet file or a workbook."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from actors._errors import InputError
from actors._readers.archives.unpacking import Unpacker, is_packed
from actors._readers.tables.opening import is_parquet
from actors._report import reporter
from actors._text.decoding import Notify
from actors._text.ends import check_pairs
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE
from actors._text.pairs import PairBlock, read_pairs

if TYPE_CHECKING:
    from actors._readers.tables.columns import Frame

_ROWS = 1 << 14  # in a block


def pairs_in_file(source: Path | None, options: ReadOptions, note: Notify) -> Iterator[PairBlock]:
    """As `read_pairs`, for any table. Only Parquet needs numpy."""
    if source is None or not source.is_file():
        yield from read_pairs(source, options, note)
    elif is_parquet(source):
        from actors._readers.tables.parquet import open_parquet

        yield from _pairs(open_parquet(source, options), options, note)
    elif is_packed(source):
        with Unpacker(options.sheet) as unpacker:
            first, *others = unpacker.files([source])
            if others:
                raise InputError(f"{source}: it holds several tables; save the pairs in a file of their own")
            yield from pairs_in_file(first, options, lambda text: note(unpacker.renamed(text)))
    else:
        yield from read_pairs(source, options, note)


def pairs_in_frame(obj: Any, columns: str | None = None) -> Iterator[bytes]:
    """Blocks of two packed names a row, from a data frame or an n x 2 array. A missing name is empty."""
    from actors._readers.tables.columns import frame_of, is_frame

    if not is_frame(obj) and (obj.ndim != 2 or obj.shape[1] != 2):
        raise InputError(f"an array of pairs needs two columns, and this one has shape {obj.shape}")
    options = ReadOptions(columns=columns)
    return (block.names for block in _pairs(frame_of(obj, options), options, reporter().note, False))


def _pairs(
    frame: "Frame", options: ReadOptions, note: Notify, has_options: bool = True
) -> Iterator[PairBlock]:
    from actors._readers.tables.columns import texts_of

    layout, ends = frame.layout, frame.ends()
    check_pairs(frame.name, layout, options, has_options)
    if layout.width > 2 and layout.format != "edges" and not options.columns:
        first, second = (layout.header[at] for at in ends)
        note(f"{frame.name}: the pairs are those of its columns {first!r} and {second!r}.")
    done = 0
    for _, cells in frame.blocks(ends, _ROWS):
        names = list(chain.from_iterable(zip(*map(texts_of, cells), strict=True)))
        done += len(names) // 2
        yield PairBlock(TERMINATOR_BYTE.join([*names, b""]), done, frame.length)
