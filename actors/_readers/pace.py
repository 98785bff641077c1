"""PACE and METIS adjacency lists: a header `n m [format [weights]]`, then one line for each vertex.

PACE counts arcs in `m`. METIS counts undirected edges, and lists each at both its ends. The three digits of
`format` say whether lines hold a vertex size, vertex weights and edge weights.
"""

import re
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._readers.buffers import EdgeBuffer
from actors._readers.numbered import declared_sizes, metis_row_shape, numbered_names, with_newlines
from actors._text import marks
from actors._text.decoding import Notify, text_blocks
from actors._text.options import ReadOptions
from actors._text.packed import pack
from actors._text.streams import Stream

_NOT_A_NUMBER = re.compile(rb"(?<!\S)(?!\d+(?!\S))\S+")
_MAX_WEIGHTS = 1 << 16
_MAX_LINES_TRIMMED = 1 << 16  # Editors drop the empty lines of the last vertices.


def read_pace(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    lists = None
    found: list[str] = []
    line = 0
    for block in text_blocks(Stream(path), options.encoding, note):
        rows, lines = [], []
        for row in with_newlines(block).split(b"\n")[:-1]:
            line += 1
            if row.lstrip().startswith(b"%"):
                found += filter(None, [marks.mark_in(row)])
            elif lists:
                rows.append(row)
                lines.append(line)
            elif row.strip():
                lists = _Lists(path, line, row.split())
        if lists and rows:
            lists.add(rows, lines)
    if lists is None:
        raise InputError(f"{path}: the file is empty")
    if lists.leading or lists.step > 1:
        note(f"{path}: weights were ignored.")
    parsed = lists.finish()
    parsed.directed = parsed.directed and marks.UNDIRECTED not in found
    if names := marks.marked_vertices(found):
        if not len(set(names)) == len(names) == lists.vertices:
            raise InputError(
                f"{path}: the comments do not give one name to each of {lists.vertices:,} vertices"
            )
        parsed.names = pack(names)
    return parsed


class _Lists:
    def __init__(self, path: Path, line: int, header: list[bytes]) -> None:
        place = f"{path}, line {line}"
        sizes = declared_sizes(header, place, "a header `n m 0`", range(2, 5))
        self.vertices, self._declared = sizes[:2]
        check_size(place, edges=self._declared)
        self.leading, self.step = metis_row_shape(sizes)
        if (len(header) > 2 and not re.fullmatch(rb"[01]{1,3}", header[2])) or self.leading > _MAX_WEIGHTS:
            raise InputError(f"{place}: {b' '.join(header[2:]).decode()} is not a METIS format")
        self._path = path
        self._rows = 0
        self._edges = EdgeBuffer(path)

    def add(self, rows: list[bytes], lines: list[int]) -> None:
        text = b"\n".join(rows)
        if text.translate(None, b"0123456789 \t\n\v\f") and (bad := _NOT_A_NUMBER.search(text)):
            line = lines[text.count(b"\n", 0, bad.start())]
            raise InputError(f"{self._path}, line {line}: {bad[0].decode()[:40]!r} is not a vertex number")
        widths = np.array([len(row.split()) for row in rows])
        row_of = np.repeat(np.arange(len(rows)), widths)
        numbers = np.fromstring(text, np.int64, sep=" ")[: len(row_of)]
        place = np.arange(len(row_of)) - (np.cumsum(widths) - widths)[row_of] - self.leading
        is_neighbour = (place >= 0) & (place % self.step == 0)
        row_of, targets = row_of[is_neighbour], numbers[is_neighbour]
        sources = row_of + self._rows
        for wrong, cause in (
            (sources >= self.vertices, "there are more lists than"),
            ((targets < 1) | (targets > self.vertices), "a neighbour is not among"),
        ):
            if wrong.any():
                line = lines[row_of[wrong.argmax()]]
                raise InputError(
                    f"{self._path}, line {line}: {cause} the {self.vertices:,} vertices of the header"
                )
        self._edges.add(sources, targets - 1)
        self._rows += len(rows)

    def finish(self) -> Parsed:
        listed = len(self._edges)
        sources, targets = self._edges.arrays()
        undirected = 0 < listed == 2 * self._declared and _is_symmetric(sources, targets)
        if not (undirected or listed == self._declared) or self.vertices - self._rows > _MAX_LINES_TRIMMED:
            raise InputError(
                f"{self._path}: the header declares {self.vertices:,} vertices and {self._declared:,} edges, "
                f"but {self._rows:,} lines list {listed:,} neighbours; the file is damaged or cut short "
                "(for an edge list, pass --format edges)"
            )
        return Parsed(numbered_names(self.vertices), sources, targets, directed=not undirected)


def _is_symmetric(sources: np.ndarray, targets: np.ndarray) -> bool:
    one, other = sources.astype(np.int64), targets.astype(np.int64)
    return np.array_equal(np.sort(one << 32 | other), np.sort(other << 32 | one))
