"""Arrow's strings, which lie end to end, as packed names."""

import numpy as np

from actors._errors import InputError
from actors._jit import Int64s, Mut, Uint8s, kernel
from actors._text.packed import TERMINATOR


def terminated(text: np.ndarray, starts: np.ndarray) -> bytes:
    """String `i` is `text[starts[i] : starts[i + 1]]`."""
    if not (0 <= starts[0] <= starts[-1] <= len(text) and np.all(starts[:-1] <= starts[1:])):
        raise InputError("a column of text is damaged: its strings lie outside it")
    packed = np.empty(starts[-1] - starts[0] + len(starts) - 1, np.uint8)
    text.flags.writeable = starts.flags.writeable = False  # The kernel has one signature.
    _copy(text, starts, packed)
    return packed.tobytes()


@kernel
def _copy(text: Uint8s, starts: Int64s, packed: Mut[Uint8s]) -> None:
    at, one = np.uint64(0), np.uint64(1)  # An unsigned index needs no test for its sign.
    for index in range(len(starts) - 1):
        for place in range(np.uint64(starts[index]), np.uint64(starts[index + 1])):
            packed[at] = text[place]
            at += one
        packed[at] = TERMINATOR
        at += one
