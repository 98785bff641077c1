"""The rows of `batch` and of `distances --nearest`, on their way out."""

import json
import sys
from collections.abc import Iterator

from actors._questions.batch import Rows
from actors._report import reporter
from actors._text.numbers import readable

from ._terminal import Terminal, harmless, path_text, show


def headed(blocks: Iterator[Rows], style: str) -> Iterator[Rows]:
    """With CSV's header before the first row, since only the rows tell whether there are lengths."""
    for rows in blocks:
        if style == "csv":
            header = b"from,to,status,steps,path%s\n" % (b",length" if rows.lengths else b"")
            rows, style = rows._replace(text=header + rows.text), ""
        yield rows


def print_rows(rows: Rows, for_people: bool) -> None:
    """People get one plain line for each line of JSON."""
    if not for_people:
        make_room()
        sys.stdout.buffer.write(rows.text)
        sys.stdout.buffer.flush()
        return
    for row in map(json.loads, bytes(rows.text).splitlines()):
        width = 9 if "length" in row else 3
        if row["path"]:
            show(f"{readable(row.get('length', row['steps'])):>{width}}  {path_text(row['path'])}")
        else:
            ends = row["from"] if row["to"] is None else f"{row['from']} to {row['to']}"
            show(f"{'-':>{width}}  {harmless(ends)}: {row['status'].replace('_', ' ')}")


def make_room() -> None:
    """Take the progress bar away, if it shares a terminal with the output that follows."""
    if sys.stdout.isatty() and isinstance(terminal := reporter(), Terminal):
        terminal.clear()
