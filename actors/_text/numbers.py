"""Lengths as they are given out: a whole one is an integer, and any other has all its digits."""

MAX_WHOLE = 2**53  # up to here, a float holds every whole number; the limit of a weight or a cost
_EXPONENT_FROM = 1e16  # where Python starts to write a float with an exponent


def plain(length: float) -> int | float:
    return int(length) if length.is_integer() and length < _EXPONENT_FROM else length


def listed(lengths: list[float], missing: str) -> str:
    """The text of each, as `plain` gives it, and a comma after it. `missing` stands for infinity."""
    if not lengths:
        return ""
    return f"{repr(lengths)[1:-1]},".replace(" ", "").replace(".0,", ",").replace("inf", missing)


def readable(length: float) -> str:
    """For people, who need not see that 0.1 + 0.2 is 0.30000000000000004."""
    return f"{int(length):,}" if float(length).is_integer() else f"{length:,.12g}"
