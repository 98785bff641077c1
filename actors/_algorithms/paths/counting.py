"""The number of shortest paths for each pair of a batch, whose own searches keep no levels."""

import numpy as np

from actors._algorithms.choice import choose
from actors._algorithms.paths.every import Layering
from actors._algorithms.paths.method import Check, conclude_all
from actors._algorithms.paths.state import ENDPOINT, FOUND, STATUS, rows_of
from actors._algorithms.paths.ties import ties_of
from actors._graphs.graph import GraphData
from actors._messages import Constraints


def counts_of(graph: GraphData, cells: np.ndarray, constraints: Constraints, check: Check) -> list[int]:
    """Each query of a concluded state that has a path is searched once more."""
    rows = rows_of(cells)
    ends, found = np.ascontiguousarray(rows[:, ENDPOINT : ENDPOINT + 2]), rows[:, STATUS] == FOUND
    counts, open_ones = (
        found.astype(int).tolist(),
        np.flatnonzero(found & (ends[:, 0] != ends[:, 1])).tolist(),
    )
    if graph.weights is not None:
        for query in open_ones:
            check()
            counts[query] = ties_of(graph, cells, query, check).number
        return counts
    search, layering = choose(graph, frozenset({"levels"})).search(graph), Layering(graph)
    for query in open_ones:
        check()
        if not (
            search.start(search.cells, ends[query], constraints, False)
            and conclude_all([search], search.cells)
        ):
            raise ValueError("a search is larger than its graph")
        counts[query] = layering.count(search.cells)
    return counts
