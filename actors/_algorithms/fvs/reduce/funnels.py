"""Fold funnels: the vertex-cover rule of Xiao and Nagamochi, of which folding degree 2 is the simplest case.

A funnel is a vertex whose neighbours are a clique and one more, its spout, where neither it nor its spout has
a one-way edge, the two cost the same, and no member of the clique costs more. Some cheapest set takes exactly
one of the two: the spout if it takes the whole clique, and otherwise the funnel and all the spout's
neighbours. So both go, and two-way edges join the clique to the spout's neighbours.
Invariant: each fold lowers the optimum by exactly the funnel's cost.

New edges are not seen until the graph is rebuilt, so their ends take no further part as funnel or spout.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.fvs.graph.digraph import Digraph, degrees, has_edge, signed
from actors._algorithms.fvs.reduce.bypassing import KEPT, OPEN
from actors._graphs.adjacency import Adjacency, degree, neighbours
from actors._jit import Bools, Float64s, Int8s, Int64s, Mut, inline, kernel

_WIDEST = 12
_NONE = -1


class Folds(NamedTuple):
    """Folds that do not depend on each other. The clique of fold `i` is `members[fold_of == i]`."""

    funnels: np.ndarray
    spouts: np.ndarray
    members: np.ndarray
    fold_of: np.ndarray

    def unfold(self, taken: np.ndarray) -> None:
        """Add one vertex of each fold to the mask `taken`."""
        spared = np.zeros(len(self.funnels), np.bool_)
        spared[self.fold_of[~taken[self.members]]] = True
        taken[np.where(spared, self.funnels, self.spouts)] = True


def fold_funnels(graph: Digraph, fate: np.ndarray, names: np.ndarray) -> tuple[Folds, np.ndarray, np.ndarray]:
    """Settle vertices in `fate`, where all are open. Returns the folds, by `names`, and the new edges."""
    free = degrees(graph.forward) + degrees(graph.backward) == 0
    spout_of = np.full(len(fate), _NONE, np.int64)
    _choose_folds(graph.mutual, graph.costs, fate, free, spout_of)
    funnels = np.flatnonzero(spout_of != _NONE)
    spouts = spout_of[funnels]
    members, fold_of = _other_neighbours(graph.mutual, funnels, spouts)
    beyond, fold_beyond = _other_neighbours(graph.mutual, spouts, funnels)
    bounds = np.searchsorted(fold_beyond, np.arange(len(funnels) + 1))
    positions, member = _ranges(bounds[fold_of], bounds[fold_of + 1])
    near, far = members[member], beyond[positions]
    folds = Folds(names[funnels], names[spouts], names[members], fold_of)
    return folds, np.concatenate([near, far]), np.concatenate([far, near])


def _ranges(starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """All the numbers from each start up to its end, and the range that each came from."""
    lengths = ends.astype(np.int64) - starts
    owner = np.repeat(np.arange(len(starts)), lengths)
    return np.arange(len(owner)) + (ends - np.cumsum(lengths))[owner], owner


def _other_neighbours(
    rows: Adjacency, vertices: np.ndarray, but: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    positions, owner = _ranges(rows.offsets[vertices], rows.offsets[vertices + 1])
    found = rows.targets[positions]
    wanted = found != but[owner]
    return found[wanted], owner[wanted]


@inline
def _is_spout(mutual: Adjacency, costs: np.ndarray, funnel: int, spout: int) -> bool:
    """Whether the other neighbours of `funnel` are a cheap clique that the spout does not touch."""
    for one in neighbours(mutual, funnel):
        if costs[one] > costs[funnel] or (one != spout and has_edge(mutual, spout, one)):
            return False
    for one in neighbours(mutual, funnel):
        for other in neighbours(mutual, funnel):
            if one < other and one != spout and other != spout and not has_edge(mutual, one, other):
                return False
    return bool(costs[spout] == costs[funnel])


@kernel
def _choose_folds(
    mutual: Adjacency, costs: Float64s, fate: Mut[Int8s], free: Mut[Bools], spout_of: Mut[Int64s]
) -> None:
    for funnel in range(len(fate)):
        clique = degree(mutual, funnel) - 1
        if fate[funnel] != OPEN or not free[funnel] or clique > _WIDEST:
            continue
        for spout in neighbours(mutual, funnel):
            beyond = degree(mutual, spout) - 1
            stays_sparse = clique * beyond <= 3 * (clique + beyond)
            if free[spout] and stays_sparse and _is_spout(mutual, costs, funnel, spout):
                spout_of[funnel] = spout
                fate[funnel] = fate[spout] = KEPT
                for end in (funnel, signed(spout)):
                    for other in neighbours(mutual, end):
                        free[other] = False
                break
