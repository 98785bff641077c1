"""A query's trace: one row for each stage, and one bar for each level."""

from pathlib import Path

from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from actors._questions.path import PathAnswer

from .canvas import BLUE, ORANGE, RED, label, picture

_COLOURS = {"forward": BLUE, "backward": ORANGE}
_MOST_LABELS = 48


def draw(path: Path, answer: PathAnswer) -> None:
    fields = answer.as_json()
    spans = fields["trace"]
    pids = list(dict.fromkeys(span["pid"] for span in spans))
    total = 1000 * max((span["end"] for span in spans), default=0)
    with picture(path, 10, 1.9 + 0.55 * max(len(pids), 1)) as figure:
        plot = figure.subplots()
        for span in spans:
            row, start, length = (
                pids.index(span["pid"]),
                span["start"] * 1000,
                (span["end"] - span["start"]) * 1000,
            )
            colour = _COLOURS[span["side"]]
            fill = {"color": "white", "hatch": "////"} if span["stopped"] else {"color": colour}
            plot.barh(row, length, 0.45, start, edgecolor=colour, **fill)  # type: ignore[arg-type]
            if length > total / 100:  # Wide bars may touch.
                plot.vlines(start, row - 0.24, row + 0.24, "white", zorder=3)
            if len(spans) <= _MOST_LABELS or span is spans[-1]:
                plot.text(start + length / 2, row - 0.28, f"{span['level']:,}", ha="center", size=8)
        legend: list[Patch | Line2D] = [Patch(color=colour, label=side) for side, colour in _COLOURS.items()]
        if any(span["stopped"] for span in spans):
            legend.append(
                Patch(facecolor="white", edgecolor="black", hatch="////", label='stopped by "found"')
            )
        if fields["path"] and (finished := [span["end"] for span in spans if not span["stopped"]]):
            legend.append(
                plot.axvline(max(finished) * 1000, color=RED, linestyle="--", label='"found" goes out')
            )
        plot.set_yticks(range(len(pids)), [f"process {pid}" for pid in pids])
        plot.set(xlabel="milliseconds since the query was issued", ylim=(max(len(pids), 1) - 0.5, -0.7))
        plot.set_xlim(left=min([0, *(span["start"] * 1000 for span in spans)]))
        hops = "levels" if answer.lengths is None else "bands"
        plot.set_title(f"{label(fields['from'])} → {label(fields['to'])}: the {hops}, by number")
        figure.legend(handles=legend, loc="outside lower center", ncols=4)
