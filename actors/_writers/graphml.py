"""GraphML, with names as ids."""

import re
from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

from actors._report import reporter
from actors._text import marks
from actors._writers.pieces import Export, LineEnd, NamedColumn, batches, edge_lines, fit_columns

_ESCAPED = {"\r": "&#13;"}
_WHOLE = re.compile(r"([-+]?\d{1,18})?")
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_graphml(graph: Export, out: Path) -> Iterator[str]:
    names, graph = graph.names, fit_columns(graph, _NOT_XML, "XML")
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    if any(map(_NOT_XML.search, names)):
        reporter().note(
            "XML cannot hold control characters, so other programs will see percent-encoded names."
        )
        names = list(map(marks.encoded, names))
        yield f"<!--{marks.PREFIX}{marks.ENCODED} -->\n"
    ids = list(map(quoteattr, names))
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    if graph.weights is not None:
        yield '  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>\n'
    for key, column in enumerate(graph.columns):
        name = quoteattr(column.name)
        yield f'  <key id="d{key}" for="edge" attr.name={name} attr.type="{_type_of(column)}"/>\n'
    yield f'  <graph edgedefault="{"directed" if graph.directed else "undirected"}">\n'
    for batch in batches(len(ids)):
        yield "".join(f"    <node id={name}/>\n" for name in ids[batch])
    starts, ends = [f"    <edge source={name}" for name in ids], [f" target={name}" for name in ids]
    cells = [
        [text and f'<data key="d{key}">{escape(text, _ESCAPED)}</data>' for text in column.texts]
        for key, column in enumerate(graph.columns)
    ]
    end = LineEnd("/>\n", ">", '<data key="weight">{}</data>', "</edge>\n")
    yield from edge_lines(graph, starts, ends, end, cells)
    yield "  </graph>\n</graphml>\n"


def _type_of(column: NamedColumn) -> str:
    if column.kind == "number":
        return "long" if all(map(_WHOLE.fullmatch, column.texts)) else "double"
    return "boolean" if column.kind == "boolean" else "string"
