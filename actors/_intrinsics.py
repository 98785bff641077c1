"""Two instructions for kernels that numba has no words for."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

_FOR_READING, _ALL_CACHES, _DATA = 0, 3, 1


def block_copier(size: int) -> Callable[[Any, Any, Any, Any], None]:
    """`out[at:][:size] = source[start:][:size]` as a few vector moves; numba would copy item by item.

    A loop over a short list is mispredicted at its end, which costs more than the list. So callers copy a
    whole block, and let the next overwrite the excess. Both arrays must have the room.
    """

    @intrinsic
    def copy_block(typing: Any, out: Any, at: Any, source: Any, start: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
            to = _address(context, builder, out, *values[:2])
            origin = _address(context, builder, source, *values[2:])
            count = context.get_constant(types.intp, size)
            cgutils.raw_memcpy(builder, to, origin, count, out.dtype.bitwidth // 8)

        return types.void(out, types.intp, source, types.intp), emit

    return copy_block  # type: ignore[return-value]


@intrinsic
def _prefetch(typing: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        arguments = [
            builder.bitcast(_address(context, builder, array, *values), cgutils.voidptr_t),
            *map(cgutils.int32_t, (_FOR_READING, _ALL_CACHES, _DATA)),
        ]
        kind = ir.FunctionType(ir.VoidType(), [argument.type for argument in arguments])
        builder.call(builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], kind), arguments)

    return types.void(array, types.uint64), emit


# Asks the processor for `array[index]` ahead of its use. An index beyond the array does no harm.
prefetch: Callable[[Any, Any], None] = _prefetch  # type: ignore[assignment]


def _address(context: Any, builder: Any, kind: Any, array: Any, index: Any) -> Any:
    return builder.gep(context.make_array(kind)(context, builder, array).data, [index])
