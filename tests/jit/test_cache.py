"""Each kernel is compiled once for a machine, and never loaded stale or damaged."""

import os
import subprocess
import sys

import pytest

from actors._jit import cache, inline, machine, view
from actors._jit.fingerprints import fingerprint
from actors._jit.pool import COMPILING

KERNEL = """
from actors._jit import kernel
from constants import STEP, doubled

@kernel
def grown(number: int) -> int:
    return doubled(number) + STEP
"""
CONSTANTS = """
from actors._jit import inline
STEP, FACTOR = {}, {}

@inline
def doubled(number):
    return FACTOR * number
"""
PROGRAM = "import sys, program; {}; print(program.grown(20)); assert 'numba' not in sys.modules"


@pytest.fixture
def runs(tmp_path):
    """Runs the kernel in processes at once. Gives the values that they printed, and how many compiled."""
    (tmp_path / "program.py").write_text(KERNEL)

    def runs(step=2, factor=2, processes=1, first="pass"):
        (tmp_path / "constants.py").write_text(CONSTANTS.format(step, factor))
        variables = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
        options = {"env": os.environ | variables, "text": True, "cwd": tmp_path}
        options |= {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        started = [
            subprocess.Popen([sys.executable, "-c", PROGRAM.format(first)], **options)
            for _ in range(processes)
        ]
        outputs = [(*process.communicate(), process.returncode) for process in started]
        values = {err.splitlines()[-1] if failed else out.strip() for out, err, failed in outputs}
        return values, sum(COMPILING in err for _, err, _ in outputs)

    return runs


def test_one_process_compiles_and_the_others_load(runs):
    assert runs(processes=3) == ({"42"}, 1)


def test_a_constant_that_changes_in_another_file_is_noticed(runs):
    assert [runs(), runs(step=3), runs(factor=3), runs()] == [
        ({"42"}, 1),
        ({"43"}, 1),
        ({"62"}, 1),
        ({"42"}, 0),
    ]


def test_a_cut_or_damaged_file_is_compiled_again(runs, tmp_path):
    runs()
    (file,) = (tmp_path / "cache").iterdir()
    whole = file.read_bytes()
    for content in (whole[:100], whole[:500] + bytes([whole[500] ^ 1]) + whole[501:]):
        file.write_bytes(content)
        assert runs() == ({"42"}, 1)
    assert runs() == ({"42"}, 0)


def test_a_cache_that_cannot_be_written_only_costs_time(runs, tmp_path):
    (tmp_path / "cache").write_text("a file, and no folder")
    assert runs() == ({"42"}, 1)


def test_source_that_changes_under_a_running_program_is_not_compiled(runs, tmp_path):
    (message,), _ = runs(first="print('STEP = 5', file=open('constants.py', 'a'), flush=True)")
    assert message.endswith("its source has changed since this program started")
    assert not list((tmp_path / "cache").glob("*.kernel"))


def test_portable_code_is_used_from_the_cache_or_the_wheel(runs, tmp_path):
    assert runs(first="from actors._jit import machine as m; m.own_processor = m.any_processor") == (
        {"42"},
        1,
    )
    assert runs() == ({"42"}, 0)
    (tmp_path / "cache").rename(tmp_path / "wheel")
    assert runs(first="from actors._jit import cache; cache.SHIPPED = cache.Path('wheel')") == ({"42"}, 0)


def test_code_for_another_processor_release_or_python_has_another_name(monkeypatch):
    target = machine.Processor("znver3", "+avx2", False)
    others = [
        target._replace(name="znver2"),
        target._replace(features=""),
        target._replace(checks_bounds=True),
    ]
    paths = [cache.Order("module", "name", "0", each).path for each in (target, *others)]
    for owner, name, value in [
        (cache, "VERSION", "0"),
        (cache, "_makers_digest", lambda: "0"),
        (cache, "EXTENSION_SUFFIXES", [".cpython-399-riscv64-linux-gnu.so"]),
        (cache.llvmlite, "__version__", "0"),
        (cache.np, "__version__", "9.0"),
    ]:
        monkeypatch.setattr(owner, name, value)
        paths.append(cache.Order("module", "name", "0", target).path)
    assert len(set(paths)) == 9


SOURCE = """
import math
from typing import NamedTuple
import numpy as np
from actors._jit import Int32s, Int64s, Mut, kernel
TABLE, LIMIT, UNUSED = np.arange(3), np.uint8(7), 1

class Pair(NamedTuple):
    one: Int32s
    two: Int32s

@inline
def step(values):
    return len(values[1:]) + math.ceil(0.5)

@kernel
def inner(values: Int32s) -> int:
    return TABLE[2] + LIMIT

def outer(pair: Pair) -> int:
    return step(pair.one) + inner(pair.two)
"""


def fingerprint_of(source, monkeypatch):
    monkeypatch.setattr("actors._jit.kernels.KERNELS", [])
    names = {"__name__": "example", "inline": inline, "view": view}
    exec(source, names)
    return fingerprint(names["outer"])


@pytest.mark.parametrize(
    ("old", "new", "matters"),
    [
        ("[1:]", "[2:]", True),
        ("ceil", "floor", True),
        ("arange(3)", "arange(4)", True),
        ("uint8(7)", "int8(7)", True),
        ("TABLE[2]", "TABLE[1]", True),
        ("@inline", "@view", True),
        ("one: Int32s", "one: Int64s", True),
        ("one: Int32s", "one: Mut[Int32s]", True),
        ("one: Int32s\n    two", "two: Int32s\n    one", True),
        ("Pair) -> int", "Pair) -> float", True),
        ("uint8(7), 1", "uint8(7), 2", False),
        ("class Pair", "def unrelated(): pass\n\nclass Pair", False),
    ],
)
def test_an_edit_changes_the_fingerprint_only_if_the_kernel_reaches_it(old, new, matters, monkeypatch):
    assert old in SOURCE
    before, after = (fingerprint_of(source, monkeypatch) for source in (SOURCE, SOURCE.replace(old, new)))
    assert (before != after) == matters


def test_with_bounds_checks_a_stray_access_raises_and_is_logged(tmp_path):
    script = """
import numpy as np, pytest
from sample_kernels import copy_four, item
values, out = np.arange(6, dtype=np.int32), np.zeros(6, np.int32)
assert item(values, 5) == 5
copy_four(out, 2, values, 1)
assert out.tolist() == [0, 0, 1, 2, 3, 4]
for call in ((item, values, 6), (copy_four, out, 3, values, 0), (copy_four, out, 0, values, 3)):
    with pytest.raises(IndexError):
        call[0](*call[1:])
"""
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "NUMBA_BOUNDSCHECK": "1"}
    subprocess.run(
        [sys.executable, "-c", script],
        env=variables,
        cwd=os.path.dirname(os.path.dirname(__file__)),
        check=True,
    )
    assert [line.split()[1] for line in (tmp_path / "out-of-bounds.log").read_text().splitlines()] == [
        "item",
        "copy_four",
        "copy_four",
    ]
