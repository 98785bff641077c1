"""GraphML, with names as ids."""

import re
from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import quoteattr

from actors._report import reporter
from actors._text import marks
from actors._writers.pieces import Export, batches, edge_lines

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write_graphml(graph: Export, out: Path) -> Iterator[str]:
    names = graph.names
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
    yield f'  <graph edgedefault="{"directed" if graph.directed else "undirected"}">\n'
    for batch in batches(len(ids)):
        yield "".join(f"    <node id={name}/>\n" for name in ids[batch])
    starts, ends = [f"    <edge source={name}" for name in ids], [f" target={name}" for name in ids]
    yield from edge_lines(graph, starts, ends, "/>\n", '><data key="weight">{}</data></edge>\n')
    yield "  </graph>\n</graphml>\n"
