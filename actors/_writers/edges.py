"""An edge list, with commas or with tabs. Weights are a third column, and kept columns follow."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from actors._readers.tables.row_directions import stated_directions
from actors._text import marks
from actors._text.layout import Layout
from actors._text.rows import needs_quotes, quoted
from actors._text.streams import extension
from actors._text.table import SAMPLE_ROWS
from actors._writers.cells import guarded, with_apostrophes
from actors._writers.pieces import Export, LineEnd, closing_marks, edge_lines


def write_edges(graph: Export, out: Path) -> Iterator[str]:
    ending = extension(out)
    separator = "," if ending == ".csv" else "\t"
    texts = [text for column in graph.columns if column.kind == "text" for text in column.texts]
    titles = [column.name for column in graph.columns]
    safe = ending == ".csv" and guarded([*graph.names, *titles, *texts]) is not None

    def cell(text: str) -> str:
        return quoted(text) if text and (needs_quotes(text) or '"' in text or separator in text) else text

    def as_text(texts: list[str]) -> list[str]:
        return with_apostrophes(texts) if safe else texts

    names = as_text(graph.names)
    cells = list(map(cell, names))
    values = [
        [separator + cell(text) for text in (as_text(it.texts) if it.kind == "text" else it.texts)]
        for it in graph.columns
    ]
    header = ["source", "target", *["weight"] * (graph.weights is not None), *map(cell, as_text(titles))]
    has_header = ending in (".csv", ".tsv") or titles
    yield separator.join(header) + "\n" if has_header else marks.line("#", marks.EDGES)
    end = LineEnd("\n", "", separator + "{}", "\n")
    yield from edge_lines(graph, [cell + separator for cell in cells], cells, end, values)

    isolated = np.ones(len(names), bool)
    isolated[graph.sources] = isolated[graph.targets] = False
    like_header = "source" in names and "target" in names  # A row of these two could pass for its repeat.
    carried = {
        "that edges are undirected": [] if graph.directed else [marks.UNDIRECTED],
        "that a leading apostrophe only keeps a text from being a formula": [marks.GUARDED] * safe,
        "that each row is one edge, whatever its columns say": [marks.AS_WRITTEN]
        * _may_state_directions(graph),
        "the vertices without edges": [
            marks.vertex_mark(names[vertex]) for vertex in np.flatnonzero(isolated)
        ],
        "that `source` is a vertex too": [marks.vertex_mark("source")] * like_header,
    }
    yield closing_marks("#", carried)


def _may_state_directions(graph: Export) -> bool:
    """Whether a reader would take some column for the direction of its row."""
    top = ([it.texts[code].encode() for code in it.codes[:SAMPLE_ROWS]] for it in graph.columns)
    header, sample = [it.name for it in graph.columns], list(map(list, zip(*top, strict=True)))
    return stated_directions(Layout(b"", 0, header, None, (), len(header), sample)) is not None
