"""A graph without some of its edges, for searches that must keep off them.

A closed edge becomes a loop at its tail. That leaves every offset as it is, so only the rows that hold a
closed edge are written to, and no search needs to know.
"""

from collections.abc import Callable

import numpy as np

from actors._graphs.adjacency import Adjacency, Sides, frozen
from actors._graphs.weights import Weights

Copy = Callable[[np.ndarray], np.ndarray]


def closing(
    sides: Sides, weights: Weights | None, edges: np.ndarray, directed: bool, copy: Copy
) -> tuple[Sides, Weights | None]:
    """`edges` has a tail and a head in each row. In an undirected graph they close both ways."""
    if directed:
        forward, out = _closed(sides[0], weights and weights[0], edges, copy)
        backward, into = _closed(sides[1], weights and weights[1], edges[:, ::-1], copy)
    else:
        both = np.concatenate([edges, edges[:, ::-1]])
        backward, into = forward, out = _closed(sides[0], weights and weights[0], both, copy)
    return (forward, backward), None if out is None or into is None else (out, into)


def _closed(
    adjacency: Adjacency, weights: np.ndarray | None, edges: np.ndarray, copy: Copy
) -> tuple[Adjacency, np.ndarray | None]:
    rows, places = edges_at(adjacency, np.unique(edges[:, 0]))
    is_closed = np.isin(_keys(rows), _keys(edges))
    rows[is_closed, 1] = rows[is_closed, 0]
    ascending = np.argsort(_keys(rows), kind="stable")
    targets = copy(adjacency.targets)
    targets[places] = rows[ascending, 1]
    if weights is not None:
        weights = copy(weights)
        weights[places] = weights[places[ascending]]
    return Adjacency(adjacency.offsets, frozen(targets)), None if weights is None else frozen(weights)


def edges_at(adjacency: Adjacency, vertices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The edges that leave these vertices, as rows of a tail and a head, and their places in `targets`."""
    firsts = adjacency.offsets[vertices].astype(np.int64)
    degrees = adjacency.offsets[vertices + 1] - firsts
    places = np.arange(degrees.sum()) + np.repeat(firsts - degrees.cumsum() + degrees, degrees)
    return np.column_stack([np.repeat(vertices, degrees), adjacency.targets[places]]), places


def _keys(edges: np.ndarray) -> np.ndarray:
    return edges[:, 0].astype(np.int64) << 32 | edges[:, 1]
