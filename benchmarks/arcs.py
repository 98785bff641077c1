"""Feedback arc sets on two workers, against igraph's. A time is that of the whole command, in seconds."""

import json
import subprocess
import time
from pathlib import Path
from typing import Any

import psutil

from actors._store.graphfile import load

from . import peers
from .harness import Home, data, home, require, say, table

_LARGE = "p2p-Gnutella31.txt", "wiki-Vote.txt", "soc-Slashdot0902.txt.gz", "cnr-2000.tsv.gz"


def dependencies() -> dict[str, Any]:
    """What dependency tools wrote, with the right values."""
    results = {}
    with home(2) as chain:
        _warm_up(chain)
        for row in table("cycles/dependencies/expected.tsv"):
            found = _solve(chain, data(f"cycles/dependencies/{row['file']}"), *row["flags"].split())
            sizes = [len(tangle["vertices"]) for tangle in chain.json("cycles", "-g", "graph")["tangles"]]
            facts = chain.json("info", "-g", "graph") | {"tangles": len(sizes), "largest": sizes[0]}
            require(
                all(facts[key] == int(row[key]) for key in ("vertices", "edges", "tangles", "largest")),
                f"the tangles of {row['file']}",
            )
            results[row["file"]] = found | {key: int(row[key]) for key in ("fewest_arcs", "igraph_greedy")}
    return results


def circuits(igraph_seconds: float = 10) -> dict[str, Any]:
    """Six circuits, on which igraph's exact method is timed too, and twelve de Bruijn graphs."""
    results = {}
    with home(2) as chain:
        _warm_up(chain)
        for row in table("cycles/arcs/known.tsv"):
            found = _solve(chain, data(f"cycles/arcs/{row['file']}"))
            found["optimum"] = int(row["optimum"]) if row["optimum"] else None
            require(found["lower_bound"] <= (found["optimum"] or found["cost"]) <= found["cost"], "the bound")
            if row["file"].endswith(".d.gz"):
                peer = peers.as_igraph(load(chain.stored("graph")))
                size, seconds = peers.within(
                    igraph_seconds, lambda g=peer: len(g.feedback_arc_set(method="ip"))
                )
                found["igraph_exact"] = {"size": size, "seconds": round(seconds, 2)}
            results[row["file"]] = found
    return results


def large_arc_sets() -> dict[str, Any]:
    """Against igraph's greedy method. Each graph gets a new chain, so that its memory is its own."""
    results = {}
    for name in _LARGE:
        with home(2) as chain:
            _warm_up(chain)
            results[name] = _solve(chain, data(f"links/{name}"))
            peer = peers.as_igraph(load(chain.stored("graph")))
            loops = sum(peer.is_loop())
            results[name]["igraph_greedy"] = loops + len(peer.simplify().feedback_arc_set(method="eades"))
    return results


def _warm_up(chain: Home) -> None:
    chain.run("fas", "-g", data("cycles/dependencies/java.base.jdeps.dot"))


def _solve(chain: Home, file: Path, *flags: str) -> dict[str, Any]:
    """`best` for 10 seconds. igraph checks the set. Memory is the peak of all processes together."""
    chain.run("import", file, "--name", "graph", *flags)
    processes = chain.processes()
    out, peak, began = chain.folder / "answer.json", 0, time.perf_counter()
    with out.open("w") as answer:
        client = chain.start("fas", "-g", "graph", "--json", stdout=answer, stderr=subprocess.DEVNULL)
        processes.append(psutil.Process(client.pid))
        while client.poll() is None:
            peak = max(peak, sum(process.memory_info().rss for process in processes))
            time.sleep(0.02)
    seconds, found = time.perf_counter() - began, json.loads(out.read_text())
    graph = load(chain.stored("graph"))
    number = {name: vertex for vertex, name in enumerate(graph.names.between(0, graph.size))}
    left = peers.as_igraph(graph)
    left.delete_edges(left.get_eids([(number[tail], number[head]) for tail, head in found["edges"]]))
    require(left.is_dag(), f"the set for {file.name}")
    figures = {key: found[key] for key in ("cost", "lower_bound", "optimal")}
    figures |= {"seconds": round(seconds, 2), "megabytes": round(peak / 1e6)}
    say(file.name, figures)
    return figures
