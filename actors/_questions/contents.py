"""What a graph holds: its names, its edges, and the neighbours of one vertex."""

from typing import NamedTuple

from actors._logic.job import request
from actors._logic.stage_tasks import Context
from actors._messages import Blob, message
from actors._questions._arguments import sides_of

_AT_ONCE = 1 << 16  # vertices, or edges


@message
class Outline(NamedTuple):
    vertices: int
    directed: bool
    weighted: bool
    has_name: bool


@request
class OutlineRequest(NamedTuple):
    """Unlike `info`, it takes no time."""

    name: str = ""

    def run(self, context: Context) -> Outline:
        from actors._graphs.lookup import spelt_so

        graph = context.graph
        return Outline(
            graph.size, graph.directed, graph.weights is not None, bool(spelt_so(graph, self.name))
        )


@message
class Listing(NamedTuple):
    names: Blob  # packed; for edges, the tail and the head of each
    weights: Blob = b""  # float64
    rest: int | None = None  # where the next listing starts


@request
class VerticesRequest(NamedTuple):
    first: int

    def run(self, context: Context) -> Listing:
        size, (text, starts) = context.graph.size, context.graph.names.texts
        stop = min(self.first + _AT_ONCE, size)
        return Listing(text[starts[self.first] : starts[stop]].tobytes(), b"", stop if stop < size else None)


@request
class EdgesRequest(NamedTuple):
    """An undirected edge comes once."""

    first: int

    def run(self, context: Context) -> Listing:
        import numpy as np

        graph = context.graph
        offsets, targets = graph.adjacency()[0]
        stop = min(self.first + _AT_ONCE, len(targets))
        edges = np.arange(self.first, stop, dtype=np.uint32)
        ends = np.column_stack([np.searchsorted(offsets, edges, "right") - 1, targets[edges]])
        kept = graph.directed | (ends[:, 0] <= ends[:, 1])
        weights = b"" if graph.weights is None else graph.weights[0][edges[kept]].tobytes()
        return Listing(graph.names.packed(ends[kept].ravel()), weights, stop if stop < len(targets) else None)


@request
class NeighboursRequest(NamedTuple):
    name: str
    direction: str

    def run(self, context: Context) -> Listing:
        import numpy as np

        from actors._graphs.lookup import vertex_named

        vertex = vertex_named(context.graph, self.name, context.check)
        sides = context.graph.adjacency(np.array([vertex]))
        rows = [
            sides[side].targets[slice(*sides[side].offsets[vertex : vertex + 2])]
            for side in sides_of(self.direction)
        ]
        return Listing(context.graph.names.packed(np.unique(np.concatenate(rows))))
