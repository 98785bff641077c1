"""Tables that are kept by column: those of pandas, Polars and Arrow. None of the three is imported for this.

A stretch of a column comes out as an array where it holds numbers, and otherwise as packed text in which a
missing value is empty.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from actors._errors import InputError
from actors._readers.common.columns import text_of
from actors._readers.common.documents import pack_checked
from actors._text.headers import asked_columns, roles_of
from actors._text.layout import Layout, find_roles
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE
from actors._text.rows import Row
from actors._text.table import SAMPLE_ROWS
from actors._wording import option

BLOCK = 1 << 15  # rows

_UNNAMED = re.compile(r"Unnamed: 0|__index_level_\d+__")  # an index of pandas that became a column

_Item = TypeVar("_Item")
Cells = np.ndarray | bytes
Reader = Callable[[Sequence[int], int], Iterator[list[Any]]]  # (columns, rows a block) -> stretches of each


class Frame:
    """A table with the name, the layout and the rows that one of text has. Rows count from `first_row`."""

    def __init__(
        self, name: str, header: list[str], length: int, read: Reader, options: ReadOptions, first_row: int
    ) -> None:
        self.name, self.length, self._read, self._first_row = name, length, read, first_row
        header = ["" if _UNNAMED.fullmatch(title) else title for title in header]
        top = next(read(range(len(header)), SAMPLE_ROWS), []) if header else []
        sample = [
            list(cells) for cells in zip(*(texts_of(cells_of(part, name)) for part in top), strict=True)
        ]
        format, columns = find_roles(name, header, sample, options)
        self.layout = Layout(b"", 0, header, format, columns, len(header), sample)
        self._nested = {at for at, part in enumerate(top) if any(map(_is_nested, _values(part)))}

    def blocks(self, columns: Sequence[int], rows: int = BLOCK) -> Iterator[tuple[int, list[Cells]]]:
        """The number of each block's first row, and its cells in these columns."""
        header = self.layout.header
        if max(columns) >= len(header):
            raise InputError(
                f"{self.name}: there is no column {max(columns) + 1}; its columns are {', '.join(header)}"
            )
        blocks = (
            (len(parts[0]), [cells_of(part, self.name) for part in parts])
            for parts in self._read(columns, rows)
        )
        row = self._first_row
        for length, cells in _ahead(blocks) if self.length > rows else blocks:
            yield row, cells
            row += length

    def ends(self) -> tuple[int, ...]:
        """The columns of the two names."""
        if len(self.layout.columns) != 2:
            raise InputError(f"{self.name}: {option('columns')} needs two columns")
        for column in self._nested.intersection(self.layout.columns):
            raise InputError(
                f"{self.name}: the column {self.layout.header[column]!r} holds lists or records, not names; "
                "give each edge a row of its own, as `explode` does"
            )
        return self.layout.columns

    def node(self, name: str) -> object:
        """The value in a column of ends that has this name."""
        return self._nodes[name]

    @cached_property
    def _nodes(self) -> dict[str, object]:
        nodes: dict[bytes, object] = {}
        for parts in self._read(self.ends(), BLOCK):
            for part in parts:
                nodes.update(zip(texts_of(cells_of(part, self.name)), _values(part), strict=True))
        return {name.decode(): node for name, node in nodes.items()}

    def rows(self) -> Iterator[Row]:
        for first, block in self.blocks(range(self.layout.width)):
            yield from enumerate(map(list, zip(*map(texts_of, block), strict=True)), first)


def is_frame(obj: Any) -> bool:
    kinds = {kind.__name__ for kind in type(obj).__mro__}
    return bool(
        library_of(obj) and kinds & {"DataFrame", "LazyFrame", "Table", "RecordBatch", "RecordBatchReader"}
    )


def frame_of(obj: Any, options: ReadOptions) -> Frame:
    """From a data frame, or from an array with one column for each end. Rows count from 0, as in `iloc`."""
    library = library_of(obj)
    if library == "pandas":
        if (
            any(obj.index.names)
            and not roles_of(list(map(str, obj.columns)))
            and _ends_in_index(obj, options)
        ):
            obj = obj.reset_index()
        header, columns = obj.columns, [obj.iloc[:, at].iloc for at in range(obj.shape[1])]
    elif library == "polars":
        obj = obj.collect() if hasattr(obj, "collect") else obj
        header, columns = obj.columns, obj.get_columns()
    elif library == "pyarrow":
        obj = obj.read_all() if hasattr(obj, "read_all") else obj
        header, columns = obj.schema.names, obj.columns
    else:
        header, columns = range(obj.shape[1]), list(obj.T)

    def read(chosen: Sequence[int], rows: int) -> Iterator[list[Any]]:
        for first in range(0, len(obj), rows):
            yield [columns[at][first : first + rows] for at in chosen]

    return Frame(
        "the data frame" if library else "the array", list(map(str, header)), len(obj), read, options, 0
    )


