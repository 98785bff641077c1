"""The rows of `batch` as a Parquet file, a row group at a time."""

import io
from collections.abc import Iterable, Iterator
from pathlib import Path

from actors._store.atomic import replacing
from actors._text.extras import require_extra

_GROUP_BYTES = 16 << 20


def is_parquet_name(out: Path) -> bool:
    """Also checks, before the work, that such a file can be written."""
    return out.suffix.lower() == ".parquet" and bool(require_extra("pyarrow", "parquet", f"writing {out}"))


def write_rows(text: Iterable[bytes], out: Path, weighted: bool) -> None:
    """`text` is JSON lines, in pieces of any size. The file is replaced whole or not at all."""
    import pyarrow as pa
    from pyarrow import json, parquet

    names = [(name, pa.string()) for name in ("from", "to", "status")]
    length = [("length", pa.float64())] * weighted
    schema = pa.schema([*names, ("steps", pa.int64()), ("path", pa.list_(pa.string())), *length])
    parsing = json.ParseOptions(explicit_schema=schema, unexpected_field_behavior="ignore")
    with replacing(out) as file, parquet.ParquetWriter(file, schema) as writer:
        for lines in _groups(text):
            reading = json.ReadOptions(use_threads=False, block_size=len(lines) + 1)
            writer.write_table(json.read_json(io.BytesIO(lines), reading, parsing))


def _groups(text: Iterable[bytes]) -> Iterator[bytes]:
    held = bytearray()
    for piece in text:
        held += piece
        if len(held) >= _GROUP_BYTES and (end := held.rfind(b"\n") + 1):
            yield bytes(held[:end])
            del held[:end]
    if held:
        yield bytes(held)
