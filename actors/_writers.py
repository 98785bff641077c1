"""Writing a graph as an edge list, in PACE's format or as GraphML, so that it reads back the same."""

import importlib
import re
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import BinaryIO, NamedTuple
from xml.sax.saxutils import quoteattr

import numpy as np

from actors._errors import InputError
from actors._report import reporter
from actors._store.atomic import replacing
from actors._text import marks
from actors._text.rows import needs_quotes, quoted
from actors._text.streams import COMPRESSIONS, extension

EXPORT_FORMATS = ("edges", "pace", "graphml")

_BY_EXTENSION = {
    **dict.fromkeys((".csv", ".tsv", ".txt", ".edges", ".edgelist"), "edges"),
    **dict.fromkeys((".pace", ".metis", ".graph"), "pace"),
    **dict.fromkeys((".graphml", ".xml"), "graphml"),
}
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_BATCH = 1 << 16


class _Graph(NamedTuple):
    names: list[str]
    sources: np.ndarray
    targets: np.ndarray
    directed: bool


def write_graph(
    out: Path, format: str | None, names: list[str], sources: np.ndarray, targets: np.ndarray, directed: bool
) -> None:
    """Replace `out` at once, or not at all. Edges come sorted by source, and undirected ones both ways."""
    format = format or _BY_EXTENSION.get(extension(out))
    if format not in EXPORT_FORMATS:
        raise InputError(
            f"{out}: end the name with .csv, .tsv, .txt, .pace or .graphml, "
            f"or pass --to with one of {', '.join(EXPORT_FORMATS)}"
        )
    graph = _Graph(names, sources, targets, directed)
    if format == "edges":
        pieces = _edge_list(graph, extension(out))
    else:
        pieces = _pace(graph) if format == "pace" else _graphml(graph)
    with replacing(out) as file, ExitStack() as stack:
        if module := COMPRESSIONS.get(out.suffix.lower()):
            file = stack.enter_context(_compressor(module, file))
        for piece in pieces:
            file.write(piece.encode())


def _compressor(module: str, file: BinaryIO) -> BinaryIO:
    library = importlib.import_module(module)
    if module == "gzip":  # Left alone, it would record the time and the name of the draft.
        return library.GzipFile("", "wb", 6, file, mtime=0)
    return library.open(file, "wb")


def _edge_list(graph: _Graph, ending: str) -> Iterator[str]:
    separator = "," if ending == ".csv" else "\t"
    names = graph.names
    guarded = ending == ".csv" and any(name.startswith(_FORMULA_STARTS) for name in names)
    if guarded:
        names = ["'" + name if name.startswith((*_FORMULA_STARTS, "'")) else name for name in names]
    cells = [
        quoted(name) if needs_quotes(name) or '"' in name or separator in name else name for name in names
    ]
    yield f"source{separator}target\n" if ending in (".csv", ".tsv") else _mark("#", marks.EDGES)
    yield from _edges(graph, [cell + separator for cell in cells], [cell + "\n" for cell in cells])

    isolated = np.ones(len(names), bool)
    isolated[graph.sources] = isolated[graph.targets] = False
    like_header = "source" in names and "target" in names  # A row of these two could pass for its repeat.
    carried = {
        "that edges are undirected": [] if graph.directed else [marks.UNDIRECTED],
        "that a leading apostrophe only keeps a name from being a formula": [marks.GUARDED] * guarded,
        "the vertices without edges": [
            marks.vertex_mark(names[vertex]) for vertex in np.flatnonzero(isolated)
        ],
        "that `source` is a vertex too": [marks.vertex_mark("source")] * like_header,
    }
    yield from _comments("#", carried)


def _pace(graph: _Graph) -> Iterator[str]:
    count = len(graph.names)
    numerals = [str(number) for number in range(1, count + 1)]
    numbered = set(numerals) == set(graph.names)
    labels = np.array(graph.names if numbered else numerals, object)
    order = np.argsort(labels.astype(np.int64)).tolist() if numbered else range(count)
    offsets = np.searchsorted(graph.sources, np.arange(count + 1, dtype=graph.sources.dtype)).tolist()
    yield f"{count} {len(graph.targets)} 0\n"
    for start in range(0, count, _BATCH):
        _progress(start, count)
        yield "".join(
            " ".join(labels[graph.targets[offsets[vertex] : offsets[vertex + 1]]]) + "\n"
            for vertex in order[start : start + _BATCH]
        )
    carried = {
        "that edges are undirected": [] if graph.directed else [marks.UNDIRECTED],
        "the names of the vertices": [] if numbered else list(map(marks.vertex_mark, graph.names)),
    }
    yield from _comments("%", carried)


def _graphml(graph: _Graph) -> Iterator[str]:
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
    yield f'  <graph edgedefault="{"directed" if graph.directed else "undirected"}">\n'
    for start in range(0, len(ids), _BATCH):
        yield "".join(f"    <node id={name}/>\n" for name in ids[start : start + _BATCH])
    starts, ends = [f"    <edge source={name}" for name in ids], [f" target={name}/>\n" for name in ids]
    yield from _edges(graph, starts, ends)
    yield "  </graph>\n</graphml>\n"


def _edges(graph: _Graph, starts: list[str], ends: list[str]) -> Iterator[str]:
    """Each edge as the start of its source and the end of its target; an undirected one once."""
    first, second = np.array(starts, object), np.array(ends, object)
    for start in range(0, len(graph.sources), _BATCH):
        _progress(start, len(graph.sources))
        sources, targets = graph.sources[start : start + _BATCH], graph.targets[start : start + _BATCH]
        kept = (sources <= targets) | graph.directed
        yield "".join(np.column_stack((first[sources[kept]], second[targets[kept]])).ravel().tolist())


def _comments(sign: str, carried: dict[str, list[str]]) -> Iterator[str]:
    """What the format cannot say, as marks at the end of the file."""
    if said := [what for what, lines in carried.items() if lines]:
        reporter().note(f"Comments at the end record {', and '.join(said)}. Other programs ignore them.")
    yield "".join(_mark(sign, line) for lines in carried.values() for line in lines)


def _mark(sign: str, text: str) -> str:
    return f"{sign}{marks.PREFIX}{text}\n"


def _progress(done: int, total: int) -> None:
    if done:
        reporter().progress("Writing the graph", done, total)
