"""A chain on one machine, with real processes and sockets."""

import asyncio
import fcntl
import functools
import itertools
import json
import os
import signal
import stat
import subprocess
import sys
import threading

import psutil
import pytest

import actors
from actors._messages import LEAVE, STATUS
from actors._runtime.connection import read_connection
from actors._runtime.socket_link import SocketLink
from support import (
    PAPER_LADDER,
    Chain,
    assert_none_left,
    cli,
    cli_json,
    finish,
    random_links,
    random_pairs,
    run,
    running,
    start,
    wait_until,
)


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    folder = tmp_path_factory.mktemp("work")
    return random_links(folder / "links", 60_000, 900_000), random_pairs(folder / "pairs", 60_000, 300_000)


def test_the_papers_ladder_passes_through_all_four_stages(chain):
    answer = cli_json("query", "amber", "urges", "--trace")
    assert answer["path"] == PAPER_LADDER
    assert {span["pid"] for span in answer["trace"]} == set(chain.stages()) and len(chain.stages()) == 4
    assert [span["level"] for span in answer["trace"]] == list(range(1, 9))


def test_a_wide_level_streams_and_found_stops_the_stage_after(chain, write):
    fans = [f"s a{i}" for i in range(400)] + [f"b{i} t" for i in range(400)] + ["a399 b0"]
    fans += [f"a{i} x{j}" for i in range(400) for j in range(500)]
    fans += [f"y{j} b{i}" for i in range(400) for j in range(600)]
    answer = cli_json("query", "s", "t", "--trace", "-g", write(*fans))
    assert answer["path"] == ["s", "a399", "b0", "t"]
    assert [span["stopped"] for span in answer["trace"]] == [False, False, False, True]
    assert len({span["pid"] for span in answer["trace"]}) == 4


def test_only_the_same_user_can_reach_a_local_chain(chain):
    assert stat.S_IMODE(chain.file.stat().st_mode) == 0o600
    control = json.loads(chain.file.read_text())["local"]["control"].removeprefix("ipc://")
    assert stat.S_IMODE(os.stat(os.path.dirname(control)).st_mode) == 0o700
    pids = [chain.status()["coordinator"]["pid"], *chain.stages()]
    assert not [listener for pid in pids for listener in psutil.Process(pid).net_connections("inet")]


def test_a_second_up_leaves_the_chain_as_it_is(chain):
    before = chain.stages()
    result = run("up", "--workers", 2)
    assert result.returncode == 0 and "already running" in result.stderr and chain.stages() == before
    assert f"stage {before[0]}" in run("logs").stdout


def test_nothing_running_is_no_error():
    assert [cli(command).exit_code for command in ("down", "status", "logs")] == [0, 0, 0]
    assert cli_json("status") == {
        "running": False,
        "connection_file": None,
        "coordinator": None,
        "workers": [],
    }


@pytest.mark.parametrize(
    "arguments", [["--workers=0"], ["--listen=host:port"], ["-g", "nowhere"], ["--advertise=x"]]
)
def test_up_refuses_bad_arguments(arguments):
    assert cli("up", *arguments).exit_code == 2


def test_clients_at_once_get_the_answers_of_one_process(chain, work, tmp_path):
    links, pairs = work
    alone = run("batch", pairs, "-g", links, home=tmp_path).stdout
    clients = [start("batch", pairs, "-g", links, "-o", tmp_path / f"out{i}") for i in range(3)]
    assert [finish(client).returncode for client in clients] == [0, 0, 0]
    assert {path.read_text() for path in tmp_path.glob("out*")} == {alone} and alone.count("\n") == 300_001


def test_rows_come_back_while_the_pipe_is_still_open(chain):
    client = start("batch", "-", "--json", stdin=subprocess.PIPE)
    for _ in range(2):
        print("amber urges", file=client.stdin, flush=True)
        assert json.loads(client.stdout.readline())["path"] == PAPER_LADDER
    assert finish(client).returncode == 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_stalled_client_holds_up_nobody_and_its_end_stops_its_work(chain, work, number):
    heed_ctrl_c = functools.partial(
        signal.signal, signal.SIGINT, signal.SIG_DFL
    )  # A background job ignores it.
    client = start("batch", work[1], "-g", work[0], preexec_fn=heed_ctrl_c)
    client.stdout.readline()
    assert cli_json("query", "amber", "urges")["path"] == PAPER_LADDER and chain.status()["jobs"] == 1
    client.send_signal(number)
    assert finish(client).returncode == (130 if number == signal.SIGINT else -number)
    wait_until(lambda: not chain.status()["jobs"])


