"""A table of distances as CSV, TSV, JSON, NumPy or Parquet, written a few rows at a time."""

import json
from collections import Counter
from collections.abc import Iterable
from contextlib import ExitStack
from typing import Any, BinaryIO

import numpy as np

from actors._report import reporter
from actors._text.numbers import readable
from actors._writers.cells import cell
from actors._writers.numbers import number_lines

from .._terminal import make_room, show_table
from .destination import Output

_CORNER = "from"
_CELLS_A_GROUP = 1 << 23
_MOST_SHOWN = 100_000  # cells of a table that is laid out for a terminal


class TableFile:
    """Takes rows of float64 in the order of the sources, with infinity for no path."""

    def __init__(self, file: BinaryIO, sources: list[str], targets: list[str], weighted: bool) -> None:
        self.file, self._sources, self._targets, self._weighted = file, sources, targets, weighted
        self._written = 0
        self._begin()

    def add(self, rows: np.ndarray) -> None:
        self._write(self._sources[self._written : self._written + len(rows)], rows)
        self._written += len(rows)

    def finish(self) -> None:
        self.file.flush()

    def close(self) -> None:
        """Let go of `file`, whether the table is finished or not."""

    def _begin(self) -> None:
        raise NotImplementedError

    def _write(self, sources: list[str], rows: np.ndarray) -> None:
        raise NotImplementedError


class CsvFile(TableFile):
    _separator = b","

    def _begin(self) -> None:
        self.file.write(
            self._separator.join(cell(name).encode() for name in [_CORNER, *self._targets]) + b"\n"
        )

    def _write(self, sources: list[str], rows: np.ndarray) -> None:
        for source, line in zip(sources, number_lines(rows, ""), strict=True):
            numbers = line if self._separator == b"," else line.replace(b",", self._separator)
            self.file.write(b"%s%s%s\n" % (cell(source).encode(), self._separator, numbers))


class TsvFile(CsvFile):
    _separator = b"\t"


class JsonFile(TableFile):
    def _begin(self) -> None:
        names = json.dumps(
            {"sources": self._sources, "targets": self._targets}, ensure_ascii=self.file.isatty()
        )
        self.file.write(f'{names[:-1]}, "distances": ['.encode())

    def _write(self, sources: list[str], rows: np.ndarray) -> None:
        lines = enumerate(number_lines(rows, "null"), self._written)
        self.file.writelines((b", [%s]" if row else b"[%s]") % line for row, line in lines)

    def finish(self) -> None:
        self.file.write(b"]}\n")
        super().finish()


class NpyFile(TableFile):
    def _begin(self) -> None:
        shape = len(self._sources), len(self._targets)
        np.lib.format.write_array_header_1_0(
            self.file, {"descr": "<f8", "fortran_order": False, "shape": shape}
        )

    def _write(self, sources: list[str], rows: np.ndarray) -> None:
        self.file.write(np.ascontiguousarray(rows, "<f8").data)


class ParquetFile(TableFile):
    """Rows are held until they fill a row group, since each group adds a record a column to the footer."""

    def _begin(self) -> None:
        import pyarrow
        import pyarrow.parquet

        self._arrow: Any = pyarrow
        corner, *names = _distinct([_CORNER, *self._targets])
        kind = pyarrow.float64() if self._weighted else pyarrow.int64()
        self._schema = pyarrow.schema([(corner, pyarrow.string()), *((name, kind) for name in names)])
        self._writer = pyarrow.parquet.ParquetWriter(self.file, self._schema, write_statistics=False)
        rows = min(len(self._sources), max(1, _CELLS_A_GROUP // len(names)))
        self._columns = np.empty((len(names), rows))
        self._held: list[str] = []

    def _write(self, sources: list[str], rows: np.ndarray) -> None:
        for source, row in zip(sources, rows, strict=True):
            self._columns[:, len(self._held)] = row
            self._held.append(source)
            if len(self._held) == self._columns.shape[1]:
                self._write_group()

    def finish(self) -> None:
        if self._held:
            self._write_group()

    def close(self) -> None:
        self._writer.close()

    def _write_group(self) -> None:
        array, kind = self._arrow.array, self._schema[1].type
        columns = [
            array(column, kind, mask=np.isinf(column)) for column in self._columns[:, : len(self._held)]
        ]
        self._writer.write_table(self._arrow.table([array(self._held), *columns], schema=self._schema))
        self._held = []


_FILES = {
    "": CsvFile,
    "csv": CsvFile,
    "tsv": TsvFile,
    "json": JsonFile,
    "npy": NpyFile,
    "parquet": ParquetFile,
}


def write_table(
    outputs: list[Output],
    sources: list[str],
    targets: list[str],
    weighted: bool,
    stripes: Iterable[np.ndarray],
) -> None:
    """`stripes` are the rows in order, several at a time."""
    if outputs[0].for_people and len(sources) * len(targets) <= _MOST_SHOWN:
        rows = (row for stripe in stripes for row in stripe.tolist())
        cells = ([readable(length).replace("inf", "-") for length in row] for row in rows)
        lines: list[list[object]] = [[name, *row] for name, row in zip(sources, cells, strict=True)]
        return show_table([["", *targets], *lines], 1)
    with ExitStack() as stack:
        files = []
        for output in outputs:
            files.append(
                _FILES[output.kind](stack.enter_context(output.opened()), sources, targets, weighted)
            )
            stack.callback(files[-1].close)
        for stripe in stripes:
            if outputs[-1].path is None:
                make_room()
            for file in files:
                file.add(stripe)
        for file in files:
            file.finish()


def _distinct(names: list[str]) -> list[str]:
    """Readers of Parquet refuse two columns of one name, so a repeat becomes `name (2)`."""
    taken, times, distinct = set(names), Counter[str](), []
    for name in names:
        times[name] += 1
        column = name
        if times[name] > 1:
            while (column := f"{name} ({times[name]})") in taken:
                times[name] += 1
            taken.add(column)
            reporter().note("Columns of a Parquet file must differ, so a name that is repeated has a number.")
        distinct.append(column)
    return distinct
