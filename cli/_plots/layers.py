"""The shortest paths as a layered graph, with one column for each step.

A crowded column keeps the names that most paths go through, and folds the others into one box. Long paths
wrap into several bands, and very long ones lose their middle. On a weighted graph there is one path: each
step shows its length, and each column the length so far.
"""

import itertools
from collections import Counter
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from matplotlib.collections import LineCollection

from actors._questions.path import AllPaths, PathAnswer
from actors._text.numbers import readable
from actors._wording import counted

from .canvas import BLUE, GREY, ORANGE, label, picture

_MOST_BOXES = 18
_MOST_COLUMNS = 64
_BAND_WIDTH, _GAP, _ROW, _LETTER, _MARGIN = 13.0, 0.55, 0.3, 0.078, 0.16  # inches


class _Box(NamedTuple):
    column: int
    text: str
    vertex: int | None  # None for the folded names


class _Captions(NamedTuple):
    above: dict[int, str]  # each column
    before: dict[int, str]  # on the edge that leads to it
    gap: float  # between columns


def draw(path: Path, answer: PathAnswer) -> None:
    names, steps = answer.path or [], answer.steps or 0
    every = answer.all_paths if answer.lengths is None else None  # Tied routes may differ in their steps.
    layered = every or AllPaths("1", names, [*range(steps)], [*range(1, steps + 1)])
    columns, links = _boxes(layered, names)
    chosen = {box for column in columns for box in column if _is_on(names, box, layered)}
    captions = _captions(answer, [column[0].column for column in columns])
    bands = _bands(columns, captions.gap)
    width = max(6.0, *(sum(_width(column) + captions.gap for column in band) for band in bands))
    heights = [(max(map(len, band)) + 1.6) * _ROW for band in bands]

    with picture(path, width + 0.3, sum(heights) + 0.8) as figure:
        count = layered.number
        paths = counted(count, "shortest path") if count < 10**15 else f"{Decimal(count):.2e} shortest paths"
        found = f"{paths} of" if answer.lengths is None else f"length {readable(answer.length or 0)}, in"
        ends = f"{label(answer.source)} → {label(answer.target)}"
        figure.suptitle(f"{ends}\n{found} {counted(steps, 'step')}", x=0.02, ha="left")
        plots = figure.subplots(len(bands), squeeze=False, height_ratios=heights)[:, 0]
        for plot, band, height in zip(plots, bands, heights, strict=True):
            plot.set(xlim=(0, width), ylim=(-height / 2, height / 2))
            plot.set_axis_off()
            _draw_band(plot, band, links, chosen, captions)


def _captions(answer: PathAnswer, steps: list[int]) -> _Captions:
    if answer.lengths is None:
        return _Captions({step: f"step {step:,}" for step in steps}, {}, _GAP)
    so_far = list(itertools.accumulate(answer.lengths, initial=0.0))
    above = {step: f"at {readable(so_far[step])}" for step in steps}
    before = {step: readable(answer.lengths[step - 1]) for step in steps[1:]}
    longest = max(map(len, [*before.values(), *(text[3:] for text in above.values())]))
    return _Captions(above, before, max(_GAP, longest * _LETTER + _MARGIN))


def _is_on(path: list[str], box: _Box, layered: AllPaths) -> bool:
    return box.vertex is not None and layered.names[box.vertex] == path[box.column]


def _shares(layered: AllPaths) -> tuple[list[int], list[float]]:
    """Each vertex's step, and a weight that is in proportion, within a step, to the paths through it."""
    step = [0] * len(layered.names)
    edges = list(zip(layered.tails, layered.heads, strict=True))
    for tail, head in edges:
        step[head] = step[tail] + 1
    weights = [1.0] * len(step)
    for first, sweep in ((0, edges), (len(step) - 1, [(head, tail) for tail, head in reversed(edges)])):
        ways = [0.0] * len(step)
        ways[first] = 1.0
        for _, group in itertools.groupby(sweep, lambda edge: step[edge[0]]):
            level = list(group)
            largest = max(ways[near] for near, _ in level)  # Dividing by it keeps huge counts finite.
            for near, far in level:
                ways[far] += ways[near] / largest
        weights = [weight * way for weight, way in zip(weights, ways, strict=True)]
    return step, weights


