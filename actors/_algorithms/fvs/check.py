"""Does a set break every cycle? This shares nothing with the solvers, so it can vouch for them.

A graph has no cycle exactly when removing, again and again, the vertices that nothing points to leaves
nothing (Kahn 1962). Whatever is left has a predecessor that is left, so walking backwards must close a cycle.
A `forest` is checked alike: a vertex falls once it has at most one neighbour, and the walk never turns back.
"""

import numpy as np

from actors._errors import ChainError, InputError
from actors._graphs.adjacency import Adjacency, Sides, edge_sources, neighbours
from actors._jit import Int64s, Mut, Uint32s, kernel


def peel(sides: Sides, removed: np.ndarray, forest: bool = False) -> tuple[np.ndarray, np.ndarray]:
    """The vertices that fall once `removed` are gone, each after its predecessors; and a mask of the rest."""
    waiting = np.diff(sides[1].offsets).astype(np.int64)
    if forest:
        waiting -= waiting > 0
        waiting[sides[0].targets[sides[0].targets == edge_sources(sides[0])]] += 1
    waiting[removed] = -1
    removed = np.flatnonzero(waiting < 0)
    first = np.concatenate([removed, np.flatnonzero(waiting == 0)])
    order = np.empty(len(waiting), np.uint32)
    order[: len(first)] = first
    count = _peel(sides[0], waiting, order, len(first))
    return order[len(removed) : count], waiting > 0


def surviving_cycle(sides: Sides, removed: np.ndarray, forest: bool = False) -> list[int]:
    """A cycle that avoids `removed`, from its lowest vertex along its edges; empty if there is none."""
    left = peel(sides, removed, forest)[1]
    if not left.any():
        return []
    offsets, predecessors = sides[1]
    walked: dict[int, int] = {}
    vertex, barred = int(left.argmax()), -1
    while vertex not in walked:
        walked[vertex] = len(walked)
        before = predecessors[offsets[vertex] : offsets[vertex + 1]]
        vertex, barred = next(int(v) for v in before[left[before]] if v != barred), vertex if forest else -1
    cycle = list(walked)[walked[vertex] :][::-1]
    lowest = cycle.index(min(cycle))
    return cycle[lowest:] + cycle[:lowest]


def require_broken(cycle: list[int]) -> None:
    if cycle:
        raise ChainError("the solver's set leaves a cycle, so it is withheld; please report this")


def require_mirrored(sides: Sides) -> None:
    """Solvers index one direction by the other, so they must never see two that disagree."""
    if not _mirrored(sides, sides[1].offsets.astype(np.int64)):
        raise InputError(
            "the graph is damaged (its two directions disagree); import it again from its source"
        )


@kernel
def _peel(forward: Adjacency, waiting: Mut[Int64s], order: Mut[Uint32s], count: int) -> int:
    done = 0
    while done < count:
        for vertex in neighbours(forward, order[done]):
            waiting[vertex] -= 1
            if waiting[vertex] == 0:
                order[count] = vertex
                count += 1
        done += 1
    return count


@kernel
def _mirrored(sides: Sides, cursors: Mut[Int64s]) -> bool:
    forward, backward = sides
    for vertex in range(len(cursors) - 1):
        previous = -1
        for head in neighbours(forward, vertex):
            if head <= previous or cursors[head] == backward.offsets[head + 1]:
                return False
            if backward.targets[cursors[head]] != vertex:
                return False
            cursors[head] += 1
            previous = head
    return len(forward.targets) == len(backward.targets)
