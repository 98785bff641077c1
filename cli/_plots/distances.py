"""Sizes by distance, for `levels` and `separation`."""

from pathlib import Path
from typing import Any

from .canvas import BLUE, label, picture, whole_numbers

_MOST_BARS = 200
_MOST_LABELS = 16


def draw_levels(path: Path, levels: list[list[str]]) -> None:
    title = f"Levels around {label(levels[0][0], 50)}: {sum(map(len, levels)):,} vertices"
    _draw(path, title, "vertices", 0, list(map(len, levels)))


def draw_separation(path: Path, answer: dict[str, Any]) -> None:
    title = "Degrees of separation" + (
        f", estimated from {answer['sample']:,} sources" if answer["sample"] else ""
    )
    facts = f"mean {answer['mean']:.2f}, longest {answer['longest']:,}; " if answer["pairs"] else ""
    _draw(
        path,
        f"{title}\n{facts}{answer['unreachable']:,} pairs have no path",
        "ordered pairs",
        1,
        answer["pairs"],
    )


def _draw(path: Path, title: str, unit: str, first: int, sizes: list[int]) -> None:
    steps = range(first, first + len(sizes))
    with picture(path, 9, 4.5) as figure:
        plot = figure.subplots()
        if len(sizes) > _MOST_BARS:
            plot.fill_between(steps, sizes, step="mid", color=BLUE)
        else:
            bars = plot.bar(steps, sizes, color=BLUE)
            if len(sizes) <= _MOST_LABELS:
                plot.bar_label(bars, [f"{size:,}" for size in sizes], size=8, padding=2)
        plot.set(title=title, xlabel="steps", ylabel=unit)
        plot.set_ylim(bottom=0)
        whole_numbers(plot.xaxis, plot.yaxis)
