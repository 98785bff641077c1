import csv
import random
import shutil
import subprocess

import networkx as nx
import numpy as np
import pytest
from readers.built import built, edges_of

from actors._errors import InputError
from actors._readers.detect import read
from actors._report import Reporter, reporting_to
from actors._text.options import ReadOptions
from actors._text.packed import unpack
from actors._writers.export import format_for, pieces_of
from actors._writers.pieces import Export
from actors.cli._output.destination import Output
from support import cli, cli_json

ODD = [
    *(
        "from",
        "to",
        "source",
        "target",
        "word",
        "definition",
        "1",
        "2",
        "007",
        "n0",
        "Paris, Texas",
        "a;b",
        "a|b",
    ),
    *(
        " padded ",
        "#tag",
        "%x",
        '"',
        'say "hi"',
        "a\tb",
        "a\nb",
        "a\rb",
        "a\r\n# actors: undirected",
        "\ufeffa",
    ),
    *(
        "=SUM(A1:A9)",
        "-1",
        "@a",
        "'",
        "'=a",
        "''",
        "<&>",
        "--",
        "é",
        "e\u0301",
        "東京",
        "a\1b",
        "a%20b",
        "\\",
    ),
    *('{"a": 1}', "x (n.) a thing", "one that is a long lower case phrase", "\nCREATE TABLE a (", "sep=;"),
    *("node", "a\\\\", 'a\\"b', "a\\\nb", "a\\nb", "q (x.jar)", "graph", "{", "p sp 2 1", "*Vertices 2"),
]


def write(path, names, edges, directed=True, format=None, weigh=None):
    ends = np.array(sorted(edges if directed else edges | {edge[::-1] for edge in edges}), np.uint32)
    weights = np.array([weigh(*edge) for edge in ends.tolist()], float) if weigh else None
    graph = Export(names, *ends.reshape(-1, 2).T, directed, weights)
    pieces = pieces_of(path, format_for(path, format), graph)
    Output.of(path).write(map(str.encode, pieces))


def named(names, edges, directed):
    kind = tuple if directed else frozenset
    return set(names), {kind((names[source], names[target])) for source, target in edges}, directed


def read_back(path):
    parsed = read([path], ReadOptions())
    assert parsed.kind == "links"
    return named(unpack(parsed.names), zip(parsed.sources, parsed.targets, strict=True), parsed.directed)


@pytest.mark.parametrize(
    "ending", ["csv", "tsv", "txt", "pace", "graphml", "dot", "CSV.gz", "txt.bz2", "pace.xz"]
)
def test_export_reads_back_the_same(tmp_path, ending):
    rng = random.Random(ending)
    for _ in range(60):
        count = rng.randint(1, 6)
        names = rng.sample(rng.choice([ODD, ODD, ODD, [str(n + 1) for n in range(count)]]), count)
        edges = {(rng.randrange(count), rng.randrange(count)) for _ in range(rng.randint(0, 8))}
        directed = rng.random() < 0.5
        write(path := tmp_path / f"out.{ending}", names, edges, directed)
        assert read_back(path) == named(names, edges, directed)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("out.csv", "source,target\n2,1\n"),
        ("out.tsv", "source\ttarget\n2\t1\n"),
        ("out.pace", "2 1 0\n\n1\n"),
    ],
)
def test_plain_graph_gives_a_plain_file(tmp_path, name, text):
    write(tmp_path / name, ["2", "1"], {(0, 1)})
    assert (tmp_path / name).read_text() == text


@pytest.mark.parametrize("ending", ["csv", "tsv", "txt", "pace", "graphml", "dot"])
def test_weights_read_back_exactly(tmp_path, ending):
    rng = random.Random(ending)
    values = [0, 1, 7, 2**53] + [0.1, 1e-7, 1 / 3] * (ending != "pace")
    for _ in range(40):
        count, directed = rng.randint(1, 6), rng.random() < 0.5
        names = rng.sample(rng.choice([ODD, [str(n + 1) for n in range(count)]]), count)
        edges = {(rng.randrange(count), rng.randrange(count)) for _ in range(rng.randint(1, 8))}
        weights = {frozenset(edge): rng.choice(values) for edge in edges}
        path = tmp_path / f"out.{ending}"
        write(path, names, edges, directed, weigh=lambda *edge, weights=weights: weights[frozenset(edge)])
        graph = built(read([path], ReadOptions(weight=True, repeats="sum")))
        expected = [(names[a], names[b], weights[frozenset((a, b))]) for a, b in edges]
        assert (graph.names, graph.edges) == (set(names), edges_of(expected, directed)), path.read_text()


