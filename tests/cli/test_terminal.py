import os
import pty
import re
import subprocess
import sys

import pytest

from actors._jit.pool import COMPILING
from actors.cli._main import _COMMANDS
from support import PROGRAM, cli, diamonds, finish, run, start


def on_a_terminal(*arguments, env=None):
    ours, theirs = pty.openpty()
    process = start(
        *arguments, stdout=theirs, stderr=theirs, env={"TERM": "xterm", "NO_COLOR": ""} | (env or {})
    )
    os.close(theirs)
    screen = b""
    try:
        while data := os.read(ours, 4096):
            screen += data
    except OSError:
        pass
    os.close(ours)
    finish(process)
    return screen.decode()


@pytest.mark.parametrize("command", _COMMANDS)
def test_every_help_has_an_example(command):
    assert f"Example: actors {command}" in cli(command, "--help").stdout


def test_help_shows_common_flags_first_and_reading_options_apart():
    text = cli("batch", "--help").stdout
    order = [
        "--graph",
        "--output",
        "--json",
        "--max-depth",
        "--connect",
        "Reading",
        "--undirected",
        "--weighted",
        "--encoding",
    ]
    assert sorted(order, key=lambda word: text.index(f" {word} ")) == order


def test_a_ladder_marks_the_changed_letter_only_on_a_terminal(chain):
    assert re.search(r"cold -> co\x1b\[[\d;]+mr\x1b\[0md", on_a_terminal("query", "cold", "cord"))
    assert "\x1b[1;" not in on_a_terminal("query", "cold", "cord", env={"NO_COLOR": "1"})
    assert run("query", "cold", "cord").stdout == "cold -> cord\n"


def test_a_terminal_does_not_obey_a_name(chain, write):
    assert "a -> b\\x1b[2Jc" in on_a_terminal("query", "a", "b\x1b[2Jc", "-g", write("a b\x1b[2Jc", "x y"))


def test_a_terminal_gets_a_plain_line_for_each_row(chain, write):
    graph = "-g", write("a b\x1b", "c d")
    screen = on_a_terminal("batch", write("from,to", "a,b\x1b", "a,c", name="pairs"), *graph)
    assert "  1  a -> b\\x1b\r\n  -  a to c: no path\r\n" in screen
    screen = on_a_terminal("distances", write("c", "a", name="s"), write("d", name="t"), "--nearest", *graph)
    assert "  1  c -> d\r\n  -  a: no path\r\n" in screen
    assert "\x1b\r\n" not in on_a_terminal("export", "-", *graph).replace('"', "")


def test_a_closed_pipe_ends_the_output_quietly(chain, write):
    graph = write(*map(" ".join, diamonds(40)))
    process = start("query", "v0", "v40", "--all", "-g", graph, "--directed")
    assert process.stdout.readline().startswith("v0 -> a0")
    process.stdout.close()
    notes = [line for line in process.stderr.read().splitlines() if line != COMPILING]
    assert notes == ["1,099,511,627,776 shortest paths of 80 steps"]
    assert process.wait() == 141
    process.stderr.close()


def test_a_count_of_any_size_is_printed(chain, write):
    printed = run("query", "v0", "v20000", "--count", "-g", write(*map(" ".join, diamonds(20_000)))).stdout
    assert len(printed) == 6022 and int(printed[-10:]) == pow(2, 20_000, 10**9)


def test_names_are_utf8_under_an_ascii_locale(chain, write):
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert run("query", "José", "東京", "-g", write("José 東京"), env=ascii_only).stdout == "José -> 東京\n"


def test_completion_knows_stored_graphs(write):
    cli("import", write("a b"), "--name", "wikilinks")
    asked = {"_ACTORS_COMPLETE": "complete_bash", "COMP_WORDS": "actors query -g wik", "COMP_CWORD": "3"}
    assert run(env=asked).stdout.split() == ["wikilinks"]


@pytest.mark.parametrize(
    "arguments", [["query", "a", "b"], ["info"], ["batch", "PAIRS"], ["fvs", "--method=greedy"]]
)
def test_a_client_of_a_chain_imports_neither_numpy_nor_numba(chain, write, arguments):
    graph = write("a b")
    command = [sys.executable, "-X", "importtime", *PROGRAM[1:], "-g", graph]
    command[5:5] = [graph if argument == "PAIRS" else argument for argument in arguments]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "zmq" in result.stderr and not re.search(r"\| +(numpy|numba)$", result.stderr, re.MULTILINE)
