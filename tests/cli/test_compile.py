"""`actors compile`, and the start of a command after it."""

import re

import pytest

from actors._jit import all_kernels
from actors._jit.pool import COMPILING
from support import cli, cli_json, run


@pytest.mark.parametrize("command", [["query", "a", "c"], ["fas"], ["index"], ["separation"]])
def test_after_compile_a_command_compiles_nothing_and_imports_no_numba(command, write):
    fields = cli_json("compile")
    assert fields.keys() == {"kernels", "seconds"} and fields["kernels"] == len(all_kernels())
    result = run(*command, "-g", write("a b", "b c", "c a"), env={"PYTHONPROFILEIMPORTTIME": "1"})
    imported = set(re.findall(r"\| +(\S+)$", result.stderr, re.MULTILINE))
    assert result.returncode == 0 and COMPILING not in result.stderr
    assert "llvmlite" in imported and imported.isdisjoint({"numba", "zmq"})


def test_a_folder_that_cannot_be_made_is_named_before_the_work(write, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", taken := write("a file", name="taken"))
    result = cli("compile")
    assert result.exit_code == 2 and taken in result.stderr and COMPILING not in result.stderr
