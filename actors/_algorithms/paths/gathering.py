"""Short lists of neighbours laid end to end, so that one long loop can scan them."""

import numpy as np

from actors._graphs.adjacency import Adjacency, degree
from actors._jit import copy_block, inline

_BLOCK = 16
_SHORT = 128  # a longer list is scanned where it lies
_ENOUGH = 192  # few, since a search may end at any of them


@inline
def gather(
    adjacency: Adjacency, frontier: np.ndarray, at: int, out: np.ndarray, start: int
) -> tuple[int, int]:
    """Copy the lists from `frontier[at]` on to `out[start:]`, if any. Returns where it stopped in each."""
    offsets, targets = adjacency
    end = start
    while at < len(frontier) and end - start < _ENOUGH and end + _SHORT + _BLOCK <= len(out):
        vertex = frontier[np.uint64(at)]
        low, size = np.int64(offsets[vertex]), degree(adjacency, vertex)
        if size > _SHORT or low + size + _BLOCK > len(targets):
            break
        copied = 0
        while copied == 0 or copied < size:
            copy_block(out, end + copied, targets, low + copied, _BLOCK)
            copied += _BLOCK
        end += size
        at += 1
    return at, end
