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
    offsets, targets = adjacency.offsets, copy(adjacency.targets)
    weights = None if weights is None else copy(weights)
    heads_of: dict[int, list[int]] = {}
    for tail, head in edges.tolist():
        heads_of.setdefault(tail, []).append(head)
    for tail, heads in heads_of.items():
        row = slice(offsets[tail], offsets[tail + 1])
        looped = np.where(np.isin(targets[row], heads), tail, targets[row])
        ascending = np.argsort(looped, kind="stable")
        targets[row] = looped[ascending]
        if weights is not None:
            weights[row] = weights[row][ascending]
    return Adjacency(offsets, frozen(targets)), None if weights is None else frozen(weights)
