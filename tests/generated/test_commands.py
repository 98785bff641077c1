"""--neighbours, without a chain and on a real one."""

import json
import os
import signal
import time

import pyarrow.parquet as pq
import pytest

import actors
from support import Chain, finish, run, running, start, wait_until

MODULE = """
import os, pathlib, time

def grid(name):
    x, y = map(int, name.split(","))
    return [f"{x + 1},{y}", f"{x - 1},{y}", f"{x},{y + 1}", f"{x},{y - 1}"]

def doubling(name):
    return [int(name) + 1, int(name) * 2]

def halving(name):
    return [int(name) - 1] + [int(name) // 2] * (int(name) % 2 == 0)

def slow(name):
    time.sleep(0.02)
    return grid(name)

def gated(name):
    gate = pathlib.Path(__file__).with_name("gate")
    if name == "2,0" and not gate.exists():
        gate.with_name("draft").write_text(str(os.getpid()))
        gate.with_name("draft").rename(gate)
        while gate.read_text() != "open":
            pass
    return grid(name)

def leaving(name):
    print("x" * 200_000, end="", flush=True)
    raise SystemExit(name)

def secret(name):
    pathlib.Path(__file__).with_name("ran").touch()
    return []
"""
OFFERED = [
    f"--neighbours=moves:{name}" for name in ("grid", "doubling", "halving", "slow", "gated", "leaving")
]
HEARTBEAT = 0.5


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("functions")
    (folder / "moves.py").write_text(MODULE)
    (folder / "pairs.csv").write_text('from,to\n"0,0","1,1"\n"-1,0","-1,0"\n"0,0","50,50"\n')
    return folder


@pytest.fixture(scope="module")
def offering(folder):
    options = {"cwd": folder, "env": {"ACTORS_HEARTBEAT": str(HEARTBEAT)}}
    with Chain(folder / "home", "--workers", 2, "--listen", "127.0.0.1", *OFFERED, **options) as chain:
        yield chain


@pytest.fixture(params=["in-process", "chain"])
def command(request, folder):
    if request.param == "chain":
        return request.getfixturevalue("offering").run
    return lambda *arguments: run(*arguments, cwd=folder)


def test_paths_levels_and_batches(command):
    answer = json.loads(
        command("query", "0,0", "3,2", "--neighbours", "moves:grid", "--all", "--json").stdout
    )
    assert (answer["steps"], answer["count"], len(answer["paths"])) == (5, 10, 10)
    for back in ["--directed"], ["--predecessors", "moves:halving"]:
        done = command("query", 1, 20, "--neighbours", "moves:doubling", "--avoid", 10, *back)
        assert done.stdout == "1 -> 2 -> 4 -> 8 -> 9 -> 18 -> 19 -> 20\n"
    done = command("levels", "0,0", "--neighbours", "moves:grid", "--max-vertices", 20, "--json")
    levels = json.loads(done.stdout)
    assert (done.returncode, levels["status"], list(map(len, levels["levels"]))) == (1, "too_deep", [1, 4, 8])
    assert command("batch", "pairs.csv", "--neighbours", "moves:grid", "--max-vertices", 99).stdout == (
        "from,to,status,steps,path\n"
        '"0,0","1,1",found,2,"0,0 -> 0,1 -> 1,1"\n'
        '"\'-1,0","\'-1,0",found,0,"\'-1,0"\n'
        '"0,0","50,50",too_deep,,\n'
    )


def test_a_search_that_gave_up_has_no_count(folder):
    flags = "--neighbours", "moves:grid", "--max-vertices", 99, "--count"
    done = run("query", "0,0", "50,50", *flags, cwd=folder)
    assert (done.returncode, done.stdout) == (1, "") and "gave up" in done.stderr
    run("batch", "pairs.csv", *flags, "-o", "paths.parquet", cwd=folder)
    assert pq.read_table(folder / "paths.parquet")["count"].to_pylist() == [2, 1, None]


