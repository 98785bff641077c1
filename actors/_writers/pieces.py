"""What the writers share. Each yields its file as pieces of text."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from actors._report import reporter
from actors._text import marks

_BATCH = 1 << 16


class Export(NamedTuple):
    """Edges come sorted by source, and undirected ones both ways."""

    names: list[str]
    sources: np.ndarray
    targets: np.ndarray
    directed: bool
    weights: np.ndarray | None = None


def batches(count: int) -> Iterator[slice]:
    for start in range(0, count, _BATCH):
        if start:
            reporter().progress("Writing the graph", start, count)
        yield slice(start, start + _BATCH)


def edge_lines(graph: Export, starts: list[str], ends: list[str], plain: str, weighted: str) -> Iterator[str]:
    """Each edge as the start of its source and the end of its target; an undirected one once.

    The line closes with `plain`, or with `weighted`, where `{}` stands for the weight.
    """
    first, second = np.array(starts, object), np.array(ends, object)
    for batch in batches(len(graph.sources)):
        sources, targets = graph.sources[batch], graph.targets[batch]
        kept = (sources <= targets) | graph.directed
        lines = np.full((np.count_nonzero(kept), 3), plain, object)
        lines[:, 0], lines[:, 1] = first[sources[kept]], second[targets[kept]]
        if graph.weights is not None:
            lines[:, 2] = list(map(weighted.format, numerals(graph.weights[batch][kept])))
        yield "".join(lines.ravel().tolist())


def numerals(weights: np.ndarray) -> list[str]:
    """The shortest text that reads back as each weight. A whole one has no point."""
    return [repr(weight).removesuffix(".0") for weight in weights.tolist()]


def closing_marks(sign: str, carried: dict[str, list[str]]) -> str:
    """What the format cannot say, as comments for the end of the file."""
    if said := [what for what, lines in carried.items() if lines]:
        reporter().note(f"Comments at the end record {', and '.join(said)}. Other programs ignore them.")
    return "".join(marks.line(sign, line) for lines in carried.values() for line in lines)
