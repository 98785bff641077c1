"""`batch --show`, `batch --keep-columns`, and `distances` with names from a column."""

import csv
import io
import json

import pandas as pd
import pytest

from actors import ChainError
from actors.cli._output.resumable import ResumableOutput
from support import cli, cli_json

METRO = "from,to,minutes,length,line", "a,b,4,9,red", "a,b,7,2,blue", "b,c,1,1,=green", "a,c,20,2,grey"
TRIPS = "trip,from,to,status,lon", "007,a,c,paid,-0.5", '"x, y",c,a,=1+1,', "3,a,z,,2", "4,b,b,,"


@pytest.fixture
def batch(write):
    graph = "-g", write(*METRO), "--weight", "minutes"
    return lambda pairs, *flags: cli("batch", pairs, *graph, *flags)


def test_rows_show_their_steps_and_pass_their_columns_on(batch, write, either_way):
    result = batch(write(*TRIPS, name="trips.csv"), "--show", "line,length", "--keep-columns")
    assert result.stdout.splitlines() == [
        "from,to,status,steps,path,length,line,edge_length,total_length,trip,pairs_status,lon",
        "a,c,found,2,a -> b -> c,5,red -> =green,9 -> 1,10,007,paid,-0.5",
        """c,a,no_path,,,,,,,"x, y",'=1+1,""",
        "a,z,unknown_name,,,,,,,3,,2",
        "b,b,found,0,b,0,,,0,4,,",
    ]


def test_json_lines_have_the_details_of_a_query(batch, write):
    lines = batch(write(*TRIPS, name="trips.csv"), "--show", "length", "--keep-columns", "--json").stdout
    first, second, *_ = map(json.loads, lines.splitlines())
    query = cli_json("query", "a", "c", "-g", write(*METRO), "--weight", "minutes", "--show", "length")
    assert (first["details"], first["totals"], first["trip"]) == (query["details"], {"length": 10}, "007")
    assert (second["details"], second["totals"], second["pairs_status"]) == (None, None, "=1+1")


def test_parquet_goes_in_and_comes_out(batch, tmp_path):
    pd.read_csv(io.StringIO("\n".join(TRIPS))).to_parquet(trips := tmp_path / "trips.parquet")
    assert (
        batch(trips, "--show", "length", "--keep-columns", "-o", out := tmp_path / "out.parquet").exit_code
        == 0
    )
    row = pd.read_parquet(out).iloc[0]
    assert (list(row["edge_length"]), row["total_length"], row["lon"]) == (["9", "1"], 10, "-0.5")


def test_an_unknown_column_is_refused_before_the_output_is_touched(batch, write):
    out = write("kept", name="out.csv")
    assert batch(write(*TRIPS, name="trips.csv"), "--show", "colour", "-o", out).exit_code == 2
    assert pd.read_csv(out).columns.tolist() == ["kept"]


def test_columns_stay_with_their_pairs_when_a_batch_is_resumed(
    batch, write, tmp_path, monkeypatch, either_way
):
    trips = write("from,to,trip", *(f"{'abc'[at % 3]},c,{at}" for at in range(5000)), name="trips.csv")
    flags, add = ["--keep-columns", "--show", "line", "-o", out := tmp_path / "out.csv"], ResumableOutput._add

    def add_once(self, rows):
        add(self, rows)
        raise ChainError("it stopped")

    with monkeypatch.context() as patched:
        patched.setattr(ResumableOutput, "_add", add_once)
        assert batch(trips, *flags).exit_code == 3 and 1 < len(out.read_text().splitlines()) < 5000
    assert "options have changed" in batch(trips, *flags[1:], "--resume").stderr
    assert batch(trips, *flags, "--resume").exit_code == 0
    rows = [(row["from"], row["trip"]) for row in csv.DictReader(io.StringIO(out.read_text()))]
    assert rows == [("abc"[at % 3], str(at)) for at in range(5000)]


@pytest.mark.parametrize("ending", ["csv", "parquet", "xlsx"])
def test_distances_takes_its_names_from_a_column(write, tmp_path, ending):
    frame, stops = (
        pd.DataFrame({"note": ["x, y", "z"], "stop": ["a", "b"], "goal": "c"}),
        tmp_path / f"s.{ending}",
    )
    getattr(frame, "to_excel" if ending == "xlsx" else f"to_{ending}")(stops, index=False)
    command = "distances", stops, "-g", write(*METRO), "--weight", "minutes"
    assert cli(*command, "--sources-column", "stop").stdout.split() == ["from,a,b", "a,0,4", "b,,0"]
    assert "b,1" in cli(*command, "--sources-column", "stop", "--targets-column", "goal").stdout
    assert "--sources-column" in cli(*command).stderr
    assert "--sources-column names 'halt'" in cli(*command, "--sources-column", "halt").stderr
