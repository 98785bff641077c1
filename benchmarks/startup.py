"""What one short command costs, and what an idle chain does."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import psutil

from .harness import ROOT, cpu_seconds, data, first_release, home, median, paired, ratio, require, timed

_IDLE_SECONDS = 20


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
        in_process = [alone.time("query", "amber", "urges") for _ in range(runs)]

    with home(4) as chain:
        chain.run("query", "amber", "urges")
        query = paired(
            5 * runs,
            actors=lambda: chain.time("query", "amber", "urges"),
            imports=lambda: timed(lambda: _python("-c", "import typer, zmq, msgpack")),
        )
        processes = list(map(psutil.Process, [chain.json("status")["coordinator"]["pid"], *chain.stages()]))
        before = cpu_seconds(*processes)
        time.sleep(_IDLE_SECONDS)
        idle = (cpu_seconds(*processes) - before) / _IDLE_SECONDS
    return {
        "cold": {name: median(times) for name, times in cold.items()} | {"share": ratio(*cold.values())},
        "query": {name: median(times) for name, times in query.items()} | {"times": ratio(*query.values())},
        "query_in_process": median(in_process),
        "idle_percent_of_a_core": round(100 * idle, 2),
    }


def first_run(runs: int = 3) -> dict[str, Any]:
    """With nothing compiled, in seconds: a first query and a first `fvs`, on four stages and in-process."""
    dictionary = "-g", ROOT / "data" / "dictionary.csv"

    def cold(*commands: tuple, **variables: str) -> list[float]:
        with tempfile.TemporaryDirectory() as kernels, home(NUMBA_CACHE_DIR=kernels, **variables) as fresh:
            return [fresh.time(*command) for command in commands]

    up, query = ("up", "--workers", 4), ("query", "amber", "urges")
    queries = paired(
        runs,
        up_and_query=lambda: sum(cold(up, query)),
        first_release_alone=lambda: sum(cold(query, **first_release())),
        alone=lambda: sum(cold(query)),
    )
    fvs = "fvs", *dictionary
    after_up: list[float] = []

    def up_and_fvs() -> float:
        starting, solving = cold(up, fvs)
        after_up.append(solving)
        return starting + solving

    sets = paired(runs, up_and_fvs=up_and_fvs, alone=lambda: sum(cold(fvs))) | {"fvs_after_up": after_up}
    return {
        "query": {name: median(times) for name, times in queries.items()},
        "query_against_first_release": ratio(queries["up_and_query"], queries["first_release_alone"]),
        "fvs": {name: median(times) for name, times in sets.items()},
        "fvs_against_in_process": {
            who: ratio(sets[who], sets["alone"]) for who in ("fvs_after_up", "up_and_fvs")
        },
    }


def _python(*arguments: Any) -> str:
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True).stdout