def test_undirected_metis_counts_each_edge_once(tmp_path):
    write(tmp_path / "out.graph", ["1", "2", "3"], {(0, 1), (1, 2)}, directed=False)
    assert (tmp_path / "out.graph").read_text() == "3 2 0\n2\n1 3\n2\n"


def test_metis_refuses_fractions(tmp_path):
    with pytest.raises(InputError, match="whole weights"):
        write(tmp_path / "out.graph", ["a", "b"], {(0, 1)}, weigh=lambda *edge: 0.5)
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not shutil.which("gvpr"), reason="Graphviz is not installed")
def test_graphviz_reads_our_dot(tmp_path):
    names = ['say "hi"', "node", "a\\\\", "a\\nb", "<b>", "東京 -> x"]
    write(tmp_path / "out.dot", names, {(n, n + 1) for n in range(5)}, weigh=lambda a, b: 1e-7)
    script = 'E { printf("%s|%s|%s\\n", tail.name, head.name, weight) }'
    found = subprocess.run(["gvpr", script, tmp_path / "out.dot"], capture_output=True, text=True, check=True)
    assert found.stdout.splitlines() == [f"{names[n]}|{names[n + 1]}|1e-07" for n in range(5)]


def test_stored_graph_keeps_its_weights_for_export(tmp_path, monkeypatch):
    monkeypatch.setenv("ACTORS_HOME", str(tmp_path / "home"))
    (tmp_path / "roads.dot").write_text("graph { a -- b [km=1.5]; b -- a [km=2]; b -- c [km=3] }")
    assert "2 weighted edges" in cli("import", tmp_path / "roads.dot", "--name", "r", "--weight", "km").stdout
    assert cli_json("graphs")["graphs"][0]["weighted"] is True
    cli("export", tmp_path / "out.csv", "-g", "r")
    assert (tmp_path / "out.csv").read_text().startswith("source,target,weight\na,b,1.5\nb,c,3\n")


def test_an_edge_that_equals_the_header_reads_back(tmp_path):
    write(tmp_path / "out.csv", ["source", "target"], {(0, 1)})
    assert read_back(tmp_path / "out.csv") == named(["source", "target"], {(0, 1)}, True)


def test_no_csv_cell_is_a_formula(tmp_path):
    write(tmp_path / "out.csv", ["x", "=SUM(A1:A9)", "alone,=1"], {(0, 1)})
    cells = [cell for row in csv.reader((tmp_path / "out.csv").read_text().splitlines()) for cell in row]
    assert "'=SUM(A1:A9)" in cells and not any(cell.startswith("=") for cell in cells)


def test_networkx_reads_our_graphml(tmp_path):
    write(tmp_path / "out", ["a\nb", "<&>", "alone"], {(0, 1)}, format="graphml")
    graph = nx.read_graphml(tmp_path / "out")
    assert (len(graph), list(graph.edges)) == (3, [("a\nb", "<&>")])


def test_note_says_what_other_programs_will_miss(tmp_path):
    listener, notes = Reporter(), []
    listener.note = notes.append
    with reporting_to(listener):
        write(tmp_path / "out.tsv", ["a", "b", "c"], {(0, 1)}, directed=False)
    assert "undirected" in notes[0] and "without edges" in notes[0]


def test_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "out.csv").write_text("old")
    monkeypatch.setattr("os.fsync", disk_full)
    with pytest.raises(InputError, match="No space"):
        write(path, ["a", "b"], {(0, 1)})
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@pytest.mark.parametrize(("name", "cause"), [("out.xlsx", "--to"), ("absent/out.csv", "cannot write")])
def test_bad_destination_is_refused(tmp_path, as_in_the_shell, name, cause):
    with pytest.raises(InputError, match=cause):
        write(tmp_path / name, ["a", "b"], {(0, 1)})
