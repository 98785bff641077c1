"""Pictures of the kept figures."""

import json
from pathlib import Path
from typing import Any

from .harness import RESULTS

_PEERS = {
    "networkit_two_cores": "NetworKit on two cores",
    "networkx": "NetworkX on one",
    "igraph": "igraph on one",
}


def plot(folder: Path = RESULTS, ending: str = "svg") -> dict[str, str]:
    """Draw the last results of `batch` and `scaling`."""
    from actors.cli._plots.canvas import picture

    drawn = {}
    for name, draw in (("batch", _draw_peers), ("scaling", _draw_workers)):
        if (RESULTS / f"{name}.json").exists():
            with picture(folder / f"{name}.{ending}", 9, 4.2) as figure:
                draw(figure.subplots(), json.loads((RESULTS / f"{name}.json").read_text()))
            drawn[name] = str(folder / f"{name}.{ending}")
    return drawn


def _draw_peers(axes: Any, results: dict[str, Any]) -> None:
    for i, (peer, title) in enumerate(_PEERS.items()):
        ratios = {x: row[peer] / row["actors"] for x, row in enumerate(results.values()) if peer in row}
        bars = axes.bar([x + (i - 1) * 0.21 for x in ratios], list(ratios.values()), 0.2, label=title)
        axes.bar_label(
            bars, [f"{ratio:.1f}" if ratio < 10 else f"{ratio:,.0f}" for ratio in ratios.values()], size=7
        )
    axes.set(
        yscale="log",
        ylabel="its time / ours",
        title="A batch on two cores: how many times as fast as each peer",
    )
    axes.set_ylim(bottom=1)
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.set_xticks(range(len(results)), list(results))
    axes.figure.legend(loc="outside lower center", ncols=len(_PEERS))


def _draw_workers(axes: Any, results: dict[str, Any]) -> None:
    for name, row in results.items():
        times = {int(workers): time for workers, time in row["by_workers"].items()}
        (line,) = axes.plot(
            [w for w in times if w], [times[1] / times[w] for w in times if w], "o-", label=name
        )
        axes.plot(0, times[1] / times[0], "o", color=line.get_color())
    axes.set_xticks([0, 1, 2, 4], ["in-process", "1", "2", "4"])
    axes.set(
        xlabel="workers", ylabel="speed, with one worker as 1", title="Speed against the number of workers"
    )
    axes.set_ylim(bottom=0)
    axes.legend(loc="lower right")
