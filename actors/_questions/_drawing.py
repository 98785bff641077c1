"""As much of a tangle as fits a picture."""

from typing import TYPE_CHECKING, NamedTuple

from actors._messages import message

if TYPE_CHECKING:
    import numpy as np

    from actors._graphs.graph import GraphData

_MOST_VERTICES = 48


@message
class Drawing(NamedTuple):
    size: int  # of the whole tangle
    directed: bool
    names: list[str]
    edges: list[list[int]]  # two places in `names`
    marked: list[list[int]]


def drawing(graph: "GraphData", tangle: "np.ndarray", marked: "np.ndarray") -> Drawing:
    """`tangle` is in the order to draw it in, and `marked` has an edge in each row.

    Of a large tangle, the ends of the first marked edges are shown, and the vertices that have most to do
    with them.
    """
    import numpy as np

    from actors._graphs.adjacency import edge_sources

    forward = graph.adjacency()[0]
    tails, heads = edge_sources(forward), forward.targets
    marked = marked[np.isin(marked, tangle).all(axis=1)]
    ends = np.array(list(dict.fromkeys(marked[: 4 * _MOST_VERTICES].ravel().tolist())), np.int64)
    ends = ends[: _MOST_VERTICES * 3 // 4]
    ties = np.bincount(np.append(heads[np.isin(tails, ends)], tails[np.isin(heads, ends)]), None, graph.size)
    ties[ends] = ties.max() + 1
    shown = tangle[np.sort(np.argsort(-ties[tangle], kind="stable")[:_MOST_VERTICES])]
    place = np.full(graph.size, -1)
    place[shown] = np.arange(len(shown))

    def among_shown(edges: "np.ndarray") -> set[tuple[int, ...]]:
        places = place[edges[np.isin(edges, shown).all(axis=1)]]
        return set(map(tuple, (places if graph.directed else np.sort(places)).tolist()))

    special = among_shown(marked)
    plain = among_shown(np.column_stack([tails, heads])) - special
    listed = [[list(edge) for edge in sorted(edges)] for edges in (plain, special)]
    return Drawing(len(tangle), graph.directed, graph.names.of(shown), *listed)
