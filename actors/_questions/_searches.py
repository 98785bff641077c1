"""What the questions that search share: a task of its own checks names, and finds what is to be avoided."""

from typing import TYPE_CHECKING, NamedTuple

from actors._errors import InputError
from actors._logic.stage_tasks import Context
from actors._messages import Constraints, message

if TYPE_CHECKING:
    import numpy as np

    from actors._graphs.avoiding import Rest


@message
class Resolve(NamedTuple):
    """Fails with the error of the first bad name. Finding its nearest spellings is too slow for a hop."""

    ends: list[str]
    constraints: Constraints

    def run(self, context: Context) -> Constraints:
        import numpy as np

        from actors._graphs.lookup import vertex_named

        graph, asked = context.graph, self.constraints
        ends, avoided, edge_ends = (
            [vertex_named(graph, name, context.check) for name in names]
            for names in (self.ends, asked.avoid, asked.avoid_edges)
        )
        if clash := [end for end in ends if end in avoided]:
            raise InputError(f"{graph.names.few(clash)[0]!r} is an end of the path, so it cannot be avoided")
        closed = set()
        for edge in zip(edge_ends[::2], edge_ends[1::2], strict=True):
            if graph.has_edge(*edge):
                closed.add(edge)
            else:
                context.note("There is no edge from {!r} to {!r} to avoid.".format(*graph.names.few(edge)))
        vertices, edges = (np.array(sorted(some), np.uint32).tobytes() for some in (set(avoided), closed))
        return asked._replace(avoid=[], avoid_edges=[], avoided=vertices, closed=edges)


def resolved(context: Context, constraints: Constraints) -> tuple[Constraints, "Rest"]:
    """For a task that searches by itself: the constraints without names, and what they leave of the graph."""
    from actors._graphs.avoiding import avoiding

    if constraints.has_names:
        constraints = Resolve([], constraints).run(context)
    return constraints, avoiding(context.graph, constraints)


def sources_named(context: Context, names: bytes, rest: "Rest") -> "np.ndarray":
    import numpy as np

    from actors._graphs.lookup import vertices_named

    sources = vertices_named(context.graph, names, context.check)
    if len(rest.avoided) and len(clash := np.intersect1d(sources, rest.avoided)):
        raise InputError(f"{context.graph.names.few(clash)[0]!r} is a source, so it cannot be avoided")
    return sources