def test_a_faulty_function_fails_its_question_alone(command):
    for name, cause in {
        "grid": "failed for '1': ValueError",
        "leaving": "SystemExit",
        "doubling": "undone",
    }.items():
        done = command("query", 1, 20, "--neighbours", f"moves:{name}")
        assert done.returncode == 2 and cause in done.stderr


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--neighbours moves", "write MODULE:FUNCTION"),
        ("--neighbours moves.py:grid", "leave out .py"),
        ("--neighbours moves:grids", "has no function grids"),
        ("--neighbours moves:grid -g links", "--graph cannot go with it"),
        ("--neighbours moves:grid --edits 2", "--edits cannot go with it"),
        ("--max-vertices 9", "needs --neighbours"),
    ],
)
def test_bad_flags_are_explained(folder, flags, cause):
    done = run("query", "a", "b", *flags.split(), cwd=folder)
    assert done.returncode == 2 and cause in done.stderr


def test_ctrl_c_ends_an_endless_search(folder):
    (folder / "gate").unlink(missing_ok=True)
    process = start("levels", "0,0", "--neighbours", "moves:gated", cwd=folder)
    wait_until((folder / "gate").exists)
    process.send_signal(signal.SIGINT)
    assert finish(process).returncode == 130


def test_levels_overlap_in_the_trace(offering):
    done = offering.run(
        "query", "0,0", "3,4", "--neighbours", "moves:slow", "--directed", "--trace", "--json"
    )
    trace = json.loads(done.stdout)["trace"]
    levels = [span for span in trace if span["level"] <= 7]
    assert [span["size"] for span in levels[:6]] == [4, 8, 12, 16, 20, 24]
    assert all(one["pid"] != other["pid"] for one, other in zip(levels, levels[1:], strict=False))
    assert {span["pid"] for span in trace} == set(offering.stages())
    assert levels[5]["start"] < levels[4]["end"] and all(span["stopped"] for span in trace[7:])


@pytest.mark.parametrize("killed", [False, True])
def test_a_slow_call_misses_no_heartbeat_and_a_killed_stage_loses_no_answer(offering, folder, killed):
    (gate := folder / "gate").unlink(missing_ok=True)
    before = offering.stages()
    process = offering.start("query", "0,0", "9,0", "--neighbours", "moves:gated", "--json")
    wait_until(gate.exists)
    if killed:
        os.kill(int(gate.read_text()), signal.SIGKILL)
    else:
        assert offering.run("query", 1, 2, "--neighbours", "moves:doubling").returncode == 0
        time.sleep(7 * HEARTBEAT)
        gate.write_text("open")
    assert json.loads(finish(process).stdout)["steps"] == 9
    offering.wait_for(2)
    assert (offering.stages() != before) == killed


def test_a_host_runs_only_what_its_own_command_named(offering, folder, tmp_path):
    for flags in (
        ["--neighbours", "moves:secret"],
        ["--neighbours", "moves:grid", "--predecessors", "moves:secret"],
    ):
        done = run("query", "0,0", "1,1", "--connect", offering.file, *flags, cwd=folder)
        assert done.returncode == 2 and "moves:secret is not offered" in done.stderr
    assert run("info", "-g", "functions:moves:secret", "--connect", offering.file).returncode == 2
    assert not (folder / "ran").exists() and "moves" not in offering.file.read_text()

    own = set(offering.stages())
    with running(
        "worker", offering.file, "--workers", 1, "--neighbours", "moves:secret", cwd=folder, home=tmp_path
    ):
        offering.wait_for(3)
        done = offering.run("query", "0,0", "4,4", "--neighbours", "moves:grid", "--trace", "--json")
        assert {span["pid"] for span in json.loads(done.stdout)["trace"]} == own
        assert not actors.has_path(actors.generated("moves:secret", connect=offering.file), "a", "b")
    offering.wait_for(2)


def test_a_pair_with_an_avoided_end_has_no_path_and_the_batch_goes_on(command):
    flags = "--neighbours", "moves:grid", "--avoid", "50,50", "--avoid", "-1,0", "--count", "--json"
    rows = map(json.loads, command("batch", "pairs.csv", *flags).stdout.splitlines())
    assert [(row["status"], row["count"]) for row in rows] == [("found", 2), ("no_path", 0), ("no_path", 0)]
    line = actors.generated(lambda n: [n - 1, n + 1])
    assert [row["steps"] for row in actors.batch(line, [(0, 5), (1, 3)], avoid=[5])] == [None, 2]


def test_the_module_is_never_the_output(folder):
    done = run("batch", "pairs.csv", "--neighbours", "moves:grid", "-o", "moves.py", cwd=folder)
    assert done.returncode == 2 and "also an input" in done.stderr
    assert (folder / "moves.py").read_text() == MODULE
