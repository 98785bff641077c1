"""PACE and METIS adjacency lists: a header `n m [format [count]]`, then one line for each vertex.

PACE counts arcs in `m`. METIS counts undirected edges, and lists each at both its ends. The three digits of
`format` say whether a line holds the vertex's size, `count` weights of the vertex, and a weight after each
neighbour. Only the last are kept.
"""

import re
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._readers.common.buffers import EdgeBuffer
from actors._readers.common.directions import is_symmetric, keep_one_direction
from actors._readers.common.numbered import (
    LineBlock,
    NumberRows,
    declared_sizes,
    numbered_blocks,
    numbered_names,
)
from actors._readers.common.weights import SoleValues, is_numeric
from actors._readers.signatures import HEAD
from actors._text import marks
from actors._text.decoding import Notify
from actors._text.options import ReadOptions
from actors._text.packed import pack
from actors._text.streams import extension
from actors._wording import option

_HEADER = re.compile(rb"\s*\d{1,30}[ \t]+\d{1,30}([ \t]+[01]{1,3}([ \t]+\d{1,9})?)?\s*")
_COMMENT = re.compile(rb"(?m)^[ \t]*%.*")
_EXTENSIONS = (".graph", ".metis", ".pace")
_MAX_VERTEX_WEIGHTS = 1 << 16
_MAX_LINES_TRIMMED = 1 << 16  # Editors drop the empty lines of the last vertices.


def is_pace(path: Path, head: bytes) -> bool:
    """Adjacency lists under a header differ from numeric edges in their ragged rows and their counts."""
    hinted, whole = extension(path) in _EXTENSIONS, len(head) < HEAD
    lines = [line for line in head.lstrip().splitlines() if not line.lstrip().startswith(b"%")]
    if not lines or not _HEADER.fullmatch(lines[0]):
        return False
    header = [int(number) for number in lines[0].split()]
    vertices, edges = header[:2]
    rows = [line.split() for line in lines[1 : None if whole else -1]]
    blank = sum(not row for row in rows)
    widths = {len(row) for row in rows if row}
    if len(rows) - blank > vertices:
        return False
    leading, step = _row_shape(header)
    neighbours = [cell for row in rows for cell in row[leading::step]]
    loops = sum(b"%d" % vertex in row[leading::step] for vertex, row in enumerate(rows, 1))
    shaped = all(len(row) >= leading and (len(row) - leading) % step == 0 for row in rows[:vertices])
    counted = len(neighbours) in (edges, 2 * edges, 2 * edges - loops)
    adds_up = whole and shaped and counted and len(rows) >= vertices
    weighs = step > 1 and all(is_numeric(cell) for row in rows for cell in row[leading + 1 :: step])
    numbers = neighbours if weighs else [cell for row in rows for cell in row]
    if not all(cell.isdigit() and len(cell) < 20 for cell in numbers):
        return hinted and not all(len(row) > 1 for row in rows)
    inside = all(0 < int(cell) <= vertices for cell in neighbours)
    if header[2:] in ([], [0]) and not inside:
        return (hinted or header[2:] == [0]) and 1 in widths
    if hinted:
        return adds_up or widths != {len(header)} or not whole
    if header[2:] == [0]:
        return adds_up or bool(widths - {3}) or blank > 2 * len(rows) / 3 > 1 or edges == 3 * vertices
    if header[2:] and shaped and inside and widths and len(header) not in widths and not whole:
        return True
    return len(widths) > 2 or (adds_up and widths != {len(header)})


