"""The graphs and the pairs."""

import json
from pathlib import Path

import numpy as np
import scipy.sparse
from scipy.sparse.csgraph import connected_components

from actors._graphs.graph import GraphData
from actors._store.graphfile import load

from .harness import RESULTS, Home, data

FILES = {
    "ang-words": "ladders/ang-words.txt",
    "wikispeedia": "links/wikispeedia-links.tsv",
    "slashdot": "links/soc-Slashdot0902.txt.gz",
    "cnr-2000": "links/cnr-2000.tsv.gz",
    "gnutella31": "links/p2p-Gnutella31.txt",
    "webster": "definitions/tokens",
}
ROAD_MAPS = {"NY": "roads/NY.gr.xz", "FLA": "roads/FLA.gr.xz", "bremen": "roads/bremen_time.gr.gz"}
WIKI_EDGES, WIKI_TITLES = 46_000_000, 2_000_000
_SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprstvz" for vowel in "aeiou"]


def titles(count: int, chance: np.random.Generator) -> list[str]:
    """Distinct, and about as long as Wikipedia's."""
    words = ["".join(row).title() for row in chance.choice(_SYLLABLES, (50_000, 3)).tolist()]
    picks = chance.integers(len(words), size=(count, 2)).tolist()
    return [f"{words[a]}_{words[b]}_{i:x}" for i, (a, b) in enumerate(picks)]


def skewed_edges(vertices: int, edges: int, chance: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Distinct edges in order of source. Out-degrees are log-normal, and in-degrees follow a power law."""
    weights = chance.lognormal(0, 1.1, vertices)
    drawn = edges + edges // 50
    sources = np.repeat(np.arange(vertices), chance.multinomial(drawn, weights / weights.sum()))
    targets = chance.permutation(vertices)[(vertices * chance.random(drawn) ** 3).astype(np.int64)]
    keys = np.sort(sources * vertices + targets)
    keys = keys[np.append(True, keys[1:] != keys[:-1])]
    keys = np.delete(keys, chance.choice(len(keys), len(keys) - edges, replace=False))
    return keys // vertices, keys % vertices


def wikigraph(divisor: int = 1) -> Path:
    """A graph of the Wikipedia paper's size, or that fraction of it, in the paper's format. Made once."""
    nodes = RESULTS / f"wiki-{divisor}.nodes"
    if not nodes.exists():
        RESULTS.mkdir(exist_ok=True)
        chance, count = np.random.default_rng(divisor), WIKI_TITLES // divisor
        sources, targets = skewed_edges(count, WIKI_EDGES // divisor, chance)
        lists = np.zeros(len(targets) + count, "<u4")
        lists[np.arange(len(targets)) + sources] = targets + 1
        lists.tofile(nodes.with_suffix(".edges"))
        nodes.write_text(
            json.dumps({"nodes": {title: i for i, title in enumerate(titles(count, chance), 1)}})
        )
    return nodes


def road_map(name: str) -> Path:
    """A table of `source`, `target` and `weight`. Made once.

    Bremen is directed, and has its travel times. The others list each road once, with a generated weight.
    """
    import pandas as pd

    path = RESULTS / f"{name}.tsv"
    if not path.exists():
        RESULTS.mkdir(exist_ok=True)
        rows = pd.read_csv(data(ROAD_MAPS[name]), sep=" ", header=None, comment="p").select_dtypes("number")
        if rows.shape[1] == 2:
            rows[2] = np.random.default_rng(0).integers(100, 2000, len(rows))
        rows.to_csv(path, sep="\t", header=["source", "target", "weight"], index=False)
    return path


def store(home: Home, name: str) -> GraphData:
    """A name that is no file's or map's is the generated graph's, or that of a PACE instance."""
    if name in ROAD_MAPS:
        source = road_map(name), "--weighted", *["--undirected"] * (name != "bremen")
    elif name == "rome99":
        source = data("files/rome99.gr"), "--weighted"
    else:
        source = (wikigraph() if name == "wiki-46M" else data(FILES.get(name, f"cycles/pace/{name}.gz")),)
    home.run("import", *source, "--name", name)
    return load(home.stored(name))


def matrix_of(graph: GraphData) -> scipy.sparse.csr_array:
    offsets, targets = graph.adjacency()[0]
    return scipy.sparse.csr_array((np.ones(len(targets), bool), targets, offsets), (graph.size, graph.size))


def write_pairs(graph: GraphData, count: int, path: Path) -> np.ndarray:
    """Random pairs of different vertices from the largest strong component."""
    labels = connected_components(matrix_of(graph), connection="strong")[1]
    component = np.flatnonzero(labels == np.bincount(labels).argmax())
    chance = np.random.default_rng(0)
    first = chance.integers(len(component), size=count)
    second = (first + chance.integers(1, len(component), size=count)) % len(component)
    ends = component[np.column_stack([first, second]).ravel()]
    names = graph.names.of(ends)
    path.write_text("".join(f"{a}\t{b}\n" for a, b in zip(names[::2], names[1::2], strict=True)))
    return ends.astype(np.uint32)
