"""What hub lists cost, what they gain, and when they have paid for themselves.

A pairs file goes in and a paths file comes out, on two workers, against two processes that loop over
NetworKit. NetworKit and the search without an index would take minutes, so they get the first rows of the
file, and times are compared for a pair. Ours include the start of the command.
"""

import gc
import time
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from . import peers, workloads
from .harness import Home, home, median, paired, ratio, require, say, timed

# With the index, without it, and for NetworKit.
PAIRS = {"cnr-2000": (500_000, 30_000, 10_000)}
_USUAL_PAIRS = 500_000, 200_000, 50_000
_SHALLOW = ["ang-words", "wikispeedia", "slashdot", "gnutella31"]


def index(runs: int = 3, graph: list[str] | None = None) -> dict[str, Any]:
    figures = {}
    with home(2) as chain:
        for name in graph or [*PAIRS, *_SHALLOW]:
            figures[name] = _measure(chain, runs, name)
            say(name, figures[name])
    return figures


def _measure(chain: Home, runs: int, name: str) -> dict[str, Any]:
    graph = workloads.store(chain, name)
    counts = dict(zip(("indexed", "searched", "networkit"), PAIRS.get(name, _USUAL_PAIRS), strict=True))
    pairs, out = ({who: chain.folder / f"{who}.{suffix}" for who in counts} for suffix in ("tsv", "csv"))
    workloads.write_pairs(graph, counts["indexed"], pairs["indexed"])
    for who in ("searched", "networkit"):
        pairs[who].write_text("".join(_first(pairs["indexed"], counts[who])))

    def batch(who: str) -> float:
        out[who].unlink(missing_ok=True)
        return chain.time("batch", pairs[who], "-g", name, "-o", out[who]) / counts[who]

    searched = min(batch("searched") for _ in range(2))
    began = time.perf_counter()
    built = chain.json("index", "-g", name)
    figures = built | {"build_seconds": median([seconds := time.perf_counter() - began])}
    if not built["built"]:
        return figures

    loop = peers.Loop(graph, peers.networkit(graph))
    gc.freeze()
    batch("indexed")
    theirs = partial(loop.answer_on_two_cores, pairs["networkit"], out["networkit"])
    times = paired(
        runs, indexed=partial(batch, "indexed"), networkit=lambda: timed(theirs) / counts["networkit"]
    )
    ours = _lengths(out["indexed"], counts["searched"])
    require(ours == _lengths(out["searched"], counts["searched"]), f"the lengths on {name}")
    require(
        ours[: counts["networkit"] : 2] == _lengths(out["networkit"], counts["networkit"]),
        f"NetworKit's lengths on {name}",
    )
    saved = searched - median(times["indexed"])
    return (
        figures
        | {
            f"{who}_us_a_pair": median(taken, 1e6)
            for who, taken in (times | {"searched": [searched]}).items()
        }
        | {"times_networkit": ratio(times["networkit"], times["indexed"])}
        | {"queries_to_pay_for_it": int(median([seconds / saved])) if saved > 0 else None}
    )


def _first(file: Path, count: int) -> list[str]:
    with file.open() as lines:
        return list(islice(lines, count))


def _lengths(rows: Path, count: int) -> list[float]:
    return [float(line.split(",")[3]) for line in _first(rows, count + 1)[1:]]
