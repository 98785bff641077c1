"""A table of distances as CSV, JSON, NumPy or Parquet, written a few rows at a time."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from actors._errors import InputError
from actors._report import reporter
from actors._text.extras import require_extra
from actors._text.numbers import listed
from actors._text.rows import quoted

_CORNER = "from"
_CELLS_AT_ONCE = 1 << 18
_SMALL = 1 << 12  # whole numbers below this are looked up, which is quicker than spelling each
_CELLS_A_GROUP = 1 << 23
_CAREFUL = re.compile('[,;"\t\r\n]')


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
    def _begin(self) -> None:
        self.file.write(b",".join(map(_cell, [_CORNER, *self._targets])) + b"\n")

    def _write(self, sources: list[str], rows: np.ndarray) -> None:
        lines = zip(map(_cell, sources), _lines(rows, ""), strict=True)
        self.file.writelines(b"%s,%s\n" % line for line in lines)


class JsonFile(TableFile):
    def _begin(self) -> None:
        names = json.dumps(
            {"sources": self._sources, "targets": self._targets}, ensure_ascii=self.file.isatty()
        )
        self.file.write(f'{names[:-1]}, "distances": ['.encode())

    def _write(self, sources: list[str], rows: np.ndarray) -> None:
        lines = enumerate(_lines(rows, "null"), self._written)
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


_BY_SUFFIX = {".csv": CsvFile, ".json": JsonFile, ".npy": NpyFile, ".parquet": ParquetFile}


def kind_of(out: Path) -> type[TableFile]:
    kind = _BY_SUFFIX.get(out.suffix.lower(), CsvFile if out.exists() and not out.is_file() else None)
    if kind is None:
        raise InputError(
            f"cannot tell what to write to {out}: end its name with .csv, .json, .npy or .parquet"
        )
    if kind is ParquetFile:
        require_extra("pyarrow.parquet", "parquet", f"writing {out}")
    return kind


def _cell(name: str) -> bytes:
    """As in the rows of `batch`: a name that a spreadsheet would take for a formula gets an apostrophe."""
    text = f"'{name}" if name.startswith(tuple("=+-@\t\r")) else name
    return (quoted(text) if _CAREFUL.search(text) else text).encode()


def _lines(rows: np.ndarray, missing: str) -> Iterator[bytes]:
    """The numbers of each row, with commas between them."""
    spellings = np.array([*(b"%d," % number for number in range(_SMALL)), f"{missing},".encode()])
    step = max(1, _CELLS_AT_ONCE // rows.shape[1])
    for first in range(0, len(rows), step):
        some = rows[first : first + step]
        small = np.minimum(some, _SMALL).astype(np.intp)
        if (np.where(small == _SMALL, np.inf, small) == some).all():
            yield from (row.tobytes().translate(None, b"\0")[:-1] for row in spellings[small])
        else:
            yield from (listed(row.tolist(), missing)[:-1].encode() for row in some)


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
