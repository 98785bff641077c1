"""Pajek's networks, in `.net` files and in `.paj` projects.

    *Vertices n [n1]            then lines `number "label" ...`; n1 counts the first of two modes
    *Arcs, *Edges               then lines `from to [weight] ...`; the weight is 1 where it is left out
    *Arcslist, *Edgeslist       then lines `from to to ...`
    *Matrix                     then n by n entries, or n1 by n - n1

All relations and times are read as one graph. A project's partitions and vectors are passed over, as is any
text above the network. A minus sign in a list is dropped, as igraph does.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.common.buffers import EdgeBuffer
from actors._readers.common.directions import (
    advise_direction,
    count_mirrored_once,
    is_symmetric,
    with_directions,
)
from actors._readers.common.expansion import VERTICES
from actors._readers.common.node_names import labelled
from actors._readers.common.numbered import (
    Cells,
    LineBlock,
    NumberRows,
    check_count,
    declared_sizes,
    numbered_blocks,
    numbered_names,
)
from actors._readers.common.weights import SoleValues
from actors._text.decoding import Notify
from actors._text.options import ReadOptions

_HEADING = re.compile(rb"(?m)^[ \t]*\*([A-Za-z]*)(.*)\n")
_LABEL = re.compile(rb'[ \t]+(?:"(.*?)"(?=\s)|(\S+))')
_ESCAPE = re.compile(r'\\(["\\])|&#([0-9]{1,7});')
_DRAWING = re.compile(rb"(?i)|\[.*|[wcpsal]|ap|l[prca]|lphi|fos|font|[hak][12]")  # or nothing, or a time
_ALIASES = {"arc": "arcs", "edge": "edges", "arclist": "arcslist", "edgelist": "edgeslist"}
_OF_EDGES = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_OTHER_OBJECTS = ("partition", "vector", "cluster", "permutation", "hierarchy")
_COMMENTS = b"%#"


def read_pajek(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    network = _Network(path, options)
    for piece in _pieces(numbered_blocks(path, options, note)):
        if isinstance(piece, LineBlock):
            network.add(piece)
        elif not network.begin(*piece):
            note(f"{path}, line {piece[0]}: a second network starts here, and only the first was read.")
            break
    return network.finish(note)


def _pieces(blocks: Iterator[LineBlock]) -> Iterator[LineBlock | tuple[int, str, list[bytes]]]:
    """Each heading as its line, its keyword and its other words, and the blocks between them."""
    for line, text in blocks:
        start = 0
        for heading in _HEADING.finditer(text) if b"*" in text else ():
            yield LineBlock(line, text[start : heading.start()])
            line += text.count(b"\n", start, heading.start())
            keyword = heading[1].decode().lower()
            yield line, _ALIASES.get(keyword, keyword), heading[2].partition(b"%")[0].split()
            line, start = line + 1, heading.end()
        yield LineBlock(line, text[start:])


class _Network:
    def __init__(self, path: Path, options: ReadOptions) -> None:
        self._path = path
        self._options = options
        self._section = ""
        self._vertices = self._first_mode = 0
        self._labels: dict[str, str] = {}
        self._listed = 0  # lines of vertices
        self._entries = 0  # read so far, of the matrix in hand
        self._edges = EdgeBuffer(path)
        self._directed = [np.empty(0, bool)]
        self._weights = SoleValues(path, options)
        self._unweighted = 0  # edges that leave their weight out
        self._sections: set[str] = set()

    def begin(self, line: int, keyword: str, words: list[bytes]) -> bool:
        """Start a section, unless it belongs to another network."""
        place = f"{self._path}, line {line}"
        self._end_matrix()
        if keyword == "vertices" and self._section in _OTHER_OBJECTS:
            return True
        if keyword in ("network", "vertices") and self._vertices:
            return False
        if keyword == "vertices":
            sizes = declared_sizes(words, place, "a count after *Vertices", range(1, 3))
            self._vertices, self._first_mode = [*sizes, 0][:2]
            if self._first_mode > self._vertices:
                raise InputError(f"{place}: the first mode has more vertices than the whole network")
        elif keyword in _OF_EDGES and not self._vertices:
            raise InputError(f"{place}: expected *Vertices before *{keyword.title()}")
        elif self._vertices and keyword not in ("description", *_OF_EDGES, *_OTHER_OBJECTS):
            raise InputError(f"{place}: *{keyword.title()[:40]} is not a section of a Pajek network")
        self._section = keyword
        self._sections.add(keyword)
        return True

    def add(self, block: LineBlock) -> None:
        if not len(rows := NumberRows(self._path, block, _COMMENTS)):
            return
        if self._section == "vertices":
            self._add_labels(rows)
        elif self._section == "matrix":
            self._add_entries(rows.from_column(0)[1])
        elif self._section in _OF_EDGES:
            if b":" in block.text:  # `2: 1 3` is an edge of relation 2.
                rows.drop_first_cell(np.array([text.endswith(b":") for text in rows.column(0).texts()]))
            if self._section.endswith("list"):
                self._add_lists(rows)
            else:
                self._add_pairs(rows)

    def finish(self, note: Notify) -> Parsed:
        self._end_matrix()
        if not self._vertices:
            raise InputError(f"{self._path}: there is no line `*Vertices n`")
        VERTICES.check(self._path, self._vertices, self._listed + 2 * len(self._edges))
        parsed = Parsed(numbered_names(self._vertices), *self._edges.arrays())
        parsed.directed = not self._sections & {"edges", "edgeslist"}
        if self._unweighted < len(self._edges):
            self._weights.offer()
            self._weights.attach(parsed)
            if self._unweighted and self._weights.wanted:
                note(f"{self._path}: edges without a weight ({self._unweighted:,}) weigh 1, as in Pajek.")
        with_directions(parsed, np.concatenate(self._directed), self._options)
        if "matrix" in self._sections and is_symmetric(parsed.sources, parsed.targets):
            advise_direction(count_mirrored_once(parsed, self._options), self._options)
        return labelled(parsed, self._labels, self._options)

    def _add_labels(self, rows: NumberRows) -> None:
        cells = rows.column(0)
        self._listed += len(rows)
        numbers = cells.vertices(self._vertices) + 1
        for index, (number, stop) in enumerate(zip(numbers.tolist(), cells.stops.tolist(), strict=True)):
            if not (found := _LABEL.match(cells.text, stop)):
                continue
            if (found[2] or b"").startswith(b'"'):
                raise rows.error(index, "a quote is opened and never closed")
            label = _ESCAPE.sub(_unescaped, (found[1] or found[2] or b"").decode()).strip()
            if label and self._labels.setdefault(str(number), label) != label:
                raise rows.error(index, f"vertex {number} is listed again; is *Arcs missing?")

    def _add_pairs(self, rows: NumberRows) -> None:
        self._add_edges(rows.column(0).vertices(self._vertices), rows.column(1).vertices(self._vertices))
        cells = rows.column(2)
        texts = cells.texts()
        absent = {text for text in set(texts) if not text[:1].isdigit() and _DRAWING.fullmatch(text)}
        self._unweighted += sum(map(absent.__contains__, texts))
        if self._weights.wanted:
            self._weights.add_texts([b"1" if text in absent else text for text in texts], cells.line_of)

    def _add_lists(self, rows: NumberRows) -> None:
        row_of, cells = rows.from_column(1)
        owners, listed = (ends.unsigned().vertices(self._vertices) for ends in (rows.column(0), cells))
        self._add_edges(owners[row_of], listed)
        self._unweighted += len(row_of)
        self._weights.add_array(np.ones(len(row_of)), cells.line_of)

    def _add_entries(self, cells: Cells) -> None:
        present = cells.nonzero()
        rows, columns = np.divmod(self._entries + np.flatnonzero(present), max(self._matrix_shape()[1], 1))
        self._entries += len(present)
        self._add_edges(rows, columns + self._first_mode)
        cells.chosen(present).add_to(self._weights)

    def _add_edges(self, sources: np.ndarray, targets: np.ndarray) -> None:
        self._edges.add(sources, targets)
        directed = self._section.startswith("arcs") or (self._section == "matrix" and not self._first_mode)
        self._directed.append(np.full(len(sources), directed))

    def _matrix_shape(self) -> tuple[int, int]:
        return self._first_mode or self._vertices, self._vertices - self._first_mode

    def _end_matrix(self) -> None:
        if self._section == "matrix":
            height, width = self._matrix_shape()
            check_count(self._path, self._entries, height * width, "matrix entries")
            self._section, self._entries = "", 0


def _unescaped(escape: re.Match[str]) -> str:
    if escape[1]:
        return escape[1]
    code = int(escape[2])
    return chr(code) if 0 < code < 0xD800 or 0xE000 <= code < 0x110000 else escape[0]
