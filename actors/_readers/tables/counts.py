"""The numbers of vertices and edges that many edge lists begin with."""

import re
from pathlib import Path

from actors._text.options import ReadOptions
from actors._text.streams import Stream
from actors._text.table import SAMPLE_ROWS, Table
from actors._wording import option

_IN_WORDS = re.compile(rb"(?i)(nodes|vertices) ?[:=]? ?\d+[ ,;]+(edges|arcs|links) ?[:=]? ?\d+")
_BEYOND_CHANCE = 20  # Among fewer rows, an edge may well happen to hold their number.


def skip_counts(table: Table, path: Path, options: ReadOptions) -> list[str]:
    """Move the table's start past any counts, and give the advice that this calls for."""
    layout = table.layout
    if layout.header and options.header and all(map(str.isdecimal, layout.header)):
        table.layout = layout._replace(header=[]).without(0, options) if layout.sample else layout
        return []
    if layout.header or options.header is False or len(layout.sample) < 2:
        return []
    sample = layout.sample
    alone = next((at for at, cells in enumerate(sample) if not _can_be_no_edge(cells)), 0)
    if 0 < alone <= 2 and len(sample[alone]) > 1:
        table.layout = layout.without(alone, options)
        shown = " and ".join(b" ".join(cells).decode() for cells in sample[:alone])
        return [f"The counts at its top ({shown}) were skipped."]

    counts, below = _counts(sample[0]), sample[1:]
    ends = [cell for cells in below for cell in cells[:2]]
    highest = max((number for cell in ends for number in _counts([cell])), default=0)
    fewest_vertices = max(highest, len(set(ends)))
    rows = {
        count
        for count, others in _readings(counts)[: 1 + (len(below) >= _BEYOND_CHANCE)]
        if count >= len(below) and others >= fewest_vertices
    }
    if (
        not rows
        or (len(below) if len(sample) < SAMPLE_ROWS // 2 else _rows_in(path, options) - 1) not in rows
    ):
        return []
    shown = " ".join(map(str, counts))
    unlike_rows = all(len(cells) != len(counts) for cells in below) or not any(map(bytes.isdigit, ends))
    if len(below) < _BEYOND_CHANCE and not unlike_rows:
        return [
            f"Its first row ({shown}) was read as an edge; if it holds counts, pass {option(header=True)}."
        ]
    table.layout = layout.without(1, options)
    return [f"The counts at its top ({shown}) were skipped (else pass {option(header=False)})."]


def _can_be_no_edge(cells: list[bytes]) -> bool:
    """Whether the row is counts in one cell, or counts that say what they are of."""
    return (len(cells) == 1 and bool(_counts(cells))) or bool(_IN_WORDS.fullmatch(b" ".join(cells)))


def _counts(cells: list[bytes]) -> list[int]:
    """The row's whole numbers, if it has nothing else. Spaces may part them, whatever parts the edges."""
    parts = b" ".join(cells).split()
    return list(map(int, parts)) if all(part.isdigit() and len(part) < 19 for part in parts) else []


def _readings(counts: list[int]) -> list[tuple[int, int]]:
    """The numbers of edges and of vertices that these counts could be, the usual order first."""
    if len(counts) == 2:
        return [(counts[1], counts[0]), (counts[0], counts[1])]
    return [(counts[2], counts[0] + counts[1])] if len(counts) == 3 and counts[0] == counts[1] else []


def _rows_in(path: Path, options: ReadOptions) -> int:
    table = Table(Stream(path, show_progress=False), options, lambda _: None)
    return sum(len(pairs.lines) for pairs in table.pairs(strict=False))
