"""What one short command costs, and what an idle chain does."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from .harness import cpu_seconds, data, home, median, medians, paired, ratio, require, timed

_IDLE_SECONDS = 10


def startup(runs: int = 7) -> dict[str, Any]:
    """A cold start against a NetworkX script, a query against bare imports, and idling. In seconds."""
    words, pairs = data("ladders/ang-words.txt"), data("ladders/ang-pairs.txt")
    script = [Path(__file__).with_name("networkx_ladders.py"), words, pairs]
    with home() as alone:

        def from_the_raw_list() -> float:
            alone.run("graphs", "--clear-cache")
            return alone.time("batch", pairs, "-g", words)

        arrows = alone.run("batch", pairs, "-g", words).count("->")
        require(arrows == _python(*script).count("->"), "the ladders' lengths")
        cold = paired(runs, actors=from_the_raw_list, networkx=lambda: timed(lambda: _python(*script)))
        alone.run("query", "amber", "urges")
        in_process = paired(
            5 * runs,
            actors=lambda: alone.time("query", "amber", "urges"),
            imports=lambda: timed(lambda: _python("-c", "import numpy, typer, msgpack")),
        )

    with home(4) as chain:
        chain.run("query", "amber", "urges")
        query = paired(
            5 * runs,
            actors=lambda: chain.time("query", "amber", "urges"),
            imports=lambda: timed(lambda: _python("-c", "import typer, zmq, msgpack")),
        )
        processes = chain.processes()
        before = cpu_seconds(*processes)
        time.sleep(_IDLE_SECONDS)
        idle = (cpu_seconds(*processes) - before) / _IDLE_SECONDS
        memory = [process.memory_full_info() for process in processes[1:]]
    return {
        "cold": _summary(cold),
        "query": _summary(query),
        "query_in_process": _summary(in_process),
        "idle_stage_megabytes": {
            kind: median([getattr(stage, kind) for stage in memory], 1e-6) for kind in ("rss", "uss")
        },
        "idle_percent_of_a_core": round(100 * idle, 2),
    }


def first_run(runs: int = 3) -> dict[str, Any]:
    """With nothing compiled, in seconds: first commands, in-process and on four stages, and `compile`."""

    def cold(*commands: tuple) -> float:
        with tempfile.TemporaryDirectory() as kernels, home(NUMBA_CACHE_DIR=kernels) as fresh:
            return sum(fresh.time(*command) for command in commands)

    up, query = ("up", "--workers", 4), ("query", "amber", "urges")
    fas = "fas", "-g", data("cycles/dependencies/webpack.madge.json")
    seconds = paired(
        runs,
        query=lambda: cold(query),
        up_and_query=lambda: cold(up, query),
        fas=lambda: cold(fas),
        up_and_fas=lambda: cold(up, fas),
        compile=lambda: cold(("compile",)),
    )
    return medians(seconds)


def _summary(pair: dict[str, list[float]]) -> dict[str, float]:
    return medians(pair) | {"ratio": ratio(*pair.values())}


def _python(*arguments: Any) -> str:
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True).stdout
