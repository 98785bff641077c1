"""Names and pairs of names to ask about, from a data frame, an array, a Parquet file or a workbook."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from actors._errors import InputError
from actors._readers.archives.unpacking import Unpacker, is_packed
from actors._readers.tables.opening import is_parquet, open_table
from actors._report import reporter
from actors._text.decoding import Notify
from actors._text.ends import check_pairs
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE
from actors._text.pairs import PairBlock, other_columns, read_pairs
from actors._text.streams import Stream
from actors._text.table import Table, cell_at

if TYPE_CHECKING:
    from actors._readers.tables.columns import Frame

_ROWS = 1 << 14  # in a block


def pairs_in_file(
    source: Path | None, options: ReadOptions, note: Notify, with_others: bool = False
) -> Iterator[PairBlock]:
    """As `read_pairs`, for any table. Only Parquet needs numpy."""
    with _one_table(source, options, note) as (path, note):
        if path and path.is_file() and is_parquet(path):
            from actors._readers.tables.parquet import open_parquet

            yield from _pairs(open_parquet(path, options), options, note, with_others=with_others)
        else:
            yield from read_pairs(path, options, note, with_others)


def names_in_column(source: Path | None, options: ReadOptions, note: Notify) -> list[tuple[int, str]]:
    """The cells of the one column in `options.columns`, each after the number of its line."""
    with _one_table(source, options, note) as (path, note):
        is_file = path is not None and path.is_file()
        table = (
            open_table(path, options, note, note) if path and is_file else Table(Stream(path), options, note)
        )
        (column,) = table.layout.columns
        names = [(line, cell_at(cells, column).decode()) for line, cells in table.rows()]
    for line in (line for line, name in names if not name):
        raise InputError(f"{source or table.name}, line {line}: there is no name in column {column + 1}")
    return names


@contextmanager
def _one_table(
    source: Path | None, options: ReadOptions, note: Notify
) -> Iterator[tuple[Path | None, Notify]]:
    """Taken out of its archive or workbook, if it is in one."""
    if source is None or not source.is_file() or is_parquet(source) or not is_packed(source):
        yield source, note
        return
    with Unpacker(options.sheet) as unpacker:
        first, *others = unpacker.files([source])
        if others:
            raise InputError(f"{source}: it holds several tables; save the one to read in a file of its own")
        yield first, lambda text: note(unpacker.renamed(text))


def pairs_in_frame(obj: Any) -> Iterator[bytes]:
    """Blocks of two packed names a row, from a data frame or an n x 2 array. A missing name is empty."""
    from actors._readers.tables.columns import frame_of, is_frame

    if not is_frame(obj) and (obj.ndim != 2 or obj.shape[1] != 2):
        raise InputError(f"an array of pairs needs two columns, and this one has shape {obj.shape}")
    options = ReadOptions()
    return (block.names for block in _pairs(frame_of(obj, options), options, reporter().note, False))


def _pairs(
    frame: "Frame", options: ReadOptions, note: Notify, has_options: bool = True, with_others: bool = False
) -> Iterator[PairBlock]:
    from actors._readers.tables.columns import texts_of

    layout, ends = frame.layout, frame.ends()
    check_pairs(frame.name, layout, options, has_options)
    if layout.width > 2 and layout.format != "edges" and not options.columns:
        first, second = (layout.header[at] for at in ends)
        note(f"{frame.name}: the pairs are those of its columns {first!r} and {second!r}.")
    done, others = 0, other_columns(layout) if with_others else {}
    for _, cells in frame.blocks([*ends, *others], _ROWS):
        names = list(chain.from_iterable(zip(*map(texts_of, cells[:2]), strict=True)))
        values = list(zip(others.values(), map(texts_of, cells[2:]), strict=True))
        done += len(names) // 2
        yield PairBlock(TERMINATOR_BYTE.join([*names, b""]), done, frame.length, values)
