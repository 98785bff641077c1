"""Graphviz's DOT. Every vertex is declared, and every name is quoted."""

import re
from collections.abc import Iterator
from pathlib import Path

from actors._report import reporter
from actors._text import marks
from actors._writers.pieces import Export, LineEnd, batches, edge_lines, fit_columns

# A backslash escapes a quote or a line end, and nothing escapes a backslash.
_NOT_DOT = re.compile(r'(?<!\\)(\\\\)*+\\(["\n]|\Z)|[\0-\x08\x0b-\x1f]')


def write_dot(graph: Export, out: Path) -> Iterator[str]:
    names, graph = graph.names, fit_columns(graph, _NOT_DOT, "DOT")
    if any(map(_NOT_DOT.search, names)):
        reporter().note(
            "DOT cannot hold control characters or a final backslash, "
            "so other programs will see percent-encoded names."
        )
        names = list(map(marks.encoded, names))
        yield marks.line("//", marks.ENCODED)
    ids = list(map(_quoted, names))
    yield "digraph {\n" if graph.directed else "graph {\n"
    for batch in batches(len(ids)):
        yield "".join(f"  {name};\n" for name in ids[batch])
    starts = [f"  {name} {'->' if graph.directed else '--'} " for name in ids]
    cells = [
        [text and f" {_quoted(column.name)}={_quoted(text)}" for text in column.texts]
        for column in graph.columns
    ]
    yield from edge_lines(graph, starts, ids, LineEnd(";\n", " [", 'weight="{}"', "];\n"), cells)
    yield "}\n"


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '\\"') + '"'
