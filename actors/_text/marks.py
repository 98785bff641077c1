"""Comment lines of our own, which carry through an export what its format cannot.

A mark is a comment sign, then ` actors: `, then one of the words below.
"""

from collections.abc import Iterable
from urllib.parse import quote, unquote

PREFIX = " actors: "

EDGES = "edges"  # an edge list with tabs and no header
UNDIRECTED = "undirected"
AS_WRITTEN = "rows as written"  # Each row is one edge, whatever its columns say of direction.
GUARDED = "apostrophes"  # one leading apostrophe of a cell is there for spreadsheets, and is dropped
ENCODED = "percent-encoded ids"  # in GraphML
VERTEX = "vertex "  # a percent-encoded name follows


def mark_in(comment: bytes) -> str | None:
    """The mark that a comment line holds. A spreadsheet may have added separators after it."""
    if not comment.startswith(PREFIX.encode(), 1):
        return None
    return comment[1 + len(PREFIX) :].rstrip(b" \t\r\n,;").decode()


def line(sign: str, mark: str) -> str:
    return f"{sign}{PREFIX}{mark}\n"


def vertex_mark(name: str) -> str:
    return VERTEX + encoded(name)


def marked_vertices(marks: Iterable[str]) -> list[str]:
    return [decoded(mark.removeprefix(VERTEX)) for mark in marks if mark.startswith(VERTEX)]


def encoded(name: str) -> str:
    return quote(name, safe="")


def decoded(name: str) -> str:
    return unquote(name)
