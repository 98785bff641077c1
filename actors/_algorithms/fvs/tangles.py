"""Tangles, the strong components that hold a cycle, each with one shortest cycle.

Loops and cycles of two are found in one pass. For longer ones, a breadth-first search runs from each vertex
where cycles can meet, no deeper than the shortest cycle so far, and that vertex is then left out. This is
quadratic at worst, so each tangle has a budget of steps; when it is spent, the shortest so far has to do.
In an undirected graph a cycle uses no edge twice, so it is a loop or has three vertices or more.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.arcs.tangled import opposite_arcs
from actors._algorithms.fvs.clock import SLICE, Clock
from actors._algorithms.fvs.graph.digraph import signed
from actors._graphs.adjacency import Adjacency, Sides, degree, edge_sources, neighbours
from actors._graphs.components import strong_components
from actors._jit import Bools, Int32s, Int64s, Mut, inline, kernel

_STEPS_PER_EDGE = 32
_MORE_STEPS = 200_000_000  # shared among the tangles that need a search, by their numbers of edges
_TRIANGLE = 3
_NONE = -1


class Tangle(NamedTuple):
    vertices: np.ndarray
    cycle: np.ndarray
    shortest: bool  # False if the search for a shorter cycle was cut short


class _Cycles(NamedTuple):
    """The shortest so far in component `c` is `vertices[start[c] : start[c] + length[c]]`.

    Until there is one, the length is more than that of any walk out along the search's tree and back.
    """

    vertices: Mut[Int64s]
    start: Int64s
    length: Mut[Int64s]
    budget: Mut[Int64s]
    cut_short: Mut[Bools]


class _Search(NamedTuple):
    component: Mut[Int32s]  # `_NONE` for a vertex that has been a root
    seen: Mut[Int32s]  # the last root to reach it
    parent: Mut[Int32s]
    depth: Mut[Int32s]
    queue: Mut[Int32s]


def tangles(sides: Sides, directed: bool, clock: Clock) -> list[Tangle]:
    """In no particular order; none if the clock runs out."""
    component = strong_components(*sides)
    tails, heads = edge_sources(sides[0]), sides[0].targets
    sizes, ways_in = (
        np.bincount(component),
        np.bincount(heads[component[tails] == component[heads]], None, len(component)),
    )
    edges = np.bincount(component, ways_in).astype(np.int64)
    start = np.cumsum(sizes) - sizes
    cycles = _Cycles(np.empty(len(component), np.int64), start, 2 * sizes + 2, edges.copy(), sizes < 0)
    if directed:
        paired = opposite_arcs(sides, tails)[0]
        paired = paired[tails[paired] < heads[paired]]
        _note(cycles, component, tails[paired], heads[paired])
    _note(cycles, component, tails[tails == heads])

    searched = (cycles.length > sizes) & (edges >= (sizes if directed else 2 * sizes))
    members = np.lexsort((-ways_in, component))
    if searched.any():
        cycles.budget[:] = edges * (_STEPS_PER_EDGE + _MORE_STEPS // edges[searched].sum())
        is_root = ways_in > (1 if directed else 2)
        is_root[members[start]] = True
        roots, done = members[(is_root & searched[component])[members]], 0
        seen, parent, depth, queue = np.full((4, len(component)), _NONE, np.int32)
        search = _Search(component.copy(), seen, parent, depth, queue)
        while done < len(roots):
            if not clock.running:
                return []
            done = _search(sides[0], directed, roots, done, search, cycles)
    found = cycles.length <= sizes
    facts = (array[found].tolist() for array in (start, sizes, cycles.length, cycles.cut_short))
    return [
        Tangle(
            members[at : at + size], cycles.vertices[at : at + length], length <= _TRIANGLE or not cut_short
        )
        for at, size, length, cut_short in zip(*facts, strict=True)
    ]


def _note(cycles: _Cycles, component: np.ndarray, *columns: np.ndarray) -> None:
    """Give each component the first of these equally long cycles that it holds."""
    holders, first = np.unique(component[columns[0]], return_index=True)
    cycles.length[holders] = len(columns)
    for place, column in enumerate(columns):
        cycles.vertices[cycles.start[holders] + place] = column[first]


@inline
def _trace(search: _Search, cycles: _Cycles, component: int, last: int, other: int) -> None:
    """The edge from `last` to `other` closes a cycle with the tree's paths from where those two part."""
    one, fork = last, other
    while one != fork:
        if search.depth[one] >= search.depth[fork]:
            one = signed(search.parent[one])
        else:
            fork = signed(search.parent[fork])
    down, up = search.depth[last] - search.depth[fork], search.depth[other] - search.depth[fork]
    cycles.length[component], at = down + up + 1, cycles.start[component] + down
    for step in range(down + 1):
        cycles.vertices[at - step], last = last, signed(search.parent[last])
    for step in range(up):
        cycles.vertices[at + 1 + step], other = other, signed(search.parent[other])


@inline
def _search_from(forward: Adjacency, directed: bool, root: int, search: _Search, cycles: _Cycles) -> int:
    """Returns the steps taken."""
    component = signed(search.component[root])
    search.queue[0], search.seen[root], search.depth[root], search.parent[root] = root, root, 0, _NONE
    head, tail, steps = 0, 1, 0
    while head < tail:
        vertex = signed(search.queue[head])
        head += 1
        if search.depth[vertex] * (1 if directed else 2) + 1 >= cycles.length[component]:
            break
        steps += degree(forward, vertex)
        for other in neighbours(forward, vertex):
            if search.component[other] != component:
                continue
            if search.seen[other] != root:
                search.seen[other], search.parent[other], search.queue[tail] = root, vertex, other
                search.depth[other] = search.depth[vertex] + 1
                tail += 1
                continue
            closes = other == root if directed else other != search.parent[vertex]
            if closes and search.depth[vertex] + search.depth[other] + 1 < cycles.length[component]:
                _trace(search, cycles, component, vertex, signed(other))
    search.component[root] = _NONE
    return steps


@kernel
def _search(
    forward: Adjacency, directed: bool, roots: Int64s, first: int, search: _Search, cycles: _Cycles
) -> int:
    """Search from one slice of the roots, and return how many are done."""
    work = 0
    for i in range(first, len(roots)):
        component = search.component[roots[i]]
        if work > SLICE:
            return i
        if cycles.budget[component] < 0:
            cycles.cut_short[component] = True
        elif cycles.length[component] > _TRIANGLE:
            steps = _search_from(forward, directed, roots[i], search, cycles)
            cycles.budget[component] -= steps
            work += steps
    return len(roots)