def read_pace(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    lists = None
    found: list[str] = []
    for block in numbered_blocks(path, options, note):
        if b"%" in block.text:
            found += filter(None, map(marks.mark_in, _COMMENT.findall(block.text)))
        if lists is None:
            rows = NumberRows(path, block, b"%")
            if not len(rows):
                continue
            lists = _Lists(rows, options)
            after = int(rows.lines[0]) + 1
            block = LineBlock(after, block.text.split(b"\n", after - block.line)[-1])
        lists.add(block)
    if lists is None:
        raise InputError(f"{path}: the file is empty")
    parsed = lists.finish(marks.UNDIRECTED in found, options)
    if lists.leading:
        note(f"{path}: the sizes and weights of vertices were ignored.")
    if names := marks.marked_vertices(found):
        if not len(set(names)) == len(names) == lists.vertices:
            raise InputError(
                f"{path}: the comments do not give one name to each of {lists.vertices:,} vertices"
            )
        parsed.names = pack(names)
    return parsed


def _row_shape(header: list[int]) -> tuple[int, int]:
    """How many numbers come before the first neighbour on a line, and how many each neighbour takes."""
    digits, count = [*header[2:], 0][0], [*header[3:], 0][0] or 1  # METIS takes a count of 0 for 1.
    return digits // 100 + digits // 10 % 10 * count, 1 + digits % 10


class _Lists:
    def __init__(self, rows: NumberRows, options: ReadOptions) -> None:
        place, header = f"{rows.path}, line {rows.lines[0]}", rows.row(0)
        sizes = declared_sizes(header, place, "a header `n m 0`", range(2, 5))
        self.vertices, self._declared = sizes[:2]
        check_size(place, edges=self._declared)
        self.leading, self._step = _row_shape(sizes)
        if not _HEADER.fullmatch(b" ".join(header)) or self.leading > _MAX_VERTEX_WEIGHTS:
            raise InputError(f"{place}: {b' '.join(header[2:]).decode()} is not a METIS format")
        self._path = rows.path
        self._lists = 0
        self._edges = EdgeBuffer(rows.path)
        self._weights = SoleValues(rows.path, options)
        if self._step > 1:
            self._weights.offer()

    def add(self, block: LineBlock) -> None:
        """An empty line is a vertex too, so a row's vertex follows from its line, less the comments."""
        rows = NumberRows(self._path, block, b"")
        is_comment = rows.starting_with(b"%")
        comments = rows.lines[is_comment]
        rows.keep(~is_comment)
        owners = self._lists + rows.lines - block.line - np.searchsorted(comments, rows.lines)
        self._lists += block.text.count(b"\n") - len(comments)
        if (extra := owners >= self.vertices).any():
            cause = f"there are more lists than the {self.vertices:,} vertices of the header"
            raise rows.error(int(extra.argmax()), cause)
        row_of, neighbours = rows.from_column(self.leading, self._step)
        self._edges.add(owners[row_of], neighbours.vertices(self.vertices))
        if self._step > 1:
            if (odd := (rows.widths - self.leading) % 2 == 1).any():
                raise rows.error(int(odd.argmax()), "the header promises a weight after each neighbour")
            if self._weights.wanted:
                rows.from_column(self.leading + 1, 2)[1].add_to(self._weights)

    def finish(self, marked_undirected: bool, options: ReadOptions) -> Parsed:
        listed = len(self._edges)
        sources, targets = self._edges.arrays()
        loops = np.count_nonzero(sources == targets)  # METIS has none, so programs list one once or twice.
        counts_pairs = listed > loops and 2 * self._declared in (listed, listed + loops)
        counts_pairs |= listed == loops == 2 * self._declared > 0
        undirected = (counts_pairs or marked_undirected) and is_symmetric(sources, targets)
        adds_up = listed == self._declared or (counts_pairs and undirected)
        if not adds_up or self.vertices - self._lists > _MAX_LINES_TRIMMED:
            raise InputError(
                f"{self._path}: the header declares {self.vertices:,} vertices and {self._declared:,} edges, "
                f"but {self._lists:,} lines list {listed:,} neighbours; the file is damaged or cut short "
                f"(for an edge list, pass {option(format='edges')})"
            )
        parsed = Parsed(numbered_names(self.vertices), sources, targets)
        parsed.directed = not (undirected or marked_undirected)
        self._weights.attach(parsed)
        if undirected and options.minds_repeats and not options.directed:
            if not is_symmetric(sources, targets, parsed.weights):
                raise InputError(
                    f"{self._path}: an edge has one weight at one end and another at the other; "
                    f"to keep both, pass {option(directed=True)}"
                )
            keep_one_direction(parsed)
        return parsed
