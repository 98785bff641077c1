import csv
import random

import networkx as nx
import numpy as np
import pytest

from actors._errors import InputError
from actors._readers.detect import read
from actors._report import Reporter, reporting_to
from actors._text.options import ReadOptions
from actors._text.packed import unpack
from actors._writers import write_graph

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
]


def write(path, names, edges, directed=True, format=None):
    ends = np.array(sorted(edges if directed else edges | {edge[::-1] for edge in edges}), np.uint32)
    write_graph(path, format, names, *ends.reshape(-1, 2).T, directed)


def named(names, edges, directed):
    kind = tuple if directed else frozenset
    return set(names), {kind((names[source], names[target])) for source, target in edges}, directed


def read_back(path):
    parsed = read([path], ReadOptions())
    assert parsed.kind == "links"
    return named(unpack(parsed.names), zip(parsed.sources, parsed.targets, strict=True), parsed.directed)


@pytest.mark.parametrize("ending", ["csv", "tsv", "txt", "pace", "graphml", "CSV.gz", "txt.bz2", "pace.xz"])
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
def test_bad_destination_is_refused(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        write(tmp_path / name, ["a", "b"], {(0, 1)})
