"""Rows as Arrow's record batches, and those as a Parquet file. Import this only when it is needed."""

from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow.parquet import ParquetWriter

from actors._algorithms.paths.statuses import FOUND, STATUS_NAMES
from actors._errors import InputError
from actors._questions.batch import Rows
from actors._questions.path import count_in
from actors._text.packed import TERMINATOR, TERMINATOR_BYTE

from .destination import Output

_GROUP_BYTES = 16 << 20
_TYPES = {
    str: pa.string(),
    int: pa.int64(),
    float: pa.float64(),
    bool: pa.bool_(),
    list[str]: pa.list_(pa.string()),
}


def write(output: Output, batches: Iterable[pa.RecordBatch]) -> None:
    """There must be a batch, if only an empty one, to give the columns."""
    batches = iter(batches)
    first = next(batches)
    with output.opened() as file, ParquetWriter(file, first.schema) as writer:
        group: list[pa.RecordBatch] = []
        size = 0
        for batch in chain([first], batches):
            if size >= _GROUP_BYTES:
                writer.write_table(pa.Table.from_batches(group))
                group, size = [], 0
            group.append(batch)
            size += batch.nbytes
        writer.write_table(pa.Table.from_batches(group))


def as_stream(batch: pa.RecordBatch, begun: bool) -> bytes:
    """Unlike Parquet, a stream can be cut after any batch and continued."""
    return b"".join([b"" if begun else batch.schema.serialize(), batch.serialize()])


def write_stream(output: Output, stream: Path) -> None:
    with stream.open("rb") as file:
        write(output, pa.ipc.open_stream(file))


def of_rows(types: dict[str, Any], rows: list[Sequence[Any]]) -> pa.RecordBatch:
    columns = zip(*rows, strict=True) if rows else [()] * len(types)
    kinds = [_TYPES[kind] for kind in types.values()]
    return pa.record_batch(list(map(pa.array, columns, kinds)), list(types))


def of_paths(types: dict[str, Any], rows: Rows, nearest: bool = False) -> pa.RecordBatch:
    """From packed names: for each row its path, or else its two ends."""
    stops = np.flatnonzero(np.frombuffer(rows.text, np.uint8) == TERMINATOR)
    offsets = np.append(0, stops - np.arange(len(stops))).astype(np.int32)
    text = bytes(rows.text).translate(None, TERMINATOR_BYTE)
    names = pa.StringArray.from_buffers(len(stops), pa.py_buffer(offsets), pa.py_buffer(text))

    steps = np.frombuffer(rows.steps, np.int32).astype(np.int64)
    missed = steps < 0
    counts = np.where(missed, 2, steps + 1)
    ends = np.cumsum(counts)
    path_offsets = np.append(0, np.cumsum(counts * ~missed)).astype(np.int32)
    columns = [
        names.take(ends - counts),
        names.take(pa.array(ends - 1, mask=missed & nearest)),
        pa.array(STATUS_NAMES).take(np.where(missed, -steps, FOUND)),
        pa.array(steps, mask=missed),
        pa.ListArray.from_arrays(
            path_offsets, names.filter(np.repeat(~missed, counts)), mask=pa.array(missed)
        ),
    ]
    if rows.lengths:
        columns.append(pa.array(np.frombuffer(rows.lengths), mask=missed))
    if numbers := list(map(count_in, rows.counts)):
        if max(count or 0 for count in numbers) >= 2**63:
            raise InputError("a count is too large for Parquet's 64 bits; write CSV or JSON lines")
        columns.append(pa.array(numbers, pa.int64()))
    return pa.record_batch(columns, list(types))
