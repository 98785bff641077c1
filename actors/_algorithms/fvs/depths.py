"""How deep each vertex lies in a graph without cycles."""

import numpy as np

from actors._algorithms.fvs.check import peel
from actors._graphs.adjacency import Sides, edge_sources
from actors._jit import Int64s, Mut, Uint32s, kernel


def depths(order: np.ndarray, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """For each vertex, the edges on a longest path that ends there. All edges point forward in `order`."""
    depth, turns = np.zeros(len(order), np.int64), np.argsort(np.argsort(order)[tails])
    _deepen(tails[turns], heads[turns], depth)
    return depth


def order_from(sides: Sides, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A valid set, then the other vertices by depth, and all their depths. No edge into the set counts."""
    order = np.concatenate([chosen, peel(sides, chosen)[0]])
    stays = ~np.isin(sides[0].targets, chosen)
    depth = depths(order, edge_sources(sides[0])[stays], sides[0].targets[stays])[order]
    return order[np.argsort(depth, kind="stable")], np.sort(depth)


@kernel
def _deepen(tails: Uint32s, heads: Uint32s, depth: Mut[Int64s]) -> None:
    for edge in range(len(tails)):
        depth[heads[edge]] = max(depth[heads[edge]], depth[tails[edge]] + 1)
