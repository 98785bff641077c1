"""The parts of a graph that can be solved apart.

A one-way edge between two strong components of the one-way edges lies on no cycle of one-way edges, so it
does not matter (the rule PIE of Lin and Jou). In an undirected graph, the same holds for a bridge among the
single edges. What stays connected without such edges is a part.
"""

from collections.abc import Iterator

import numpy as np

from actors._algorithms.fvs.forests.trees import one_way_streets
from actors._algorithms.fvs.graph.digraph import Digraph, part, transposed, vertex_count, with_one_way
from actors._graphs.components import reached_from, strong_components


def without_acyclic_edges(graph: Digraph) -> Digraph:
    """The graph without the one-way edges that lie on no cycle of one-way edges."""
    if graph.undirected:
        streets = one_way_streets(graph.forward)
        label = strong_components(streets, transposed(streets, vertex_count(graph)))
    else:
        label = strong_components(graph.forward, graph.backward)
    source_label = np.repeat(label, np.diff(graph.forward.offsets))
    return with_one_way(graph, source_label == label[graph.forward.targets])


def part_labels(graph: Digraph) -> np.ndarray:
    """Each vertex's part, numbered from 0, in a graph without acyclic edges."""
    return reached_from(np.arange(vertex_count(graph)), graph.mutual, graph.forward)


def batches(graph: Digraph, batch: int, largest: float) -> Iterator[tuple[np.ndarray, Digraph]]:
    """The vertices and graph of each part up to size `largest`, smallest first, joined up to size `batch`."""
    label = part_labels(graph)
    sizes = np.bincount(label)
    by_size = np.lexsort((label, sizes[label]))
    ends = np.cumsum(np.sort(sizes[sizes <= largest]))
    number = np.empty(len(label), np.int32)
    start = 0
    while len(ends) and start < ends[-1]:
        first, last = np.searchsorted(ends, [start, start + batch], side="right")
        end = ends[max(first, last - 1)]
        vertices = np.sort(by_size[start:end])
        number[vertices] = np.arange(len(vertices))
        yield vertices, part(graph, vertices, number)
        start = end
