"""Spanning forests, by Kruskal's method. What one leaves out is an undirected graph's feedback set."""

import numpy as np

from actors._jit import Bools, Int64s, Mut, Uint32s, inline, kernel


def outside_forest(size: int, tails: np.ndarray, heads: np.ndarray, turns: np.ndarray) -> np.ndarray:
    """A mask of the edges that close a cycle when those numbered in `turns` join a forest in that order."""
    outside = np.zeros(len(tails), np.bool_)
    _join(tails, heads, turns, np.arange(size), outside)
    return outside


@inline
def _root(parent: np.ndarray, vertex: int) -> int:
    while parent[vertex] != vertex:
        parent[vertex] = parent[parent[vertex]]
        vertex = parent[vertex]
    return vertex


@kernel
def _join(tails: Uint32s, heads: Uint32s, turns: Int64s, parent: Mut[Int64s], outside: Mut[Bools]) -> None:
    for edge in turns:
        one, other = _root(parent, parent[tails[edge]]), _root(parent, parent[heads[edge]])
        outside[edge] = one == other
        parent[one] = other
