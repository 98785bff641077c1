"""How many vertices lie at each distance from many sources: multi-source BFS (Then et al. 2014).

Each source has one bit in a vertex's words, so one pass over an edge serves all sources that reach it at the
same distance. Invariant: `seen` has the bits of the sources within the current distance of a vertex, and
`fresh` those at exactly that distance.
"""

import numpy as np

from actors._graphs.adjacency import Adjacency, degree, neighbours
from actors._jit import inline, kernel

_WORDS = 4  # Not taken from the protocol's SWEEP_SOURCES: the kernel cache would miss an edit there.
SOURCES_AT_ONCE = 64 * _WORDS


def distance_counts(forward: Adjacency, sources: np.ndarray) -> np.ndarray:
    """Entry `d - 1` counts the pairs at `d` steps. Takes at most SOURCES_AT_ONCE distinct sources."""
    size = len(forward.offsets) - 1
    seen, fresh, offered = np.zeros((3, size * _WORDS), np.uint64)
    bits = np.arange(len(sources))
    places = sources.astype(np.int64) * _WORDS + bits // 64
    seen[places] = fresh[places] = np.uint64(1) << (bits % 64).astype(np.uint64)
    frontier, touched = np.empty((2, size + 1), np.uint32)
    frontier[: len(sources)] = sources
    counts = np.zeros(size + 1, np.int64)
    depth = _spread(forward, seen, fresh, offered, frontier, touched, len(sources), counts)
    return np.trim_zeros(counts[:depth], "b")


@kernel
def _spread(
    forward: Adjacency,
    seen: np.ndarray,
    fresh: np.ndarray,
    offered: np.ndarray,
    frontier: np.ndarray,
    touched: np.ndarray,
    width: int,
    counts: np.ndarray,
) -> int:
    depth = 0
    while width:
        reached = _offer(forward, frontier[:width], fresh, offered, touched)
        width = 0
        for vertex in touched[:reached]:
            gained = _accept(np.uint64(vertex) * np.uint64(_WORDS), seen, fresh, offered)
            counts[depth] += gained
            frontier[width] = vertex
            width += (gained > 0) & (degree(forward, vertex) > 0)
        depth += 1
    return depth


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
