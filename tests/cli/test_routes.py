"""Weights and closed edges, as users meet them."""

import json
import math

import pytest

import actors
from support import cli, cli_json

TRIANGLE = "a b 1 / b c 1 / a c 5"
DETOUR = "a b / b c / a d / d e / e c"


@pytest.fixture
def graph(write):
    return lambda text: write(*text.split(" / "))


@pytest.mark.parametrize(
    "text, flags, path, length",
    [
        (TRIANGLE, ["--weighted"], "abc", 2),
        ("a b 7 / a b 3", ["--weighted"], "ab", 3),
        ("a b 7 / a b 3", ["--weighted", "--repeats", "sum"], "ab", 10),
        ("a b 0 / b a 0 / b c 1", ["--weighted"], "abc", 1),
        ("a b 0 / b c 0", ["--weighted"], "abc", 0),
        (TRIANGLE, ["--weighted"], "a", 0),
        ("from;to;km / a;b;1,5", ["--weight", "km"], "ab", 1.5),
        (f"a b {2**53 - 2} / b c 1 / a c {2**53}", ["--weighted"], "abc", 2**53 - 1),
        (TRIANGLE, ["--weighted", "--avoid-edge", "b", "c"], "ac", 5),
        (TRIANGLE, ["--weighted", "--avoid", "b"], "ac", 5),
        (TRIANGLE, ["--weighted", "--undirected", "--avoid-edge", "a", "b"], "bca", 6),
    ],
)
def test_the_path_of_least_length_is_given(graph, text, flags, path, length):
    answer = cli_json("query", path[0], path[-1], "-g", graph(text), *flags)
    assert (answer["path"], answer["steps"]) == (list(path), len(path) - 1)
    assert answer["length"] == length == sum(answer["lengths"]) and type(answer["length"]) is type(length)


@pytest.mark.parametrize("weight", ["-1", "nan", "high", "inf", ""])
def test_a_bad_weight_is_refused_with_its_line(graph, weight):
    result = cli("query", "x", "y", "-g", graph(f"x y 1 / y z 2 / a b {weight}"), "--weighted")
    assert result.exit_code == 2 and "line 3" in result.stderr


def test_without_a_flag_steps_count_and_a_note_offers_weights(graph):
    result = cli("query", "a", "c", "-g", graph(TRIANGLE), "--json")
    assert json.loads(result.stdout)["path"] == ["a", "c"] and "length" not in result.stdout
    assert "--weighted" in result.stderr


def test_people_read_a_length_without_the_noise_of_rounding(graph):
    result = cli("query", "a", "c", "-g", graph("a b 0.1 / b c 0.2"), "--weighted")
    assert result.stdout == "a -> b -> c\n" and "length 0.3, in 2 steps" in result.stderr


def test_no_path_has_no_length(graph):
    result = cli("query", "c", "a", "-g", graph(TRIANGLE), "--weighted", "--json")
    assert result.exit_code == 1 and json.loads(result.stdout)["length"] is None


@pytest.mark.parametrize(
    "command",
    [
        "query a a --max-depth 9",
        "query a c -k 2 --max-depth 9",
        "levels a",
        "separation",
        "batch - --max-depth 9",
    ],
)
def test_what_goes_by_steps_refuses_weights(graph, command):
    result = cli(*command.split(), "-g", graph(TRIANGLE), "--weighted", stdin="a,c\n")
    assert (result.exit_code, result.stdout) == (2, "") and "weighted graph" in result.stderr


