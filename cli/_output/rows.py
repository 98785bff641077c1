"""Rows of typed values, as CSV, TSV, JSON lines or Parquet, or laid out for a terminal."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from actors._text.numbers import plain, readable
from actors._writers.cells import SEPARATORS, cell

from .._terminal import show_table
from .destination import Output

Types = dict[str, Any]  # for each column in order: str, int, float, bool, or list[str] for a path
Row = Sequence[Any]  # Python's own values. None, infinity and NaN all mean that there is none.

_ROWS_AT_ONCE = 1 << 13


def write_rows(output: Output, types: Types, rows: Iterable[Row]) -> None:
    if output.kind == "parquet":
        from . import parquet

        tables = (parquet.of_rows(types, block) for block in _blocks(rows, types))
        parquet.write(output, chain([parquet.of_rows(types, [])], tables))
    elif output.for_people:
        texts = next((i for i, kind in enumerate(types.values()) if kind is not str), len(types))
        for block in _blocks(rows, types):
            show_table([list(types), *([_shown(value) for value in row] for row in block)], texts)
    else:
        kind = output.kind or "csv"
        output.write(chain([heading(kind, types)], (_lines(kind, types, b) for b in _blocks(rows, types))))


def heading(kind: str, types: Types) -> bytes:
    return b"" if kind == "json" else _lines(kind, types, [list(types)])


def _lines(kind: str, types: Types, rows: list[Row]) -> bytes:
    if kind == "json":
        encode = json.JSONEncoder(ensure_ascii=False).encode
        lines = (encode(dict(zip(types, row, strict=True))) for row in rows)
    else:
        lines = (SEPARATORS[kind].join(map(_cell, row)) for row in rows)
    return "".join(f"{line}\n" for line in lines).encode()


def _blocks(rows: Iterable[Row], types: Types) -> Iterator[list[Row]]:
    rows = iter(rows)
    while block := list(islice(rows, _ROWS_AT_ONCE)):
        yield [list(map(_settled, row)) for row in block] if float in types.values() else block


def _settled(value: Any) -> Any:
    if not isinstance(value, float):
        return value
    return plain(value) if math.isfinite(value) else None


def _cell(value: Any) -> str:
    if isinstance(value, str | list):
        return cell(value if isinstance(value, str) else " -> ".join(value))
    return "" if value is None else str(value).lower()


def _shown(value: Any) -> object:
    if isinstance(value, float):
        return readable(value)
    return " -> ".join(value) if isinstance(value, list) else "-" if value is None else value
