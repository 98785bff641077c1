"""Checks an answer against a plain list of edges. It imports nothing of ours, and runs no search like ours.

Distances come from relaxing every edge until none improves (Bellman and Ford), in exact fractions.
"""

import itertools
from fractions import Fraction

_ROUNDING = Fraction(1, 10**14)  # A search adds floats, so it may take a route that is longer by this share.


class PathVerifier:
    """`edges` has a tail, a head and perhaps a weight each."""

    def __init__(self, edges, directed=True, avoid=(), avoid_edges=()):
        closed = {*avoid_edges, *(() if directed else (edge[::-1] for edge in avoid_edges))}
        self._avoid, self._weights, self._distances = set(avoid), {}, {}
        for tail, head, *weight in edges:
            for edge in [(tail, head)] if directed else [(tail, head), (head, tail)]:
                if edge not in closed and self._avoid.isdisjoint(edge):
                    length = Fraction(weight[0]) if weight else 1
                    self._weights[edge] = min(length, self._weights.get(edge, length))

    def check(self, source, target, path, max_depth=None):
        """`path` is a shortest one within the limits; or it is None, and there is none."""
        least = self._distances_from(source).get(target)
        if least is None or (max_depth is not None and least > max_depth):
            assert path is None, f"{path} is given where there is none"
            return
        assert path is not None, f"a path of length {least} was missed"
        assert (path[0], path[-1]) == (source, target), f"{path} has other ends"
        assert len(set(path)) == len(path), f"{path} repeats a vertex"
        steps = list(itertools.pairwise(path))
        assert all(step in self._weights for step in steps), f"{path} takes a step that it may not"
        assert sum(map(self._weights.get, steps)) <= least * (1 + _ROUNDING), f"{path} is longer than {least}"

    def _distances_from(self, source):
        if source not in self._distances:
            self._distances[source] = distances = {} if source in self._avoid else {source: 0}
            improved = True
            while improved:
                improved = False
                for (tail, head), weight in self._weights.items():
                    if tail in distances and distances[tail] + weight < distances.get(head, float("inf")):
                        distances[head], improved = distances[tail] + weight, True
        return self._distances[source]
