import gzip
import json
import shutil
from pathlib import Path

import pyarrow.parquet as pq
import pytest

from actors._errors import ChainError
from actors.cli._output.resumable import ResumableOutput
from support import cli

PAIRS = "from,to", "cold,warm", "amber,urges", "cat,dog"


def left_by(version, tmp_path):
    return Path(shutil.copytree(Path(__file__).with_name(f"version-{version}"), tmp_path / "out"))


def rows_of(pairs):
    return list(map(json.loads, cli("batch", pairs, "--json").stdout.splitlines()))


def test_a_batch_that_the_first_release_left_unfinished_goes_on(tmp_path, write):
    out, pairs = left_by(1, tmp_path) / "paths.csv", write(*PAIRS)
    out.write_text(out.read_text().replace("cord", "CORD"))  # which shows that this row is not written again
    assert cli("batch", pairs, "-o", out, "--resume").exit_code == 0
    assert out.read_text() == cli("batch", pairs).stdout.replace("cord", "CORD")


def test_a_file_of_version_1_goes_on_as_it_began_whatever_its_ending(tmp_path, write):
    folder, pairs = left_by(1, tmp_path), write(*PAIRS)
    for ending in ("", ".resume"):
        (folder / f"paths.csv{ending}").rename(folder / f"paths.jsonl.gz{ending}")
    assert cli("batch", pairs, "-o", folder / "paths.jsonl.gz", "--resume").exit_code == 0
    assert (folder / "paths.jsonl.gz").read_text() == cli("batch", pairs).stdout


@pytest.mark.parametrize("version", [1, 2])
def test_an_unfinished_parquet_file_goes_on(tmp_path, write, version):
    folder, pairs = left_by(version, tmp_path), write(*PAIRS)
    (spool,) = folder.glob("*.part")
    spool.write_bytes(spool.read_bytes().replace(b"cord", b"CORD"))
    assert cli("batch", pairs, "-o", folder / "paths.parquet", "--resume").exit_code == 0
    expected = json.loads(json.dumps(rows_of(pairs)).replace("cord", "CORD"))
    assert pq.read_table(folder / "paths.parquet").to_pylist() == expected
    assert not list(folder.glob("*.part*"))


def test_a_compressed_file_goes_on_after_a_torn_write(tmp_path, write, monkeypatch):
    out, pairs, add = tmp_path / "paths.jsonl.gz", write("from,to", *PAIRS[1:] * 200), ResumableOutput._add

    def add_and_fail(self, rows):
        add(self, rows)
        self._file.write(b"\x1f\x8b\x08")
        raise ChainError("the chain has gone")

    with monkeypatch.context() as patch:
        patch.setattr(ResumableOutput, "_add", add_and_fail)
        assert cli("batch", pairs, "-o", out).exit_code == 3
    assert cli("batch", pairs, "-o", out, "--resume").exit_code == 0
    assert list(map(json.loads, gzip.decompress(out.read_bytes()).splitlines())) == rows_of(pairs)