def _boxes(layered: AllPaths, path: list[str]) -> tuple[list[list[_Box]], Counter[tuple[_Box, _Box]]]:
    step, weights = _shares(layered)
    box_of: dict[int, _Box] = {}
    columns = []
    for column, group in itertools.groupby(range(len(step)), step.__getitem__):
        if _MOST_COLUMNS // 2 <= column < len(path) - _MOST_COLUMNS // 2:
            continue
        vertices = sorted(group, key=lambda v: (layered.names[v] != path[step[v]], -weights[v]))
        shown = len(vertices) if len(vertices) <= _MOST_BOXES else _MOST_BOXES - 1
        box_of |= {vertex: _Box(column, label(layered.names[vertex]), vertex) for vertex in vertices[:shown]}
        box_of |= dict.fromkeys(vertices[shown:], _Box(column, f"{len(vertices) - shown:,} more", None))
        columns.append(list(dict.fromkeys(box_of[vertex] for vertex in vertices)))
    edges = zip(layered.tails, layered.heads, strict=True)
    links = Counter((box_of[tail], box_of[head]) for tail, head in edges if tail in box_of and head in box_of)
    for before, boxes in itertools.pairwise(columns):
        boxes.sort(key=lambda box: (box.vertex is None, _mean_row(before, box, links)))
    return columns, links


def _mean_row(before: list[_Box], box: _Box, links: Counter[tuple[_Box, _Box]]) -> float:
    """Boxes that sit level with their predecessors have few crossing lines."""
    rows = [row for row, other in enumerate(before) if (other, box) in links]
    return sum(rows) / max(len(rows), 1)


def _width(column: list[_Box]) -> float:
    return max(len(box.text) for box in column) * _LETTER + _MARGIN


def _bands(columns: list[list[_Box]], gap: float) -> list[list[list[_Box]]]:
    """A band that goes on from the one above repeats its last column."""
    bands = [[columns[0]]]
    for before, column in itertools.pairwise(columns):
        if column[0].column != before[0].column + 1:
            bands.append([])
        elif len(bands[-1]) > 1 and sum(_width(c) + gap for c in [*bands[-1], column]) > _BAND_WIDTH:
            bands.append([before])
        bands[-1].append(column)
    return bands


def _draw_band(
    plot: Any,
    band: list[list[_Box]],
    links: Counter[tuple[_Box, _Box]],
    chosen: set[_Box],
    captions: _Captions,
) -> None:
    places: dict[_Box, tuple[float, float, float]] = {}
    left, top = captions.gap / 2, max(map(len, band)) * _ROW / 2
    for column in band:
        width, step = _width(column), column[0].column
        plot.text(left + width / 2, top + _ROW / 4, captions.above[step], ha="center", color=GREY, size=8)
        if column is not band[0] and step in captions.before:
            plot.text(left - captions.gap / 2, _ROW / 8, captions.before[step], ha="center", size=8)
        for row, box in enumerate(column):
            y = ((len(column) - 1) / 2 - row) * _ROW
            places[box] = left, left + width, y
            colour = ORANGE if box in chosen else GREY if box.vertex is None else BLUE
            plot.barh(y, width, _ROW * 0.76, left, color="white", edgecolor=colour, zorder=3)
            style = "italic" if box.vertex is None else "normal"
            plot.text(
                left + width / 2,
                y,
                box.text,
                ha="center",
                va="center",
                size=9,
                family="monospace",
                style=style,
            )
        left += width + captions.gap
    here = [(tail, head) for tail, head in links if tail in places and head in places]
    for on_path, colour, alpha in ((False, BLUE, 0.45), (True, ORANGE, 1.0)):
        some = [link for link in here if chosen.issuperset(link) == on_path]
        lines = [[places[tail][1:], places[head][::2]] for tail, head in some]
        widths = [2.0 if on_path else min(3.0, 0.8 * links[link] ** 0.25) for link in some]
        plot.add_collection(LineCollection(lines, colors=colour, alpha=alpha, linewidths=widths))
