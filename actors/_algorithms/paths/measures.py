"""How far each of some vertices is from all that it reaches. Memory goes with the graph, not its square."""

from collections.abc import Callable

import numpy as np

from actors._algorithms.paths.ball import arcs_around, spare_ball
from actors._algorithms.paths.sweep import COUNT, FARTHEST, HARMONIC, ROOTS_AT_ONCE, SUMS, TOTAL, sweep_from
from actors._graphs.avoiding import Rest
from actors._graphs.graph import GraphData

_WORK_AT_ONCE = 1 << 23  # vertices and edges that the weighted searches of one task may scan


def roots_at_once(graph: GraphData) -> int:
    if graph.weights is None:
        return ROOTS_AT_ONCE
    return max(1, min(ROOTS_AT_ONCE, _WORK_AT_ONCE // (graph.size + len(graph.sides[0].targets))))


def leads_on(graph: GraphData, vertices: np.ndarray) -> np.ndarray:
    """A vertex without out-edges reaches nothing, so it needs no search."""
    return _degrees(graph, 0, vertices) > 0


def measured(whole: GraphData, rest: Rest, vertices: np.ndarray, check: Callable[[], None]) -> np.ndarray:
    """For each vertex: in-degree, out-degree, reached, eccentricity, total distance and harmonic sum."""
    searched = leads_on(rest.graph, vertices)
    roots, sums = vertices[searched], np.zeros((len(vertices), SUMS))
    if len(roots) and whole.weights is None:
        sums[searched] = sweep_from(rest.graph.adjacency(roots)[0], roots, roots[:0], check, summed=True).sums
    elif len(roots):
        sums[searched] = _weighted_sums(whole, rest.graph, roots, check)
    degrees = [_degrees(whole, side, vertices) - _times_in(rest.closed[:, side], vertices) for side in (1, 0)]
    return np.column_stack([*degrees, sums[:, [COUNT, FARTHEST, TOTAL, HARMONIC]]])


def _weighted_sums(
    whole: GraphData, graph: GraphData, roots: np.ndarray, check: Callable[[], None]
) -> np.ndarray:
    """A vertex at distance 0 adds nothing to the harmonic sum."""
    sums, forward = np.empty((len(roots), SUMS)), arcs_around(graph, roots)[:1]
    with spare_ball(whole) as ball:
        for at, row in enumerate(sums):
            check()
            ball.start(forward, roots[at : at + 1])
            ball.grow(check)
            distances = ball.distances[ball.vertices]
            row[COUNT], row[FARTHEST], row[TOTAL] = len(distances) - 1, distances[-1], distances.sum()
            row[HARMONIC] = (1 / distances[np.searchsorted(distances, 0, "right") :]).sum()
    return sums


def _degrees(graph: GraphData, side: int, vertices: np.ndarray) -> np.ndarray:
    offsets = graph.adjacency(vertices)[side].offsets
    return offsets[vertices + 1] - offsets[vertices]


def _times_in(ends: np.ndarray, vertices: np.ndarray) -> np.ndarray:
    ends = np.sort(ends)
    return np.searchsorted(ends, vertices, "right") - np.searchsorted(ends, vertices)
