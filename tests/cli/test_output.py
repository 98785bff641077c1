"""Every command writes what the ending says, and none writes over an input."""

import bz2
import csv
import gzip
import io
import json
import lzma
import math
import os
import shutil
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq
import pytest

from actors._store.catalog import stored_path
from actors.cli._output.destination import Output
from actors.cli._output.rows import write_rows
from support import Chain, cli, cli_json, finish, start

UNPACK = {"": bytes, ".gz": gzip.decompress, ".bz2": bz2.decompress, ".xz": lzma.decompress}
FILES = {
    "g.csv": 'from,to,km\n=a,"b,é",2\n"b,é",c,1.5\nc,=a,4\nc,d,1\n@e,@e,1\n',
    "pairs.csv": 'from,to\n=a,d\nd,c\nc,nowhere\nc,c\n"b,é",=a\n',
    "homes": "=a\nd\nb,é\n",
    "shops": "c\n=a\n",
    "costs.csv": "c,2\n",
    "labels.csv": "id,label\nd,Dee\n",
    "stop": "the\n",
    "parts/edges.csv": "from,to\na,b\n",
}
ROWS = ["batch pairs.csv", "batch pairs.csv --weighted", "distances homes shops --nearest --weighted"]
COMMANDS = [*ROWS, "distances homes", "fvs --method greedy", "fas --method greedy"]


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    os.mkdir("parts")
    for name, text in FILES.items():
        Path(name).write_text(text, encoding="utf-8")


def asked(command, *more):
    result = cli(*command.split(), "-g", "g.csv", *more)
    assert result.exit_code == 0, result.stderr
    return result.stdout


def written(command, name, packing=""):
    assert asked(command, "-o", name + packing) == ""
    return UNPACK[packing](Path(name + packing).read_bytes()).decode()


def cells(text, separator=","):
    return list(csv.reader(io.StringIO(text), delimiter=separator))


@pytest.mark.parametrize("command", COMMANDS)
def test_the_ending_chooses_the_format_and_the_compression(command):
    text = written(command, "out.csv")
    assert [written(command, "out.csv", packing) for packing in UNPACK] == [text] * 4
    assert cells(written(command, "out.TSV"), "\t") == cells(text)
    assert written(command, "out.jsonl") == written(command, "out.json", ".gz") == asked(command, "--json")
    assert written(command, "out.txt") == asked(command) == asked(command, "-o", "-")
    assert asked(command, "-o", "-", "--json") == asked(command, "--json")
    assert not [path for path in Path().iterdir() if path.name == "-" or path.suffix in (".resume", ".part")]
    starts = {cell[:2] for row in cells(text) for cell in row}
    assert starts & {"'=", "'@"} and not starts & {"=a", "@e"}


@pytest.mark.parametrize("command", ROWS)
def test_parquet_holds_the_rows_of_json(command):
    asked(command, "-o", "out.parquet")
    rows = list(map(json.loads, asked(command, "--json").splitlines()))
    assert pq.read_table("out.parquet").to_pylist() == rows
    assert [path.name for path in Path().glob("out*")] == ["out.parquet"]


def test_a_table_is_compressed_as_numpy_too():
    asked("distances shops", "-o", "out.npy.gz")
    assert np.load(gzip.open("out.npy.gz")).tolist() == [[0, 1], [2, 0]]  # noqa: SIM115


@pytest.mark.parametrize("name", ["set", "set.csv", "set.tsv.gz", "set.json", "set.jsonl.xz", "set.parquet"])
@pytest.mark.parametrize(("command", "flags"), [("fvs", []), ("fas", ["--edges"])])
def test_a_set_is_read_back_whatever_its_ending(name, command, flags):
    asked(command, "--method", "greedy", "-o", name)
    answer = cli_json("verify", name, *flags, "-g", "g.csv")
    assert answer["valid"] and not answer.get("needless")


def test_a_plain_set_is_read_under_any_ending():
    for name in ("set.json", "set.parquet"):
        Path(name).write_text("c\n@e\n")
        assert cli_json("verify", name, "-g", "g.csv")["valid"]


def test_a_graph_is_exported_to_standard_output():
    assert asked("export -") == asked("export out.txt") + Path("out.txt").read_text()
    assert asked("export - --to dot").startswith("digraph {")


@pytest.mark.parametrize("name", ["out.xlsx", "out.csv.zst", "out.parquet.gz"])
@pytest.mark.parametrize("command", [*(f"{each} -o" for each in COMMANDS), "export --to edges"])
def test_an_ending_that_text_would_belie_is_refused(command, name):
    result = cli(*command.split(), name, "-g", "g.csv")
    assert result.exit_code == 2 and f"cannot write {name}" in result.stderr and not Path(name).exists()


