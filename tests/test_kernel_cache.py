"""Each kernel is compiled once for a machine, and never loaded stale or damaged."""

import os
import subprocess
import sys

import pytest

from actors._kernel_cache import COMPILING

KERNEL = """
from actors._jit import kernel
from constants import STEP, doubled

@kernel
def grown(number):
    return doubled(number) + STEP

print(grown(20))
"""
CONSTANTS = """
from actors._jit import inline
STEP, FACTOR = {}, {}

@inline
def doubled(number):
    return FACTOR * number
"""


@pytest.fixture
def runs(tmp_path):
    """Runs the kernel in processes at once. Gives the values that they printed, and how many compiled."""
    (tmp_path / "program.py").write_text(KERNEL)

    def runs(step=2, factor=2, processes=1):
        (tmp_path / "constants.py").write_text(CONSTANTS.format(step, factor))
        options = {"env": os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}, "text": True}
        options |= {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        command = [sys.executable, "-B", tmp_path / "program.py"]
        outputs = [p.communicate() for p in [subprocess.Popen(command, **options) for _ in range(processes)]]
        return {out.strip() or err for out, err in outputs}, sum(COMPILING in err for _, err in outputs)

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
    (file,) = (tmp_path / "cache").glob("*.kernel")
    whole = file.read_bytes()
    for content in (whole[:100], whole[:500] + bytes([whole[500] ^ 1]) + whole[501:]):
        file.write_bytes(content)
        assert runs() == ({"42"}, 1)
    assert runs() == ({"42"}, 0)


def test_a_cache_that_cannot_be_written_only_costs_time(runs, tmp_path):
    (tmp_path / "cache").write_text("a file, and no folder")
    assert runs() == ({"42"}, 1)
