"""A graph, ready to be searched."""

import threading

import numpy as np

from actors._graphs import ladders
from actors._graphs.adjacency import Sides, edge_sources, from_edges
from actors._graphs.names import Names
from actors._graphs.parsed import check_size, no_vertices
from actors._graphs.weights import Weights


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
    ) -> None:
        self.names = names
        self.sides = sides
        self.kind = kind
        self.directed = directed
        self.undefined = undefined
        self.weights = weights
        self.about = about or {}
        self.size = names.vertex_count
        self.complete = True  # `sides` holds every edge

    def adjacency(self, vertices: np.ndarray | None = None) -> Sides:
        """`sides`, with every edge that a search from these vertices, or from any, can reach."""
        return self.sides

    def count_edges(self) -> int:
        forward = self.adjacency()[0]
        if self.directed:
            return len(forward.targets)
        loops = np.count_nonzero(edge_sources(forward) == forward.targets)
        return (len(forward.targets) + int(loops)) // 2


class PartialLadders(GraphData):
    """A word list whose edges are built one word length at a time, when a search first needs them."""

    def __init__(self, names: Names) -> None:
        empty = from_edges(names.vertex_count, no_vertices(), no_vertices())
        super().__init__(names, empty, "words", False, no_vertices())
        self.letters = ladders.letters_of(names.texts)
        self._built = np.zeros(self.letters.lengths.max(initial=0) + 1, bool)
        self._lock = threading.Lock()
        self.complete = False

    def adjacency(self, vertices: np.ndarray | None = None) -> Sides:
        lengths = self.letters.lengths if vertices is None else self.letters.lengths[vertices]
        if not self._built[lengths].all():
            with self._lock:
                self._build(np.flatnonzero(np.bincount(lengths[~self._built[lengths]])))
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
        self._built[lengths] = True
        self.complete = bool(self._built[self.letters.lengths].all())
