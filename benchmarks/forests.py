"""`fvs --forest` on PACE 2016's instances, against igraph's `feedback_vertex_set`. Each has one core."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

from actors._store.graphfile import load

from . import peers
from .harness import Home, data, home, require, say, table


def forests(method: str = "best", seconds: float = 10, only: str = "") -> dict[str, Any]:
    """igraph runs beside `exact`, under the same limit. `only` lists instances, as in 001,005."""
    rows = [row for row in table("cycles/undirected/known.tsv") if not only or row["file"][:3] in only]
    with home(ACTORS_CORES="1") as alone:
        found = {row["file"]: _solve(alone, row, method, seconds) for row in rows}
    return {
        "of": len(rows),
        "at_best_known": sum(one["size"] <= one["known"] for one in found.values()),
        "proved": sum(one["size"] == one["lower_bound"] for one in found.values()),
        "igraph_proved": sum(one["igraph"] is not None for one in found.values()),
        "instances": found,
    }


def _solve(place: Home, row: dict[str, str], method: str, seconds: float) -> dict[str, Any]:
    """igraph checks the set."""
    place.run("import", data(f"cycles/undirected/{row['file']}"), "--undirected", "--name", "graph")
    graph, known = load(place.stored("graph")), int(row["best_known"])
    peer, theirs = peers.as_igraph(graph), None
    with ThreadPoolExecutor(1) as beside:
        ours = beside.submit(
            place.json, "fvs", "-g", "graph", "--forest", "--method", method, "--time", seconds
        )
        if method == "exact":
            theirs = peers.within(seconds, lambda: len(peer.feedback_vertex_set()))[0]
    answer = ours.result()
    peer.delete_vertices([graph.names.spelt(vertex) for vertex in answer["vertices"]])
    require(peer.is_acyclic(), f"the set for {row['file']}")
    require(answer["lower_bound"] <= known, f"the bound on {row['file']}")
    require(row["proved"] == "no" or answer["size"] >= known, f"a set below the optimum of {row['file']}")
    figures = {"size": answer["size"], "lower_bound": answer["lower_bound"], "known": known, "igraph": theirs}
    say(row["file"], figures)
    return figures
