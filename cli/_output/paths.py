"""The rows of `batch` and of `distances --nearest`. For text, the stages have written the lines already."""

from collections.abc import Iterable, Iterator
from typing import Any

from actors._api.batches import as_dicts
from actors._questions.batch import Rows
from actors._text.numbers import readable
from actors._wording import counted

from .._terminal import harmless, path_text, show
from .destination import Output
from .rows import Types, heading


def style_for(output: Output) -> str:
    """What to ask the stages for."""
    return "names" if output.for_people or output.kind == "parquet" else output.kind or "csv"


def path_types(weighted: bool, with_count: bool = False) -> Types:
    types: Types = {"from": str, "to": str, "status": str, "steps": int, "path": list[str]}
    return types | ({"length": float} if weighted else {}) | ({"count": int} if with_count else {})


def write_paths(output: Output, blocks: Iterable[Rows], nearest: bool = False) -> None:
    """With `nearest`, a row without a path has no target."""
    if output.for_people:
        for rows in blocks:
            show("\n".join(line_for_people(row, nearest) for row in as_dicts(rows)))
    elif output.kind == "parquet":
        from . import parquet

        parquet.write(output, (parquet.of_paths(types_of(r), r, nearest) for r in blocks))
    else:
        output.write(rows.text for rows in encoded(output, blocks))


def encoded(output: Output, blocks: Iterable[Rows], begun: bool = False) -> Iterator[Rows]:
    """With `text` as it is to be appended to a file; for Parquet, to one that holds an Arrow stream.

    The heading waits for the first rows, since only they tell whether there are lengths.
    """
    for rows in blocks:
        types = types_of(rows)
        if output.kind == "parquet":
            from . import parquet

            rows = rows._replace(text=parquet.as_stream(parquet.of_paths(types, rows), begun))
        elif not begun:
            rows = rows._replace(text=heading(style_for(output), types) + rows.text)
        begun = True
        yield rows


def types_of(rows: Rows) -> Types:
    return path_types(bool(rows.lengths), bool(rows.counts))


def line_for_people(row: dict[str, Any], nearest: bool = False) -> str:
    width = 9 if "length" in row else 3
    if row["path"]:
        count = f"  ({counted(row['count'], 'path')})" if "count" in row else ""
        return f"{readable(row.get('length', row['steps'])):>{width}}  {path_text(row['path'])}{count}"
    ends = row["from"] if nearest else f"{row['from']} to {row['to']}"
    return f"{'-':>{width}}  {harmless(ends)}: {row['status'].replace('_', ' ')}"
