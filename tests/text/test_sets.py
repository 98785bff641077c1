import random

import pytest

from actors._text.options import ReadOptions
from actors._text.sets import read_set
from actors._writers.sets import format_set


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "set").write_bytes(content)
        return read_set(tmp_path / "set", ReadOptions())

    return read


def test_plain_names_stay_plain():
    assert format_set(["a", "Paris, Texas", "C#", "é"]) == "a\nParis, Texas\nC#\né\n"


def test_empty_file_is_the_empty_set(read):
    assert read(format_set([]).encode()) == []


@pytest.mark.parametrize("as_cells", [False, True])
def test_any_name_survives_the_round_trip(read, as_cells):
    rng = random.Random(1)
    for _ in range(300):
        names = [
            "".join(rng.choices("abc=#\"', \t\r\n\ufeff\xa0\u2028é", k=rng.randint(1, 5))) for _ in range(4)
        ]
        assert read(format_set(names, as_cells).encode()) == names


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_hand_saved_file_is_read(read, encoding):
    assert read('# mine\r\n café \r\n\r\n"Weird Al" Y'.encode(encoding)) == ["café", '"Weird Al" Y']
