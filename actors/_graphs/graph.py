"""A graph, ready to be searched."""

import threading
from collections.abc import Callable

import numpy as np

from actors._graphs import ladders
from actors._graphs.adjacency import Adjacency, Sides, edge_sources, from_edges, frozen
from actors._graphs.closing import closing
from actors._graphs.hierarchy import Hierarchy
from actors._graphs.hubs import HubLists
from actors._graphs.names import Names
from actors._graphs.parsed import check_size, no_vertices
from actors._graphs.rows import KeptRows
from actors._graphs.weights import Weights

Index = Hierarchy | HubLists

_FEW = 16
_ROWS_AT_ONCE = 1 << 16


class GraphData:
    """`sides` holds the out- and the in-neighbours; in an undirected graph they are the same arrays.

    `weights`, if the graph has any, lies parallel to their targets. `about` holds facts about its source.
    """

    def __init__(
        self,
        names: Names,
        sides: Sides,
        kind: str,
        directed: bool,
        undefined: np.ndarray,
        weights: Weights | None = None,
        about: dict[str, str] | None = None,
        rows: KeptRows | None = None,
    ) -> None:
        self.names = names
        self.sides = sides
        self.kind = kind
        self.directed = directed
        self.undefined = undefined
        self.weights = weights
        self.rows = rows  # if it keeps columns
        self.about = about or {}
        self.size = names.vertex_count
        self.least_of_repeats = False  # whether some edge had several rows, and weighs the least of them
        self.index: Index | None = None  # given to it as it is opened
        self.private_copy: Callable[[np.ndarray], np.ndarray] = np.copy  # of one of its arrays, to write to

    def parts_of(self, vertices: np.ndarray) -> list[int]:
        """A graph may build its edges part by part. These are the parts that searches from here can reach."""
        return []

    def has_parts(self, parts: list[int]) -> bool:
        return True

    def build_parts(self, parts: list[int]) -> None:
        pass

    def adjacency(self, vertices: np.ndarray | None = None) -> Sides:
        """`sides`, with every edge that a search from these vertices, or from any, can reach."""
        return self.sides

    def has_edge(self, tail: int, head: int) -> bool:
        offsets, targets = self.adjacency(np.array([tail]))[0]
        return head in targets[offsets[tail] : offsets[tail + 1]]

    def without(self, closed: bytes) -> "GraphData":
        """The parts that are built, with each closed edge turned into a loop, which no path takes."""
        edges = np.frombuffer(closed, np.uint32).reshape(-1, 2)
        if edges.max(initial=0) >= self.size:
            raise ValueError("a closed edge is not in the graph")
        sides, weights = closing(self.sides, self.weights, edges, self.directed, self.private_copy)
        return GraphData(self.names, sides, self.kind, self.directed, self.undefined, weights, self.about)

    def count_edges(self) -> int:
        forward = self.adjacency()[0]
        if self.directed:
            return len(forward.targets)
        loops = 0
        for first in range(0, self.size, _ROWS_AT_ONCE):  # A copy of all edges may not fit in memory.
            offsets = forward.offsets[first : first + _ROWS_AT_ONCE + 1]
            tails = np.repeat(np.arange(first, first + len(offsets) - 1, dtype=np.uint32), np.diff(offsets))
            loops += int(np.count_nonzero(tails == forward.targets[offsets[0] : offsets[-1]]))
        return (len(forward.targets) + loops) // 2


class PartialLadders(GraphData):
    """A word list whose edges are built one word length at a time, when a search first needs them."""

    def __init__(self, names: Names) -> None:
        empty = Adjacency(frozen(np.zeros(names.vertex_count + 1, np.uint32)), frozen(no_vertices()))
        super().__init__(names, (empty, empty), "words", False, no_vertices())
        self.letters = ladders.letters_of(names.texts)
        self._built: frozenset[int] = frozenset()
        self._lock = threading.Lock()

    def parts_of(self, vertices: np.ndarray) -> list[int]:
        lengths = self.letters.lengths
        if len(vertices) <= _FEW:
            return sorted({lengths.item(vertex) for vertex in vertices.tolist() if vertex < self.size})
        return np.flatnonzero(np.bincount(lengths[vertices[vertices < self.size]])).tolist()

    def has_parts(self, parts: list[int]) -> bool:
        return self._built.issuperset(parts)

    def build_parts(self, parts: list[int]) -> None:
        with self._lock:
            if lengths := sorted(set(parts) - self._built):
                self._build(np.array(lengths))

    def adjacency(self, vertices: np.ndarray | None = None) -> Sides:
        self.build_parts(self.parts_of(np.arange(self.size) if vertices is None else vertices))
        return self.sides

    def _build(self, lengths: np.ndarray) -> None:
        sources, targets = ladders.changes(self.letters, lengths)
        built = self.sides[0]
        check_size("the word list", edges=len(built.targets) + 2 * len(sources))
        both = from_edges(
            self.size,
            np.concatenate([edge_sources(built), sources, targets]),
            np.concatenate([built.targets, targets, sources]),
        )[0]
        self.sides = both, both
        self._built |= set(lengths.tolist())
