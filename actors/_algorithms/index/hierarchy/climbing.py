"""The search in a hierarchy: upwards from both ends, to the best vertex that both reach.

Arcs only lead up, so vertices are taken in the order of their ranks, and each is final when its turn comes.
That needs no priority queue, only a bit for each rank. It also reads a vertex so cheaply that stalling those
with a better way from above would gain next to nothing.
"""

from typing import Any, NamedTuple

import numpy as np

from actors._graphs.hierarchy import ArcRows, arcs_of
from actors._jit import Float64s, Mut, Uint32s, Uint64s, inline, kernel, lowest_bit, prefetch

NOWHERE = -1
_WORD, _ONE, _TWO = np.uint64(64), np.uint64(1), np.uint64(2)


class Climb(NamedTuple):
    """The first two have a cell for each side of each rank: see `cell_of`."""

    reached: Mut[Float64s]  # the distance from that side's ends; infinite between two climbs
    parents: Mut[Uint32s]  # the rank that it was reached from; an end is its own. One more is spare.
    seen: Mut[Uint32s]  # the ranks that either side reached, ascending
    pending: Mut[Uint64s]  # a bit for each rank whose turn is to come
    pending_words: Mut[Uint64s]  # a bit for each word of those that has any


def new_climb(count: int) -> Climb:
    bits = (np.zeros(count // span + 1, np.uint64) for span in (64, 64 * 64))
    return Climb(
        np.full(2 * count, np.inf), np.empty(2 * count + 1, np.uint32), np.empty(count, np.uint32), *bits
    )


@inline
def cell_of(rank: Any, side: int) -> np.uint64:
    return _TWO * np.uint64(rank) + np.uint64(side)


@inline
def add_end(climb: Climb, rank: int, side: int) -> None:
    climb.reached[cell_of(rank, side)], climb.parents[cell_of(rank, side)] = 0.0, rank
    _add_pending(climb, np.uint64(rank))


@kernel
def ascend(up: ArcRows, climb: Climb) -> tuple[int, int, float]:
    """Climb from the ends that were added. Returns how many ranks it saw, the best one, and its distance.

    The best rank is NOWHERE if the sides do not meet. Nothing farther than it is followed.
    """
    reached, pending, words = climb.reached, climb.pending, climb.pending_words
    count, meeting, best = 0, NOWHERE, np.inf
    for group in range(len(words)):
        while words[group]:
            word = np.uint64(group) * _WORD + lowest_bit(words[group])
            while pending[word]:
                rank = word * _WORD + lowest_bit(pending[word])
                pending[word] &= pending[word] - _ONE
                climb.seen[np.uint64(count)] = rank
                count += 1
                through = reached[cell_of(rank, 0)] + reached[cell_of(rank, 1)]
                if through < best:
                    meeting, best = int(np.int64(rank)), through
                for side in range(2):
                    if reached[cell_of(rank, side)] < best:
                        _relax(up, climb, rank, side)
            words[group] &= words[group] - _ONE
    return count, meeting, best


@inline
def _relax(up: ArcRows, climb: Climb, rank: np.uint64, side: int) -> None:
    distance, (first, end) = climb.reached[cell_of(rank, side)], arcs_of(up, len(climb.seen), rank, side)
    spare = np.uint64(len(climb.reached))
    for arc in range(first, end):
        cell, further = cell_of(up.heads[arc], side), distance + up.weights[arc]
        before = climb.reached[cell]
        climb.reached[cell] = further if further < before else before
        # The spare cell takes it if it is no better: no processor could predict the branch.
        climb.parents[cell + (spare - cell & np.uint64(further < before) - _ONE)] = rank
        _add_pending(climb, np.uint64(up.heads[arc]))
        onward = arcs_of(up, len(climb.seen), up.heads[arc], side)[0]
        prefetch(up.heads, onward)
        prefetch(up.weights, onward)


@inline
def _add_pending(climb: Climb, rank: np.uint64) -> None:
    word = rank // _WORD
    climb.pending[word] |= _ONE << rank % _WORD
    climb.pending_words[word // _WORD] |= _ONE << word % _WORD


@inline
def forget(climb: Climb, count: int) -> None:
    """Make ready for the next climb. The parents stay."""
    for rank in climb.seen[:count]:
        climb.reached[cell_of(rank, 0)] = climb.reached[cell_of(rank, 1)] = np.inf
