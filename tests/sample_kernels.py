"""Kernels for tests. A compiler process must import them, which it cannot do from a test's file."""

from typing import NamedTuple

import numpy as np

from actors._algorithms.paths import search
from actors._graphs.adjacency import Adjacency
from actors._jit import Float32s, Float64s, Grid, Int32s, Int64s, Mut, Uint16s, Uint32s, copy_block, kernel

_LARGE = np.ones(200_000)


@kernel
def scan(
    adjacency: Adjacency, frontier: Uint32s, stamps: Mut[Uint16s], own: int, other: int, found: Mut[Uint32s]
) -> tuple[int, int]:
    return search.scan(adjacency, frontier, stamps, own, other, found)


class Pair(NamedTuple):
    given: Int32s
    out: Mut[Grid[Int64s]]


@kernel
def mixed(pair: Pair, both: tuple[int, float], flag: bool, text: bytes) -> tuple[int, float, bool]:
    pair.out[1, 2] = pair.given[-1]
    return both[0] + len(text) + text[0], both[1] / 2, not flag


@kernel
def dot(one: Float32s | Float64s, other: Float32s | Float64s) -> float:
    total = 0.0
    for i in range(len(one)):
        total += one[i] * other[i]
    return total


@kernel
def count_up(counter: Mut[Int64s], stop: Int64s, turns: int) -> bool:
    """Whether `stop` was set meanwhile."""
    for _ in range(turns):
        counter[counter[1]] += 1  # It might be `stop`, which is therefore read each time.
        if stop[0]:
            return True
    return False


@kernel
def copy_four(out: Mut[Int32s], at: int, source: Int32s, start: int) -> None:
    copy_block(out, at, source, start, 4)


@kernel
def item(values: Int32s, index: int) -> int:
    return values[index]


@kernel
def allocates(size: int) -> int:
    return len(np.zeros(size))


@kernel
def writes_to_its_input(values: Int32s) -> None:
    values[0] = 1


@kernel
def reads_a_large_constant(index: int) -> float:
    return _LARGE[index]


@kernel
def undeclared(values: np.ndarray) -> None:
    pass


@kernel
def returns_an_array(values: Int32s) -> Int32s:
    return values
