"""PACE's adjacency lists, or for an undirected graph those of METIS, whose header counts an edge once."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._report import reporter
from actors._text import marks
from actors._writers.pieces import Export, batches, closing_marks, numerals


def write_pace(graph: Export, out: Path) -> Iterator[str]:
    count, weights = len(graph.names), graph.weights
    if weights is not None and (np.floor(weights) != weights).any():
        raise InputError(
            f"{out}: METIS holds whole weights only, and some of these are not; write .csv, .graphml or .dot"
        )
    numbers = [str(number) for number in range(1, count + 1)]
    numbered = set(numbers) == set(graph.names)
    labels = np.array(graph.names if numbered else numbers, object)
    order = np.argsort(labels.astype(np.int64)) if numbered else np.arange(count)
    offsets = np.searchsorted(graph.sources, np.arange(count + 1, dtype=graph.sources.dtype))
    all_degrees = np.diff(offsets)
    loops = int(np.count_nonzero(graph.sources == graph.targets))
    edges = len(graph.targets) if graph.directed else (len(graph.targets) + loops) // 2
    if not graph.directed and (loops or (weights is not None and not weights.all())):
        reporter().note("Loops and weights of 0 were written too, but METIS itself accepts neither.")

    yield f"{count} {edges} {0 if weights is None else 1}\n"
    for batch in batches(count):
        starts, degrees = offsets[order[batch]], all_degrees[order[batch]]
        bounds = np.cumsum([0, *degrees])
        chosen = np.arange(bounds[-1]) + np.repeat(starts - bounds[:-1], degrees)
        cells = labels[graph.targets[chosen]].tolist()
        if weights is not None:
            cells = list(map("{} {}".format, cells, numerals(weights[chosen])))
        yield "".join(" ".join(cells[start:stop]) + "\n" for start, stop in pairwise(bounds.tolist()))
    shows_direction = graph.directed or edges > loops
    carried = {
        "that edges are undirected": [] if shows_direction else [marks.UNDIRECTED],
        "the names of the vertices": [] if numbered else list(map(marks.vertex_mark, graph.names)),
    }
    yield closing_marks("%", carried)
