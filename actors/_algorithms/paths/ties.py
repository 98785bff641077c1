"""All the shortest paths of a weighted graph, as an acyclic graph in which each is one way through.

An edge is tight if its tail's distance from the source and its weight add up to its head's. The shortest
paths are those that take tight edges alone, and repeat no vertex. Only edges of weight 0 can make a cycle of
them. Such a cycle is unfolded: a vertex on it gets a copy for each set of vertices passed on the way there.
"""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from actors._algorithms.paths.ball import Labelled, OneWay, arcs_around, edges_from, spare_ball
from actors._algorithms.paths.every import count_without_limit
from actors._algorithms.paths.lengths import lengths_so_far
from actors._algorithms.paths.queue import SETTLED, UNSEEN
from actors._algorithms.paths.state import AVOIDED, PATH, record_at, rows_of
from actors._errors import InputError
from actors._graphs.adjacency import from_edges
from actors._graphs.avoiding import avoiding
from actors._graphs.components import strong_components
from actors._graphs.graph import GraphData
from actors._jit import Grid, Mut, Uint32s, kernel
from actors._messages import Constraints

_MOST_UNFOLDED = 200_000  # further edges. To count the paths through cycles is #P-hard.
_LISTED = SETTLED + 1  # from here up, a vertex's place is its index in the list

_Copy = tuple[int, int]  # a vertex, and a bit for each one of its strong component that was passed


class Ties(NamedTuple):
    path: list[int]  # one of them
    vertices: np.ndarray  # from the source to the target, so that every edge leads forward
    tails: list[int]  # ascending indices of `vertices`
    heads: list[int]

    @property
    def number(self) -> int:
        return count_without_limit(self.tails, self.heads)


def ties_of(graph: GraphData, cells: np.ndarray, query: int, check: Callable[[], None]) -> Ties:
    """For a query that found a path of at least one step. That stays, unless another beats it by rounding."""
    path = record_at(cells, rows_of(cells)[query, PATH]).tolist()
    graph = avoiding(graph, Constraints(avoided=record_at(cells, cells[AVOIDED]).tobytes())).graph
    ends, so_far = np.array([path[0], path[-1]], np.uint32), lengths_so_far(graph, path)
    forward, backward = arcs_around(graph, ends)
    with spare_ball(graph) as ball:
        ball.start([forward], ends[:1], so_far[-1])
        ball.grow(check)
        if ball.distances[path].tolist() != so_far:
            path = path[-1:]
            while path[-1] != ends[0]:
                path.append(ball.parents.item(path[-1]))
            path.reverse()
        listed, steps = np.empty(len(ball.vertices), np.uint32), np.empty((2, ball.work), np.uint32)
        size, count = _collect(backward, ball.labelled, path[0], path[-1], listed, steps)
    vertices, (tails, heads) = listed[:size], steps[:, :count]
    ranks = strong_components(*from_edges(size, tails, heads))
    source, has_cycle = int(np.argmax(vertices == path[0])), ranks.max() + 1 < size
    if has_cycle or len(np.unique(heads)) + 1 < size:  # Or some vertex is reached only by way of the target.
        if not (unfolded := _unfolded(ranks.tolist(), tails, heads, source, check)):
            (name,) = graph.names.few([vertices[np.argmax(ranks == np.bincount(ranks).argmax())]])
            raise InputError(
                f"the shortest paths cannot be counted: they pass {name!r}, where too many edges of weight 0 "
                "form cycles; give those edges a weight, or ask for the first few shortest paths"
            )
        copied, tails, heads = unfolded
        vertices = vertices[copied]
    else:
        vertices, tails, heads = vertices[np.argsort(ranks)], ranks[tails], ranks[heads]
    ascending = np.lexsort((vertices[heads], tails))
    return Ties(path, vertices, tails[ascending].tolist(), heads[ascending].tolist())


@kernel
def _collect(
    backward: OneWay,
    ball: Labelled,
    source: int,
    target: int,
    listed: Mut[Uint32s],
    steps: Mut[Grid[Uint32s]],
) -> tuple[int, int]:
    """List the vertices that tight edges lead from to the target, and those edges. Returns both counts."""
    places, distances = ball.queue.places, ball.distances
    listed[0], places[target] = target, _LISTED
    head, size, count = 0, 1, 0
    while head < size:
        vertex = listed[head]
        for edge in edges_from(backward, vertex):
            tail = backward.adjacency.targets[edge]
            if vertex == source or tail in (vertex, np.uint32(target)) or places[tail] == UNSEEN:
                continue
            if distances[tail] + backward.weights[edge] == distances[vertex] and count < steps.shape[1]:
                if places[tail] == SETTLED:
                    listed[size], places[tail] = tail, _LISTED + size
                    size += 1
                steps[0, count], steps[1, count] = places[tail] - _LISTED, head
                count += 1
        head += 1
    return size, count


def _unfolded(
    components: list[int],
    tails: np.ndarray,
    heads: np.ndarray,
    source: int,
    check: Callable[[], None],
) -> tuple[list[int], np.ndarray, np.ndarray] | None:
    """The vertex of each copy, in order, and the edges between copies. None if they would be too many."""
    following: list[list[int]] = [[] for _ in components]
    for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
        following[tail].append(head)
    sizes, bits = Counter[int](), []
    for component in components:
        bits.append(sizes[component])
        sizes[component] += 1

    onward: dict[_Copy, list[_Copy]] = {}
    waiting, room = [(source, 1 << bits[source])], len(tails) + _MOST_UNFOLDED
    while waiting:
        if (copy := waiting.pop()) not in onward:
            check()
            vertex, passed = copy
            onward[copy] = []
            for head in following[vertex]:
                before = passed if components[head] == components[vertex] else 0
                if not before >> bits[head] & 1:
                    onward[copy].append((head, before | 1 << bits[head]))
            waiting += onward[copy]
            if (room := room - len(onward[copy])) < 0:
                return None

    alive: dict[_Copy, None] = {}  # those that lead to the target, which is vertex 0; the last comes first
    for copy in sorted(onward, key=lambda copy: (components[copy[0]], copy[1]), reverse=True):
        if copy[0] == 0 or any(head in alive for head in onward[copy]):
            alive[copy] = None
    place = {copy: at for at, copy in enumerate(reversed(alive))}
    edges = [(at, place[head]) for copy, at in place.items() for head in onward[copy] if head in place]
    tails, heads = np.array(edges).T
    return [vertex for vertex, _ in place], tails, heads
