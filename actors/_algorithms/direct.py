"""One search from start to end in the caller's own thread, by the kernels that the stages run."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from actors._algorithms.choice import choose
from actors._algorithms.paths.every import Layering
from actors._algorithms.paths.lengths import Measurer
from actors._algorithms.paths.method import Method, conclude_all
from actors._algorithms.paths.state import HEAD, NO_PATH, STATUS
from actors._graphs.graph import GraphData
from actors._graphs.lookup import NameFinder, vertex_named
from actors._jit import ready
from actors._messages import Search
from actors._text.numbers import plain
from actors._text.packed import TERMINATOR_BYTE

_TEXT_BYTES = 1 << 16

_Tool = TypeVar("_Tool")


class Direct:
    """A graph's buffers for one thread at a time."""

    def __init__(self, graph: GraphData) -> None:
        self.graph = graph
        self._tools: dict[object, Any] = {}
        choice = choose(graph)
        self._cells = self._tool(choice.search).cells
        self._text = bytearray(_TEXT_BYTES)
        self._ends, self._out = np.empty(2, np.uint32), np.frombuffer(self._text, np.uint8)
        self._measurer = None if graph.weights is None else Measurer(graph)
        self._methods: dict[frozenset[str], list[Method]] = {}  # by needs
        self._keeps_levels = "levels" in choice.methods[0].can
        kernel, self._edges, self._scratch = self._tool(choice.methods[0]).shortcut()
        self._by_name = ready(kernel)

    def path(self, source: str, target: str) -> list[str] | None:
        """For two names that are spelt exactly: their path, or [] if there is none. Else None."""
        graph = self.graph
        size = self._by_name(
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
        if size >= 0:
            return self._text[:size].decode().split("\0")
        certain = self._cells.item(HEAD + STATUS) == NO_PATH and graph.has_parts(graph.parts_of(self._ends))
        return [] if certain else None

    def length(self, source: str, target: str) -> float | None:
        """As `path`, but its steps, or its length on a weighted graph; None also if there is none."""
        if not (path := self.path(source, target)):
            return None
        return plain(self._measurer.lengths(self._cells).item()) if self._measurer else len(path) - 1

    def has_path(self, source: str, target: str) -> bool | None:
        return None if (path := self.path(source, target)) is None else bool(path)

    def count(self, source: str, target: str) -> int | None:
        """As `path`, but the number of shortest paths."""
        if not self._keeps_levels or (path := self.path(source, target)) is None:
            return None
        return self.layering.count(self._cells) if len(path) > 1 else len(path)

    @cached_property
    def layering(self) -> Layering:
        return Layering(self.graph)

    def search(self, source: str, target: str, search: Search) -> np.ndarray:
        """The concluded state, which holds until the next call. May raise NeedsStages."""
        graph, cells, needs = self.graph, self._cells, search.needs
        if (methods := self._methods.get(needs)) is None:
            methods = self._methods[needs] = list(map(self._tool, choose(graph, needs, direct=True).methods))
        ends = self._vertices(source, target)
        if not graph.has_parts(parts := graph.parts_of(ends)):
            graph.build_parts(parts)
        if not (methods[0].start(cells, ends, search.constraints, False) and conclude_all(methods, cells)):
            raise ValueError("a search is larger than its graph")
        return cells

    def _tool(self, maker: Callable[[GraphData], _Tool]) -> _Tool:
        if maker not in self._tools:
            self._tools[maker] = maker(self.graph)
        return self._tools[maker]

    def _vertices(self, *names: str) -> np.ndarray:
        packed = TERMINATOR_BYTE.join([*(name.encode(errors="surrogatepass") for name in names), b""])
        ends, misses = self._tool(NameFinder).vertices(packed)
        return np.array([vertex_named(self.graph, name) for name in names], np.uint32) if misses else ends
