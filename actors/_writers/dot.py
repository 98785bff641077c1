"""Graphviz's DOT. Every vertex is declared, and every name is quoted."""

import re
from collections.abc import Iterator
from pathlib import Path

from actors._report import reporter
from actors._text import marks
from actors._writers.pieces import Export, batches, edge_lines

# A backslash escapes a quote or a line end, and nothing escapes a backslash.
_NOT_DOT = re.compile(r'(?<!\\)(\\\\)*+\\(["\n]|\Z)|[\0-\x08\x0b-\x1f]')


def write_dot(graph: Export, out: Path) -> Iterator[str]:
    names = graph.names
    if any(map(_NOT_DOT.search, names)):
        reporter().note(
            "DOT cannot hold control characters or a final backslash, "
            "so other programs will see percent-encoded names."
        )
        names = list(map(marks.encoded, names))
        yield marks.line("//", marks.ENCODED)
    ids = ['"' + name.replace('"', '\\"') + '"' for name in names]
    yield "digraph {\n" if graph.directed else "graph {\n"
    for batch in batches(len(ids)):
        yield "".join(f"  {name};\n" for name in ids[batch])
    starts = [f"  {name} {'->' if graph.directed else '--'} " for name in ids]
    yield from edge_lines(graph, starts, ids, ";\n", ' [weight="{}"];\n')
    yield "}\n"
