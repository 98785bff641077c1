"""`actors distances`, and its twins in Python."""

import csv
import io
import json
import math

import numpy as np
import pytest
from algorithms.paths.weighted_graphs import Case

import actors
from actors._algorithms.paths import nearest
from actors._client import distances
from support import cli, cli_json

ROADS = "a b 1", "b c 1.5", "a c 5", "c d 0", "e a 5000"


@pytest.fixture
def lists(write):
    """The arguments for a table from a and d to c, a and d."""
    return (
        write("a", "# a comment", "D", name="sources.txt"),
        write("c", "a", "d", name="targets.txt"),
        "-g",
        write(*ROADS),
    )


def loaded(case, weighted):
    edges = [(tail, head, case.matrix[tail, head]) for tail, head in np.argwhere(np.isfinite(case.matrix))]
    loops = [(vertex, vertex, 1) for vertex in range(case.size)]
    return actors.load([edge[: 2 + weighted] for edge in edges + loops], weight=weighted)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize(
    "seed, shape", list(enumerate([(1, 1), (3, 90), (700, 5), (300, 280), (90, 8), (0, 4), (4, 0)]))
)
def test_a_table_agrees_with_scipy_however_it_is_cut(seed, shape, weighted, monkeypatch):
    case = Case(seed + 1, weighted)
    graph, (sources, targets) = loaded(case, weighted), map(case.vertices, shape)
    expected = case.distances()[np.ix_(sources, targets)]
    table = actors.distances(graph, sources, targets)
    assert table.dtype == expected.dtype and table == pytest.approx(expected, rel=1e-15, abs=0)
    monkeypatch.setattr(distances, "_STRIPE_CELLS", 200)
    monkeypatch.setattr(distances, "_BLOCK_CELLS", 150 if shape[0] > 3 else 40)
    table = actors.distances(graph, sources, targets)
    assert table.dtype == expected.dtype and table == pytest.approx(expected, rel=1e-15, abs=0)


@pytest.mark.parametrize("shape", [(90, 4), (7, 60)])
@pytest.mark.parametrize("suffix", ["csv", "json", "npy", "parquet"])
def test_a_table_of_many_stripes_is_written_whole(write, tmp_path, monkeypatch, suffix, shape):
    monkeypatch.setattr(distances, "_STRIPE_CELLS", 100)
    monkeypatch.setattr(distances, "_BLOCK_CELLS", 50)
    monkeypatch.setattr("actors.cli._output.tables._CELLS_A_GROUP", 130)
    graph = write(*(f"{vertex} {vertex + 1} 0.5" for vertex in range(100)))
    sources, targets = np.arange(shape[0]), np.arange(shape[1]) + 3
    out = tmp_path / f"table.{suffix}"
    if suffix == "parquet":
        parquet = pytest.importorskip("pyarrow.parquet")
    cli(
        "distances",
        write(*sources, name="s"),
        write(*targets, name="t"),
        "-g",
        graph,
        "--weighted",
        "-o",
        out,
    )
    table = {
        "csv": lambda: np.genfromtxt(out, delimiter=",")[1:, 1:],
        "json": lambda: json.loads(out.read_text())["distances"],
        "npy": lambda: np.load(out),
        "parquet": lambda: np.transpose(parquet.read_table(out).columns[1:]),
    }[suffix]()
    apart = (targets - sources[:, None]) / 2
    np.testing.assert_array_equal(
        np.array(table, float), np.where(apart >= 0, apart, np.inf if suffix == "npy" else np.nan)
    )


def test_a_table_is_printed_as_csv_or_json(lists, either_way):
    assert cli("distances", *lists).stdout == "from,c,a,d\na,1,0,2\nd,,,0\n"
    assert cli("distances", *lists, "--weighted").stdout == "from,c,a,d\na,2.5,0,2.5\nd,,,0\n"
    assert cli("distances", "-", *lists[2:], "--weighted", "--json", stdin="e\na\n").stdout == (
        '{"sources": ["e", "a"], "targets": ["e", "a"], "distances": [[0,5000], [null,0]]}\n'
    )


def test_json_is_printed_beside_a_file(lists, tmp_path):
    assert cli_json("distances", *lists, "-o", tmp_path / "t.npy")["distances"] == [
        [1, 0, 2],
        [None, None, 0],
    ]
    assert np.load(tmp_path / "t.npy").tolist() == [[1, 0, 2], [math.inf, math.inf, 0]]


def test_names_stay_text_in_csv(write):
    graph = write("from,to", '=1+1,"x,y"', '"x,y","say ""no"""', name="graph.csv")
    text = cli("distances", write("=1+1", "x,y", 'say "no"', name="names.txt"), "-g", graph).stdout
    rows = list(csv.reader(io.StringIO(text)))
    assert rows[0][1:] == [row[0] for row in rows[1:]] == ["'=1+1", "x,y", 'say "no"']


