"""A file that holds a table, in text or in Parquet. Either has a name, a layout and rows."""

from pathlib import Path
from typing import TYPE_CHECKING

from actors._text.decoding import Notify
from actors._text.options import ReadOptions
from actors._text.streams import Stream, extension, start_of
from actors._text.table import Table

if TYPE_CHECKING:
    from actors._readers.tables.columns import Frame

_PARQUET = b"PAR1\x15"


def is_parquet(path: Path) -> bool:
    return extension(path) != ".edges" and start_of(path, len(_PARQUET)) == _PARQUET


def open_table(path: Path, options: ReadOptions, note: Notify, advise: Notify) -> "Table | Frame":
    if options.format == "parquet" or is_parquet(path):
        from actors._readers.tables.parquet import open_parquet

        return open_parquet(path, options)
    return Table(Stream(path), options, note, advise)
