"""The machine code of the steps that numba has no words for. Only the compiler imports this."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

from actors._jit.steps import copy_block, lowest_bit, prefetch

_FOR_READING, _ALL_CACHES, _DATA = 0, 3, 1


@type_callable(prefetch)
def _type_prefetch(context: Any) -> Any:
    return lambda array, index: types.void(array, types.uint64)


@lower_builtin(prefetch, types.Array, types.uint64)
def _prefetch(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, values[0])
    arguments = [
        builder.bitcast(builder.gep(array.data, [values[1]]), cgutils.voidptr_t),
        *map(cgutils.int32_t, (_FOR_READING, _ALL_CACHES, _DATA)),
    ]
    kind = ir.FunctionType(ir.VoidType(), [argument.type for argument in arguments])
    builder.call(builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], kind), arguments)
    return context.get_dummy_value()


@type_callable(lowest_bit)
def _type_lowest_bit(context: Any) -> Any:
    return lambda word: types.uint64(types.uint64)


@lower_builtin(lowest_bit, types.uint64)
def _lowest_bit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.cttz(values[0], cgutils.true_bit)


@type_callable(copy_block)
def _type_copy_block(context: Any) -> Any:
    def typer(out: Any, at: Any, source: Any, start: Any, size: Any) -> Any:
        fits = out.mutable and out.dtype == source.dtype
        return types.void(out, types.intp, source, types.intp, types.intp) if fits else None

    return typer


@lower_builtin(copy_block, types.Array, types.intp, types.Array, types.intp, types.intp)
def _copy_block(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    size, blocks = values[4], []
    for i in (0, 2):
        array, first = context.make_array(signature.args[i])(context, builder, values[i]), values[i + 1]
        if context.enable_boundscheck:
            for index in (first, builder.add(first, builder.sub(size, size.type(1)))):
                cgutils.do_boundscheck(context, builder, index, array.nitems)
        blocks.append(builder.gep(array.data, [first]))
    cgutils.raw_memcpy(builder, *blocks, size, signature.args[0].dtype.bitwidth // 8)
    return context.get_dummy_value()
