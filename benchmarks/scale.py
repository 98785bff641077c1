"""Large inputs: time and memory of an import, and what the stages then hold."""

import subprocess
import sys
from functools import partial
from typing import Any

import numpy as np
import psutil

from actors._store.graphfile import load

from . import workloads
from .harness import PROGRAM, Home, data, first_release, home, median, medians, paired, ratio, require, timed

# A child inherits its parent's peak memory, so a small process in between does the measuring.
_PEAK = (
    "import resource as r, subprocess as s, sys; s.run(sys.argv[1:], check=True, capture_output=True); "
    "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
)


def scale(runs: int = 3) -> dict[str, Any]:
    """The graph of the Wikipedia paper's size, and one of a tenth of it."""
    results: dict[str, Any] = {}
    with home() as alone:
        alone.run("import", workloads.wikigraph(10), "--name", "tenth")
        for name, divisor in (("tenth", 10), ("whole", 1)):
            nodes, edges = workloads.wikigraph(divisor), workloads.WIKI_EDGES // divisor
            peaks: list[float] = []
            times = [
                timed(lambda n=nodes, m=name, p=peaks: p.append(_peak(alone, "import", n, "--name", m)))
                for _ in range(runs)
            ]
            require(alone.json("info", "-g", name)["edges"] == edges, "the number of edges")
            results[name] = {
                "import_seconds": median(times),
                "peak_megabytes": median(peaks, 1e-6),
                "peak_bytes_an_edge": median(peaks, 1 / edges),
                "stored_bytes_an_edge": median([alone.stored(name).stat().st_size], 1 / edges),
            }
        ends = load(alone.stored("whole")).names.of([1000, 1_500_000])
        results["query_in_process"] = _against_the_words(alone, ends)
        with home(4, graphs_of=alone) as chain:
            results["query_on_a_chain"] = _against_the_words(chain, ends)
            results["misspelt_name_seconds"] = median(
                [timed(lambda: _misspell(chain, ends)) for _ in range(runs)]
            )
            maps = [
                m for pid in chain.stages() for m in psutil.Process(pid).memory_maps() if "whole" in m.path
            ]
            size = alone.stored("whole").stat().st_size
            results["four_stages"] = {
                "mapped_by": len(maps),
                "copies_in_memory": median([sum(m.pss for m in maps)], 1 / size),
            }
    return results


def edge_list(runs: int = 1, edges: int = 10_000_000) -> dict[str, Any]:
    """A text edge list with names: `actors import`, which also stores it, against igraph's Read_Ncol."""
    import igraph

    chance = np.random.default_rng(0)
    names = np.array(workloads.titles(edges // 10, chance), object)
    sources, targets = workloads.skewed_edges(len(names), edges, chance)
    with home() as alone:
        path = alone.folder / "edges.txt"
        with path.open("w") as file:
            file.writelines(map("{} {}\n".format, names[sources], names[targets]))
        alone.run("import", path, "--name", "list")
        times = paired(
            runs,
            actors=lambda: alone.time("import", path, "--name", "list"),
            igraph=lambda: timed(lambda: igraph.Graph.Read_Ncol(str(path), weights=False)),
        )
        require(alone.json("info", "-g", "list")["edges"] == edges, "the number of edges")
    return medians(times) | {"times_igraph": ratio(times["igraph"], times["actors"])}


def imports(runs: int = 3) -> dict[str, Any]:
    """`actors import` against the first release's, and the stored size. Times are seconds."""
    sources = {name: data(file) for name, file in workloads.FILES.items()} | {
        "wiki-46M": workloads.wikigraph()
    }
    results = {}
    with home() as ours, home(**first_release()) as first:
        for name, source in sources.items():
            contenders = {
                who: partial(place.time, "import", source, "--name", name)
                for who, place in (("actors", ours), ("first_release", first))
            }
            paired(1, **contenders)
            times = paired(runs, **contenders)
            edges = ours.json("info", "-g", name)["edges"]
            results[name] = medians(times) | {
                "times_as_long": ratio(*times.values()),
                "bytes_an_edge": median([ours.stored(name).stat().st_size], 1 / edges),
                "same_size": ours.stored(name).stat().st_size == first.stored(name).stat().st_size,
            }
    return results


def _peak(place: Home, *arguments: object) -> float:
    command = [sys.executable, "-c", _PEAK, PROGRAM, *map(str, arguments)]
    return 1024 * int(subprocess.run(command, env=place.environment, capture_output=True, check=True).stdout)


def _misspell(chain: Home, ends: list[str]) -> None:
    asking = chain.start("query", "X" + ends[0], ends[1], "-g", "whole", stderr=subprocess.PIPE, text=True)
    require(f"mean {ends[0]!r}" in asking.communicate()[1], "the suggestion")


def _against_the_words(place: Home, ends: list[str]) -> dict[str, float]:
    contenders = {
        "large": lambda: place.time("query", *ends, "-g", "whole"),
        "words": lambda: place.time("query", "amber", "urges"),
    }
    require(place.json("query", *ends, "-g", "whole")["path"], "a path in the large graph")
    paired(1, **contenders)
    times = paired(9, **contenders)
    return medians(times) | {"times": ratio(*times.values())}