def test_parquet_has_no_two_columns_of_one_name(write, tmp_path):
    parquet = pytest.importorskip("pyarrow.parquet")
    cli("distances", write("a", "from", "a", name="s"), "-g", write("a from"), "-o", tmp_path / "t.parquet")
    assert parquet.read_table(tmp_path / "t.parquet").to_pydict() == {
        "from": ["a", "from", "a"],
        "a": [0, None, 0],
        "from (2)": [1, 0, 1],
        "a (2)": [0, None, 0],
    }


@pytest.mark.parametrize("flags", [[], ["--nearest"]])
def test_unknown_names_are_reported_with_their_lines_before_any_output(write, tmp_path, flags):
    out, targets = tmp_path / "out.csv", write("cold", "", "wxrm", *["qqqqqqq"] * 6, name="targets.txt")
    out.write_text("kept")
    result = cli("distances", write("cold"), targets, "-o", out, *flags)
    assert result.exit_code == 2 and out.read_text() == "kept"
    assert "targets.txt, line 3: 'wxrm' is not in the graph; did you mean 'warm'" in result.stderr
    assert "and 2 more" in result.stderr


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ("NAMES --nearest", "needs a file of TARGETS"),
        ("NAMES -o table.xls", "end its name with"),
        ("NAMES NAMES --nearest -o rows.npy", "cannot hold"),
        ("NAMES -o NAMES", "also an input"),
        ("EMPTY", "no names"),
        ("absent.txt", "no such file"),
        ("- -", "only one"),
    ],
)
def test_bad_arguments_are_refused(write, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    write("cold", name="NAMES"), write("# nothing", name="EMPTY")
    result = cli("distances", *arguments.split())
    assert result.exit_code == 2 and cause in result.stderr.lower().replace("targets", "TARGETS")


def test_each_source_gets_its_nearest_target(write, tmp_path, either_way):
    files = write("a", "d", "c", name="s"), write("c", "e", name="t"), "-g", write(*ROADS), "--nearest"
    assert cli("distances", *files).stdout.splitlines()[:2] == [
        "from,to,status,steps,path",
        "a,c,found,1,a -> c",
    ]
    cli("distances", *files, "--weighted", "-o", tmp_path / "rows.csv")
    assert (tmp_path / "rows.csv").read_text().splitlines() == [
        "from,to,status,steps,path,length",
        "a,c,found,2,a -> b -> c,2.5",
        "d,,no_path,,,",
        "c,c,found,0,c,0",
    ]
    rows = list(map(json.loads, cli("distances", *files, "--weighted", "--json").stdout.splitlines()))
    assert rows[1] == {
        "from": "d",
        "to": None,
        "status": "no_path",
        "steps": None,
        "path": None,
        "length": None,
    }
    assert list(actors.nearest(actors.load(files[3], weight=True), list("adc"), list("ce"))) == rows


def test_nearest_rows_go_to_parquet(lists, tmp_path):
    parquet = pytest.importorskip("pyarrow.parquet")
    cli("distances", *lists, "--nearest", "--weighted", "-o", tmp_path / "rows.parquet")
    assert parquet.read_table(tmp_path / "rows.parquet")["path"].to_pylist() == [["a"], ["d"]]


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("seed", range(21))
def test_the_nearest_target_agrees_with_scipy(seed, weighted, monkeypatch):
    monkeypatch.setattr(nearest, "SOURCES_AT_ONCE", 12)
    monkeypatch.setattr(nearest, "_CELLS_AT_ONCE", 150)
    case = Case(seed, weighted)
    sources, targets = case.vertices(30 * (seed != 1)), case.vertices(seed % 6)
    least = case.distances()[np.ix_(sources, targets)].min(axis=1, initial=np.inf)
    rows = actors.nearest(loaded(case, weighted), sources, targets)
    for source, row, distance in zip(sources, rows, least, strict=True):
        assert (row["from"], row["to"] is None) == (str(source), np.isinf(distance))
        if path := list(map(int, row["path"] or [])):
            assert path[-1] in targets and not set(path[:-1]) & set(targets.tolist())
            length = row.get("length", row["steps"])
            assert length == case.length(path) == pytest.approx(distance, rel=1e-15, abs=0)


def test_words_of_several_lengths_have_a_table():
    assert actors.distances(None, ["cold", "amber"], ["warm", "urges"]).tolist() == [
        [4, math.inf],
        [math.inf, 8],
    ]


@pytest.mark.parametrize("question", [actors.distances, actors.nearest])
def test_python_names_the_place_of_an_unknown_name(question):
    with pytest.raises(actors.UnknownName, match=r"targets\[1\]") as raised:
        question(None, ["cold"], ["cord", "wxrm"])
    assert "warm" in raised.value.suggestions
    with pytest.raises(actors.InputError, match="not one string"):
        question(None, "cold", ["cord"])


async def test_the_async_client_has_both(write, either_way):
    async with actors.AsyncClient(write(*ROADS), weight=True) as client:
        assert (await client.distances(["a", "c"])).tolist() == [[0, 2.5], [math.inf, 0]]
        assert [row["length"] async for row in client.nearest(["a", "e"], ["d"])] == [2.5, 5002.5]
