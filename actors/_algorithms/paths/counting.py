"""The number of shortest paths for each pair of a batch, whose own searches keep no levels."""

import numpy as np

from actors._algorithms.choice import choose
from actors._algorithms.paths.every import Layering
from actors._algorithms.paths.method import Check, conclude_all
from actors._algorithms.paths.state import ENDPOINT, FOUND, STATUS
from actors._graphs.graph import GraphData
from actors._messages import Constraints


def counts_of(graph: GraphData, rows: np.ndarray, constraints: Constraints, check: Check) -> list[int]:
    """Each of a state's `rows` that has a path is searched once more."""
    search, layering = choose(graph, frozenset({"levels"})).search(graph), Layering(graph)
    ends, found = np.ascontiguousarray(rows[:, ENDPOINT : ENDPOINT + 2]), rows[:, STATUS] == FOUND
    counts = found.astype(int).tolist()
    for query in np.flatnonzero(found & (ends[:, 0] != ends[:, 1])).tolist():
        check()
        if not (
            search.start(search.cells, ends[query], constraints, False)
            and conclude_all([search], search.cells)
        ):
            raise ValueError("a search is larger than its graph")
        counts[query] = layering.count(search.cells)
    return counts
