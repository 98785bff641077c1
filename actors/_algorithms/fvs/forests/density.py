"""Bounds from counting edges. A forest has fewer edges than vertices, which cycles alone do not say."""

import numpy as np

from actors._algorithms.fvs.graph.digraph import Digraph, degrees
from actors._algorithms.fvs.prove.model import Model
from actors._graphs.adjacency import edge_sources


def least_costs(graph: Digraph, part: np.ndarray) -> np.ndarray:
    """A bound for each part: the cheapest fractions of its vertices that rid it of its surplus of edges."""
    relief, surplus = _relief_and_surplus(graph, part)
    usable = np.flatnonzero(np.isfinite(graph.costs) & (relief > 0))
    usable = usable[np.lexsort((graph.costs[usable] / relief[usable], part[usable]))]
    relief, part = relief[usable], part[usable]
    before = np.cumsum(relief) - relief
    lacking = surplus[part] - (before - before[np.searchsorted(part, part)])
    return np.bincount(part, np.clip(lacking / relief, 0, 1) * graph.costs[usable], len(surplus))


def add_orientation(model: Model, graph: Digraph, part: np.ndarray) -> None:
    """In a forest, each edge can be given to its lower end, so that no vertex gets two (Chandrasekaran,
    Chekuri, Fiorini, Kulkarni and Weltge). Each end of an edge gets a column, for the share given to it."""
    tails, heads, size = edge_sources(graph.forward), graph.forward.targets, len(part)
    ends = model.add_shares(len(tails))
    lower = np.flatnonzero(tails < heads)
    twins = np.argsort(heads, kind="stable")[lower]
    members = np.concatenate([tails[lower], heads[lower], ends[lower], ends[twins]])
    model.add(np.tile(np.arange(len(lower)), 4), members, 1, np.ones(len(lower)))
    model.add(np.append(np.arange(size), tails), np.append(model.columns, ends), -1, np.full(size, -1))
    model.add(part, model.columns, *_relief_and_surplus(graph, part))


def _relief_and_surplus(graph: Digraph, part: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """How far each part's edges exceed those of a tree, and by how much at most each vertex lessens that."""
    edges = degrees(graph.forward) + 2 * degrees(graph.mutual)
    return np.maximum(edges - 1, 0), np.bincount(part, edges / 2 - 1) + 1
