"""What every way to find paths has in common, be it a search or an index. `choice.py` chooses among them."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, ClassVar, NamedTuple

import numpy as np

from actors._algorithms.paths import state
from actors._algorithms.paths.search import FULL
from actors._algorithms.paths.state import (
    ENDPOINT,
    NO_PATH,
    SEARCHING,
    SEARCHING_COUNT,
    STATUS,
    UNKNOWN_NAME,
    UNLIMITED,
)
from actors._graphs.graph import GraphData
from actors._jit import ready
from actors._messages import Constraints

NO_CELLS = np.empty(0, np.uint32)
NO_BUDGET = 2**62

Check = Callable[[], None]  # called every few milliseconds, and raises to cancel


class Shortcut(NamedTuple):
    """A kernel that goes from two names to the names of their path, as `by_name.py` describes."""

    kernel: Callable[..., int]
    edges: Any  # what it must know of them, beside the graph's `sides`
    scratch: Any


class Method:
    """Made for one graph, with its kernels loaded, and used by one thread at a time."""

    can: ClassVar[frozenset[str]]  # the needs that it meets. It is never chosen for any other.

    def __init__(self, graph: GraphData) -> None:
        self.graph = graph
        self._start = ready(state.start)

    @staticmethod
    def suits(graph: GraphData) -> bool:
        raise NotImplementedError

    def start(self, cells: np.ndarray, ends: np.ndarray, constraints: Constraints, one_ended: bool) -> bool:
        """Set up a query for each source and target in `ends`. False if they are too many for `cells`."""
        avoided = np.frombuffer(constraints.avoided, np.uint32) if constraints.avoided else NO_CELLS
        if len(avoided) and (avoided.max() >= self.graph.size or len(avoided) > self.graph.size):
            raise ValueError("an avoided vertex is not in the graph")
        if state.cells_to_start(len(ends) // 2, len(avoided)) > len(cells):
            return False
        limit = UNLIMITED if constraints.max_depth is None else min(constraints.max_depth, UNLIMITED)
        self._start(self.graph.sides, cells, ends, avoided, limit, one_ended)
        if len(avoided):
            _give_up_at(cells, avoided)
        return True

    def advance(self, cells: np.ndarray, first: int, budget: int, whole: bool) -> int:
        """Work on the open queries from `first` on, for about `budget` edges. Gives the next query, or FULL.

        A search adds one level to each, or all levels if `whole`. An index concludes each that it can.
        """
        raise NotImplementedError

    def lengths(self, ends: np.ndarray) -> np.ndarray:
        """Only for an index: the distance of each source and target in `ends`, without their path.

        It is infinite for no path, and NaN if an end is no vertex.
        """
        raise NotImplementedError

    def shortcut(self) -> Shortcut:
        raise NotImplementedError

    @staticmethod
    def table(graph: GraphData, side: int, roots: np.ndarray, wanted: np.ndarray, check: Check) -> np.ndarray:
        """A row for each root and a column for each wanted vertex; on side 1, against the edges.

        Lengths are float64, and infinite for no path. Steps are unsigned, with the largest value for no path.
        """
        raise NotImplementedError

    @staticmethod
    def nearest(
        graph: GraphData, sources: np.ndarray, targets: np.ndarray, check: Check
    ) -> Iterator[np.ndarray]:
        """Concluded states, with a query from each source in turn to its nearest target.

        Each holds until the next is asked for. A source that reaches no target has the first unknown name for
        its other end.
        """
        raise NotImplementedError


def conclude_all(methods: Sequence[Method], cells: np.ndarray) -> bool:
    """Let each method in turn conclude what it can of a state. False if that has no room."""
    for method in methods:
        if cells[SEARCHING_COUNT] and method.advance(cells, 0, NO_BUDGET, True) == FULL:
            return False
    return True


def _give_up_at(cells: np.ndarray, avoided: np.ndarray) -> None:
    """A pair with an avoided end has no path."""
    rows = state.rows_of(cells)
    barred = np.isin(rows[:, ENDPOINT : ENDPOINT + 2], avoided).any(axis=1)
    rows[barred & (rows[:, STATUS] != UNKNOWN_NAME), STATUS] = NO_PATH
    cells[SEARCHING_COUNT] = np.count_nonzero(rows[:, STATUS] == SEARCHING)
