"""How either kind of index concludes a query in a state, as a search would."""

import numpy as np

from actors._algorithms.paths.state import (
    FOUND,
    MAX_DEPTH,
    NO_PATH,
    NO_RECORD,
    PATH,
    RECORD,
    TOO_DEEP,
    UNLIMITED,
    USED,
    add_record,
    conclude,
)
from actors._jit import inline, view

BROKEN = 0  # in place of a path's size: the index leads astray, so the query is left to the search


@inline
def needs_path(cells: np.ndarray, row: np.ndarray, distance: float) -> bool:
    """If not, the query is concluded; but one with no path and a limit on its depth is left to the search.

    So its status is the same with an index as without: only the search knows whether it runs out of vertices
    before it reaches the limit.
    """
    if distance == np.inf:
        if cells[MAX_DEPTH] == UNLIMITED:
            conclude(cells, row, NO_PATH)
        return False
    if cells[MAX_DEPTH] != UNLIMITED and distance > cells[MAX_DEPTH]:
        conclude(cells, row, TOO_DEEP)
        return False
    return True


@view
def room_for_path(cells: np.ndarray) -> np.ndarray:
    return cells[cells[USED] + RECORD :]


@inline
def keep_path(cells: np.ndarray, row: np.ndarray, size: int) -> None:
    """The one that was written into that room."""
    if size != BROKEN:
        row[PATH] = add_record(cells, NO_RECORD, size)
        conclude(cells, row, FOUND)
