"""Parquet files, read a block of rows at a time through pyarrow. A partition's columns come last."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from actors._errors import InputError
from actors._readers.common.expansion import ROWS
from actors._readers.tables.columns import Frame
from actors._text.extras import require_extra
from actors._text.options import ReadOptions
from actors._text.sources import partition_of


def open_parquet(path: Path, options: ReadOptions) -> Frame:
    parquet = require_extra("pyarrow.parquet", "parquet", f"{path}: reading Parquet")
    with _failing_clearly(path), parquet.ParquetFile(path) as file:
        header, total = file.schema_arrow.names, file.metadata.num_rows
    ROWS.check(path, total, path.stat().st_size)
    if len(set(header)) < len(header):
        raise InputError(f"{path}: two columns have the same name")
    shared = {name: value for name, value in partition_of(path).items() if name not in header}
    header = [*header, *shared]

    def read(columns: Sequence[int], rows: int) -> Iterator[list[Any]]:
        from pyarrow import repeat

        names = [header[at] for at in columns]
        stored = [name for name in dict.fromkeys(names) if name not in shared]
        with _failing_clearly(path), parquet.ParquetFile(path, pre_buffer=False, buffer_size=1 << 20) as file:
            for batch in file.iter_batches(rows, columns=stored, use_threads=False):
                batch.validate(full=True)
                yield [repeat(shared[name], len(batch)) if name in shared else batch[name] for name in names]

    with _failing_clearly(path):
        return Frame(str(path), header, total, read, options, first_row=1)


@contextmanager
def _failing_clearly(path: Path) -> Iterator[None]:
    from pyarrow import ArrowException

    try:
        yield
    except InputError:
        raise
    except (ArrowException, OSError, ValueError, OverflowError, KeyError) as error:
        cause = str(error).strip().partition("\n")[0][:200]
        raise InputError(f"{path}: this is no Parquet file, or a damaged one ({cause})") from None
