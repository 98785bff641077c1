"""The ways to search a graph, behind one interface: all that a stage needs to know of them."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from actors._algorithms.paths import bands, search, state
from actors._algorithms.paths.state import (
    ENDPOINT,
    HEAD,
    LAST,
    NO_PATH,
    QUERIES,
    ROW,
    SEARCHING_COUNT,
    SIZE,
    STATUS,
    UNKNOWN_NAME,
    USED,
)
from actors._errors import InputError
from actors._graphs.adjacency import Adjacency, frozen
from actors._graphs.graph import GraphData
from actors._graphs.lookup import NameFinder
from actors._graphs.names import Names, Texts
from actors._jit import entry_point

FULL = search.FULL
_CELLS = np.empty(0, np.uint32)
_EDGES_A_UNIT = 8  # A breadth-first search scans about this many edges while a band does one unit of work.


class Copier:
    """Packs a state for a socket, and lets one in."""

    def __init__(self, graph: GraphData, copy_checked: Callable[..., bool]) -> None:
        self._graph = graph
        self._copy = entry_point(copy_checked, graph.sides, frozen(_CELLS), _CELLS, 0)

    def packed(self, cells: np.ndarray, spare: np.ndarray) -> bytes:
        self._copy(self._graph.sides, cells[: cells[USED]], spare, state.UNLIMITED)
        return spare[: spare[USED]].tobytes()

    def unpack(self, packed: bytes, cells: np.ndarray, name_count: int) -> bool:
        """False if it is no valid state."""
        return self._copy(self._graph.sides, np.frombuffer(packed, np.uint32), cells, name_count)


class Method(Protocol):
    """Made for one graph, with its kernels loaded, and used by one thread."""

    capacity: int  # cells enough for any one search

    def start(
        self, cells: np.ndarray, ends: np.ndarray, avoided: np.ndarray, limit: int, one_ended: bool
    ) -> None:
        """Set up a search for each source and target in `ends`."""

    def advance(self, cells: np.ndarray, first: int, budget: int) -> int:
        """Add a level to the searches from `first` on, for about `budget` edges. Gives the next, or FULL."""

    def last_size(self, cells: np.ndarray, side: int) -> int:
        """How many vertices the first search's latest level on that side has."""

    @staticmethod
    def copier(graph: GraphData) -> Copier: ...


class BreadthFirst:
    def __init__(self, graph: GraphData) -> None:
        self._graph, self._marks = graph, search.new_marks(graph.size)
        self.capacity = state.capacity(graph.size)
        self._start = entry_point(state.start, graph.sides, _CELLS, _CELLS, _CELLS, 0, False)
        self._advance = entry_point(search.advance, graph.sides, True, _CELLS, self._marks, 0, 0)

    def start(
        self, cells: np.ndarray, ends: np.ndarray, avoided: np.ndarray, limit: int, one_ended: bool
    ) -> None:
        self._start(self._graph.sides, cells, ends, avoided, limit, one_ended)

    def advance(self, cells: np.ndarray, first: int, budget: int) -> int:
        return self._advance(self._graph.sides, self._graph.directed, cells, self._marks, first, budget)

    def last_size(self, cells: np.ndarray, side: int) -> int:
        return int(cells[cells[HEAD + LAST + side] + SIZE])

    @staticmethod
    def copier(graph: GraphData) -> Copier:
        return Copier(graph, state.copy_checked)


class Dijkstra:
    """For a weighted graph. Its levels are bands."""

    def __init__(self, graph: GraphData) -> None:
        self._graph, self.scratch = graph, bands.new_scratch(graph.size)
        self.capacity = bands.capacity(graph.size, len(graph.sides[0].targets))
        self._start = entry_point(state.start, graph.sides, _CELLS, _CELLS, _CELLS, 0, False)
        self._advance = entry_point(
            bands.advance, graph.sides, graph.weights, _CELLS, self.scratch, 0, 0, False
        )

    def start(
        self, cells: np.ndarray, ends: np.ndarray, avoided: np.ndarray, limit: int, one_ended: bool
    ) -> None:
        if one_ended or limit != state.UNLIMITED:
            refuse_weights(self._graph, "a list of levels" if one_ended else "a limit on depth")
        self._start(self._graph.sides, cells, ends, avoided, limit, one_ended)

    def advance(self, cells: np.ndarray, first: int, budget: int) -> int:
        sides, weights, work = self._graph.sides, self._graph.weights, 1 + budget // _EDGES_A_UNIT
        return self._advance(sides, weights, cells, self.scratch, first, work, False)  # type: ignore[arg-type]

    def last_size(self, cells: np.ndarray, side: int) -> int:
        return bands.band_size(cells, side) if cells[SEARCHING_COUNT] else 0

    @staticmethod
    def copier(graph: GraphData) -> Copier:
        return Copier(graph, bands.copy_checked)


def method_for(graph: GraphData) -> Callable[[GraphData], Method]:
    return BreadthFirst if graph.weights is None else Dijkstra


def refuse_weights(graph: GraphData, what: str) -> None:
    """For what goes by steps, and so would ignore weights."""
    if graph.weights is not None:
        raise InputError(
            f"{what} goes by steps, and is not defined for a weighted graph; "
            "read or import the graph without a weight flag"
        )


def prepare_a_query() -> None:
    """Compile or load what a plain query needs, before there is any graph to ask about."""
    nothing = frozen(np.zeros(1, np.uint32))
    names = Names(Texts(frozen(np.empty(0, np.uint8)), nothing), nothing, nothing, nothing[:0])
    edges = Adjacency(nothing, nothing[:0])
    graph = GraphData(names, (edges, edges), "links", True, nothing[:0])
    NameFinder(graph)
    BreadthFirst(graph)


def give_up_at(cells: np.ndarray, avoided: np.ndarray) -> None:
    """In a state that has just started, a pair with an avoided end has no path."""
    rows = cells[HEAD : HEAD + int(cells[QUERIES]) * ROW].reshape(-1, ROW)
    barred = np.isin(rows[:, ENDPOINT : ENDPOINT + 2], avoided).any(axis=1) & (
        rows[:, STATUS] != UNKNOWN_NAME
    )
    rows[barred, STATUS] = NO_PATH
    cells[SEARCHING_COUNT] = np.count_nonzero(rows[:, STATUS] == state.SEARCHING)
