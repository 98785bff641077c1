"""Tables on their way through the commands and the Python functions."""

import json
import os

import numpy as np
import pandas as pd
import polars as pl
import pyarrow.parquet as pq
import pytest
from packing import as_parquet, workbook, zipped

import actors
from actors._client import parsing
from support import cli, cli_json


@pytest.mark.parametrize(
    ("lines", "asked", "steps"),
    [
        (["% bip unweighted", "1 1", "2 1", "2 2"], ["left:1", "right:2"], 3),
        (["% sym unweighted", "1 2"], ["2", "1"], 1),
        (["3", "cold/SM", "cord/G", "card"], ["cold", "card"], 2),
        (["cold 912", "cord 85", "card 40"], ["cold", "card", "--format", "words"], 2),
        (["1 100000", "1e+05 2"], ["1", "2"], None),
        (["Ice_Cube\tRap", "Ice_cube\tWater"], ["Ice Cube", "Rap"], 1),
        (["a b 0.5", "b c 2"], ["a", "c"], 2),
    ],
)
def test_small_file_gives_its_answer(write, lines, asked, steps):
    assert cli_json("query", *asked, "-g", write(*lines))["steps"] == steps


@pytest.mark.parametrize(
    ("lines", "flags", "length"),
    [
        (["a b 7", "a b 3"], ["--weighted"], 3),
        (["a b 7", "a b 3"], ["--weighted", "--repeats", "sum"], 10),
        (["a b", "a b"], ["--repeats", "sum"], 2),
        (["from;to;km", "a;b;1,5"], ["--weight", "km"], 1.5),
    ],
)
def test_weight_flags_give_the_length(write, lines, flags, length):
    assert cli_json("query", "a", "b", "-g", write(*lines), *flags)["length"] == length


def test_bad_weight_is_bad_input(write):
    result = cli("info", "-g", write("a b 1", "a b -1"), "--weighted")
    assert result.exit_code == 2 and "line 2" in result.stderr


def test_stored_graph_takes_only_the_flag_that_it_already_meets(write):
    cli("import", write("a b 2"), "--name", "roads", "--weighted")
    cli("import", write("a b 2"), "--name", "links")
    assert cli("info", "-g", "roads", "--weighted").exit_code == 0
    assert cli("info", "-g", "links", "--weighted").exit_code == 2


def test_cache_of_an_older_reading_is_made_again(write, home, monkeypatch):
    graph = write("% sym", "1 2")
    with monkeypatch.context() as older:
        older.setattr(parsing, "_READING", 1)
        older.setattr("actors._readers.tables.edges._stated_direction", lambda *_: None)
        assert cli_json("info", "-g", graph)["directed"]
    assert not cli_json("info", "-g", graph)["directed"]


def test_archive_is_read_for_a_chain_and_leaves_nothing(chain, tmp_path):
    (abandoned := chain.home / "cache" / ".scratch-old").mkdir(parents=True)
    os.utime(abandoned, (0, 0))
    (tmp_path / "g.zip").write_bytes(zipped({"edges.csv": "from,to\n1,2\n"}))
    (tmp_path / "names.csv").write_text("1,Ely\n2,Hull\n")
    answer = cli_json("query", "1", "2", "-g", tmp_path / "g.zip", "--names", tmp_path / "names.csv")
    assert answer["path"] == ["Ely", "Hull"] and not list(chain.home.glob("cache/.scratch*"))


@pytest.mark.parametrize(
    "pairs",
    [
        b"1,3\n3,1\n",
        as_parquet({"to": [3, 1], "from": [1, 3]}),
        workbook(S=[["from", "to"], [1, 3], [3, 1]]),
    ],
    ids=["csv", "parquet", "xlsx"],
)
def test_batch_reads_any_table_and_writes_parquet(write, tmp_path, pairs):
    (tmp_path / "pairs").write_bytes(pairs)
    asked = ["batch", tmp_path / "pairs", "-g", write("1 2 5", "2 3 0.5"), "--weighted"]
    assert cli(*asked, "-o", tmp_path / "out.parquet").exit_code == 0
    rows = pq.read_table(tmp_path / "out.parquet").to_pylist()
    assert rows == list(map(json.loads, cli(*asked, "--json").stdout.splitlines()))
    assert [(row["path"], row["length"]) for row in rows] == [(["1", "2", "3"], 5.5), (None, None)]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["graph.txt", "out.parquet", "pairs"]


@pytest.mark.parametrize("kind", [pd.DataFrame, pl.DataFrame])
def test_frames_serve_as_graph_and_as_pairs(kind, write):
    edges = kind({"target": [2, 3], "id": [0.5, 1.5], "source": [1, 2]})
    graph = actors.load(edges, names=write("1,Ely", "3,Rye"))
    for pairs in (kind({"to": [3.0, None], "from": [1, 1]}), np.array([[1, 3], [1, np.nan]])):
        assert [row["path"] for row in actors.batch(graph, pairs)] == [["Ely", "2", "Rye"], None]


def test_client_of_a_chain_loads_no_reader(chain, write):
    asked = [
        "query",
        "1",
        "2",
        "-g",
        write("1 2 5"),
        "--names",
        write("1,Ely", name="names.csv"),
        "--weighted",
    ]
    for _ in ("parsed", "cached"):
        result = chain.run(*asked, env={"PYTHONPROFILEIMPORTTIME": "1"})
        imported = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
        assert "Ely" in result.stdout and "actors._client.sources" in imported
        assert imported.isdisjoint({"numpy", "numba", "actors._readers.detect"})
