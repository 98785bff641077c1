"""The table of the formats that can be written, and the one entry to their writers."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.adjacency import edge_sources
from actors._graphs.columns import GAPS, TEXT
from actors._graphs.graph import GraphData
from actors._graphs.rows import along, shares
from actors._report import reporter
from actors._text.headers import roles_of
from actors._text.streams import extension
from actors._wording import option
from actors._writers.dot import write_dot
from actors._writers.edges import write_edges
from actors._writers.graphml import write_graphml
from actors._writers.pace import write_pace
from actors._writers.pieces import Export, NamedColumn

_WRITERS: dict[str, tuple[Callable[[Export, Path], Iterator[str]], tuple[str, ...]]] = {
    "edges": (write_edges, (".csv", ".tsv", ".txt", ".edges", ".edgelist")),
    "pace": (write_pace, (".pace", ".metis", ".graph")),
    "graphml": (write_graphml, (".graphml", ".xml")),
    "dot": (write_dot, (".dot", ".gv")),
}


def format_for(out: Path, asked: str | None) -> str:
    format = asked or next((name for name, (_, ends) in _WRITERS.items() if extension(out) in ends), None)
    if format not in _WRITERS:
        raise InputError(
            f"{out}: end the name with .csv, .tsv, .txt, .pace, .graphml or .dot, "
            f"or pass {option('to')} with one of {', '.join(_WRITERS)}"
        )
    return format


def export_of(graph: GraphData, format: str) -> Export:
    """Its rows, if it keeps columns and the format can hold them. Else its edges."""
    names, rows = graph.names.between(0, graph.size), graph.rows
    if rows and format == "pace":
        reporter().note(f"PACE cannot hold the columns {', '.join(rows.kinds)}; they were left out.")
    if not rows or format == "pace":
        forward, weights = graph.adjacency()[0], graph.weights[0] if graph.weights else None
        return Export(names, edge_sources(forward), forward.targets, graph.directed, weights)
    weights = rows.weights
    if weights is not None and rows.grouped:
        weights = shares(weights, rows.columns, rows.repeats, graph.directed)
    columns: list[NamedColumn] = []
    for name, kind in rows.kinds.items():
        column = along(rows.columns, rows.turns, name)
        if name != "weight" or weights is None or not np.array_equal(column.numbers()[column.codes], weights):
            taken = ["weight"] * (weights is not None) + [other.name for other in columns]
            columns.append(NamedColumn(_free(name, taken), kind, column.codes, _spelt(column.texts(), kind)))
    return Export(names, rows.sources, rows.targets, graph.directed, weights, tuple(columns), by_row=True)


def _free(name: str, taken: list[str]) -> str:
    """A column must not pass for an end of the edges, or for their weight."""
    roles = roles_of([name, "source", "target"])
    if name.casefold() in map(str.casefold, taken) or not roles or roles.columns != (1, 2):
        reporter().note(f"The column {name} is written as edge_{name}.")
        return _free(f"edge_{name}", taken)
    return name


def _spelt(texts: list[str], kind: str) -> list[str]:
    """As any program reads a value of this kind."""
    return (
        texts if kind == TEXT else ["" if text in GAPS else text.replace(",", ".").lower() for text in texts]
    )


def pieces_of(out: Path, format: str, graph: Export) -> Iterator[str]:
    """The text of the file."""
    return _WRITERS[format][0](graph, out)
