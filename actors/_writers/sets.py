"""A set of vertices or of edges as text, which `_text/sets.py` and `_text/edge_sets.py` read back."""

import re
from collections.abc import Sequence

from actors._text import marks
from actors._text.rows import needs_quotes, quoted
from actors._writers.cells import cell, guarded

_SEPARATING = re.compile(r'[\s,;|"]|\A[%`]')


def format_set(names: list[str], as_cells: bool = False) -> str:
    """One name a line. With `as_cells`, a spreadsheet too takes each line for one cell of text."""
    mark, lines = _cells(names) if as_cells else ("", [quoted(n) if needs_quotes(n) else n for n in names])
    return mark + "".join(f"{line}\n" for line in lines)


def format_edge_set(edges: list[list[str]], separator: str, columns: Sequence[str]) -> str:
    """After its ends, each edge has a text for each of `columns`."""
    mark, cells = _cells([text for edge in edges for text in edge])
    width = 2 + len(columns)
    lines = (separator.join(cells[at : at + width]) + "\n" for at in range(0, len(cells), width))
    return f"{separator.join(['from', 'to', *map(cell, columns)])}\n{mark}{''.join(lines)}"


def _cells(names: list[str]) -> tuple[str, list[str]]:
    safe = guarded(names)
    cells = [
        quoted(name) if needs_quotes(name) or _SEPARATING.search(name) else name for name in safe or names
    ]
    return marks.line("#", marks.GUARDED) if safe else "", cells
