"""What the writers share. Each yields its file as pieces of text."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from actors._report import reporter
from actors._text import marks

_BATCH = 1 << 16


class Export(NamedTuple):
    """Edges come sorted by source, and undirected ones both ways. But rows come as they are kept."""

    names: list[str]
    sources: np.ndarray
    targets: np.ndarray
    directed: bool
    weights: np.ndarray | None = None
    columns: tuple["NamedColumn", ...] = ()
    by_row: bool = False


class NamedColumn(NamedTuple):
    name: str
    kind: str
    codes: np.ndarray
    texts: list[str]  # for each code; empty where the value is missing


class LineEnd(NamedTuple):
    """What follows the two names of an edge."""

    plain: str  # if it has no values
    opening: str
    weight: str  # `{}` stands for it
    closing: str


def batches(count: int) -> Iterator[slice]:
    for start in range(0, count, _BATCH):
        if start:
            reporter().progress("Writing the graph", start, count)
        yield slice(start, start + _BATCH)


def edge_lines(
    graph: Export, starts: list[str], ends: list[str], end: LineEnd, cells: Sequence[list[str]]
) -> Iterator[str]:
    """Each edge as the start of its source, the end of its target and its values; an undirected one once.

    `cells` has, for each column, what to write for each of its codes.
    """
    first, second, *spelt = (np.array(texts, object) for texts in (starts, ends, *cells))
    for batch in batches(len(graph.sources)):
        sources, targets = graph.sources[batch], graph.targets[batch]
        kept = (sources <= targets) | graph.directed | graph.by_row
        values = [texts[column.codes[batch]] for texts, column in zip(spelt, graph.columns, strict=True)]
        if graph.weights is not None:
            values.insert(0, list(map(end.weight.format, numerals(graph.weights[batch][kept]))))
        rest = [end.opening, *values, end.closing] if values else [end.plain]
        lines = np.empty((np.count_nonzero(kept), 2 + len(rest)), object)
        for place, part in enumerate([first[sources[kept]], second[targets[kept]], *rest]):
            lines[:, place] = part
        yield "".join(lines.ravel().tolist())


def fit_columns(graph: Export, unfit: re.Pattern[str], format: str) -> Export:
    """With each text of a column percent-encoded that the format cannot hold."""

    def fitted(text: str) -> str:
        return marks.encoded(text) if unfit.search(text) else text

    columns = tuple(
        it._replace(name=fitted(it.name), texts=list(map(fitted, it.texts))) for it in graph.columns
    )
    if any(
        (new.name, new.texts) != (old.name, old.texts)
        for new, old in zip(columns, graph.columns, strict=True)
    ):
        reporter().note(f"Values that {format} cannot hold were percent-encoded.")
    return graph._replace(columns=columns)


def numerals(weights: np.ndarray) -> list[str]:
    """The shortest text that reads back as each weight. A whole one has no point."""
    return [repr(weight).removesuffix(".0") for weight in weights.tolist()]


def closing_marks(sign: str, carried: dict[str, list[str]]) -> str:
    """What the format cannot say, as comments for the end of the file."""
    if said := [what for what, lines in carried.items() if lines]:
        reporter().note(f"Comments at the end record {', and '.join(said)}. Other programs ignore them.")
    return "".join(marks.line(sign, line) for lines in carried.values() for line in lines)
