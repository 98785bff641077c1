"""What a kernel may call, beside other kernels. To Python, a step is a plain function."""

from collections.abc import Callable
from typing import Any, Literal, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])

STEPS: dict[Callable[..., Any], Literal["inline", "view"]] = {}


def inline(function: _Function) -> _Function:
    """A step of a kernel, which is merged into its callers. It returns no array."""
    STEPS[function] = "inline"
    return function


def view(function: _Function) -> _Function:
    """A one-line step that returns a slice of an array."""
    STEPS[function] = "view"
    return function


def prefetch(array: Any, index: Any) -> None:
    """Ask the processor for `array[index]` ahead of its use. An index beyond the array does no harm."""


def lowest_bit(word: Any) -> Any:
    """The place of the lowest bit that is set in a uint64, which must not be 0."""
    return (int(word) & -int(word)).bit_length() - 1


def copy_block(out: Any, at: Any, source: Any, start: Any, size: int) -> None:
    """A few vector moves, if `size` is a constant. Both arrays must have the room, and must not overlap.

    A loop over a short list is mispredicted at its end, which costs more than the list. So callers copy a
    whole block, and let the next overwrite the excess.
    """
    out[at : at + size] = source[start : start + size]