def test_a_batch_has_the_length_last(graph, write, tmp_path, either_way):
    pairs = write("a,c", "c,a", "a,z", "a,a", "c,d", name="pairs.csv")
    command = "batch", pairs, "-g", graph(f"{TRIANGLE} / c d 0.25"), "--weighted"
    assert cli(*command).stdout.splitlines() == [
        "from,to,status,steps,path,length",
        "a,c,found,2,a -> b -> c,2",
        "c,a,no_path,,,",
        "a,z,unknown_name,,,",
        "a,a,found,0,a,0",
        "c,d,found,1,c -> d,0.25",
    ]
    cli(*command, "-o", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text() == cli(*command).stdout
    rows = list(map(json.loads, cli(*command, "--json").stdout.splitlines()))
    assert [row["length"] for row in rows] == [2, None, None, 0, 0.25]
    ends = [(row["from"], row["to"]) for row in rows]
    assert repr(list(actors.batch(actors.load(command[3], weight=True), ends))) == repr(rows)


def test_a_batch_in_parquet_has_lengths(graph, tmp_path):
    parquet = pytest.importorskip("pyarrow.parquet")
    cli("batch", "-", "-g", graph(TRIANGLE), "--weighted", "-o", tmp_path / "out.parquet", stdin="a,c\nc,a\n")
    assert parquet.read_table(tmp_path / "out.parquet")["length"].to_pylist() == [2, None]


def test_a_stored_graph_keeps_its_weights(graph):
    cli("import", graph(TRIANGLE), "--weighted", "--name", "roads")
    assert cli_json("query", "a", "c", "-g", "roads")["length"] == 2


def test_a_closed_edge_is_not_taken(graph, either_way):
    closed = "-g", graph(DETOUR), "--avoid-edge", "b", "c"
    assert cli_json("query", "a", "c", *closed, "--all")["paths"] == [["a", "d", "e", "c"]]
    assert cli_json("query", "a", "b", *closed)["steps"] == 1
    assert cli_json("query", "a", "c", *closed[:2])["steps"] == 2
    rows = cli("batch", "-", *closed, "--avoid", "d", stdin="a,c\na,b\na,d\n").stdout.splitlines()
    assert [row.split(",")[2] for row in rows[1:]] == ["no_path", "found", "no_path"]


def test_only_an_undirected_edge_closes_both_ways(graph):
    closed = "query", "a", "c", "-g", graph(DETOUR), "--avoid-edge", "c", "b"
    assert cli_json(*closed, "--undirected")["steps"] == 3
    result = cli(*closed)
    assert result.stdout == "a -> b -> c\n" and "no edge from 'c' to 'b'" in result.stderr


def test_a_closed_edge_is_named_as_the_cause(graph):
    result = cli("query", "a", "b", "-g", graph(DETOUR), "--avoid-edge", "a", "b")
    assert result.exit_code == 1 and "avoided edge" in result.stderr


def test_a_ladder_keeps_off_a_closed_edge():
    words = actors.shortest_path(None, "cold", "cord", avoid_edges=[("cord", "cold")])
    assert len(words) == 3


async def test_python_gives_lengths(graph, either_way):
    roads = actors.load(graph(f"{TRIANGLE} / c d 0.5 / d e 0"), weight=True)
    async with actors.AsyncClient(roads) as client:
        for ends, length in {"ac": 2, "ad": 2.5, "de": 0, "aa": 0, "AC": 2}.items():
            assert repr(actors.shortest_path_length(roads, *ends)) == repr(length)
            assert repr(await client.shortest_path_length(*ends)) == repr(length)
        assert actors.shortest_path(roads, "a", "c") == await client.shortest_path("a", "c") == list("abc")
        assert (await client.pair_distances(list("ac"), list("da"))).tolist() == [2.5, math.inf]
    assert actors.shortest_path_length(roads, "a", "c", avoid_edges=[("a", "b")]) == 5
    assert not actors.has_path(roads, "c", "a")


def test_a_picture_shows_each_length(graph, tmp_path):
    pytest.importorskip("matplotlib")
    out = tmp_path / "route.svg"
    cli("query", "a", "c", "-g", graph("a b 1200 / b c 0.25 / a c 5000"), "--weighted", "--plot", out)
    assert all(f">{text}<" in out.read_text() for text in ["1,200", "0.25", "at 1,200.25"])
    assert "length 1,200.25, in 2 steps" in out.read_text()
    assert cli("query", "a", "a", "-g", graph(TRIANGLE), "--weighted", "--plot", out).exit_code == 0