def _ends_in_index(frame: Any, options: ReadOptions) -> bool:
    """After `groupby`, the ends are in the index."""
    names = [str(name) for name in frame.index.names]
    asked = asked_columns(options.columns or "")
    is_named = any(name in asked for name in names) or (len(names) == 2 and not options.columns)
    return set(names).isdisjoint(frame.columns) and (
        is_named or bool(roles_of([*names, *map(str, frame.columns)]))
    )


def cells_of(part: Any, source: str) -> Cells:
    library = library_of(part)
    if library == "pandas" and getattr(part.dtype, "storage", "") == "pyarrow":
        part, library = part.array.__arrow_array__(), "pyarrow"
    quick = {"pyarrow": _of_arrow, "polars": _of_polars}.get(library, _of_numpy)(part)
    if quick is not None:
        return quick
    values = _values(part)
    try:
        packed = _split_at_zeros("\0".join(values), len(values))
    except (TypeError, UnicodeEncodeError):
        packed = None
    return packed or pack_checked(map(text_of, values), source)


def texts_of(cells: Cells) -> list[bytes]:
    if isinstance(cells, bytes):
        return cells.split(TERMINATOR_BYTE)[:-1]
    spell = text_of if cells.dtype.kind == "f" else str
    return [spell(number).encode() for number in cells.tolist()]


def library_of(obj: Any) -> str:
    """The library that defines the object's class, or a class that it is derived from."""
    homes = (kind.__module__.partition(".")[0] for kind in type(obj).__mro__)
    return next((home for home in homes if home in ("pandas", "polars", "pyarrow")), "")


def _ahead(items: Iterator[_Item]) -> Iterator[_Item]:
    """A thread makes the next item while this one is used."""
    with ThreadPoolExecutor(1) as thread:
        coming = thread.submit(next, items, None)
        while (item := coming.result()) is not None:
            coming = thread.submit(next, items, None)
            yield item


def _of_arrow(part: Any) -> Cells | None:
    import pyarrow as pa

    from actors._readers.tables.strings import terminated

    if pa.types.is_dictionary(part.type) and str(part.type.value_type) == "string_view":
        return None  # Polars makes these, and Arrow cannot decode them.
    if isinstance(part, pa.ChunkedArray):
        part = part.chunk(0) if part.num_chunks == 1 else part.combine_chunks()
    if pa.types.is_dictionary(part.type):
        part = part.dictionary_decode()
    if pa.types.is_floating(part.type) or (pa.types.is_integer(part.type) and not part.null_count):
        return part.to_numpy(zero_copy_only=False)
    if str(part.type) not in ("string", "large_string") or not len(part):
        return None
    text = (part.fill_null("") if part.null_count else part).cast(pa.large_string())
    _, offsets, data = text.buffers()
    starts = np.frombuffer(offsets, np.int64)[text.offset : text.offset + len(text) + 1]
    return terminated(np.frombuffer(data or b"", np.uint8), starts)


def _of_polars(part: Any) -> Cells | None:
    if part.dtype.is_float() or (
        part.dtype.is_integer() and not part.null_count() and "128" not in str(part.dtype)
    ):
        return part.to_numpy()
    if not str(part.dtype).startswith(("String", "Categorical", "Enum")):
        return None
    return _split_at_zeros(part.cast(str).fill_null("").str.join("\0").item(), len(part))


def _of_numpy(part: Any) -> Cells | None:
    """An array, or a column of pandas, which may wrap one to mark missing values."""
    if part.dtype.kind not in "iuf" or not (isinstance(part.dtype, np.dtype) or not part.hasnans):
        return None
    return np.asarray(part, getattr(part.dtype, "numpy_dtype", None))


def _values(part: Any) -> list[Any]:
    """Python has no dates past 9999, with which databases mark what has no end."""
    library = library_of(part)
    if library == "polars":
        is_far = str(part.dtype).startswith("Date") and not part.dt.year().is_between(1, 9999).all()
        return (part.to_physical() if is_far else part).to_list()
    if library != "pyarrow":
        return part.tolist()
    try:
        return part.to_pylist()
    except (OverflowError, ValueError):
        return [[]] * len(part) if part.type.num_fields else part.cast("string").to_pylist()


def _split_at_zeros(text: str, count: int) -> bytes | None:
    """None if a name has a zero of its own."""
    packed = text.encode().replace(b"\0", TERMINATOR_BYTE) + TERMINATOR_BYTE
    return packed if packed.count(TERMINATOR_BYTE) == count else None


def _is_nested(value: Any) -> bool:
    return isinstance(value, list | set | dict | np.ndarray)
