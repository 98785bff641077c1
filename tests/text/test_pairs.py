import io
import os
import random
import subprocess
import sys

import pytest

from actors._errors import InputError
from actors._report import Reporter, reporting_to
from actors._text.options import ReadOptions
from actors._text.packed import unpack
from actors._text.pairs import read_pairs
from actors._text.table import Table


def rows_of(blocks):
    names = [name for block in blocks for name in unpack(block.names)]
    return list(zip(names[::2], names[1::2], strict=True))


@pytest.fixture
def pairs(tmp_path):
    def pairs(text, **options):
        (tmp_path / "pairs").write_bytes(text.encode())
        return rows_of(read_pairs(tmp_path / "pairs", ReadOptions(**options)))

    return pairs


@pytest.mark.parametrize(
    "text",
    [
        "a b\nc d\n",
        "a,b\r\nc,d",
        "# x\na\tb\n\n# y\nc\td\n",
        'from,to\n"a", b\nc,d\n',
        "\ufeffsteps;to;from\n1;b;a\n;d;c\n",
    ],
)
def test_usual_layouts_give_the_same_pairs(pairs, text):
    assert pairs(text) == [("a", "b"), ("c", "d")]


def test_bad_row_has_an_empty_name_and_the_rest_go_on(pairs):
    assert pairs('a,b\nc\n,d\n"e,f\ng,h\n') == [("a", "b"), ("c", ""), ("", "d"), ("", ""), ("g", "h")]
    assert pairs("a\nb c\n") == [("a", ""), ("b", "c")]


def test_header_and_extra_columns_are_reported(pairs):
    listener, notes = Reporter(), []
    listener.note = notes.append
    with reporting_to(listener):
        assert pairs("from\tto\tsteps\na\tb\t3\n") == [("a", "b")]
    assert "header" in notes[0] and "third column" in notes[1]


@pytest.mark.parametrize("text", ["", "# none\n", "from,to\n"])
def test_file_without_pairs_is_refused(pairs, text):
    with pytest.raises(InputError, match="no pairs"):
        pairs(text)


def test_long_file_comes_in_bounded_blocks(tmp_path):
    (path := tmp_path / "pairs").write_bytes(b"amber,urges\n" * 100_000)
    blocks = list(read_pairs(path, ReadOptions()))
    assert len(rows_of(blocks)) == 100_000
    assert max(len(block.names) for block in blocks) < 600_000
    assert blocks[0].done < blocks[-1].done == blocks[-1].total == 1_200_000


def test_rows_on_a_slow_pipe_come_as_they_arrive(monkeypatch):
    reading, writing = os.pipe()
    with open(reading) as stdin, open(writing, "wb", buffering=0) as pipe:
        monkeypatch.setattr(sys, "stdin", stdin)
        blocks = read_pairs(None, ReadOptions())
        for sent, row in ((b"a b\nc", ("a", "b")), (b" d\n", ("c", "d"))):
            pipe.write(sent)
            block = next(blocks)
            assert (rows_of([block]), block.total) == ([row], None)


def test_clean_blocks_give_what_rows_would(monkeypatch):
    def read(text, separator):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        return rows_of(read_pairs(None, ReadOptions(separator=separator, header=False)))

    rng = random.Random(1)
    cases = []
    for _ in range(1500):
        separator, end = rng.choice(",\t "), rng.choice(["\n", "\r\n"])
        text = (separator.join(["ab", "c", "é"][: rng.randint(2, 3)]) + end) * 3
        at = rng.randrange(len(text))
        cases.append(
            (text[:at] + rng.choice(['"', "", *"# \t,\r\n\0\v"]) + text[at + rng.randint(0, 1) :], separator)
        )
    quick = [read(*case) for case in cases]
    monkeypatch.setattr(Table, "_clean", lambda *_: None)
    assert quick == [read(*case) for case in cases]


def test_text_modules_do_not_load_numpy():
    modules = "actors._text.pairs, actors._text.sets, actors._text.sources"
    script = f"import sys, {modules}; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
