"""The inequalities that every valid set obeys: it takes one vertex of a cycle, and all but one of a clique.

Cliques of two-way edges are grown greedily until each such edge lies in one. Of a clique of undirected edges,
a set takes all but two.
Invariant: every two vertices of a clique row are joined.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.clock import SLICE, Clock
from actors._algorithms.fvs.graph.digraph import Digraph, degrees, has_edge, signed
from actors._graphs.adjacency import Adjacency, degree, frozen, neighbours
from actors._jit import Bools, Float64s, Int64s, Mut, inline, kernel


class ProgramRows(NamedTuple):
    """A valid set takes at least `needs[i]` of the vertices in row `i` of `members`."""

    members: Adjacency
    needs: Float64s

    def plus(self, more: "ProgramRows") -> "ProgramRows":
        offsets = np.concatenate([self.members.offsets, more.members.offsets[1:] + self.members.offsets[-1]])
        targets = np.concatenate([self.members.targets, more.members.targets])
        return ProgramRows(
            Adjacency(frozen(offsets), frozen(targets)), np.concatenate([self.needs, more.needs])
        )

    def only(self, wanted: np.ndarray) -> "ProgramRows":
        lengths = degrees(self.members)
        offsets = np.concatenate([[0], np.cumsum(lengths[wanted])]).astype(np.uint32)
        targets = self.members.targets[np.repeat(wanted, lengths)]
        return ProgramRows(Adjacency(frozen(offsets), frozen(targets)), self.needs[wanted])


def cycle_rows(cycles: Adjacency) -> ProgramRows:
    return ProgramRows(cycles, np.ones(len(cycles.offsets) - 1))


def first_rows(graph: Digraph, clock: Clock) -> ProgramRows:
    rows = clique_rows(graph.mutual, clock)
    if not graph.undirected:
        return rows
    members, needs = clique_rows(graph.forward, clock)
    return rows.plus(ProgramRows(members, needs - 1).only(needs > 2))


def clique_rows(mutual: Adjacency, clock: Clock) -> ProgramRows:
    """Cliques that cover every two-way edge, or as many as there is time for."""
    size, edges = len(mutual.offsets) - 1, len(mutual.targets)
    found = Adjacency(np.zeros(edges // 2 + 1, np.uint32), np.empty(4 * edges, np.uint32))
    covered, member_of = np.zeros(edges, np.bool_), np.full(size, -1, np.int64)
    vertex = count = 0
    while vertex < size and clock.running:
        vertex, count = _cover(mutual, vertex, covered, member_of, found, count)
    members = Adjacency(frozen(found.offsets[: count + 1]), frozen(found.targets[: found.offsets[count]]))
    return ProgramRows(members, degrees(members) - 1.0)


@inline
def _grow(mutual: Adjacency, clique: np.ndarray, start: int, limit: int, turn: int) -> int:
    """Add common neighbours to the pair at `start`, from the `turn`-th on. Returns the clique's end."""
    end, others = start + 2, neighbours(mutual, clique[start])
    for i in range(len(others)):
        other, joined = others[(i + turn) % len(others)], start + 1
        while joined < end and has_edge(mutual, clique[joined], other):
            joined += 1
        if joined == end and end < limit:
            clique[end] = other
            end += 1
    return end


@kernel
def _cover(
    mutual: Adjacency,
    first: int,
    covered: Mut[Bools],
    member_of: Mut[Int64s],
    found: Mut[Adjacency],
    count: int,
) -> tuple[int, int]:
    """Cover the edges of one slice of vertices. Returns the next vertex, and the number of cliques."""
    work = 0
    for vertex in range(first, len(member_of)):
        for edge in range(signed(mutual.offsets[vertex]), signed(mutual.offsets[vertex + 1])):
            other = signed(mutual.targets[edge])
            if covered[edge] or (degree(mutual, other), other) < (degree(mutual, vertex), vertex):
                continue
            if work > SLICE:
                return vertex, count
            start = signed(found.offsets[count])
            found.targets[start], found.targets[start + 1] = vertex, other
            room_for_pairs = 2 * (len(found.offsets) - 2 - count)
            end = _grow(mutual, found.targets, start, len(found.targets) - room_for_pairs, edge)
            for i in range(start, end):
                member_of[found.targets[i]] = count
            for i in range(start, end):
                member = found.targets[i]
                if degree(mutual, member) <= 16 * degree(mutual, vertex):  # A hub is too slow to go over.
                    work += 8 * degree(mutual, member)
                    for inner in range(signed(mutual.offsets[member]), signed(mutual.offsets[member + 1])):
                        covered[inner] |= member_of[mutual.targets[inner]] == count
            count += 1
            found.offsets[count] = end
    return len(member_of), count
