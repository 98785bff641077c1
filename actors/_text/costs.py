"""A file of costs: a name and a number in each row."""

import math
from pathlib import Path
from typing import Any

from actors._errors import InputError
from actors._report import reporter
from actors._text.options import ReadOptions
from actors._text.streams import Stream
from actors._text.table import Table

_LARGEST = 2**53
_HEADINGS = (b"cost", b"costs", b"weight", b"price")


def read_costs(path: Path, options: ReadOptions) -> dict[str, float]:
    """Of the options, only the encoding matters. A first row without a number is a header."""
    table = Table(Stream(path), ReadOptions(encoding=options.encoding, header=False), reporter().note)
    costs: dict[str, float] = {}
    for index, (line, cells) in enumerate(table.rows()):
        place = f"{table.name}, line {line}"
        if len(cells) != 2:
            raise InputError(f"{place}: expected a name and its cost")
        name, text = (cell.decode() for cell in cells)
        if index == 0 and text.lower() not in ("nan", "inf") and not any(map(str.isdigit, text)):
            if cells[1].lower() not in _HEADINGS:
                reporter().note(f"{place} has no number, and was taken for a header.")
            continue
        cost = checked_cost(text, f"{place}: the cost")
        if costs.setdefault(name, cost) != cost:
            raise InputError(f"{place}: {name!r} already has another cost")
    if not costs:
        raise InputError(f"{table.name}: there are no costs")
    return costs


def checked_cost(value: Any, what: str) -> float:
    try:
        cost = float(value)
    except (TypeError, ValueError, OverflowError):
        cost = math.nan
    if not 0 <= cost <= _LARGEST:
        raise InputError(f"{what} must be a number from 0 to 2^53, not {value!r}")
    return cost
