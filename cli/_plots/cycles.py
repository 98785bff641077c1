"""How an `fvs` run went."""

from pathlib import Path
from typing import Any

from actors._questions._feedback import amount
from actors._wording import counted

from .canvas import BLUE, GREY, ORANGE, picture, whole_numbers


def draw(path: Path, answer: dict[str, Any], course: list[Any]) -> None:
    size = counted(answer["size"], "vertex", "vertices")
    with picture(path, 10, 4.5) as figure:
        if answer["method"] == "greedy":
            figure.suptitle(f"The greedy method picks {size}", x=0.02, ha="left")
            shrinking, balance = figure.subplots(1, 2, width_ratios=[2, 1])
            _draw_greedy(shrinking, balance, course, answer["buckets"])
        else:
            verdict = (
                "optimal" if answer["optimal"] else f"the lower bound is {amount(answer['lower_bound'])}"
            )
            if answer["cost"] != answer["size"]:
                size += f", at a cost of {amount(answer['cost'])}"
            plot = figure.subplots()
            plot.set_title(f"Method {answer['method']}: {size}; {verdict}")
            _draw_progress(plot, course, answer)


def _draw_progress(plot: Any, history: list[Any], answer: dict[str, Any]) -> None:
    """The first sets and bounds are far off, so the scale keeps to where the two lines close in."""
    for column, name, colour in ((1, "best set", BLUE), (2, "lower bound", ORANGE)):
        known = [(entry[0], entry[column]) for entry in history if entry[column] is not None]
        plot.step(
            *zip(*known, strict=True), where="post", color=colour, label=name, marker="o", markevery=[-1]
        )
    cost, bound, is_count = answer["cost"], answer["lower_bound"], answer["cost"] == answer["size"]
    margin = max(cost - bound, 0.02 * cost, 2 if is_count else 0) or 1
    plot.set(xlabel="seconds", ylabel="vertices" if is_count else "cost")
    plot.set_ylim(max(-margin / 4, bound - margin), cost + margin)
    plot.set_xlim(left=0)
    plot.legend(loc="upper right")
    if is_count:
        whole_numbers(plot.yaxis)


def _draw_greedy(shrinking: Any, balance: Any, remaining: list[int], buckets: list[int]) -> None:
    shrinking.plot(remaining, color=BLUE, marker="o" if len(remaining) < 50 else None)
    shrinking.set(xlabel="picks", ylabel="vertices left in the graph")
    shrinking.set_ylim(bottom=0)
    balance.bar(range(len(buckets)), buckets, color=ORANGE)
    balance.axhline(sum(buckets) / len(buckets), color=GREY, linestyle="--", linewidth=1)
    balance.set(xlabel="bucket (dashed: the mean)", ylabel="vertices")
    whole_numbers(shrinking.xaxis, shrinking.yaxis, balance.xaxis, balance.yaxis)
