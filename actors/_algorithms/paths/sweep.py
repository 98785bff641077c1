"""Breadth-first search from many roots at once (Then et al. 2014), for `separation` and tables of steps.

Each root has one bit in a vertex's words, so one pass over an edge serves all roots that reach it at the
same distance. Invariant: `seen` has the bits of the roots within the current distance of a vertex, and
`fresh` those at exactly that distance.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from actors._graphs.adjacency import Adjacency, degree, neighbours
from actors._jit import inline, lean_kernel

_WORDS = 4  # Not taken from the protocol's constants: the kernel cache would miss an edit there.
ROOTS_AT_ONCE = 64 * _WORDS
UNREACHED = 2**32 - 1
_PIECE = 1 << 18  # vertices reached between two checks


class Sweep(NamedTuple):
    seen: np.ndarray
    fresh: np.ndarray
    offered: np.ndarray
    frontier: np.ndarray
    touched: np.ndarray
    counts: np.ndarray  # entry `d - 1`: the pairs at `d` steps
    rows: np.ndarray  # for each vertex, 1 + its row in `steps`, or 0
    steps: np.ndarray  # a row for each wanted vertex, and a column for each root; UNREACHED for no path


def sweep_from(
    adjacency: Adjacency, roots: np.ndarray, wanted: np.ndarray, check: Callable[[], None]
) -> Sweep:
    """Search until every wanted vertex is reached, or all the way if none is. None may be wanted twice."""
    if len(roots) > ROOTS_AT_ONCE:
        raise ValueError("a sweep has too many roots")
    size = len(adjacency.offsets) - 1
    seen, fresh, offered = np.zeros((3, size * _WORDS), np.uint64)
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

    sweep = Sweep(seen, fresh, offered, frontier, touched, np.zeros(size + 1, np.int64), rows, steps)
    width, depth, missing = len(roots), 0, steps.size - len(own) if len(wanted) else size * len(roots)
    while width and missing:
        check()
        width, depth, missing = _spread(adjacency, sweep, width, depth, missing)
    return sweep._replace(counts=sweep.counts[:depth])


@lean_kernel
def _spread(adjacency: Adjacency, sweep: Sweep, width: int, depth: int, missing: int) -> tuple[int, int, int]:
    """Add levels for a while. `width` is the frontier's, and `missing` counts the empty cells of `steps`."""
    seen, fresh, offered, frontier, touched, counts, rows, steps = sweep
    budget = _PIECE
    while width and missing and budget > 0:
        reached = _offer(adjacency, frontier[:width], fresh, offered, touched)
        budget -= reached
        width = 0
        for vertex in touched[:reached]:
            first = np.uint64(vertex) * np.uint64(_WORDS)
            gained = _accept(first, seen, fresh, offered)
            counts[depth] += gained
            frontier[width] = vertex
            width += (gained > 0) & (degree(adjacency, vertex) > 0)
            if len(steps) and rows[vertex]:
                _write(first, fresh, steps[rows[vertex] - 1], depth + 1)
                missing -= gained
        depth += 1
    return width, depth, missing


@inline
def _write(first: np.uint64, fresh: np.ndarray, row: np.ndarray, depth: int) -> None:
    for word in range(_WORDS):
        bits = fresh[first + np.uint64(word)]
        while bits:
            row[np.uint64(64 * word + _bit_count(~bits & (bits - np.uint64(1))))] = depth
            bits &= bits - np.uint64(1)


@inline
def _offer(
    forward: Adjacency, frontier: np.ndarray, fresh: np.ndarray, offered: np.ndarray, touched: np.ndarray
) -> int:
    """Pass each frontier vertex's fresh bits to its neighbours, and list those in `touched`."""
    reached = 0
    for vertex in frontier:
        at = vertex * _WORDS
        bits = fresh[at], fresh[at + 1], fresh[at + 2], fresh[at + 3]
        for neighbour in neighbours(forward, vertex):
            before = np.uint64(0)
            for word in range(_WORDS):
                before |= offered[neighbour * _WORDS + word]
                offered[neighbour * _WORDS + word] |= bits[word]
            touched[reached] = neighbour
            reached += int(before == 0)
    return reached


@inline
def _accept(first: np.uint64, seen: np.ndarray, fresh: np.ndarray, offered: np.ndarray) -> int:
    """Keep the offered bits that are new to a vertex, and return their number."""
    gained = 0
    for word in range(_WORDS):
        at = first + np.uint64(word)
        fresh[at] = offered[at] & ~seen[at]
        seen[at] |= offered[at]
        offered[at] = 0
        gained += _bit_count(fresh[at])
    return gained


@inline
def _bit_count(word: np.uint64) -> int:
    """LLVM knows this loop, and makes one instruction of it."""
    count = 0
    while word:
        word &= word - np.uint64(1)
        count += 1
    return count
