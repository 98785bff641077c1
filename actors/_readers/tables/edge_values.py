"""What a table says of its edges beside their ends: weight, direction and id spaces."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.common.directions import with_directions
from actors._readers.common.weights import Weights, is_id, likeliest
from actors._text import headers
from actors._text.layout import Layout, first_columns
from actors._text.numbers import Place, is_number, placed
from actors._text.options import ReadOptions
from actors._text.rows import SPACES
from actors._text.table import REST, cell_at
from actors._wording import option

_ONE_WAY = {b"": True, b"directed": True, b"undirected": False, b"mutual": False}
_ATTRIBUTE = re.compile(r"""['"]([^'"]+)['"]: (?:np\.\w+\()?['"]?([^,'"(){}]*)""")


class EdgeValues:
    """A reader passes the cells of `columns` to `add`, a block of rows at a time, and ends with `attach`."""

    def __init__(self, source: str, layout: Layout, options: ReadOptions) -> None:
        self._source, self._layout, self._options = source, layout, options
        self._weights = Weights(source, options)
        self._advice: list[str] = []
        self._weight = self._weight_column()
        self._direction = None if options.directed or options.undirected else _direction_column(layout)
        self._one_way: list[np.ndarray] = []
        self.columns = [column for column in (self._weight, self._direction) if column is not None]
        self.says_direction = self._direction is not None or any(map(headers.is_neo4j, layout.header))

    def add(self, values: Sequence[Any], place_of: Callable[[int], Place]) -> None:
        """Each of `values` is a list of cells, or an array of numbers."""
        if self._weight == REST:
            for at, text in enumerate(values[0]):
                self._weights.add_from(_attributes(text), place_of(at))
        elif self._weight is not None and isinstance(values[0], np.ndarray):
            self._weights.add_array(values[0], place_of)
        elif self._weight is not None:
            self._weights.add_texts(values[0], place_of)
        if self._direction is not None:
            self._add_directions(values[-1], place_of)

    def attach(self, parsed: Parsed) -> Parsed:
        parsed.advice += self._advice
        self._weights.attach(parsed)
        header = self._layout.header
        if max(self._layout.columns) < len(header):
            start, end = parsed.end_columns = header[self._layout.columns[0]], header[self._layout.columns[1]]
            parsed.spaces = headers.id_space(start), headers.id_space(end)
        if self._one_way:
            with_directions(parsed, np.concatenate(self._one_way), self._options)
        return parsed

    def _add_directions(self, cells: list[bytes], place_of: Callable[[int], Place]) -> None:
        one_way = {cell: _ONE_WAY.get(cell.lower()) for cell in dict.fromkeys(cells)}
        for cell in (cell for cell, known in one_way.items() if known is None):
            place = placed(self._source, place_of(cells.index(cell)))
            raise InputError(f"{place}: the type {cell.decode()[:40]!r} is neither Directed nor Undirected")
        self._one_way.append(np.fromiter(map(one_way.get, cells), bool, len(cells)))

    def _asked_column(self, asked: str) -> int:
        header = self._layout.header
        column = (
            header.index(asked)
            if asked in header
            else headers.find_columns(self._source, [asked], header, "weight")[0]
        )
        if column in self._layout.columns:
            raise InputError(
                f"{self._source}: {option(weight=asked)} names an end of the edges; see {option('columns')}"
            )
        return column

    def _weight_column(self) -> int | None:
        """The column that is asked for, else `weight`, else the third, else the one that holds numbers."""
        layout, asked, wanted = self._layout, self._options.weight, self._weights.wanted
        if layout.separator == SPACES and any(cell_at(cells, 2).startswith(b"{") for cells in layout.sample):
            if not self._weights.wanted:
                self._weights.add_from(_attributes(SPACES.join(layout.sample[0][2:])), layout.lines[0])
            return REST if self._weights.wanted else None
        if isinstance(asked, str) and (layout.header or asked.casefold() != "weight"):
            return self._asked_column(asked)

        width = max([layout.width, *map(len, layout.sample)])
        names = {at: headers.bare(name) for at, name in enumerate(layout.header) if name}
        names = names or {at: f"column {at + 1}" for at in range(max(width, 3))}
        others = {at: name for at, name in names.items() if at not in layout.columns and not is_id(name)}
        numeric = [at for at in others if _holds_numbers(layout.sample, at)]
        in_order = sorted(layout.columns) == list(first_columns(layout.header, layout.sample))
        third = max(layout.columns) + 1 if in_order else 2
        counts_rows = self._options.repeats == "sum" and (bool(layout.header) or not asked)
        candidates = {others[at]: at for at in numeric}
        if weight := [at for at, name in others.items() if name.casefold() == "weight"]:
            candidates = {others[weight[0]]: weight[0]}
        elif (
            third in numeric and (wanted or not layout.header or likeliest(candidates) == [others[third]])
        ) or (third in others and wanted and not (numeric or counts_rows)):
            candidates = {others[third]: third}
        if counts_rows and not asked and not likeliest(candidates):
            candidates = {}  # Nobody asked for a sum of dates.
        chosen = self._weights.choose(list(candidates))
        passed_over = [others[at] for at in numeric if others[at] != chosen]
        if chosen is None and wanted and passed_over:
            self._advice.append(f"Each row counts 1, and {passed_over[0]} was not summed.")
        elif chosen is not None and not weight and (len(others) > 1 or (layout.header and not asked)):
            self._advice.append(_choice(chosen, likeliest(passed_over) if layout.header else []))
        return None if chosen is None else candidates[chosen]


def _choice(chosen: str, others: list[str]) -> str:
    if not others:
        return f"The weights are those of {chosen} (else pass {option('weight')})."
    return (
        f"The weights are those of {chosen}, and not of {others[0]} (else pass {option(weight=others[0])})."
    )


def _direction_column(layout: Layout) -> int | None:
    """Gephi's `Type`. A column of that name may also hold the kinds of relation."""
    column = headers.column_named("type", layout.header)
    if column is None or column in layout.columns:
        return None
    cells = [cell.lower() for cells in layout.sample if (cell := cell_at(cells, column))]
    return column if 2 * sum(cell.endswith(b"directed") for cell in cells) > len(cells) else None


def _holds_numbers(sample: list[list[bytes]], column: int) -> bool:
    cells = [cell for cells in sample if (cell := cell_at(cells, column))]
    return 2 * sum(map(is_number, cells)) > len(cells)


def _attributes(text: bytes) -> dict[str, str]:
    """NetworkX writes an edge's attributes after its ends, as a Python dict."""
    return dict(_ATTRIBUTE.findall(text.decode()))
