import pytest

from actors._errors import InputError
from actors._text.options import ReadOptions
from actors._text.sources import input_files


def test_folder_stands_for_its_data_files(tmp_path):
    for name in ("b.json", "a.json", ".DS_Store", "README.md"):
        (tmp_path / name).touch()
    assert input_files([tmp_path], ReadOptions()) == [tmp_path / "a.json", tmp_path / "b.json"]


def test_partner_and_stop_word_file_count_as_inputs(tmp_path):
    nodes, edges, stop = paths = [tmp_path / name for name in ("w.nodes", "w.edges.gz", "stop.txt")]
    for path in paths:
        path.touch()
    assert input_files([nodes], ReadOptions(stop_words=str(stop))) == paths
    assert input_files([edges], ReadOptions(stop_words="en")) == [edges, nodes]


def test_empty_folder_is_refused(tmp_path):
    with pytest.raises(InputError, match="no files"):
        input_files([tmp_path], ReadOptions())
