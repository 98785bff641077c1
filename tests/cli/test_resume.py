import shutil
from pathlib import Path

from support import cli


def test_a_batch_that_the_first_release_left_unfinished_goes_on(tmp_path, write):
    shutil.copytree(Path(__file__).with_name("version-1"), tmp_path / "out")
    out, pairs = tmp_path / "out" / "paths.csv", write("from,to", "cold,warm", "amber,urges", "cat,dog")
    out.write_text(out.read_text().replace("cord", "CORD"))  # which shows that this row is not written again
    assert cli("batch", pairs, "-o", out, "--resume").exit_code == 0
    assert out.read_text() == cli("batch", pairs).stdout.replace("cord", "CORD")
