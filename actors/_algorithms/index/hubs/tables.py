"""Tables of distances from hub lists.

The lists of a group of roots are spread into a matrix, with a row for each of their hubs. A wanted vertex's
list is then read once for the whole group, and each of its entries updates a row of the table at once.
"""

from collections.abc import Callable

import numpy as np

from actors._graphs.graph import GraphData
from actors._graphs.hubs import HubLists, list_number
from actors._jit import Float64s, Grid, Int64s, Mut, Uint32s, kernel

_ROOTS_AT_ONCE = 64
_WANTED_AT_ONCE = 1 << 10
_NO_ROW = _LARGEST = 2**32 - 1


def table(
    graph: GraphData, side: int, roots: np.ndarray, wanted: np.ndarray, check: Callable[[], None]
) -> np.ndarray:
    """A row for each root and a column for each wanted vertex: along edges on side 0, against them on side 1.

    Lengths are float64, and infinite for no path. Steps are uint32, and the largest one for no path. `check`
    is called every few milliseconds, and raises to cancel.
    """
    lists = graph.index
    assert isinstance(lists, HubLists)
    own = list_number(lists, graph.size, side, roots.astype(np.int64))
    facing = list_number(lists, graph.size, 1 - side, wanted.astype(np.int64))
    kind, no_path = (np.uint32, _LARGEST) if graph.weights is None else (np.float64, np.inf)
    lengths, rows = np.empty((len(wanted), len(roots)), kind), np.full(graph.size, _NO_ROW, np.uint32)
    for first in range(0, len(roots), _ROOTS_AT_ONCE):
        group = slice(first, first + _ROOTS_AT_ONCE)
        hubs, via_hub = _spread(lists, own[group])
        rows[hubs] = np.arange(len(hubs))
        for start in range(0, len(wanted), _WANTED_AT_ONCE):
            check()
            some = slice(start, start + _WANTED_AT_ONCE)
            least = np.full((len(facing[some]), via_hub.shape[1]), no_path, np.float64)
            _lower(lists, facing[some], rows, via_hub, least)
            lengths[some, group] = least
        rows[hubs] = _NO_ROW
    return lengths.T


def _spread(lists: HubLists, numbers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The hubs of these lists, and a matrix of their distances with a column for each list."""
    entries = [np.arange(*lists.offsets[number : number + 2]) for number in numbers]
    flat, columns = np.concatenate(entries), np.repeat(np.arange(len(entries)), list(map(len, entries)))
    hubs, rows = np.unique(lists.hubs[flat], return_inverse=True)
    via_hub = np.full((len(hubs), len(entries)), np.inf)
    via_hub[rows, columns] = lists.distances[flat]
    return hubs, via_hub


@kernel
def _lower(
    lists: HubLists, numbers: Int64s, rows: Uint32s, via_hub: Grid[Float64s], least: Mut[Grid[Float64s]]
) -> None:
    for i, number in enumerate(numbers):
        for entry in range(lists.offsets[number], lists.offsets[number + 1]):
            row = rows[lists.hubs[entry]]
            if row != _NO_ROW:
                best, to_hub, onward = least[i], via_hub[row], np.float64(lists.distances[entry])
                for root in range(len(best)):
                    length = to_hub[root] + onward
                    best[root] = length if length < best[root] else best[root]
