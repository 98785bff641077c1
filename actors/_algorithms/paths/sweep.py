"""Breadth-first search from many roots at once (Then et al. 2014), for `separation`, `measures` and tables.

Each root has one bit in a vertex's words, so one pass over an edge serves all roots that reach it at the
same distance. Invariant: `seen` has the bits of the roots within the current distance of a vertex, and
`fresh` those at exactly that distance.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from actors._graphs.adjacency import Adjacency, degree, neighbours
from actors._jit import Float64s, Grid, Int64s, Mut, Uint32s, Uint64s, inline, kernel

_WORDS = 4  # Not taken from the protocol's constants: the kernel cache would miss an edit there.
ROOTS_AT_ONCE = 64 * _WORDS
UNREACHED = 2**32 - 1
_DENSE = 16  # A level that touches one vertex in so many is taken in order, which suits the caches.
_PIECE = 1 << 18  # vertices reached between two checks
_LOW_BITS, _MOST_IN_A_BYTE = 0x0101010101010101, 255
COUNT, FARTHEST, TOTAL, HARMONIC, SUMS = range(5)  # of the distances from a root; the last is how many

_Words = tuple[np.uint64, ...]


class Sweep(NamedTuple):
    seen: Mut[Uint64s]
    fresh: Mut[Uint64s]
    offered: Mut[Uint64s]
    frontier: Mut[Uint32s]
    touched: Mut[Uint32s]
    counts: Mut[Int64s]  # entry `d - 1`: the pairs at `d` steps
    rows: Uint32s  # for each vertex, 1 + its row in `steps`, or 0
    steps: Mut[Grid[Uint32s]]  # [row of a wanted vertex, root]; UNREACHED for no path
    last: Mut[Int64s]  # a root's place among the roots, and a vertex, that lie farthest apart
    sums: Mut[Grid[Float64s]]  # a row for each root, if they are asked for
    lanes: Mut[Uint64s]  # a byte for each root, which counts the vertices that it gains
    gains: Mut[Int64s]  # those counts for a whole level


def sweep_from(
    adjacency: Adjacency,
    roots: np.ndarray,
    wanted: np.ndarray,
    check: Callable[[], None],
    summed: bool = False,
) -> Sweep:
    """Search until every wanted vertex is reached, or all the way if none is. None may be wanted twice."""
    if len(roots) > ROOTS_AT_ONCE:
        raise ValueError("a sweep has too many roots")
    size = len(adjacency.offsets) - 1
    seen, fresh, offered = _aligned_zeros(3 * size * _WORDS).reshape(3, -1)
    bits = np.arange(len(roots))
    places = roots.astype(np.int64) * _WORDS + bits // 64
    np.bitwise_or.at(seen, places, np.uint64(1) << (bits % 64).astype(np.uint64))
    fresh[places] = seen[places]
    frontier, touched = np.empty((2, size + ROOTS_AT_ONCE), np.uint32)
    frontier[: len(roots)] = roots
    rows = np.zeros(size, np.uint32)
    rows[wanted] = np.arange(1, len(wanted) + 1)
    steps = np.full((len(wanted), len(roots)), UNREACHED, np.uint32)
    own = np.flatnonzero(rows[roots])
    steps[rows[roots[own]] - 1, own] = 0

    counts, last, gains = (np.zeros(length, np.int64) for length in (size + 1, 2, ROOTS_AT_ONCE))
    sums, lanes = np.zeros((len(roots) * summed, SUMS)), _aligned_zeros(8 * _WORDS)
    sweep = Sweep(seen, fresh, offered, frontier, touched, counts, rows, steps, last, sums, lanes, gains)
    width, depth, missing = len(roots), 0, steps.size - len(own) if len(wanted) else size * len(roots)
    while width and missing:
        check()
        width, depth, missing = _spread(adjacency, sweep, width, depth, missing)
    return sweep._replace(counts=sweep.counts[:depth])


def _aligned_zeros(count: int) -> np.ndarray:
    """So that a vertex's words lie in one cache line."""
    room = np.zeros(count + _WORDS, np.uint64)
    return room[-room.ctypes.data // room.itemsize % _WORDS :][:count]


@kernel
def _spread(adjacency: Adjacency, sweep: Sweep, width: int, depth: int, missing: int) -> tuple[int, int, int]:
    """Add levels for a while. `width` is the frontier's, and `missing` counts the empty cells of `steps`."""
    seen, fresh, offered, frontier, touched, counts, rows, steps, _, sums, _, _ = sweep
    budget = _PIECE
    while width and missing and budget > 0:
        reached = _offer(adjacency, frontier[:width], fresh, offered, touched)
        if reached * _DENSE > len(rows):
            _list_in_order(offered, touched)
        budget -= reached
        width = 0
        for vertex in touched[:reached]:
            gained = _accept(vertex, seen, fresh, offered)
            counts[depth] += gained
            frontier[width] = vertex
            width += (gained > 0) & (degree(adjacency, vertex) > 0)
            if len(steps) and rows[vertex]:
                _write(_words(fresh, vertex), steps[rows[vertex] - 1], depth + 1)
                missing -= gained
        if counts[depth]:
            _note_last(sweep, touched[:reached])
        depth += 1
        if len(sums):
            _sum_level(sweep, touched[:reached], depth)
    return width, depth, missing


@inline
def _note_last(sweep: Sweep, level: np.ndarray) -> None:
    for vertex in level:
        words = _words(sweep.fresh, vertex)
        for word in range(_WORDS):
            if words[word]:
                sweep.last[0], sweep.last[1] = 64 * word + _lowest_bit(words[word]), vertex
                return


@inline
def _sum_level(sweep: Sweep, level: np.ndarray, depth: int) -> None:
    for first in range(0, len(level), _MOST_IN_A_BYTE):
        _count_by_root(sweep, level[first : first + _MOST_IN_A_BYTE])
    for root in range(len(sweep.sums)):
        row, gained = sweep.sums[root], sweep.gains[root]
        if gained:
            row[COUNT] += gained
            row[TOTAL] += gained * depth
            row[HARMONIC] += gained / depth
            row[FARTHEST], sweep.gains[root] = depth, 0


@inline
def _count_by_root(sweep: Sweep, some: np.ndarray) -> None:
    """Bit `k` of every byte of a word is added to that byte in lane `k`. One addition serves 8 roots."""
    lanes, low = sweep.lanes, np.uint64(_LOW_BITS)
    for vertex in some:
        a, b, c, d = _words(sweep.fresh, vertex)
        for lane in range(8):
            k, (e, f, g, h) = np.uint64(lane), _words(lanes, lane)
            _set_words(
                lanes, lane, (e + (a >> k & low), f + (b >> k & low), g + (c >> k & low), h + (d >> k & low))
            )
    for lane in range(8):
        for word in range(_WORDS):
            counts, lanes[lane * _WORDS + word] = lanes[lane * _WORDS + word], 0
            for byte in range(8):
                sweep.gains[64 * word + 8 * byte + lane] += np.int64(counts >> np.uint64(8 * byte)) & 255


@inline
def _write(words: _Words, row: np.ndarray, depth: int) -> None:
    for word in range(_WORDS):
        bits = words[word]
        while bits:
            row[np.uint64(64 * word + _lowest_bit(bits))] = depth
            bits &= bits - np.uint64(1)


@inline
def _offer(
    forward: Adjacency, frontier: np.ndarray, fresh: np.ndarray, offered: np.ndarray, touched: np.ndarray
) -> int:
    """Pass each frontier vertex's fresh bits to its neighbours, and list those in `touched`."""
    reached = np.uint64(0)
    for vertex in frontier:
        bits = _words(fresh, vertex)
        for neighbour in neighbours(forward, vertex):
            a, b, c, d = _words(offered, neighbour)
            _set_words(offered, neighbour, (a | bits[0], b | bits[1], c | bits[2], d | bits[3]))
            touched[reached] = neighbour
            reached += np.uint64(a | b | c | d == 0)
    return np.int64(reached)  # type: ignore[return-value]


@inline
def _list_in_order(offered: np.ndarray, touched: np.ndarray) -> None:
    reached = np.uint64(0)
    for vertex in range(len(offered) // _WORDS):
        a, b, c, d = _words(offered, np.uint32(vertex))  # type: ignore[arg-type]
        touched[reached] = vertex
        reached += np.uint64(a | b | c | d != 0)


@inline
def _accept(vertex: int, seen: np.ndarray, fresh: np.ndarray, offered: np.ndarray) -> int:
    """Keep the offered bits that are new to a vertex, and return their number."""
    old, (a, b, c, d), none = _words(seen, vertex), _words(offered, vertex), np.uint64(0)
    new = a & ~old[0], b & ~old[1], c & ~old[2], d & ~old[3]
    _set_words(fresh, vertex, new)
    _set_words(seen, vertex, (a | old[0], b | old[1], c | old[2], d | old[3]))
    _set_words(offered, vertex, (none, none, none, none))
    return _bit_count(new[0]) + _bit_count(new[1]) + _bit_count(new[2]) + _bit_count(new[3])


@inline
def _words(array: np.ndarray, vertex: int) -> _Words:
    """Reading all before writing any lets them move as one vector."""
    at = np.int64(vertex) * _WORDS
    return array[at], array[at + 1], array[at + 2], array[at + 3]


@inline
def _set_words(array: np.ndarray, vertex: int, words: _Words) -> None:
    at = np.int64(vertex) * _WORDS
    array[at], array[at + 1], array[at + 2], array[at + 3] = words


@inline
def _lowest_bit(word: np.uint64) -> int:
    return _bit_count(~word & (word - np.uint64(1)))


@inline
def _bit_count(word: np.uint64) -> int:
    """LLVM knows this loop, and makes one instruction of it."""
    count = 0
    while word:
        word &= word - np.uint64(1)
        count += 1
    return count
