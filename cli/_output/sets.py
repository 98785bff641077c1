"""The set that `fvs` or `fas` has found, on its way out and back in."""

import contextlib
import json
from pathlib import Path
from typing import Any

from actors._errors import InputError
from actors._readers.tables.opening import is_parquet
from actors._text.edge_sets import read_edge_set
from actors._text.extras import require_extra
from actors._text.options import ReadOptions
from actors._text.sets import read_set
from actors._text.streams import Stream
from actors._writers.cells import SEPARATORS
from actors._writers.sets import format_edge_set, format_set

from .._terminal import harmless, show, show_json
from .destination import Output, kind_of
from .rows import write_rows


def write_set(output: Output, answer: dict[str, Any], as_json: bool) -> None:
    """`--json` is for standard output, and a file gets what its ending says."""
    if as_json:
        show_json(answer)
    if output.path is None:
        if not as_json and (text := _text(answer, "")):
            show(harmless(text[:-1]))
    elif output.kind != "parquet":
        output.write([_text(answer, output.kind).encode()])
    elif "edges" in answer:
        write_rows(output, {"from": str, "to": str}, answer["edges"])
    else:
        write_rows(output, {"name": str}, zip(answer["vertices"]))


def _text(answer: dict[str, Any], kind: str) -> str:
    if kind == "json":
        return json.dumps(answer, ensure_ascii=False) + "\n"
    if "edges" in answer:
        return format_edge_set(answer["edges"], SEPARATORS[kind or "csv"])
    return format_set(answer["vertices"], kind in SEPARATORS)


def read_listed(path: Path, options: ReadOptions, edges: bool = False) -> list[str]:
    """The names in any file that `write_set` writes; with `edges`, two for each."""
    if path.is_file() and is_parquet(path):
        table = require_extra("pyarrow.parquet", "parquet", f"reading {path}").read_table(path)
        columns = ["from", "to"] if edges else ["name"]
        if not set(columns) <= set(table.column_names):
            raise InputError(f"{path}: expected the columns {columns}, and found {table.column_names}")
        return [str(row[column]) for row in table.select(columns).to_pylist() for column in columns]
    if path.is_file() and kind_of(path) == "json":
        with contextlib.suppress(ValueError, KeyError, TypeError):  # The ending may lie.
            answer = json.loads(b"".join(Stream(path).chunks()))
            rows = [(tail, head) for tail, head in answer["edges"]] if edges else zip(answer["vertices"])
            return [str(name) for row in rows for name in row]
    return (read_edge_set if edges else read_set)(path, options)
