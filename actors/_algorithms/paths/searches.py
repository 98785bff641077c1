"""The methods that need nothing but the graph. They can hand a state on from level to level."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from actors._algorithms.paths import bands, by_name, search, state
from actors._algorithms.paths.by_name import ALL, FIRST
from actors._algorithms.paths.method import Check, Method, Shortcut
from actors._algorithms.paths.nearest import nearest
from actors._algorithms.paths.search import Marks
from actors._algorithms.paths.state import HEAD, LAST, SEARCHING_COUNT, SIZE, USED
from actors._algorithms.paths.sweep import sweep_from
from actors._algorithms.paths.tree import Tree
from actors._graphs.adjacency import Adjacency, Sides, frozen
from actors._graphs.graph import GraphData
from actors._graphs.lookup import NameFinder
from actors._graphs.names import Names, Texts
from actors._graphs.weights import Weights
from actors._jit import Mut, Uint8s, Uint32s, kernel, ready

_EDGES_A_UNIT = 8  # A breadth-first search scans about this many edges while a band does one unit of work.
_EITHER_CAN = frozenset({"avoided", "closed", "traced", "table", "nearest", "every", "lengths"})


class Copier:
    """Packs a state for a socket, and lets one in."""

    def __init__(self, graph: GraphData, copy_checked: Callable[..., bool]) -> None:
        self._graph = graph
        self._copy = ready(copy_checked)

    def packed(self, cells: np.ndarray, spare: np.ndarray) -> bytes:
        self._copy(self._graph.sides, cells[: cells[USED]], spare, state.UNLIMITED)
        return spare[: spare[USED]].tobytes()

    def unpack(self, packed: bytes, cells: np.ndarray, name_count: int) -> bool:
        """False if it is no valid state."""
        return self._copy(self._graph.sides, np.frombuffer(packed, np.uint32), cells, name_count)


class Searching(Method):
    """It concludes every query."""

    capacity: int  # cells enough for any one
    nearest = staticmethod(nearest)

    @cached_property
    def cells(self) -> np.ndarray:
        """For a state that is never handed on."""
        return np.empty(self.capacity, np.uint32)

    def last_size(self, cells: np.ndarray, side: int) -> int:
        """How many vertices the first query's latest level on that side has."""
        raise NotImplementedError

    @staticmethod
    def copier(graph: GraphData) -> Copier:
        raise NotImplementedError


class BreadthFirst(Searching):
    can = _EITHER_CAN | {"max_depth", "levels", "one_ended", "separation"}

    def __init__(self, graph: GraphData) -> None:
        super().__init__(graph)
        self.capacity, self._marks = state.capacity(graph.size), search.new_marks(graph.size)
        self._advance = ready(search.advance)

    @staticmethod
    def suits(graph: GraphData) -> bool:
        return graph.weights is None

    def advance(self, cells: np.ndarray, first: int, budget: int, whole: bool) -> int:
        return self._advance(self.graph.sides, self.graph.directed, cells, self._marks, first, budget, whole)

    def shortcut(self) -> Shortcut:
        return Shortcut(_steps_by_name, self.graph.directed, self._marks)

    @staticmethod
    def table(graph: GraphData, side: int, roots: np.ndarray, wanted: np.ndarray, check: Check) -> np.ndarray:
        distinct, columns = np.unique(wanted, return_inverse=True)
        sweep = sweep_from(graph.adjacency(roots)[side], roots, distinct, check)
        return sweep.steps.astype(np.min_scalar_type(len(sweep.counts) + 1))[columns].T

    def last_size(self, cells: np.ndarray, side: int) -> int:
        return int(cells[cells[HEAD + LAST + side] + SIZE])

    @staticmethod
    def copier(graph: GraphData) -> Copier:
        return Copier(graph, state.copy_checked)


class Dijkstra(Searching):
    """Its levels are bands."""

    can = _EITHER_CAN

    def __init__(self, graph: GraphData) -> None:
        super().__init__(graph)
        assert graph.weights is not None
        self._weights, self._scratch = graph.weights, bands.new_scratch(graph.size)
        self.capacity = bands.capacity(graph.size, len(graph.sides[0].targets))
        self._advance = ready(bands.advance)

    @staticmethod
    def suits(graph: GraphData) -> bool:
        return graph.weights is not None

    def advance(self, cells: np.ndarray, first: int, budget: int, whole: bool) -> int:
        work = 1 + budget // _EDGES_A_UNIT
        return self._advance(self.graph.sides, self._weights, cells, self._scratch, first, work, whole)

    def shortcut(self) -> Shortcut:
        return Shortcut(_route_by_name, self._weights, self._scratch)

    @staticmethod
    def table(graph: GraphData, side: int, roots: np.ndarray, wanted: np.ndarray, check: Check) -> np.ndarray:
        assert graph.weights is not None
        tree = Tree(graph.adjacency(roots)[side], graph.weights[side], wanted)
        lengths = np.empty((len(roots), len(wanted)))
        for row in range(len(roots)):
            lengths[row] = tree.grow(roots[row : row + 1], check)
        return lengths

    def last_size(self, cells: np.ndarray, side: int) -> int:
        return bands.band_size(cells, side) if cells[SEARCHING_COUNT] else 0

    @staticmethod
    def copier(graph: GraphData) -> Copier:
        return Copier(graph, bands.copy_checked)


def prepare_a_query() -> None:
    """Compile or load what a plain query needs, before there is any graph to ask about."""
    nothing = frozen(np.zeros(1, np.uint32))
    names = Names(Texts(frozen(np.empty(0, np.uint8)), nothing), nothing, nothing, nothing[:0])
    edges = Adjacency(nothing, nothing[:0])
    graph = GraphData(names, (edges, edges), "links", True, nothing[:0])
    NameFinder(graph)
    BreadthFirst(graph)


@kernel
def _steps_by_name(
    names: Names,
    sides: Sides,
    directed: bool,
    cells: Mut[Uint32s],
    marks: Marks,
    ends: Mut[Uint32s],
    out: Mut[Uint8s],
    source: bytes,
    target: bytes,
) -> int:
    by_name.start(names, sides, cells, ends, out, source, target)
    search.advance(sides, directed, cells, marks, FIRST, ALL, len(ends) != 0)
    return by_name.write(names, cells, out)


@kernel
def _route_by_name(
    names: Names,
    sides: Sides,
    weights: Weights,
    cells: Mut[Uint32s],
    scratch: bands.Scratch,
    ends: Mut[Uint32s],
    out: Mut[Uint8s],
    source: bytes,
    target: bytes,
) -> int:
    by_name.start(names, sides, cells, ends, out, source, target)
    bands.advance(sides, weights, cells, scratch, FIRST, ALL, len(ends) != 0)
    return by_name.write(names, cells, out)
