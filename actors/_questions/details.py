"""The rows behind some edges, with their columns."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise
from typing import Any, NamedTuple

from actors._errors import InputError
from actors._logic.job import request
from actors._logic.stage_tasks import Context
from actors._messages import Blob, message
from actors._text.headers import column_named
from actors._text.numbers import number_in, plain
from actors._text.packed import pack, unpack
from actors._wording import option, quoted

Detail = dict[str, Any]  # `from`, `to`, and each column's value


@message
class Details(NamedTuple):
    names: list[str]  # of the columns
    kinds: list[str]  # "text", "number" or "boolean"
    counts: Blob  # uint32: the rows of each edge
    cells: list[Blob]  # packed, one a row: `from`, `to`, and then each column

    def rows(self) -> Iterator[Detail]:
        """A missing value is None."""
        names, kinds = ["from", "to", *self.names], ["name", "name", *self.kinds]
        columns = [_values(unpack(bytes(cells)), kind) for cells, kind in zip(self.cells, kinds, strict=True)]
        return (dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True))

    def by_edge(self) -> Iterator[list[Detail]]:
        rows = self.rows()
        return (list(islice(rows, count)) for count in memoryview(self.counts).cast("I"))

    def by_path(self, steps: Iterable[int]) -> Iterator[list[Detail]]:
        """For the edges of paths with so many steps, one path after another."""
        edges = self.by_edge()
        return ([row for rows in islice(edges, count) for row in rows] for count in steps)

    def totals(self, rows: Sequence[Detail]) -> dict[str, float | None]:
        """Of the columns that hold numbers. Where a row has none, the total is unknown."""
        numeric = (name for name, kind in zip(self.names, self.kinds, strict=True) if kind == "number")
        return {name: _total([row[name] for row in rows]) for name in numeric}


@request
class DetailsRequest(NamedTuple):
    ends: Blob  # packed, two names an edge
    columns: list[str]  # none: all that the graph keeps
    every: bool = False  # all the rows of each edge, and not only those that gave it its weight

    def run(self, context: Context) -> Details:
        import numpy as np

        from actors._graphs.lookup import vertices_named
        from actors._graphs.rows import ORIGINAL_ENDS

        graph, kept = context.graph, context.graph.rows
        names = _settled(self.columns, list(kept.kinds) if kept else [])
        assert kept is not None
        vertices = vertices_named(graph, bytes(self.ends), context.check)
        if len(vertices) % 2:
            raise InputError("an edge needs two names")
        tails, heads = vertices[0::2], vertices[1::2]
        rows, counts = (kept.behind if self.every else kept.used)(tails, heads)
        for edge in np.flatnonzero(counts == 0)[:1]:
            tail, head = map(quoted, graph.names.few([tails[edge], heads[edge]]))
            raise InputError(f"there is no edge from {tail} to {head}")

        tails, heads = np.repeat(tails, counts), np.repeat(heads, counts)
        if kept.grouped:
            first, second = (kept.columns[name] for name in ORIGINAL_ENDS)
            codes = np.stack([first.codes[rows], second.codes[rows]])
            members = np.where(kept.sources[rows] == tails, codes, codes[::-1])
            ends = [pack(first._replace(codes=each).cells(np.arange(len(rows)))) for each in members]
        else:
            ends = [graph.names.packed(tails), graph.names.packed(heads)]
        cells: list[Blob] = [*ends, *(pack(kept.cells(name, rows)) for name in names)]
        return Details(names, [kept.kinds[name] for name in names], counts.astype(np.uint32).tobytes(), cells)


@message
class Lengths(NamedTuple):
    lengths: list[float]


@request
class LengthsRequest(NamedTuple):
    ends: Blob  # packed, two names an edge, of a weighted graph

    def run(self, context: Context) -> Lengths:
        from actors._algorithms.paths.lengths import step_lengths
        from actors._graphs.lookup import vertices_named

        edges = vertices_named(context.graph, bytes(self.ends), context.check).reshape(-1, 2).tolist()
        return Lengths([step_lengths(context.graph, edge)[0] for edge in edges])


def ends_along(paths: Iterable[Sequence[str]]) -> bytes:
    """The `ends` of a request about these paths."""
    return pack(name for path in paths for step in pairwise(path) for name in step)


def _settled(asked: list[str], kept: list[str]) -> list[str]:
    if not kept:
        raise InputError(
            f"the graph keeps no columns; give {option('edge_columns')} where it is imported or loaded"
        )
    places = [column_named(name, kept) for name in asked]
    for name in (name for name, place in zip(asked, places, strict=True) if place is None):
        raise InputError(f"{name!r:.60} is no column of the graph, which keeps {', '.join(kept)}")
    return list(dict.fromkeys(kept[place] for place in places if place is not None)) or kept


def _values(texts: list[str], kind: str) -> Iterable[Any]:
    if kind == "name":
        return texts
    return map({text: _value(text, kind) for text in set(texts)}.__getitem__, texts)


def _value(text: str, kind: str) -> Any:
    if kind == "boolean":
        return {"true": True, "false": False}.get(text.lower())
    if kind != "number":
        return text or None
    if (number := number_in(text.removeprefix("-").encode())) is None or math.isinf(number):
        return None
    number = -number if text.startswith("-") else number
    return number if isinstance(number, int) else plain(number)


def _total(values: list[Any]) -> float | None:
    if None in values:
        return None
    if all(isinstance(value, int) for value in values):
        return sum(values)
    from decimal import Decimal

    return plain(float(sum(map(Decimal, map(repr, values)))))  # so that 0.1 and 0.2 make 0.3
