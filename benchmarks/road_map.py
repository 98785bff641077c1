"""A generated road map. It is no real place: it has only a road network's shape, flat, sparse and deep."""

from pathlib import Path

import numpy as np
import scipy.sparse
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay

from .harness import RESULTS

VERTICES = 100_000
_ROADS_A_VERTEX = 1.35  # rome99.gr has about as many
_METRES_APART = 200
_STRIP = 16  # junctions are numbered along strips this many wide, since real files keep neighbours close


def roads(vertices: int = VERTICES) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The two ends and the whole metres of each road, once. Every junction can be reached.

    Junctions are random points. Of the edges that triangulate them, a spanning tree is kept, and then others,
    the short ones more often. A road is up to a third longer than the straight line.
    """
    chance = np.random.default_rng(vertices)
    points = chance.random((vertices, 2)) * vertices**0.5
    points = points[np.lexsort((points[:, 0], points[:, 1] // _STRIP))]
    corners = np.sort(Delaunay(points).simplices, axis=1)
    tails, heads = np.unique(np.concatenate([corners[:, :2], corners[:, 1:], corners[:, ::2]]), axis=0).T
    straight = np.hypot(*(points[tails] - points[heads]).T)

    rank = straight * chance.uniform(1, 3, len(straight))
    tree = minimum_spanning_tree(scipy.sparse.csr_array((rank, (tails, heads)), (vertices, vertices)))
    rank[np.isin(rank, tree.data)] = 0
    kept = np.sort(np.argsort(rank, kind="stable")[: int(vertices * _ROADS_A_VERTEX)])
    metres = np.ceil(straight[kept] * _METRES_APART * chance.uniform(1, 4 / 3, len(kept)))
    return tails[kept], heads[kept], metres.astype(np.int64)


def road_map(vertices: int = VERTICES) -> Path:
    """A table of `source`, `target` and `weight`, with a row for each way of each road. Made once."""
    path = RESULTS / f"generated-roads-{vertices}.tsv"
    if not path.exists():
        RESULTS.mkdir(exist_ok=True)
        rows = zip(*(column.tolist() for column in roads(vertices)), strict=True)
        lines = (f"{a}\t{b}\t{metres}\n{b}\t{a}\t{metres}\n" for a, b, metres in rows)
        path.write_text("source\ttarget\tweight\n" + "".join(lines))
    return path
