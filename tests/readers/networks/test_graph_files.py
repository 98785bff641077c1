"""What holds for every format of graph file: round trips, other ways to save it, damage, and public data."""

import contextlib
import csv
import gzip
import io
import json
import os
import random
import shlex

import networkx as nx
import pytest
import scipy.io
from readers.built import edges_of, read_graph

from actors._errors import InputError

ROUNDS = int(os.environ.get("ACTORS_FUZZ_ROUNDS", 100))

NAMES = ["Łódź", "東京", "a&b", "<c>", "it's", "x.y", "007", "7", "node", "graph", "Ely", "Hull"]


def lines(generate):
    return lambda graph: "\n".join(generate(graph)) + "\n"


def dot(graph):
    yield "digraph {" if graph.is_directed() else "graph {"
    yield from (f'"{node}"' for node in graph)
    operator = "->" if graph.is_directed() else "--"
    yield from (f'"{a}" {operator} "{b}" [weight={w}]' for a, b, w in graph.edges(data="weight"))
    yield "}"


def dimacs(graph):
    yield f"p {'sp' if graph.is_directed() else 'edge'} {len(graph)} {graph.size()}"
    yield from (
        f"{'a' if graph.is_directed() else 'e'} {a} {b} {w}" for a, b, w in graph.edges(data="weight")
    )


def metis(graph):
    yield f"{len(graph)} {graph.size()} 1"
    yield from (" ".join(f"{b} {data['weight']}" for b, data in graph[a].items()) for a in graph)


def matrix_market(graph):
    symmetry = "general" if graph.is_directed() else "symmetric"
    scipy.io.mmwrite(file := io.BytesIO(), nx.to_scipy_sparse_array(graph), symmetry=symmetry)
    return file.getvalue().decode()


def sif(graph):
    return "".join(f"{a}\tpp\t" + "\t".join(graph[a]) + "\n" if graph[a] else f"{a}\n" for a in graph)


def as_json(convert):
    return lambda graph: json.dumps(convert(graph), indent=1, ensure_ascii=False)


WRITERS = {
    "g.gml": lines(nx.generate_gml),
    "g.net": lines(nx.generate_pajek),
    "g.gexf": lines(nx.generate_gexf),
    "g.graphml": lines(nx.generate_graphml),
    "links.json": as_json(nx.node_link_data),
    "adjacency.json": as_json(nx.adjacency_data),
    "cytoscape.json": as_json(nx.cytoscape_data),
    "deps.json": as_json(nx.to_dict_of_dicts),
    "g.dot": lines(dot),
    "g.gr": lines(dimacs),
    "g.graph": lines(metis),
    "g.mtx": matrix_market,
    "g.adjlist": lines(nx.generate_adjlist),
    "g.sif": sif,
}
NUMBERED = ("g.gr", "g.graph", "g.mtx")
ONLY_DIRECTED = ("deps.json", "g.adjlist", "g.sif")
UNWEIGHTED = ("g.adjlist", "g.sif")
SAVED = {
    "as written": str.encode,
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "gzip": lambda text: gzip.compress(text.encode()),
}


def random_graph(rng, name):
    size = rng.randint(3, len(NAMES))
    nodes = [str(n + 1) for n in range(size)] if name in NUMBERED else rng.sample(NAMES, size)
    graph = nx.empty_graph(nodes, nx.DiGraph if name in ONLY_DIRECTED or rng.random() < 0.5 else nx.Graph)
    graph.add_edge(*nodes[:2], weight=3)
    for _ in range(rng.randint(0, 2 * size)):
        graph.add_edge(rng.choice(nodes), rng.choice(nodes), weight=rng.choice([0, 1, 2.5, 12345678901]))
    return graph


def flags_for(name):
    return {"format": "deps"} if name == "deps.json" else {}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("saved", SAVED)
def test_graph_survives_a_round_trip(save, name, saved):
    rng = random.Random(name + saved)
    for _ in range(4):
        original = random_graph(rng, name)
        path = save(SAVED[saved](WRITERS[name](original)), name)
        expected = edges_of(original.edges(data="weight"), original.is_directed())
        graph = read_graph(path, **flags_for(name))
        assert (graph.names, graph.directed) == (set(original), original.is_directed())
        assert graph.edges == dict.fromkeys(expected)
        if name not in UNWEIGHTED:
            assert "--weighted" in graph.notes
            assert read_graph(path, weight=True, repeats="sum", **flags_for(name)).edges == expected


@pytest.mark.parametrize("name", sorted(WRITERS.keys() - {*NUMBERED, "g.gml", "g.gexf", "g.graphml"}))
def test_code_page_can_be_named(save, name):
    text = WRITERS[name](nx.DiGraph([("Łódź", "Plzeň", {"weight": 1})]))
    graph = read_graph(save(text.encode("cp1250"), name), encoding="cp1250", **flags_for(name))
    assert list(graph.edges) == [("Łódź", "Plzeň")]


