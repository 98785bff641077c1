"""A shortest cycle through one vertex, from one breadth-first search.

In a directed graph, it ends with the nearest edge back to the root. In an undirected one, it is closed by an
edge between two branches of the search's tree, which are named after their first vertices.
"""

import numpy as np

from actors._algorithms.fvs.tangles import Tangle
from actors._graphs.adjacency import Adjacency, Sides, edge_sources, neighbours
from actors._graphs.components import strong_components
from actors._jit import Int64s, Mut, kernel


def tangle_through(sides: Sides, directed: bool, root: int) -> list[Tangle]:
    """Its cycle starts at `root`. Empty if there is none."""
    parent, depth, branch, queue = np.full((4, len(sides[0].offsets) - 1), -1)
    _grow(sides[0], root, parent, depth, branch, queue)
    tails, heads = edge_sources(sides[0]), sides[0].targets
    closes = (heads == root) & (depth[tails] >= 0)
    if not directed:
        closes = (closes & (tails == root)) | (branch[tails] != branch[heads]) & (tails != root) & ~closes
    if not closes.any():
        return []
    tails, heads = tails[closes], heads[closes]
    best = np.argmin(depth[tails] + depth[heads])

    def way_up(vertex: int) -> list[int]:
        way = []
        while vertex != root:
            way.append(vertex)
            vertex = parent.item(vertex)
        return way

    component = strong_components(*sides)
    cycle = [root, *way_up(tails.item(best))[::-1], *way_up(heads.item(best))]
    return [Tangle(np.flatnonzero(component == component[root]), np.array(cycle), True)]


@kernel
def _grow(
    rows: Adjacency,
    root: int,
    parent: Mut[Int64s],
    depth: Mut[Int64s],
    branch: Mut[Int64s],
    queue: Mut[Int64s],
) -> None:
    queue[0], depth[root], branch[root] = root, 0, root
    done, count = 0, 1
    while done < count:
        vertex = queue[done]
        done += 1
        for other in neighbours(rows, vertex):
            if depth[other] < 0:
                parent[other], depth[other], queue[count] = vertex, depth[vertex] + 1, other
                branch[other] = queue[count] if vertex == root else branch[vertex]
                count += 1
