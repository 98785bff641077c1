"""What a table says of its edges beside their ends: weight, columns, direction and id spaces."""

import ast
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.archives.faults import is_fault
from actors._readers.common.columns import AttributeColumns, ColumnBuffer
from actors._readers.common.weights import Weights, is_id, likeliest
from actors._readers.tables import row_directions
from actors._text import headers
from actors._text.layout import Layout, first_columns
from actors._text.numbers import Place, is_number
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE
from actors._text.rows import SPACES
from actors._text.table import REST, cell_at
from actors._wording import option

_NUMPY_VALUE = re.compile(r"(?<=: )np\.\w+\(([^()]*)\)")
_ATTRIBUTE = re.compile(r"""['"]([^'"]+)['"]: (?:np\.\w+\()?['"]?([^,'"(){}]*)""")


class EdgeValues:
    """A reader passes the cells of `columns` to `add`, a block of rows at a time, and ends with `attach`."""

    def __init__(self, source: str, layout: Layout, options: ReadOptions) -> None:
        self._source, self._layout, self._options = source, layout, options
        self._weights = Weights(source, options)
        self._advice: list[str] = []
        self._attributes = AttributeColumns(options)
        self._has_dicts = layout.separator == SPACES and any(
            cell_at(cells, 2).startswith(b"{") for cells in layout.sample
        )
        self._stated = row_directions.stated_directions(layout)
        self._weight = self._weight_column()
        self._asked = {} if self._has_dicts else self._needed()
        self._weight_name = self._pair_costs()
        self._obeyed = self._obeyed_columns()
        self._buffers = {at: ColumnBuffer() for at in (*self._asked.values(), *self._obeyed.values())}
        self._rows = 0
        self.columns = [*([] if self._weight is None else [self._weight]), *self._buffers]
        self.says_direction = bool(
            self._stated or options.forward or options.backward or any(map(headers.is_neo4j, layout.header))
        )

    def add(self, values: Sequence[Any], place_of: Callable[[int], Place]) -> None:
        """Each of `values` is a list of cells, packed cells, or an array of numbers."""
        if self._weight == REST:
            for at, text in enumerate(values[0]):
                self._weights.add_from(_attributes(text), place_of(at))
                if self._attributes.wanted:
                    self._attributes.add(self._rows + at, _exact_attributes(text))
            self._rows += len(values[0])
        elif self._weight is not None and isinstance(values[0], np.ndarray):
            self._weights.add_array(values[0], place_of)
        elif self._weight is not None:
            texts = values[0].split(TERMINATOR_BYTE)[:-1] if isinstance(values[0], bytes) else values[0]
            self._weights.add_texts(texts, place_of)
        for (at, buffer), cells in zip(
            self._buffers.items(), values[self._weight is not None :], strict=True
        ):
            codes = buffer.add_block(cells)
            if self._stated and self._stated.columns == (at,):
                self._stated.notice(codes, place_of)

    def attach(self, parsed: Parsed, directions_apply: bool = True) -> Parsed:
        parsed.advice += self._advice
        self._weights.attach(self._attributes.attach(parsed))
        header = self._layout.header
        if max(self._layout.columns) < len(header):
            start, end = parsed.end_columns = header[self._layout.columns[0]], header[self._layout.columns[1]]
            parsed.spaces = headers.id_space(start), headers.id_space(end)
        if not self._has_dicts:
            parsed.column_names = header or [str(at + 1) for at in range(self._layout.width)]
        columns = {at: buffer.column() for at, buffer in self._buffers.items()}
        parsed.columns |= {name: columns[at] for name, at in self._asked.items()}
        parsed.weight_column = self._weight_name
        if self._stated and self._obeyed and directions_apply:
            obeyed = {name: columns[at] for name, at in self._obeyed.items()}
            row_directions.obey(parsed, self._stated, obeyed, self._options, self._source)
        elif not (self.says_direction or self._options.directed or self._options.undirected):
            parsed.advice[:0] = row_directions.advice_on_sides(self._layout)
        return parsed

    def _needed(self) -> dict[str, int]:
        """The view tells of a column that is not there."""
        header, width = self._layout.header, max([self._layout.width, *map(len, self._layout.sample)])
        found = {}
        for name in self._options.needed_columns:
            if (at := headers.column_named(name, header)) is not None:
                found[name] = at
            elif name.isdecimal() and len(name) < 7 and 0 < int(name) <= width:
                found[name] = int(name) - 1
            elif name.casefold() == "weight" and not header and width > 2:
                found[name] = 2
        return found

    def _pair_costs(self) -> str:
        """A cost is read with its partner. As a weight it is left to the view, which knows each row's way."""
        header, weight, at = self._layout.header, "", self._weight
        if at is not None and 0 <= at < len(header) and headers.partner_column(header[at], header):
            weight, self._asked[header[at]], self._weight = header[at], at, None
        for at in list(self._asked.values()):
            if at < len(header) and (partner := headers.partner_column(header[at], header)):
                self._asked.setdefault(partner, header.index(partner))
        return weight

    def _obeyed_columns(self) -> dict[str, int]:
        """A flag goes before what the table says. But a negative cost always closes its direction."""
        options, stated = self._options, self._stated
        if stated is None or options.forward or options.backward or options.two_mode:
            return {}
        if stated.ways and (options.directed or options.undirected):
            return {}
        return {self._layout.header[at]: at for at in stated.columns}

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
        if self._has_dicts:
            if not wanted:
                self._weights.add_from(_attributes(SPACES.join(layout.sample[0][2:])), layout.lines[0])
            return REST if wanted or self._attributes.wanted else None
        if isinstance(asked, str) and (layout.header or asked.casefold() != "weight"):
            return self._asked_column(asked)

        width = max([layout.width, *map(len, layout.sample)])
        names = {at: headers.bare(name) for at, name in enumerate(layout.header) if name}
        names = names or {at: f"column {at + 1}" for at in range(max(width, 3))}
        others = {at: name for at, name in names.items() if at not in layout.columns and not is_id(name)}
        if self._stated:
            others.pop(self._stated.columns[-1], None)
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
        unfit = [others[at] for at in others if not (self._stated or _holds_weights(layout.sample, at))]
        chosen = self._weights.choose(list(candidates), unfit=unfit)
        passed_over = [others[at] for at in numeric if others[at] != chosen]
        if chosen is None and wanted and passed_over:
            self._advice.append(f"Each row counts 1, and {passed_over[0]} was not summed.")
        elif chosen is not None and not weight and (len(others) > 1 or (layout.header and not asked)):
            self._advice.append(_choice(chosen, likeliest(passed_over) if layout.header else []))
        if counts_rows and not asked and layout.header and numeric and not weight:
            self._advice.append(f"To count the rows of each edge, pass {option(repeats='count')}.")
        return None if chosen is None else candidates[chosen]


def _choice(chosen: str, others: list[str]) -> str:
    if not others:
        return f"The weights are those of {chosen} (else pass {option('weight')})."
    return (
        f"The weights are those of {chosen}, and not of {others[0]} (else pass {option(weight=others[0])})."
    )


def _holds_numbers(sample: list[list[bytes]], column: int) -> bool:
    cells = [cell for cells in sample if (cell := cell_at(cells, column))]
    return 2 * sum(is_number(cell) or is_fault(cell) for cell in cells) > len(cells)


def _holds_weights(sample: list[list[bytes]], column: int) -> bool:
    """Whether no cell is empty or negative."""
    return not any(re.match(rb"\Z|-[0.,]*[1-9]", cell_at(cells, column)) for cells in sample)


def _attributes(text: bytes) -> dict[str, str]:
    """NetworkX writes an edge's attributes after its ends, as a Python dict."""
    return dict(_ATTRIBUTE.findall(text.decode()))


def _exact_attributes(text: bytes) -> dict[str, Any]:
    """Slower, but a text may hold commas and quotes."""
    with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        if isinstance(attributes := ast.literal_eval(_NUMPY_VALUE.sub(r"\1", text.decode())), dict):
            return attributes
    return _attributes(text)