@pytest.mark.parametrize(
    ("command", "file"),
    [
        ("batch pairs.csv -g g.csv -o", "g.csv"),
        ("batch pairs.csv -g g.csv -o", "pairs.csv"),
        ("batch pairs.csv -g g.csv --names labels.csv -o", "labels.csv"),
        ("batch pairs.csv -g parts -o", "parts/edges.csv"),
        ("distances homes shops -g g.csv -o", "shops"),
        ("fvs -g g.csv --costs costs.csv -o", "costs.csv"),
        ("fvs -g g.csv --stop-words stop -o", "stop"),
        ("fas -g g.csv -o", "g.csv"),
        ("export -g g.csv --names labels.csv", "labels.csv"),
        ("cycles -g g.csv --plot", "g.csv"),
        ("query c d -g g.csv --trace --plot", "g.csv"),
    ],
)
def test_no_input_is_written_over_by_any_path_or_link(command, file):
    ending = ".svg" if "--plot" in command else ".csv"
    os.symlink(file, f"soft{ending}"), os.link(file, f"hard{ending}")
    for name in [f"soft{ending}", f"hard{ending}", f"parts/../{file}"][: 2 if "--plot" in command else 3]:
        result = cli(*command.split(), name)
        assert result.exit_code == 2 and "also an input" in result.stderr
    assert Path(file).read_text(encoding="utf-8") == FILES[file]


def test_a_stored_graph_is_not_written_over():
    cli("import", "g.csv", "--name", "kept")
    assert "also an input" in cli("fvs", "-g", "kept", "-o", stored_path("kept")).stderr


def test_the_chains_own_graph_and_standard_input_are_not_written_over(home):
    with Chain(home, "--workers", "1", "-g", "g.csv", "--names", "labels.csv") as chain:
        for file in ("g.csv", "labels.csv", chain.file):
            assert "also an input" in cli("batch", "pairs.csv", "-o", file).stderr
            assert "also an input" in cli("export", file).stderr
        Path("allowed.csv").write_text("from,to\nold,gone\n")
        assert cli("verify", "allowed.csv", "--edges").exit_code == 1  # That graph needs no -g.
        copy = shutil.copy(chain.file, "copy.json")
        assert "also an input" in cli("batch", "pairs.csv", "--connect", copy, "-o", copy).stderr
        with open("pairs.csv") as pairs:
            assert "also an input" in finish(start("batch", "-", "-o", "pairs.csv", stdin=pairs)).stderr
    assert all(Path(name).read_text(encoding="utf-8") == text for name, text in FILES.items())


def test_a_bookmark_or_a_picture_takes_no_other_files_place():
    os.rename("pairs.csv", "out.resume")
    assert "also an input" in cli("batch", "out.resume", "-g", "g.csv", "-o", "out").stderr
    assert "both" in cli("fvs", "-g", "g.csv", "-o", "x.svg", "--plot", "./x.svg").stderr


def test_a_note_warns_of_an_output_in_the_graphs_folder():
    assert "part of it next time" in cli("export", "parts/more.csv", "-g", "parts").stderr


TYPES = {"name": str, "rank": int, "mean": float, "path": list[str], "new": bool}
TYPED = [("-a", -1, 2.0, ["@b", "c;d"], True), ("é", None, math.inf, None, False), ("", 0, 0.5, [], None)]
AS_READ = [TYPED[0], ("é", None, None, None, False), TYPED[2]]


def test_typed_rows_are_written_under_every_ending(monkeypatch):
    monkeypatch.setattr("actors.cli._output.rows._ROWS_AT_ONCE", 2)
    monkeypatch.setattr("actors.cli._output.parquet._GROUP_BYTES", 200)
    for name in ("out.csv", "out.jsonl", "out.parquet"):
        write_rows(Output.of(Path(name)), TYPES, TYPED * 9)
    lines = "'-a,-1,2,\"'@b -> c;d\",true\né,,,,false\n,0,0.5,,\n"
    assert Path("out.csv").read_text() == "name,rank,mean,path,new\n" + lines * 9
    rows = [dict(zip(TYPES, row, strict=True)) for row in AS_READ] * 9
    assert list(map(json.loads, Path("out.jsonl").read_text().splitlines())) == rows
    assert pq.read_table("out.parquet").to_pylist() == rows
    assert pq.ParquetFile("out.parquet").num_row_groups > 2


def test_no_rows_still_have_their_columns():
    for name in ("out.tsv", "out.parquet"):
        write_rows(Output.of(Path(name)), TYPES, [])
    assert Path("out.tsv").read_text().split() == pq.read_table("out.parquet").column_names == list(TYPES)


def test_typed_rows_are_aligned_for_people(capsys, monkeypatch):
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    write_rows(Output.of(None), {"name": str, "mean": float}, [("a\x1b", 1234.5), ("bb", math.nan)])
    assert capsys.readouterr().out == "name      mean\na\\x1b  1,234.5\nbb           -\n"
