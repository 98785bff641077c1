"""The rows of `batch` with more columns: those of `--show`, and those that the pairs came with."""

import json
from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any

from actors._api.batches import as_dicts
from actors._questions.batch import Rows
from actors._text.numbers import is_number
from actors._text.packed import TERMINATOR_BYTE
from actors._text.pairs import PairBlock
from actors._writers.cells import SEPARATORS, cell

from .._details import PathDetails, as_cell, show_details
from .._terminal import harmless, show
from .destination import Output
from .paths import line_for_people, types_of
from .rows import Types, heading


class Widening:
    """The stages give names alone, and the lines are made here. `hold` is given each block as it goes out."""

    def __init__(self, details: PathDetails) -> None:
        self._details = details
        self._titles: list[str] = []
        self._held: deque[tuple[bytes, ...]] = deque()  # the other cells of each pair that has no answer yet

    def hold(self, block: PairBlock, answered: int) -> None:
        """An earlier run has `answered` so many bytes of its names."""
        self._titles = [title for title, _ in block.others]
        first = block.names.count(TERMINATOR_BYTE, 0, answered) // 2
        self._held.extend(zip(*(cells[first:] for _, cells in block.others), strict=True))

    def write(self, output: Output, blocks: Iterable[Rows]) -> None:
        """To standard output."""
        if not output.for_people:
            return output.write(rows.text for rows in self.encoded(output, blocks))
        for rows in blocks:
            for row in self._rows(rows):
                others = (f"  {harmless(row[title])}" for title in self._passed_on(rows))
                show(line_for_people(row) + "".join(others))
                if self._details.empty:
                    show_details(self._details.empty, row["details"] or [])

    def encoded(self, output: Output, blocks: Iterable[Rows], begun: bool = False) -> Iterator[Rows]:
        """As `paths.encoded`."""
        kind, encode = output.kind or "csv", json.JSONEncoder(ensure_ascii=False).encode
        for rows in blocks:
            if kind == "json":
                text = "".join(f"{encode(row)}\n" for row in self._rows(rows)).encode()
            elif kind == "parquet":
                from . import parquet

                text = parquet.as_stream(parquet.of_rows(*self._flat(rows)), begun)
            else:
                types, flat = self._flat(rows)
                lines = "".join(SEPARATORS[kind].join(map(_cell, row)) + "\n" for row in flat)
                text = (b"" if begun else heading(kind, types)) + lines.encode()
            begun = True
            yield rows._replace(text=text)

    def _rows(self, block: Rows) -> list[dict[str, Any]]:
        """As `--json` gives them."""
        rows = list(as_dicts(block))
        if self._details.empty:
            details = self._details.of(row["path"] or () for row in rows)
            for row, used in zip(rows, details.by_path(row["steps"] or 0 for row in rows), strict=True):
                row["details"], row["totals"] = (used, details.totals(used)) if row["path"] else (None, None)
        if titles := self._passed_on(block):
            for row in rows:
                row.update(zip(titles, map(bytes.decode, self._held.popleft()), strict=True))
        return rows

    def _flat(self, block: Rows) -> tuple[Types, list[Any]]:
        """A shown column has a value for each step, and if it holds numbers, a total too."""
        own, passed_on, empty = types_of(block), self._passed_on(block), self._details.empty
        shown, summed = (empty.names, list(empty.totals([]))) if empty else ([], [])
        types = dict(own)
        for name in shown:
            types[_free(name, "edge_", [*types, *passed_on])] = list[str]
        for name in summed:
            types[_free(f"total_{name}", "edge_", [*types, *passed_on])] = float
        flat = []
        for row in self._rows(block):
            steps = [row["path"] and [as_cell(used[name]) for used in row["details"]] for name in shown]
            totals = [row["path"] and row["totals"][name] for name in summed]
            flat.append([*map(row.get, own), *steps, *totals, *map(row.get, passed_on)])
        return types | dict.fromkeys(passed_on, str), flat

    def _passed_on(self, block: Rows) -> list[str]:
        """What the other columns of the pairs are called in the output."""
        taken = [*types_of(block), *(["details", "totals"] if self._details.empty else [])]
        for title in self._titles:
            taken.append(_free(title, "pairs_", taken))
        return taken[len(taken) - len(self._titles) :]


def _free(name: str, prefix: str, taken: list[str]) -> str:
    return _free(prefix + name, prefix, taken) if name in taken else name


def _cell(value: Any) -> str:
    """A negative number is no formula, and must stay a number."""
    text = " -> ".join(value) if isinstance(value, list) else as_cell(value)
    return text if text[:1] == "-" and "," not in text and is_number(text.encode()) else cell(text)
