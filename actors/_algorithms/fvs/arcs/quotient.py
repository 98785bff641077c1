"""The graph in which cycles count, and the user's edges behind each of its own.

With *siblings*, names are paths in a tree of packages. An import from `a.x.m` to `a.y.n` counts as an edge
from `a.x` to `a.y`, the two children of the package where the paths part. One between a package and what lies
in it does not count. No edge then joins the children of different packages, so one graph holds every depth.
"""

import numpy as np

from actors._algorithms.fvs.arcs.edges import ABSENT, Edges
from actors._errors import InputError
from actors._graphs.build import build
from actors._graphs.graph import GraphData
from actors._graphs.parsed import Parsed
from actors._text.packed import pack
from actors._views.vertices import lineages
from actors._wording import option


class Quotient:
    """Without `siblings`, it is the graph itself. `into` gives an edge for each of `own`, or `ABSENT`."""

    def __init__(self, graph: GraphData, siblings: bool) -> None:
        self.graph, self.siblings = graph, siblings
        self.own = self.edges = Edges(graph)
        self.into = np.arange(len(self.own.tails))
        if siblings:
            if not graph.directed:
                raise InputError(f"{option('siblings')} is for a directed graph, and this one is undirected")
            self._join(graph.names.between(0, graph.size))

    def of(self, own: np.ndarray) -> np.ndarray:
        """For the numbers of own edges, those of the edges that they count as. Some may repeat."""
        return (edges := self.into[own])[edges != ABSENT]

    def behind(self, mask: np.ndarray) -> np.ndarray:
        """The mask of the own edges that count as these."""
        return np.append(mask, False)[self.into]

    def total(self, values: np.ndarray) -> np.ndarray:
        """For each edge, the sum of a value of the own edges behind it."""
        return np.bincount(self.into - ABSENT, values, len(self.edges.tails) + 1)[1:]

    def own_order(self, order: np.ndarray) -> np.ndarray:
        """Each package comes before what lies in it, and its children come in this order."""
        if not self.siblings:
            return order
        place = np.argsort(order)[self._vertex].tolist()
        keys = [[place[step] for step in path] for path in self._paths]
        return np.array(sorted(range(len(keys)), key=keys.__getitem__), np.int64)

    def _join(self, names: list[str]) -> None:
        numbers: dict[str, int] = {}
        self._paths = [[numbers.setdefault(name, len(numbers)) for name in line] for line in lineages(names)]
        forks = (
            _fork(self._paths[tail], self._paths[head])
            for tail, head in zip(self.own.tails.tolist(), self.own.heads.tolist(), strict=True)
        )
        ends: np.ndarray = np.fromiter(forks, np.dtype((np.uint32, 2)), len(self.into))
        counts = ends[:, 0] != ends[:, 1]
        tails, heads = ends[counts].T
        self.graph = build(
            Parsed(pack(numbers), tails, heads, weights=self.own.weights[counts], repeats="sum")
        )
        self.edges = Edges(self.graph)
        vertex_of = {name: vertex for vertex, name in enumerate(self.graph.names.between(0, len(numbers)))}
        self._vertex = np.array([vertex_of[name] for name in numbers])
        self.into = self.edges.find(self._vertex[ends])


def _fork(one: list[int], other: list[int]) -> tuple[int, int]:
    """The first steps in which two paths differ; if there are none, a loop."""
    return next((steps for steps in zip(one, other, strict=False) if steps[0] != steps[1]), (0, 0))
