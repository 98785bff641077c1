"""What the questions that search share: names are checked, and obstacles found, by a task of their own."""

from typing import NamedTuple

from actors._errors import InputError
from actors._logic.stage_tasks import Context
from actors._messages import message


@message
class Obstacles(NamedTuple):
    """As `Search` takes them."""

    avoided: bytes = b""
    closed: bytes = b""


@message
class Resolve(NamedTuple):
    """Fails with the error of the first bad name. Finding its nearest spellings is too slow for a hop."""

    ends: list[str]
    avoid: list[str]
    avoid_edges: list[str]  # the tail and the head of each

    def run(self, context: Context) -> Obstacles:
        import numpy as np

        from actors._graphs.lookup import vertex_named

        graph = context.graph
        ends, avoided, edge_ends = ([vertex_named(graph, n, context.check) for n in names] for names in self)
        if clash := [end for end in ends if end in avoided]:
            raise InputError(f"{graph.names.few(clash)[0]!r} is an end of the path, so it cannot be avoided")
        closed = set()
        for edge in zip(edge_ends[::2], edge_ends[1::2], strict=True):
            if graph.has_edge(*edge):
                closed.add(edge)
            else:
                context.note("There is no edge from {!r} to {!r} to avoid.".format(*graph.names.few(edge)))
        obstacles = sorted(set(avoided)), sorted(closed)
        return Obstacles(*(np.array(some, np.uint32).tobytes() for some in obstacles))
