"""The reductions of Levy and Low: drop sources and sinks, and bypass vertices with one way in or out.

Every cycle through a vertex with one predecessor passes that predecessor too. Unless the predecessor costs
more, the vertex need never be taken, and the predecessor, its heir, gets its edges. A vertex that would get a
self-loop in this way is taken.
Invariant: a set of open vertices breaks every cycle of the edited graph exactly when, with the taken
vertices, it breaks every cycle of the given one. So these rules keep minimal sets minimal.

The given rows are never written. New edges go to linked lists, and to a hash table that finds repeats.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.graph.digraph import Digraph, degrees, edge_count, has_edge, signed, vertex_count
from actors._graphs.adjacency import Adjacency, neighbours
from actors._jit import Bools, Grid, Int8s, Int32s, Int64s, Mut, inline, kernel

OPEN, TAKEN, KEPT = 0, 1, 2

_OUT, _IN = 0, 1
_END, _NEXT = 0, 1
_NONE = -1
_MOST_NEW_EDGES = 1 << 22


class _Edits(NamedTuple):
    fate: Mut[Int8s]
    heir: Mut[Int32s]
    degree: Mut[Grid[Int32s]]  # [side, vertex]: open neighbours
    newest: Mut[Grid[Int32s]]  # [side, vertex]: the head of its list of new edges
    links: Mut[Grid[Grid[Int32s]]]  # [side, edge, _END or _NEXT]
    table: Mut[Int64s]  # source << 32 | target of each new edge, by open addressing; 0 is free


def bypass(graph: Digraph, fate: np.ndarray, heir: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Settle vertices in `fate`, where all are open, and note the `heir` of each that is bypassed.

    Returns the sources and targets of the new edges.
    """
    size = vertex_count(graph)
    degree = (np.stack([degrees(graph.forward), degrees(graph.backward)]) + degrees(graph.mutual)).astype(
        "i4"
    )
    room = min(2 * edge_count(graph), _MOST_NEW_EDGES) if (degree <= 1).any() else 0
    edits = _Edits(
        fate,
        heir,
        degree,
        np.full((2, size), _NONE, np.int32),
        np.empty((2, room, 2), np.int32),
        np.zeros(2 << room.bit_length(), np.int64),
    )
    added = _bypass_all(graph, edits, np.zeros(size, np.bool_), *np.empty((3, size + 1), np.int32))
    return edits.links[_IN, :added, _END], edits.links[_OUT, :added, _END]


@inline
def _gather(graph: Digraph, edits: _Edits, vertex: int, side: int, found: np.ndarray) -> int:
    """Write the open neighbours on one side of `vertex` to `found`, and count them."""
    count = 0
    one_way: Adjacency = graph.forward if side == _OUT else graph.backward
    for rows in (graph.mutual, one_way):
        for other in neighbours(rows, vertex):
            found[count] = other
            count += edits.fate[other] == OPEN
    edge = edits.newest[side, vertex]
    while edge != _NONE:
        found[count] = edits.links[side, edge, _END]
        count += edits.fate[found[count]] == OPEN
        edge = edits.links[side, edge, _NEXT]
    return count


@inline
def _add_edge(graph: Digraph, edits: _Edits, source: int, target: int, edge: int) -> bool:
    """Add the edge under the number `edge`, unless the graph has it."""
    if has_edge(graph.mutual, source, target) or has_edge(graph.forward, source, target):
        return False
    key, mask = signed(source) << 32 | target, len(edits.table) - 1
    slot = (key * 0x2545F4914F6CDD1D >> 32) & mask
    while edits.table[slot]:
        if edits.table[slot] == key:
            return False
        slot = (slot + 1) & mask
    edits.table[slot] = key
    for side in range(2):
        near, far = (source, target) if side == _OUT else (target, source)
        edits.links[side, edge, _END] = far
        edits.links[side, edge, _NEXT] = edits.newest[side, near]
        edits.newest[side, near] = edge
        edits.degree[side, near] += 1
    return True


@inline
def _narrow_side(graph: Digraph, edits: _Edits, vertex: int, found: np.ndarray) -> int:
    """The side on which `vertex` has no neighbour, or just one that can be its heir, which is then the first
    in `found`. Else `_NONE`."""
    first = _OUT if edits.degree[_OUT, vertex] <= edits.degree[_IN, vertex] else _IN
    for turn in range(2):
        side = first ^ turn
        if edits.degree[side, vertex] == 0:
            return side
        if edits.degree[side, vertex] == 1:
            _gather(graph, edits, vertex, side, found)
            if graph.costs[found[0]] <= graph.costs[vertex]:
                return side
    return _NONE


@kernel
def _bypass_all(
    graph: Digraph,
    edits: _Edits,
    waiting: Mut[Bools],
    stack: Mut[Int32s],
    found: Mut[Int32s],
    looped: Mut[Int32s],
) -> int:
    """Vertices with few edges to hand on go first, so that a long chain is not handed on over and over."""
    added, widest, postponed = 0, 1, True
    while postponed and widest < 4 * len(stack):
        postponed, widest, depth = False, 4 * widest, 0
        for vertex in range(len(waiting)):
            looped[vertex] = False
            if edits.fate[vertex] == OPEN:
                stack[depth], waiting[vertex] = vertex, True
                depth += 1
        while depth:
            depth -= 1
            vertex = stack[depth]
            waiting[vertex] = False
            narrow = _narrow_side(graph, edits, vertex, found)
            if narrow == _NONE and not looped[vertex]:
                continue
            if not looped[vertex] and edits.degree[narrow, vertex]:
                width = edits.degree[1 - narrow, vertex]
                if width > widest or added + width > edits.links.shape[1]:
                    postponed = True
                    continue
                heir = edits.heir[vertex] = found[0]
                for i in range(_gather(graph, edits, vertex, 1 - narrow, found)):
                    source, target = (found[i], heir) if narrow == _OUT else (heir, found[i])
                    if source == target:
                        looped[heir] = True
                    else:
                        added += _add_edge(graph, edits, source, target, added)
            edits.fate[vertex] = TAKEN if looped[vertex] else KEPT
            for side in range(2):
                for i in range(_gather(graph, edits, vertex, side, found)):
                    other = found[i]
                    edits.degree[1 - side, other] -= 1
                    if not waiting[other]:
                        stack[depth], waiting[other] = other, True
                        depth += 1
    return added
