"""Numbers as they are read from text, and lengths as they are given out."""

import re
from collections.abc import Callable
from typing import Any

from actors._errors import InputError

MAX_WHOLE = 2**53  # up to here, a float holds every whole number; the limit of a weight or a cost
EXPONENT_FROM = 1e16  # where Python starts to write a float with an exponent

Place = int | str  # a line's number, or words such as "edge 7"

_NUMBER = re.compile(rb"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")
_GROUPED = re.compile(rb"(?<!\S)[-+]?[1-9]\d{0,2}([.,])\d{3}(?!\S)")  # Its sign may set off thousands.


def is_number(cell: bytes) -> bool:
    """The decimal sign is a point or a comma."""
    return bool(_NUMBER.fullmatch(cell))


def number_in(cell: bytes) -> float | None:
    """An int where it is whole, so that no rounding hides one beyond a limit."""
    if cell.isdigit() and len(cell) < 40:
        return int(cell)
    return float(cell.replace(b",", b".")) if is_number(cell) else None


def placed(source: object, place: Place) -> str:
    return f"{source}, {place}" if isinstance(place, str) else f"{source}, line {place}"


class Amounts:
    """The weights or the costs of one source: numbers from 0 to 2^53.

    Whether `1,500` is one and a half shows only beside the others, so the reader ends with `doubt`.
    """

    def __init__(self, source: object, noun: str) -> None:
        self._source, self._noun = source, noun
        self._grouped: dict[bytes, tuple[Place, str]] = {}  # for each sign, the first value such as 1,500
        self._decimal_signs: set[bytes] = set()  # those that cannot be setting off thousands

    def checked(self, value: Any, place: Place) -> float:
        """`value` is a number or its text."""
        if isinstance(value, str):
            value = value.strip().encode(errors="replace")
        if isinstance(value, bytes):
            if isinstance(number := number_in(value), float):
                self.notice(value, lambda _: place)
            value = value.decode(errors="replace")
        else:
            try:
                number = value if isinstance(value, int) else float(value)
            except (TypeError, ValueError, OverflowError):
                number = None
        if number is None or number != number:
            fault = "is not a number"
        elif number < 0:
            fault = f"is negative; a {self._noun} is a number from 0 up"
        elif number > MAX_WHOLE:
            fault = f"is more than the limit of 2^53 ({MAX_WHOLE:,})"
        else:
            return float(number) + 0.0
        raise InputError(f"{placed(self._source, place)}: the {self._noun} {str(value)[:40]!r} {fault}")

    def notice(self, numbers: bytes, place_of: Callable[[int], Place]) -> None:
        """Of numbers with one space between them, and with at most one kind of sign."""
        sign = b"," if b"," in numbers else b"."
        if sign not in numbers or (sign in self._grouped and sign in self._decimal_signs):
            return
        found = _GROUPED.search(numbers)
        if found and sign not in self._grouped:
            self._grouped[sign] = place_of(numbers.count(b" ", 0, found.start())), found[0].decode()
        if not found or b" " in numbers:
            self._decimal_signs.add(sign)

    def doubt(self) -> str:
        """A sentence if a comma may set off thousands. An error if some sign surely does."""
        for sign, (place, text) in self._grouped.items():
            if (self._decimal_signs | self._grouped.keys()) - {sign}:
                raise InputError(
                    f"{placed(self._source, place)}: the {self._noun}s have both commas and points, "
                    f"so {text} "
                    "could be either of two numbers; remove the signs that set off thousands"
                )
        if b"," not in self._grouped or b"," in self._decimal_signs:
            return ""
        place, text = self._grouped[b","]
        return (
            f"{placed(self._source, place)}: the {self._noun} {text} reads as {text.replace(',', '.')}. "
            "If its comma sets off thousands, remove such commas."
        )


def plain(length: float) -> int | float:
    """A whole length is given out as an integer, and any other with all its digits."""
    return int(length) if length.is_integer() and length < EXPONENT_FROM else length


def listed(lengths: list[float], missing: str) -> str:
    """The text of each, as `plain` gives it, and a comma after it. `missing` stands for infinity."""
    if not lengths:
        return ""
    return f"{repr(lengths)[1:-1]},".replace(" ", "").replace(".0,", ",").replace("inf", missing)


def readable(length: float) -> str:
    """For people, who need not see that 0.1 + 0.2 is 0.30000000000000004."""
    return f"{int(length):,}" if float(length).is_integer() else f"{length:,.12g}"
