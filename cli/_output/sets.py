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

from .._details import as_cell
from .._terminal import harmless, show, show_json
from .destination import Output, kind_of
from .rows import write_rows


def write_set(output: Output, answer: dict[str, Any], as_json: bool, shown: tuple[str, ...]) -> None:
    """`--json` is for standard output, and a file gets what its ending says. `shown` are in `details`."""
    details = answer.get("details", [])
    columns = list(details[0])[2:] if details else list(shown)
    if as_json:
        show_json(answer)
    if output.path is None:
        if not as_json and (text := _text(answer, "", columns)):
            show(harmless(text[:-1]))
    elif output.kind != "parquet":
        output.write([_text(answer, output.kind, columns).encode()])
    elif "edges" in answer:
        types = {"from": str, "to": str} | {
            name: _type_of([row[name] for row in details]) for name in columns
        }
        write_rows(output, types, [list(row.values()) for row in details] or answer["edges"])
    else:
        write_rows(output, {"name": str}, zip(answer["vertices"]))


def _type_of(values: list[Any]) -> type:
    types = set(map(type, values))
    return next((kind for kind in (float, int, bool) if kind in types), str)


def _text(answer: dict[str, Any], kind: str, columns: list[str]) -> str:
    if kind == "json":
        return json.dumps(answer, ensure_ascii=False) + "\n"
    if "edges" in answer:
        rows = [[*map(as_cell, row.values())] for row in answer["details"]] if columns else answer["edges"]
        return format_edge_set(rows, SEPARATORS[kind or "csv"], columns)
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
