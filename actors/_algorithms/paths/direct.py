"""One search from start to end in the caller's own thread, by the kernels that the stages run.

A small search takes less time than a few lines of Python, so one kernel call goes from names to names.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from actors._algorithms.index import lookup
from actors._algorithms.paths import bands, search, state
from actors._algorithms.paths.lengths import Measurer
from actors._algorithms.paths.methods import FULL, Dijkstra, method_for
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
from actors._graphs.distance_labels import Labels
from actors._graphs.graph import GraphData
from actors._graphs.names import MISSING, Names, find, spelling
from actors._graphs.weights import Weights
from actors._jit import entry_point, inline, lean_kernel
from actors._text.numbers import plain

_TEXT_BYTES = 1 << 16
# With Python's own constants, numba would compile each kernel once more for their values.
_FIRST: Any = np.int64(0)
_WHOLE: Any = np.int64(2**62)  # as a budget
_ANY_DEPTH: Any = np.int64(UNLIMITED)
_NO_TEXT = -1


class Direct:
    """A graph's buffers for one thread at a time."""

    def __init__(self, graph: GraphData) -> None:
        self.graph = graph
        self._method = method_for(graph)(graph)
        self._cells = np.empty(self._method.capacity, np.uint32)
        self._text = bytearray(_TEXT_BYTES)
        self._ends, self._out = np.empty(2, np.uint32), np.frombuffer(self._text, np.uint8)
        self._measurer = None if graph.weights is None else Measurer(graph)
        kernel: Callable[..., int]
        self._edges: Any  # what the kernel must know of them, beside `sides`
        self._scratch: Any
        self._lookup = None if graph.labels is None else lookup.Lookup(graph)
        if self._lookup:
            kernel, self._edges, self._scratch = _indexed_path_text, graph.labels, self._lookup.places
        elif isinstance(self._method, Dijkstra):
            kernel, self._edges, self._scratch = _weighted_path_text, graph.weights, self._method.scratch
        else:
            kernel, self._edges, self._scratch = _path_text, graph.directed, search.new_marks(graph.size)
        arguments = self._edges, self._cells, self._scratch, self._ends, self._out, b"", b""
        self._path_text = entry_point(kernel, graph.names, graph.sides, *arguments)

    def path(self, source: str, target: str) -> list[str] | None:
        """The commonest case: two names that are spelt exactly, and a path between them. Else None."""
        graph = self.graph
        size = self._path_text(
            graph.names,
            graph.sides,
            self._edges,
            self._cells,
            self._scratch,
            self._ends,
            self._out,
            source.encode(),
            target.encode(),
        )
        return None if size < 0 else self._text[:size].decode().split("\0")

    def length(self, source: str, target: str) -> float | None:
        """As `path`, but its steps, or its length on a weighted graph."""
        if (path := self.path(source, target)) is None:
            return None
        return plain(self._measurer.lengths(self._cells).item()) if self._measurer else len(path) - 1

    def search(self, source: int, target: int, max_depth: int | None, with_levels: bool) -> np.ndarray:
        """The concluded state, which holds until the next call. An index leaves no levels in it."""
        cells, ends = self._cells, np.array([source, target], np.uint32)
        if not self.graph.has_parts(parts := self.graph.parts_of(ends)):
            self.graph.build_parts(parts)
        self._method.start(
            cells, ends, ends[:0], UNLIMITED if max_depth is None else min(max_depth, UNLIMITED), False
        )
        if self._lookup and not with_levels:
            self._lookup.advance(cells, 0, _WHOLE)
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
    _start(names, sides, cells, ends, out, source, target)
    while cells[SEARCHING_COUNT]:
        if search.advance(sides, directed, cells, marks, _FIRST, _WHOLE) == FULL:
            return _NO_TEXT
    return _write(names, cells, out)


@lean_kernel
def _weighted_path_text(
    names: Names,
    sides: Sides,
    weights: Weights,
    cells: np.ndarray,
    scratch: bands.Scratch,
    ends: np.ndarray,
    out: np.ndarray,
    source: bytes,
    target: bytes,
) -> int:
    _start(names, sides, cells, ends, out, source, target)
    bands.advance(sides, weights, cells, scratch, _FIRST, _WHOLE, len(ends) != 0)
    return _write(names, cells, out)


@lean_kernel
def _indexed_path_text(
    names: Names,
    sides: Sides,
    labels: Labels,
    cells: np.ndarray,
    places: np.ndarray,
    ends: np.ndarray,
    out: np.ndarray,
    source: bytes,
    target: bytes,
) -> int:
    _start(names, sides, cells, ends, out, source, target)
    lookup.advance(labels, cells, places, _FIRST, _WHOLE)
    return _write(names, cells, out)


@inline
def _start(
    names: Names,
    sides: Sides,
    cells: np.ndarray,
    ends: np.ndarray,
    out: np.ndarray,
    source: bytes,
    target: bytes,
) -> None:
    ends[0], ends[1] = _vertex(names, source, out), _vertex(names, target, out)
    state.start(sides, cells, ends, ends[:0], _ANY_DEPTH, len(ends) == 0)


@inline
def _vertex(names: Names, name: bytes, scratch: np.ndarray) -> int:
    if len(name) > len(scratch):
        return MISSING
    for i in range(len(name)):
        scratch[i] = name[i]
    return find(names, scratch[: len(name)])


@inline
def _write(names: Names, cells: np.ndarray, out: np.ndarray) -> int:
    row, at = row_of(cells, 0), 0
    if row[STATUS] != FOUND:
        return _NO_TEXT
    for vertex in vertices_of(cells, row[PATH]):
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
