"""Time and memory of each graph format and Python object, for generated graphs ten times apart in size."""

import ctypes
import gc
import json
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.harness import require, say

SIZES = (50_000, 500_000)  # edges
WARM_UP = 1000
DEGREE = 5

Edges = list[tuple[int, int, int]]


def edges_of(count: int) -> Edges:
    """Vertices from 1, each with DEGREE distinct neighbours, at whole weights."""
    rng, size = np.random.default_rng(1), count // DEGREE
    sources = np.repeat(np.arange(size), DEGREE)
    steps = rng.integers(1, size // DEGREE, (size, DEGREE)).cumsum(axis=1).ravel()
    columns = sources + 1, (sources + steps) % size + 1, rng.integers(1, 1000, count)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def lists_of(edges: Edges) -> Iterator[tuple[int, Edges]]:
    return ((edges[at][0], edges[at : at + DEGREE]) for at in range(0, len(edges), DEGREE))


def framed(start: str, node: str, middle: str, edge: str, end: str) -> Callable[[Edges], str]:
    """A file that has a line for each vertex, and then one for each edge."""

    def text(edges: Edges) -> str:
        size = len(edges) // DEGREE
        nodes = "".join(node.format(vertex) for vertex in range(1, size + 1))
        return start.format(size, len(edges)) + nodes + middle + "".join(edge.format(*e) for e in edges) + end

    return text


FILES: dict[str, Callable[[Edges], str]] = {
    "dimacs": framed("p sp {} {}\n", "", "", "a {} {} {}\n", ""),
    "mtx": framed("%%MatrixMarket matrix coordinate real general\n{0} {0} {1}\n", "", "", "{} {} {}\n", ""),
    "pajek": framed("*Vertices {}\n", '{0} "v{0}"\n', "*Arcs\n", "{} {} {}\n", ""),
    "dot": framed("digraph {{\n", '"v{}";\n', "", '"v{}" -> "v{}" [weight={}];\n', "}"),
    "gml": framed(
        "graph [ directed 1\n",
        'node [ id {0} label "v{0}" ]\n',
        "",
        "edge [ source {} target {} weight {} ]\n",
        "]",
    ),
    "graphml": framed(
        '<graphml><key id="w" attr.name="weight"/><graph>\n',
        '<node id="v{}"/>\n',
        "",
        '<edge source="v{}" target="v{}"><data key="w">{}</data></edge>\n',
        "</graph></graphml>",
    ),
    "gexf": framed(
        '<gexf><graph defaultedgetype="directed"><nodes>\n',
        '<node id="{0}" label="v{0}"/>\n',
        "</nodes><edges>\n",
        '<edge source="{}" target="{}" weight="{}"/>\n',
        "</edges></graph></gexf>",
    ),
    "nodelink": lambda edges: json.dumps(
        {
            "nodes": [{"id": f"v{vertex}"} for vertex, _ in lists_of(edges)],
            "links": [{"source": f"v{a}", "target": f"v{b}", "weight": w} for a, b, w in edges],
        }
    ),
    "deps": lambda edges: json.dumps(
        {f"m{a}.js": [f"m{e[1]}.js" for e in row] for a, row in lists_of(edges)}
    ),
    "pace": lambda edges: (
        f"{len(edges) // DEGREE} {len(edges)} 1\n"
        + "".join(" ".join(f"{b} {w}" for _, b, w in row) + "\n" for _, row in lists_of(edges))
    ),
    "sif": framed("", "", "", "v{}\tpp\tv{}\n", ""),
    "adjlist": lambda edges: "".join(
        f"{a} {' '.join(str(e[1]) for e in row)}\n" for a, row in lists_of(edges)
    ),
}
OBJECTS = ("networkx", "igraph", "rustworkx", "scipy", "array", "dict", "pairs")


def object_of(kind: str, edges: Edges) -> Any:
    if kind == "networkx":
        import networkx

        return networkx.DiGraph((a, b, {"weight": w}) for a, b, w in edges)
    if kind == "igraph":
        import igraph

        return igraph.Graph(
            [e[:2] for e in edges], directed=True, edge_attrs={"weight": [e[2] for e in edges]}
        )
    if kind == "rustworkx":
        import rustworkx

        (graph := rustworkx.PyDiGraph()).extend_from_weighted_edge_list(edges)
        return graph
    if kind == "scipy":
        import scipy.sparse

        sources, targets, weights = np.array(edges).T
        return scipy.sparse.csr_array((weights, (sources, targets)), shape=(sources.max() + 1,) * 2)
    if kind == "dict":
        return {a: {b: w for _, b, w in row} for a, row in lists_of(edges)}
    return np.array(edges) if kind == "array" else edges


def measure(kind: str, folder: Path, count: int) -> tuple[float, float]:
    """The CPU seconds of one reading, and the megabytes by which it raised the process's peak. Linux only."""
    from actors._readers.detect import read
    from actors._readers.objects.recognise import from_object
    from actors._text.options import ReadOptions

    options = ReadOptions(repeats="sum")  # which asks for weights, and gives 1 where the format has none

    def reading(size: int) -> Callable[[], Any]:
        if kind in FILES:
            return lambda: read([folder / f"{size}.{kind}"], options)
        graph = object_of(kind, edges_of(size))
        return lambda: from_object(graph, options)

    reading(WARM_UP)()
    work = reading(count)
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # This resets the peak.
    before, began = peak(), time.process_time()
    require(len(work().weights) == count, f"the edges of {kind}")
    return time.process_time() - began, peak() - before


def peak() -> float:
    return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 1000


def format_growth(only: list[str] | None = None) -> dict[str, Any]:
    results = {}
    graphs = {size: edges_of(size) for size in (WARM_UP, *SIZES)}
    for kind in only or [*FILES, *OBJECTS]:
        with tempfile.TemporaryDirectory(prefix="actors-") as name:
            for size, edges in graphs.items() if kind in FILES else ():
                Path(name, f"{size}.{kind}").write_text(FILES[kind](edges))
            with ProcessPoolExecutor(1, max_tasks_per_child=1) as fresh:
                small, large = (fresh.submit(measure, kind, Path(name), size).result() for size in SIZES)
        figures = {"seconds": large[0], "MB": large[1]}
        figures |= {"time grew": large[0] / small[0], "memory grew": large[1] / max(small[1], 0.1)}
        results[kind] = {name: round(value, 2) for name, value in figures.items()}
        say(kind, results[kind])
    return results
