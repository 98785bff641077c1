"""Ask the processor for a vertex's edges when it joins a queue, so that they are at hand when it leaves."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from actors._graphs.adjacency import Adjacency
from actors._jit import inline

_FOR_READING, _ALL_CACHES, _DATA = 0, 3, 1


@inline
def prefetch_edges(adjacency: Adjacency, weights: np.ndarray, vertex: int) -> None:
    first = np.uint64(adjacency.offsets[vertex])
    _prefetch(adjacency.targets, first)  # type: ignore[call-arg]
    _prefetch(weights, first)


@intrinsic
def _prefetch(typing: Any, array: Any, index: Any) -> Any:
    """Only a hint, so an index beyond the array does no harm."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        entry = builder.gep(context.make_array(array)(context, builder, values[0]).data, [values[1]])
        arguments = [
            builder.bitcast(entry, cgutils.voidptr_t),
            *map(cgutils.int32_t, (_FOR_READING, _ALL_CACHES, _DATA)),
        ]
        kind = ir.FunctionType(ir.VoidType(), [argument.type for argument in arguments])
        builder.call(builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], kind), arguments)

    return types.void(array, types.uint64), emit