PIECES = [
    *(bytes([byte]) for byte in b'\0\t\n\r\x1c "#%*&,-.019:;<=>[\\]{}\xe9'),
    *(
        b"9" * 25,
        b"9" * 5000,
        b"1e999",
        b"nan",
        b"null",
        b"true",
        b"[]",
        b"{}",
        b'""',
        b"\\ud800",
        b"&#55296;",
    ),
    *(b"->", b"subgraph", b"\n*Matrix\n", b"\n*Arcslist\n", b"\n*Vertices 3 1\n", "²".encode(), b"\n\n"),
]
FLAGS = {"weight": (True, "weight", "3", "x"), "repeats": ("sum",), "directed": (True,), "two_mode": (True,)}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", WRITERS)
def test_damaged_file_gives_a_graph_or_an_input_error(load, name):
    rng = random.Random(name)
    for _ in range(ROUNDS):
        data = bytearray(WRITERS[name](random_graph(rng, name)).encode())
        for _ in range(rng.randint(1, 3)):
            at, other = rng.randint(0, len(data)), rng.randint(0, len(data))
            insert = rng.choice([b"", data[other : other + 20], *rng.sample(PIECES, 3)])
            data[at : at + rng.choice([0, 0, 1, 1, 3, 12, len(data)])] = insert
        flags = {flag: rng.choice(values) for flag, values in FLAGS.items() if rng.random() < 0.2}
        with contextlib.suppress(InputError):
            assert load(bytes(data), name=name, **flags | flags_for(name)).names


def test_json_of_any_shape_gives_a_graph_or_an_input_error(load):
    rng = random.Random(1)
    keys = [
        "nodes",
        "links",
        "edges",
        "adjacency",
        "graph",
        "graphs",
        "elements",
        "data",
        "id",
        "name",
        "source",
        "target",
        "modules",
        "imports",
    ]

    def value(depth):
        kind = rng.randrange(3) if depth else 0
        if not kind:
            return rng.choice([None, True, 0, 1, 1.5, "a", "", float("inf")])
        values = [value(depth - 1) for _ in range(rng.randint(0, 3))]
        return values if kind == 1 else {rng.choice(keys): each for each in values}

    for _ in range(3 * ROUNDS):
        text = json.dumps({key: value(3) for key in rng.sample(keys[:4], 2) + rng.sample(keys, 1)})
        with contextlib.suppress(InputError):
            assert load(
                text, format=rng.choice(["nodelink", "deps"]), repeats=rng.choice([None, "sum"])
            ).names


def options_of(flags):
    """`--undirected --weight km` as keywords."""
    options = {}
    for name, *value in map(shlex.split, flags.split("--")[1:]):
        options[name.replace("weighted", "weight")] = value[0] if value else True
    return options


def expected_row(folder, file):
    with (folder / "expected.tsv").open() as table:
        return next(row for row in csv.DictReader(table, delimiter="\t") if row["file"] == file)


def as_networkx(graph):
    return nx.DiGraph((*pair, {"weight": weight}) for pair, weight in graph.edges.items())


@pytest.mark.parametrize(
    "file",
    [
        *("karate.adjlist", "galFiltered.sif", "rome99.gr", "osmnx-streets.graphml", "lesmis.gml"),
        *("USAir97.net", "LesMiserables.gexf", "miserables.json", "moviesG.txt"),
    ],
)
def test_public_file_gives_its_known_values(public_data, file):
    row, path = expected_row(public_data / "files", file), public_data / "files" / file
    graph = read_graph(path, **options_of(row["flags"]))
    assert (len(graph.names), graph.count) == (int(row["vertices"]), int(row["edges"]))
    assert graph.directed == (row["directed"] == "yes") and "\n" not in graph.notes
    assert nx.shortest_path_length(as_networkx(graph), row["from"], row["to"]) == int(row["steps"])
    if row["length"]:
        weighted = as_networkx(read_graph(path, **options_of(f"{row['flags']} {row['weight_flags']}")))
        assert nx.dijkstra_path_length(weighted, row["from"], row["to"]) == pytest.approx(
            float(row["length"])
        )


@pytest.mark.parametrize(
    "file",
    [
        *("webpack.madge.json", "webpack.depcruise.json.gz", "webpack.depcruise.dot"),
        *("pylint.pydeps.json", "django-db.pyreverse.dot", "java.base.jdeps.dot"),
    ],
)
def test_output_of_a_dependency_tool_has_its_known_tangles(public_data, file):
    folder = public_data / "cycles" / "dependencies"
    row, graph = expected_row(folder, file), read_graph(folder / file)
    parts = nx.strongly_connected_components(as_networkx(graph))
    tangles = [len(part) for part in parts if len(part) > 1 or (*part, *part) in graph.edges]
    found = len(graph.names), graph.count, len(tangles), max(tangles)
    assert found == tuple(int(row[key]) for key in ("vertices", "edges", "tangles", "largest"))
