"""The next hubs: the vertices on most paths of a sample (Delling, Goldberg, Pajor and Werneck 2014).

The sample is a forest of pruned trees, so it holds only paths that no hub covers yet. A node lies on as many
of them as its subtree has nodes. Choosing a vertex cuts its subtrees off, so that its neighbours on the same
thoroughfare lose their worth.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.index.hubs.trees import Forest
from actors._algorithms.paths.queue import UNSEEN, Queue, begin, new_queue, pop, put, vertex_in
from actors._jit import Float64s, Mut, Uint32s, inline, kernel

_SHARE = 0.7  # of a sample's paths; what is left then is too little to choose by
_DAMPING = 4


class _Sample(NamedTuple):
    """The nodes in preorder, so that a subtree is a run of them."""

    rises: Uint32s
    spans: Mut[Uint32s]  # the size of the subtree
    uncovered: Mut[Uint32s]  # the part of it that is not cut off
    offsets: Mut[Uint32s]  # with `nodes`, the nodes of each vertex as compressed sparse rows
    nodes: Mut[Uint32s]


def choose(forest: Forest, candidates: np.ndarray, bonus: np.ndarray, least: int) -> np.ndarray:
    """At least `least` of the candidates, best first, and more until most of the sample is covered.

    `bonus` is a small number for each vertex, which breaks ties.
    """
    spans, uncovered, nodes = np.ones((3, len(forest.vertices)), np.uint32)
    sample = _Sample(forest.rises, spans, uncovered, np.zeros(len(bonus) + 1, np.uint32), nodes)
    _arrange(forest.vertices, sample)
    chosen = np.empty(len(candidates), np.uint32)
    count = _choose(sample, candidates, bonus, new_queue(len(bonus)), least, int(_SHARE * len(nodes)), chosen)
    return chosen[:count]


@kernel
def _arrange(vertices: Uint32s, sample: _Sample) -> None:
    for vertex in vertices:
        sample.offsets[vertex] += 1
    for vertex in range(1, len(sample.offsets)):
        sample.offsets[vertex] += sample.offsets[vertex - 1]
    for node in range(len(vertices) - 1, -1, -1):
        sample.uncovered[node] = sample.spans[node]
        if sample.rises[node]:
            sample.spans[node - sample.rises[node]] += sample.spans[node]
        sample.offsets[vertices[node]] -= 1
        sample.nodes[sample.offsets[vertices[node]]] = node


@kernel
def _choose(
    sample: _Sample,
    candidates: Uint32s,
    bonus: Float64s,
    queue: Queue,
    least: int,
    to_cover: int,
    chosen: Mut[Uint32s],
) -> int:
    """A worth is brought up to date only when its vertex comes to the top."""
    waiting, count = begin(queue), 0
    for vertex in candidates:
        waiting = put(queue, waiting, UNSEEN, -_worth(sample, vertex) - bonus[vertex], np.uint64(vertex))
    while waiting:
        key, vertex = queue.keys[0], np.uint32(vertex_in(queue.labels[0]))
        waiting = pop(queue, waiting)
        worth = _worth(sample, vertex)  # type: ignore[arg-type]
        if -worth - bonus[vertex] > key:
            waiting = put(queue, waiting, UNSEEN, -worth - bonus[vertex], np.uint64(vertex))
            continue
        if count >= least and (to_cover <= 0 or worth == 0):
            break
        chosen[count] = vertex
        count += 1
        for node in sample.nodes[sample.offsets[vertex] : sample.offsets[vertex + 1]]:
            to_cover -= _cut_off(sample, node)
    return count


@inline
def _worth(sample: _Sample, vertex: int) -> float:
    """The paths that the vertex would cover, against the entries that it would cost: one for each tree.

    Its best tree is left out, since there it may owe its paths to a root that happens to be near.
    """
    total = best = trees = 0
    for node in sample.nodes[sample.offsets[vertex] : sample.offsets[vertex + 1]]:
        total += sample.uncovered[node]
        best = max(best, sample.uncovered[node])
        trees += sample.uncovered[node] > 0
    return (total - best) / (_DAMPING + trees)


@inline
def _cut_off(sample: _Sample, top: int) -> int:
    paths = sample.uncovered[top]
    node = np.int64(top)
    while paths and sample.rises[node]:
        node -= sample.rises[node]
        sample.uncovered[node] -= paths
    node = np.int64(top)
    while node < top + sample.spans[top]:
        step = 1 if sample.uncovered[node] else sample.spans[node]
        sample.uncovered[node] = 0
        node += step
    return paths
