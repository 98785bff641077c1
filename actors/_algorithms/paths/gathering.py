"""Short lists of neighbours laid end to end, so that one long loop can scan them.

A loop over each list would be mispredicted at its end, which costs more than the list. So whole blocks are
copied, and the next list overwrites the excess.
"""

from typing import Any

import numpy as np
from numba.core import cgutils, types
from numba.extending import intrinsic

from actors._graphs.adjacency import Adjacency, degree
from actors._jit import inline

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
        low, size = np.int64(offsets[frontier[at]]), degree(adjacency, frontier[at])
        if size > _SHORT or low + size + _BLOCK > len(targets):
            break
        copied = 0
        while copied == 0 or copied < size:
            _copy_block(out, end + copied, targets, low + copied)  # type: ignore[call-arg]
            copied += _BLOCK
        end += size
        at += 1
    return at, end


@intrinsic
def _copy_block(typing: Any, out: Any, at: Any, source: Any, start: Any) -> Any:
    """`out[at:][:_BLOCK] = source[start:][:_BLOCK]` as one vector move; numba would copy cell by cell."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        to, origin = [
            builder.gep(context.make_array(kind)(context, builder, array).data, [index])
            for kind, array, index in ((out, *values[:2]), (source, *values[2:]))
        ]
        cgutils.raw_memcpy(builder, to, origin, context.get_constant(types.intp, _BLOCK), 4)

    return types.void(out, types.intp, source, types.intp), emit
