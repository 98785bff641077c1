"""One search from start to end in the caller's own thread, by the kernels that the stages run.

A small search takes less time than a few lines of Python, so one kernel call goes from names to names.
"""

import numpy as np

from actors._algorithms.paths import search, state
from actors._algorithms.paths.methods import FULL, BreadthFirst, method_for
from actors._algorithms.paths.search import Marks
from actors._algorithms.paths.state import (
    FOUND,
    PATH,
    SEARCHING_COUNT,
    STATUS,
    UNLIMITED,
    row_of,
    vertices_of,
)
from actors._graphs.adjacency import Sides
from actors._graphs.graph import GraphData
from actors._graphs.names import MISSING, Names, find, spelling
from actors._jit import entry_point, inline, lean_kernel

_TEXT_BYTES = 1 << 16
_WHOLE = 2**62  # as a budget
_NO_TEXT = -1


class Direct:
    """A graph's buffers for one thread at a time."""

    def __init__(self, graph: GraphData) -> None:
        self.graph = graph
        self._method = method_for(graph)(graph)
        self._cells = np.empty(self._method.capacity, np.uint32)
        self._text = bytearray(_TEXT_BYTES)
        self._scratch = (
            search.new_marks(graph.size),
            np.empty(2, np.uint32),
            np.frombuffer(self._text, np.uint8),
        )
        self._path_text = None
        if isinstance(self._method, BreadthFirst):
            arguments = graph.names, graph.sides, graph.directed, self._cells, *self._scratch, b"", b""
            self._path_text = entry_point(_path_text, *arguments)

    def path(self, source: str, target: str) -> list[str] | None:
        """The commonest case: two names that are spelt exactly, and a path between them. Else None."""
        graph, (marks, ends, out) = self.graph, self._scratch
        if self._path_text is None:
            return None
        size = self._path_text(
            graph.names,
            graph.sides,
            graph.directed,
            self._cells,
            marks,
            ends,
            out,
            source.encode(),
            target.encode(),
        )
        return None if size < 0 else self._text[:size].decode().split("\0")

    def search(self, source: int, target: int, max_depth: int | None) -> np.ndarray:
        """The concluded state, which holds until the next call."""
        cells, ends = self._cells, np.array([source, target], np.uint32)
        if not self.graph.has_parts(parts := self.graph.parts_of(ends)):
            self.graph.build_parts(parts)
        self._method.start(
            cells, ends, ends[:0], UNLIMITED if max_depth is None else min(max_depth, UNLIMITED), False
        )
        while cells[SEARCHING_COUNT]:
            if self._method.advance(cells, 0, _WHOLE) == FULL:
                raise ValueError("a search is larger than its graph")
        return cells


@lean_kernel
def _path_text(
    names: Names,
    sides: Sides,
    directed: bool,
    cells: np.ndarray,
    marks: Marks,
    ends: np.ndarray,
    out: np.ndarray,
    source: bytes,
    target: bytes,
) -> int:
    """Write the path's names to `out`, with zeros between them. Returns the bytes written, or _NO_TEXT."""
    ends[0], ends[1] = _vertex(names, source, out), _vertex(names, target, out)
    state.start(sides, cells, ends, ends[:0], np.int64(UNLIMITED), len(ends) == 0)
    while cells[SEARCHING_COUNT]:
        if search.advance(sides, directed, cells, marks, np.int64(0), np.int64(_WHOLE)) == FULL:
            return _NO_TEXT
    row = row_of(cells, 0)
    return _write(names, vertices_of(cells, row[PATH]), out) if row[STATUS] == FOUND else _NO_TEXT


@inline
def _vertex(names: Names, name: bytes, scratch: np.ndarray) -> int:
    if len(name) > len(scratch):
        return MISSING
    for i in range(len(name)):
        scratch[i] = name[i]
    return find(names, scratch[: len(name)])


@inline
def _write(names: Names, path: np.ndarray, out: np.ndarray) -> int:
    at = 0
    for vertex in path:
        name = spelling(names.texts, vertex)
        if at + len(name) >= len(out):
            return _NO_TEXT
        for byte in name:
            if byte == 0:
                return _NO_TEXT
            out[at] = byte
            at += 1
        out[at] = 0
        at += 1
    return at - 1
