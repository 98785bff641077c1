"""A file of costs: a name and a number in each row."""

from pathlib import Path
from typing import Any

from actors._errors import InputError
from actors._report import reporter
from actors._text.numbers import Amounts
from actors._text.options import ReadOptions
from actors._text.streams import Stream
from actors._text.table import Table

_COST_HEADINGS = "cost", "costs", "weight", "price"
_NAME_HEADINGS = "name", "word", "module", "vertex", "node", "id"


def read_costs(path: Path, options: ReadOptions) -> dict[str, float]:
    """Of the options, only the encoding matters. A first row without a number is a header."""
    table = Table(Stream(path), ReadOptions(encoding=options.encoding, header=False), reporter().note)
    costs: dict[str, float] = {}
    amounts = Amounts(table.name, "cost")
    width, columns = 2, (0, 1)
    for index, (line, row) in enumerate(table.rows()):
        place, cells = f"{table.name}, line {line}", [cell.decode() for cell in row]
        if index == 0 and len(cells) > 1 and not any(map(_may_be_a_cost, cells[1:])):
            width, columns = len(cells), _columns(cells, place)
            continue
        if not max(columns) < len(cells) <= width or not all(cells[column] for column in columns):
            raise InputError(f"{place}: expected a name and its cost; more columns need a header with `cost`")
        name, text = (cells[column] for column in columns)
        cost = amounts.checked(text, line)
        if costs.setdefault(name, cost) != cost:
            raise InputError(f"{place}: {name!r} already has another cost")
    if doubt := amounts.doubt():
        raise InputError(doubt)
    if not costs:
        raise InputError(f"{table.name}: there are no costs")
    return costs


def _may_be_a_cost(text: str) -> bool:
    return text.lower() in ("nan", "inf") or any(map(str.isdigit, text))


def _columns(header: list[str], place: str) -> tuple[int, int]:
    """Of the name and of the cost."""
    titles = [title.lower() for title in header]
    cost = next((titles.index(title) for title in _COST_HEADINGS if title in titles), None)
    if cost is None and len(header) > 2:
        raise InputError(f"{place}: no column is called `cost`")
    if cost is None:
        reporter().note(f"{place} has no number, and was taken for a header.")
        return 0, 1
    return next((titles.index(title) for title in _NAME_HEADINGS if title in titles), int(cost == 0)), cost


def checked_cost(value: Any, what: str) -> float:
    """Of a cost that comes from Python."""
    amounts = Amounts("costs", "cost")
    cost = amounts.checked(value, what)
    if doubt := amounts.doubt():
        raise InputError(doubt)
    return cost
