"""The decorators that make a function a numba kernel, or a step of one."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from actors._jit.arrays import (
    Bools,
    Float32s,
    Float64s,
    Grid,
    Int8s,
    Int16s,
    Int32s,
    Int64s,
    Mut,
    Uint8s,
    Uint16s,
    Uint32s,
    Uint64s,
)
from actors._kernel_cache import KernelCache

__all__ = [
    "Bools",
    "Float32s",
    "Float64s",
    "Grid",
    "Int8s",
    "Int16s",
    "Int32s",
    "Int64s",
    "Mut",
    "Uint8s",
    "Uint16s",
    "Uint32s",
    "Uint64s",
    "entry_point",
    "inline",
    "kernel",
    "lean_kernel",
    "view",
]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def inline(function: _Function) -> _Function:
    """A step of a kernel: merged into its callers, free of reference counts, and so unable to allocate."""
    options = {"_nrt": False, "forceinline": True, "error_model": "numpy"}
    return cast(_Function, register_jitable(**options)(function))


def view(function: _Function) -> _Function:
    """A one-line step that returns a slice of an array, which an `inline` function may not do."""
    return cast(_Function, numba.njit(inline="always")(function))


def kernel(function: _Function) -> _Function:
    """Compile `function` at its first call. It runs without the GIL and checks no bounds."""
    return _compiled(function, counts_references=True)


def lean_kernel(function: _Function) -> _Function:
    """A kernel that allocates and returns no array. It compiles sooner, and takes its arguments faster."""
    return _compiled(function, counts_references=False)


def entry_point(compiled: _Function, *examples: Any) -> _Function:
    """The kernel's code for arguments like these, compiled or loaded now.

    A call of it never compiles, and skips the microseconds that numba spends on the types of tuples. So
    nothing checks those types: every array must be contiguous, and have the dtype of its example.
    """
    return cast(Any, compiled).compile(tuple(map(numba.typeof, examples)))


def _compiled(function: _Function, counts_references: bool) -> _Function:
    options: dict[str, Any] = {"nogil": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
    options["_nrt"] = counts_references
    dispatcher = numba.njit(**options)(function)
    KernelCache(dispatcher).install()
    return cast(_Function, dispatcher)
