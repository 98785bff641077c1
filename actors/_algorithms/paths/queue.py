"""The priority queue of Dijkstra's algorithm: a heap with four children a node, whose keys can be lowered.

An entry is a key, which is a distance, and a label: a vertex, and the parent that it was reached from. The
caller keeps the size, so that it stays in a register. The same calls give the same heap, ties included.
"""

from typing import Any, NamedTuple

import numpy as np

from actors._jit import Float64s, Mut, Uint32s, Uint64s, inline

UNSEEN, SETTLED, _FIRST_PLACE = range(3)
_CHILDREN = 4

_Index = Any  # unsigned, which spares each access numba's test for a negative index


class Queue(NamedTuple):
    keys: Mut[Float64s]  # the `_CHILDREN` after the last are infinite, so a node never lacks children
    labels: Mut[Uint64s]
    places: Mut[Uint32s]  # for each vertex: UNSEEN, SETTLED, or where it is in the heap


def new_queue(vertex_count: int) -> Queue:
    room = vertex_count + _CHILDREN + 1
    return Queue(np.empty(room), np.empty(room, np.uint64), np.zeros(vertex_count, np.uint32))


@inline
def label_of(vertex: int, parent: int) -> np.uint64:
    return np.uint64(vertex) | np.uint64(parent) << np.uint64(32)


@inline
def vertex_in(label: np.uint64) -> _Index:
    return label & np.uint64(0xFFFFFFFF)


@inline
def parent_in(label: np.uint64) -> _Index:
    return label >> np.uint64(32)


@inline
def index_at(place: int) -> _Index:
    """Where in `keys` and `labels` a vertex with this place is."""
    return np.uint64(place - _FIRST_PLACE)


@inline
def begin(queue: Queue) -> int:
    """Make the heap empty, and return its size. The top key of an empty heap is infinite."""
    for at in range(_CHILDREN):
        queue.keys[at] = np.inf
    return 0


@inline
def improves(queue: Queue, place: int, key: float) -> bool:
    """Whether `key` is the best so far for a vertex at `place`, which is not SETTLED."""
    return place == UNSEEN or key < queue.keys[index_at(place)]


@inline
def put(queue: Queue, size: int, place: int, key: float, label: np.uint64) -> int:
    """Add a vertex that is UNSEEN, or lower the key of the one at `place`. Returns the new size."""
    at = index_at(place)
    if place == UNSEEN:
        at = np.uint64(size)
        queue.keys[at + np.uint64(_CHILDREN)] = np.inf
        size += 1
    while at:
        above = (at - np.uint64(1)) // np.uint64(_CHILDREN)
        if queue.keys[above] <= key:
            break
        _set(queue, at, queue.keys[above], queue.labels[above])
        at = above
    _set(queue, at, key, label)
    return size


@inline
def pop(queue: Queue, size: int) -> int:
    """Settle the top vertex. Returns the new size."""
    keys, top = queue.keys, vertex_in(queue.labels[0])
    last = np.uint64(size - 1)
    key, label = keys[last], queue.labels[last]
    keys[last] = np.inf
    if last:
        at, child = np.uint64(0), np.uint64(1)
        while child < last:
            child, least = _least_of_four(keys, child)
            if key <= least:
                break
            _set(queue, at, least, queue.labels[child])
            at, child = child, child * np.uint64(_CHILDREN) + np.uint64(1)
        _set(queue, at, key, label)
    queue.places[top] = SETTLED
    return size - 1


@inline
def _least_of_four(keys: np.ndarray, first: _Index) -> tuple[_Index, float]:
    """In arithmetic, since no processor could predict the branches."""
    a, b = keys[first], keys[first + np.uint64(1)]
    c, d = keys[first + np.uint64(2)], keys[first + np.uint64(3)]
    left, right = b if b < a else a, d if d < c else c
    in_left, in_right = np.uint64(b < a), np.uint64(d < c) + np.uint64(2)
    mask = np.uint64(0) - np.uint64(right < left)
    return first + (in_left ^ (in_left ^ in_right) & mask), right if right < left else left


@inline
def _set(queue: Queue, at: _Index, key: float, label: np.uint64) -> None:
    queue.keys[at], queue.labels[at] = key, label
    queue.places[vertex_in(label)] = at + np.uint64(_FIRST_PLACE)
