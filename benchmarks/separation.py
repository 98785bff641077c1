"""`actors separation` against igraph."""

from typing import Any

from . import peers, workloads
from .harness import home, medians, paired, ratio, require, timed


def separation(runs: int = 3, graph: str = "gnutella31") -> dict[str, Any]:
    """Two workers against igraph's path_length_hist. Times are seconds."""
    with home(2) as chain:
        loaded = peers.as_igraph(workloads.store(chain, graph))
        ours = chain.json("separation", "-g", graph)
        theirs = []
        times = paired(
            runs,
            actors=lambda: chain.time("separation", "-g", graph),
            igraph=lambda: timed(lambda: theirs.append(loaded.path_length_hist(directed=True))),
        )
    both_ways = 1 if loaded.is_directed() else 2
    require(ours["pairs"] == [both_ways * count for _, _, count in theirs[0].bins()], "the histogram")
    return medians(times) | {"times_igraph": ratio(times["igraph"], times["actors"])}