def test_watch_shows_the_load_and_the_rate(chain, work):
    def line_of(watcher):
        status = json.loads(watcher.stdout.readline())
        return status["queries_per_second"], max(worker["load"] for worker in status["workers"])

    with running("status", "--watch", "--json") as watcher:
        wait_until(lambda: (now := line_of(watcher))[0] == 0 and now[1] < 0.05)
        rows = actors.batch(work[0], ((i % 60_000, i * 7 % 60_000) for i in itertools.count()))
        reader = threading.Thread(target=lambda: any(done.is_set() for _ in rows))
        done = threading.Event()
        reader.start()
        try:
            wait_until(lambda: (now := line_of(watcher))[0] > 1000 and now[1] > 0.05)
        finally:
            done.set()
            reader.join()
            rows.close()


async def test_ten_thousand_waiting_queries_are_answered_with_few_descriptors_and_threads(chain):
    stages = list(map(psutil.Process, chain.stages()))
    clients = [actors.AsyncClient(connect=chain.file) for _ in range(10)]
    for client in clients:
        await client.__aenter__()
        await client.shortest_path("amber", "urges")
    before, threads = [stage.num_fds() for stage in stages], threading.active_count()
    calls = asyncio.gather(
        *(client.shortest_path("amber", "urges") for client in clients for _ in range(1000))
    )
    while not calls.done():
        assert all(stage.num_fds() <= start + 32 for stage, start in zip(stages, before, strict=True))
        assert threading.active_count() <= threads
        await asyncio.sleep(0.01)
    assert await calls == [PAPER_LADDER] * 10_000
    for client in clients:
        await client.__aexit__()


def test_down_signals_no_stranger_that_has_the_recorded_pid(home):
    (home / "run").mkdir()
    with subprocess.Popen(["sleep", "600"]) as stranger, (home / "run" / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX)
            print(stranger.pid, file=lock, flush=True)
            result = cli("down")
            assert result.exit_code == 3 and "another host" in result.stderr and stranger.poll() is None
        finally:
            stranger.kill()


def test_no_kernel_compiles_on_a_stages_loop(work):
    script = """
import sys
from pathlib import Path
from simulation import Simulation
from actors._messages import Constraints
from actors._questions.batch import BatchRequest
from actors._questions.path import PathRequest
from actors._jit import supply
from actors._store.graphfile import load

late, load_kernels = [], supply.loaded
def spy(kernels, *arguments):
    frame = sys._getframe()
    while frame and frame.f_code.co_name not in ("_drive", "_outcome"):
        frame = frame.f_back
    if frame and frame.f_code.co_name == "_drive":
        late.extend(kernel.__name__ for kernel in kernels)
    return load_kernels(kernels, *arguments)
supply.loaded = spy

for path, pair in zip(sys.argv[1:], [("amber", "URGES"), ("1", "59999")]):
    chain = Simulation(load(Path(path)), 3, chunk_edges=1)
    for style in ("csv", "names"):
        chain.ask(BatchRequest(style), [pair, ("no", "such")])
    chain.ask(PathRequest(*pair, traced=True))
    chain.ask(PathRequest(*pair, Constraints(3, ["2" if pair[0] == "1" else "cold"]), counted=True))
print(late)
"""
    files = [str(actors.load(source)._locator.snapshot().place.path) for source in (None, work[0])]
    tests = os.path.dirname(os.path.dirname(__file__))
    result = subprocess.run([sys.executable, "-c", script, *files], cwd=tests, capture_output=True, text=True)
    assert result.stdout == "[]\n", result.stderr


