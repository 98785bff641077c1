"""The largest tangle: its vertices in a column, with edges down on the right and edges up on the left."""

import math
from pathlib import Path
from typing import Any

from matplotlib.patches import FancyArrowPatch
from matplotlib.path import Path as Curve

from actors._questions._drawing import Drawing
from actors._wording import counted

from .canvas import BLUE, GREY, RED, label, picture

_ROW, _WIDTH, _LETTER = 0.26, 10, 0.04  # inches: between two names, of the picture, and of half a letter


def draw(path: Path, tangle: Drawing | None, marks: str) -> None:
    """`marks` says what the marked edges are."""
    rows = len(tangle.names) if tangle else 0
    with picture(path, _WIDTH, 1.2 + _ROW * rows) as figure:
        plot = figure.subplots()
        plot.set(xlim=(-_WIDTH / 2, _WIDTH / 2), ylim=(rows - 0.2, -0.8))
        plot.axis("off")
        if tangle is None:
            plot.set_title("There is no cycle")
            return
        part = f" ({rows} are shown)" if rows < tangle.size else ""
        plot.set_title(
            f"The largest tangle, of {counted(tangle.size, 'vertex', 'vertices')}{part}; in red, {marks}"
        )
        names = [label(name, 44) for name in tangle.names]
        ends = {end for edge in tangle.marked for end in edge}
        for row, name in enumerate(names):
            plot.text(0, row, name, ha="center", va="center", color=BLUE if row in ends else GREY, size=9)
        margin = 0.15 + _LETTER * max(map(len, names))
        arrow = "-|>" if tangle.directed else "-"
        faint = max(0.25, min(1.0, 40 / (len(tangle.edges) + 1)))
        for tail, head in tangle.edges:
            _draw_edge(plot, tail, head, margin, rows, arrowstyle=arrow, color=GREY, lw=0.7, alpha=faint)
        for tail, head in tangle.marked:
            _draw_edge(plot, tail, head, margin, rows, arrowstyle=arrow, color=RED, lw=1.5)


def _draw_edge(plot: Any, tail: int, head: int, margin: float, rows: int, **style: Any) -> None:
    side = 1 if tail < head else -1
    room = min(_WIDTH / 2 - margin, _ROW * rows)
    near, far = side * margin, side * (margin + 0.35 + room * math.sqrt(abs(head - tail) / rows))
    start, end = (tail + 0.3, head - 0.3) if tail == head else (tail, head)
    points = [(near, start), (far, start), (far, end), (near, end)]
    curve = Curve(points, [Curve.MOVETO, Curve.CURVE4, Curve.CURVE4, Curve.CURVE4])
    plot.add_patch(FancyArrowPatch(path=curve, mutation_scale=9, **style))
