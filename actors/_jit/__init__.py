"""Kernels: Python functions that run as machine code. See docs/kernels.md."""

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
from actors._jit.kernels import all_kernels, compile_all, expect, kernel, prepare, ready
from actors._jit.steps import copy_block, inline, lowest_bit, prefetch, view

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
    "all_kernels",
    "compile_all",
    "copy_block",
    "expect",
    "inline",
    "kernel",
    "lowest_bit",
    "prefetch",
    "prepare",
    "ready",
    "view",
]
