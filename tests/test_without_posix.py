"""Without a chain, nothing needs what Windows lacks. That is hidden here; Windows itself is not tested."""

import json
import os
import signal
import subprocess
import sys

import pytest

from support import finish, run, running

HIDING = """
import asyncio, concurrent.futures.process, mmap, os, shutil, signal, socket, subprocess, sys, time

for name in "fcntl grp pty pwd resource termios tty".split():
    sys.modules[name] = None
for module, names in {
    os: "fchmod fchown fdatasync fork fstatvfs getgid getuid geteuid killpg memfd_create mkfifo O_NOFOLLOW "
    "O_NONBLOCK O_TMPFILE posix_fadvise posix_fallocate pread pwrite register_at_fork sched_getaffinity "
    "sched_setaffinity sched_yield setsid sysconf",
    signal: "alarm pthread_kill pthread_sigmask setitimer SIGALRM SIGCONT SIGHUP SIGPIPE SIGSTOP SIGUSR1",
    mmap: " ".join(name for name in vars(mmap) if name.startswith(("MAP_", "MADV_", "PROT_"))),
    time: "clock_gettime",
}.items():
    for name in names.split():
        vars(module).pop(name, None)

os.process_cpu_count = os.cpu_count

def absent(*arguments):
    raise NotImplementedError

for name in ("add_reader", "add_signal_handler", "add_writer", "create_unix_connection"):
    setattr(asyncio.SelectorEventLoop, name, absent)
"""


@pytest.fixture(autouse=True)
def _hidden_in_every_new_process(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(HIDING)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.chdir(tmp_path)


def output_of(*arguments, **options):
    result = run(*arguments, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def test_the_commands_run(write):
    output_of("import", write("a b", "b c", "c a"), "--name", "ring")
    names, pairs = write("a", "b", name="names.txt"), write("a,c", name="pairs.csv")
    assert output_of("query", "a", "c", "-g", "ring") == "a -> b -> c\n"
    assert json.loads(output_of("fas", "-g", "ring", "--json"))["size"] == 1
    assert json.loads(output_of("distances", names, "-g", "ring", "--json"))["distances"] == [[0, 1], [2, 0]]
    assert not json.loads(output_of("status", "--json"))["running"]
    output_of("batch", pairs, "-g", "ring", "-o", "paths.jsonl")
    with open("paths.jsonl") as file:
        assert json.load(file)["path"] == ["a", "b", "c"]
    for command in ("index -g ring", "export ring.dot -g ring", "graphs --remove ring --clear-cache"):
        output_of(*command.split())


def test_a_kernel_is_compiled_and_the_async_client_answers(tmp_path):
    script = """
import asyncio, os, sys, actors
assert sys.modules["fcntl"] is None

async def path():
    async with actors.AsyncClient(actors.load([("a", "b"), ("b", "c")])) as client:
        return await client.shortest_path("a", "c")

print(*asyncio.run(path()))
os.environ["NUMBA_CACHE_DIR"] = "empty"
from actors._algorithms.fvs.depths import _deepen
actors._jit.prepare(_deepen)
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    result = finish(subprocess.Popen([sys.executable, "-c", script], **pipes))
    assert (result.returncode, result.stdout) == (0, "a b c\n")
    assert list(tmp_path.glob("empty/_deepen-*.kernel"))


def test_the_server_answers_until_ctrl_c(write):
    pytest.importorskip("fastapi", reason="the `serve` extra is not installed")
    httpx = pytest.importorskip("httpx")
    with running("serve", "--listen", "127.0.0.1:0", "--json", "-g", write("a b", "b c")) as process:
        assert (line := process.stdout.readline()), process.stderr.read()
        with httpx.Client(base_url=json.loads(line)["url"], trust_env=False, timeout=None) as client:
            assert client.get("/api/query?from=a&to=c").json()["path"] == ["a", "b", "c"]
            assert client.post("/api/batch", content="a,c\n").json()["steps"] == 2
        process.send_signal(signal.SIGINT)
        assert process.wait() == 0
