"""Short decimals to and from packed text, in bulk.

Up to 15 digits, the digits and the power of ten are exact floats, so one division rounds as `float` does.
"""

import numpy as np

from actors._jit import Float64s, Mut, Uint8s, inline, kernel
from actors._text.packed import TERMINATOR

WORTH_A_KERNEL = 1 << 12  # values
LONGEST = 19  # bytes of a decimal, with its sign, a zero, its point and its end

_DIGITS, _LIMIT = 15, 1e15
_MINUS, _POINT, _ZERO = b"-.0"


@kernel
def read_decimals(text: Uint8s, numbers: Mut[Float64s]) -> None:
    """NaN for any other text."""
    at = 0
    for index in range(len(numbers)):
        sign = -1.0 if text[at] == _MINUS else 1.0
        at += sign < 0
        whole, digits, before_point, is_plain = 0.0, 0, -1, True
        while text[at] != TERMINATOR:
            if text[at] == _POINT and before_point < 0:
                before_point = digits
            else:
                is_plain &= _ZERO <= text[at] <= _ZERO + 9
                whole, digits = whole * 10 + (text[at] - _ZERO), digits + 1
            at += 1
        at += 1
        numbers[index] = np.nan
        if is_plain and 0 < digits <= _DIGITS:
            numbers[index] = sign * whole / _power(0 if before_point < 0 else digits - before_point)


@kernel
def spell_decimals(numbers: Float64s, text: Mut[Uint8s]) -> int:
    """Gives the bytes written, or -1 if some number is no short decimal. NaN is empty."""
    at = 0
    for number in numbers:
        if number == number:
            size, places = abs(number), 0
            while places <= _DIGITS and np.rint(size * _power(places)) / _power(places) != size:
                places += 1
            if places > _DIGITS or size * _power(places) >= _LIMIT:
                return -1
            text[at] = _MINUS
            at = _put(text, at + (number < 0), int(np.rint(size * _power(places))), places)
        text[at] = TERMINATOR
        at += 1
    return at


@inline
def _power(places: int) -> float:
    power = 1.0
    for _ in range(places):
        power *= 10
    return power


@inline
def _put(text: np.ndarray, start: int, whole: int, places: int) -> int:
    digits, power = 1, 10
    while power <= whole or digits <= places:
        digits, power = digits + 1, power * 10
    end = start + digits + (places > 0)
    for at in range(end - 1, start - 1, -1):
        if places and at == end - 1 - places:
            text[at] = _POINT
        else:
            text[at] = _ZERO + whole % 10
            whole //= 10
    return end
