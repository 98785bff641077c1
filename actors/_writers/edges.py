"""An edge list, with commas or with tabs. Weights are a third column."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from actors._text import marks
from actors._text.rows import needs_quotes, quoted
from actors._text.streams import extension
from actors._writers.cells import guarded
from actors._writers.pieces import Export, closing_marks, edge_lines


def write_edges(graph: Export, out: Path) -> Iterator[str]:
    ending = extension(out)
    separator = "," if ending == ".csv" else "\t"
    safe = guarded(graph.names) if ending == ".csv" else None
    names = safe or graph.names
    cells = [
        quoted(name) if needs_quotes(name) or '"' in name or separator in name else name for name in names
    ]
    header = ["source", "target"] + ["weight"] * (graph.weights is not None)
    yield separator.join(header) + "\n" if ending in (".csv", ".tsv") else marks.line("#", marks.EDGES)
    yield from edge_lines(graph, [cell + separator for cell in cells], cells, "\n", separator + "{}\n")

    isolated = np.ones(len(names), bool)
    isolated[graph.sources] = isolated[graph.targets] = False
    like_header = "source" in names and "target" in names  # A row of these two could pass for its repeat.
    carried = {
        "that edges are undirected": [] if graph.directed else [marks.UNDIRECTED],
        "that a leading apostrophe only keeps a name from being a formula": [marks.GUARDED] * bool(safe),
        "the vertices without edges": [
            marks.vertex_mark(names[vertex]) for vertex in np.flatnonzero(isolated)
        ],
        "that `source` is a vertex too": [marks.vertex_mark("source")] * like_header,
    }
    yield closing_marks("#", carried)
