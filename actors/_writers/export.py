"""The table of the formats that can be written, and the one entry to their writers."""

from collections.abc import Callable, Iterator
from pathlib import Path

from actors._errors import InputError
from actors._text.streams import extension
from actors._wording import option
from actors._writers.dot import write_dot
from actors._writers.edges import write_edges
from actors._writers.graphml import write_graphml
from actors._writers.pace import write_pace
from actors._writers.pieces import Export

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


def pieces_of(out: Path, format: str, graph: Export) -> Iterator[str]:
    """The text of the file."""
    return _WRITERS[format][0](graph, out)