def test_the_graph_given_to_up_is_the_default_and_its_changes_are_noticed(home, write):
    with Chain(home, "--workers", 1, "-g", write("a b"), "--undirected"):
        assert actors.shortest_path(None, "b", "a") == ["b", "a"]
        path = write("a c", "c b")
        assert actors.shortest_path(None, "b", "a") == ["b", "c", "a"]
        os.remove(path)
        assert actors.shortest_path(None, "b", "a") == ["b", "c", "a"]


def test_a_killed_coordinator_leaves_no_process_and_a_batch_can_be_resumed(tmp_path, work):
    home = tmp_path / ("deep" * 30)  # too long for the path of a Unix socket
    links, pairs = work
    whole, out = run("batch", pairs, "-g", links).stdout, tmp_path / "out.csv"
    with Chain(home, "--workers", 2) as chain:
        client = chain.start("batch", "-", "-g", links, "-o", out, stdin=subprocess.PIPE)
        client.stdin.write("".join(pairs.read_text().splitlines(keepends=True)[:50_000]))
        client.stdin.flush()
        wait_until(lambda: out.exists() and out.stat().st_size > 100_000)
        os.kill(chain.stages()[0], signal.SIGSTOP)
        os.kill(chain.status()["coordinator"]["pid"], signal.SIGKILL)
        assert client.wait() == 3 and "--resume" in finish(client).stderr
        assert_none_left(home)
        assert chain.file.exists() and not chain.status()["running"]

        assert chain.run("up", "--workers", 1).returncode == 0
        other = random_pairs(tmp_path / "other", 60_000, 300_000, seed=9)
        assert "pairs have changed" in chain.run("batch", other, "-g", links, "-o", out, "--resume").stderr
        with out.open("a") as file:
            file.write("half,a ro")
        assert chain.run("batch", pairs, "-g", links, "-o", out, "--resume").returncode == 0
        assert out.read_text() == whole and not list(tmp_path.glob("*.resume"))
        assert chain.status()["queries"] < 300_000


def test_killed_and_frozen_stages_are_replaced_and_a_solver_survives(home, tmp_path):
    graph = random_links(tmp_path / "links", 3000, 20_000)
    with Chain(home, "--workers", 2, env={"ACTORS_HEARTBEAT": "0.3"}) as chain:
        solving = chain.start("fvs", "-g", graph, "--time", 10_000, "-o", tmp_path / "set")
        wait_until(lambda: chain.status()["jobs"])
        for number, victim in zip((signal.SIGKILL, signal.SIGSTOP), chain.stages(), strict=True):
            os.kill(victim, number)
            assert cli_json("query", "amber", "urges")["path"] == PAPER_LADDER
            wait_until(lambda victim=victim: not psutil.pid_exists(victim))
            chain.wait_for(2)
        solving.terminate()
        assert finish(solving).returncode == 0
        assert cli_json("verify", tmp_path / "set", "-g", graph)["valid"]


def test_down_lets_the_coordinator_end_in_good_order(home):
    with Chain(home, "--workers", 1) as chain:
        pid = chain.status()["coordinator"]["pid"]
    assert f"coordinator {pid} has stopped" in run("logs").stdout


def test_a_chain_in_the_foreground_ends_with_its_signal(home):
    with running("up", "--workers", 1, "--foreground") as foreground:
        wait_until(lambda: cli_json("status")["workers"])
    assert foreground.returncode == 0
    assert_none_left(home)


def test_no_answer_is_lost_in_a_short_soak():
    root = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
    command = [sys.executable, "-m", "benchmarks", "soak", "--queries", "40000", "--faults", "4", "--no-save"]
    result = subprocess.run(
        command, cwd=root, env=os.environ | {"ACTORS_HEARTBEAT": "0.4"}, capture_output=True
    )
    assert result.returncode == 0, result.stderr.decode()
    assert json.loads(result.stdout)["rows_as_expected"] == 40_000


def test_the_farewell_of_a_stage_that_was_taken_for_dead_does_not_stop_the_chain(chain):
    link = SocketLink(read_connection(chain.file))
    link.send(LEAVE)
    link.send(STATUS)
    wait_until(lambda: link.receive(1))
    link.close()
    assert len(chain.stages()) == 4
