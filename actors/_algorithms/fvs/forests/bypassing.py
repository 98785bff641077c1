"""Drop leaves, and bypass vertices with two edges.

Every cycle through a vertex with two edges passes both its neighbours. Unless both cost more, it need never
be taken: one edge replaces the two, and the cheaper neighbour is its heir. If two of at most three edges lead
to one neighbour, every cycle through the vertex passes that one, which is taken unless it costs more.
Invariant: as for digraphs, these rules keep minimal sets minimal.

An edge is two *ends*, one in the row of each of its vertices. A bypass joins two ends, so no row ever grows.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.graph.digraph import Digraph, signed
from actors._algorithms.fvs.reduce.bypassing import KEPT, OPEN, TAKEN
from actors._graphs.adjacency import edge_sources
from actors._jit import Bools, Float64s, Int8s, Int32s, Int64s, Mut, Uint32s, inline, kernel, view


class _Edits(NamedTuple):
    fate: Mut[Int8s]
    heir: Mut[Int32s]
    degree: Mut[Int64s]  # edges to open vertices
    start: Int64s  # of each vertex's row
    length: Mut[Int64s]
    row: Mut[Int64s]  # the ends, by vertex
    far: Mut[Uint32s]  # for each end, the vertex that its edge leads to
    twin: Mut[Int64s]  # and the end that lies there


class _Agenda(NamedTuple):
    stack: Mut[Int64s]
    waiting: Mut[Bools]


def bypass(graph: Digraph, fate: np.ndarray, heir: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Settle vertices in `fate`, and note heirs. Returns the new edges, each once."""
    kinds = graph.forward, graph.mutual, graph.mutual
    tails, heads = np.concatenate([*map(edge_sources, kinds)]), np.concatenate([k.targets for k in kinds])
    once = tails < heads
    near, far = np.append(tails[once], heads[once]), np.append(heads[once], tails[once])
    degree, twin = np.bincount(near, minlength=len(fate)), np.roll(np.arange(len(near)), len(near) // 2)
    start, row = np.cumsum(degree) - degree, np.argsort(near, kind="stable")
    edits = _Edits(fate, heir, degree, start, degree.copy(), row, far.copy(), twin)
    _bypass_all(graph.costs, edits, _Agenda(np.arange(len(fate)), np.ones(len(fate), np.bool_)))
    new = (edits.far != far) & (near < edits.far)
    return near[new], edits.far[new]


@view
def _ends(edits: _Edits, vertex: int) -> np.ndarray:
    return edits.row[edits.start[vertex] : edits.start[vertex] + edits.length[vertex]]


@inline
def _tidy(edits: _Edits, vertex: int) -> None:
    """Rid a row of the edges to settled vertices."""
    start, count = edits.start[vertex], 0
    for at in range(start, start + edits.length[vertex]):
        edits.row[start + count] = edits.row[at]
        count += edits.fate[edits.far[edits.row[at]]] == OPEN
    edits.length[vertex] = count


@inline
def _revisit(agenda: _Agenda, depth: int, vertex: int) -> int:
    if agenda.waiting[vertex]:
        return depth
    agenda.stack[depth], agenda.waiting[vertex] = vertex, True
    return depth + 1


@inline
def _remove(edits: _Edits, agenda: _Agenda, depth: int, vertex: int, fate: int) -> int:
    edits.fate[vertex] = fate
    _tidy(edits, vertex)
    for end in _ends(edits, vertex):
        edits.degree[edits.far[end]] -= 1
        depth = _revisit(agenda, depth, signed(edits.far[end]))
    return depth


@inline
def _join(edits: _Edits, one: int, other: int) -> None:
    """Make one edge of the two that have these ends."""
    here, there = edits.twin[one], edits.twin[other]
    edits.far[here], edits.twin[here] = edits.far[other], there
    edits.far[there], edits.twin[there] = edits.far[one], here


@kernel
def _bypass_all(costs: Float64s, edits: _Edits, agenda: _Agenda) -> None:
    depth = len(costs)
    while depth:
        depth -= 1
        vertex = agenda.stack[depth]
        agenda.waiting[vertex] = False
        if edits.fate[vertex] != OPEN or edits.degree[vertex] > 3:
            continue
        if edits.degree[vertex] < 2:
            depth = _remove(edits, agenda, depth, vertex, KEPT)
            continue
        _tidy(edits, vertex)
        ends = _ends(edits, vertex)
        one, other, last = signed(edits.far[ends[0]]), signed(edits.far[ends[1]]), signed(edits.far[ends[-1]])
        if one == other or (len(ends) == 3 and last in (one, other)):
            twice = one if one == other else last
            if costs[twice] <= costs[vertex]:
                edits.heir[vertex] = twice
                depth = _remove(edits, agenda, depth, twice, TAKEN)
        elif len(ends) == 2 and min(costs[one], costs[other]) <= costs[vertex]:
            edits.fate[vertex], edits.heir[vertex] = KEPT, one if costs[one] <= costs[other] else other
            _join(edits, ends[0], ends[1])
            depth = _revisit(agenda, _revisit(agenda, depth, one), other)
