"""Running the program as a user does, and the graphs that several tests share."""

import contextlib
import json
import os
import random
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import psutil
from typer.testing import CliRunner

import actors
from actors._graphs.build import build
from actors._readers.objects.recognise import from_object
from actors.cli._main import make_app

PROGRAM = [sys.executable, "-m", "actors"]
PAPER_LADDER = ["amber", "ember", "embed", "imbed", "imped", "umped", "urped", "urged", "urges"]
PATIENCE = 300  # seconds; no test should come near it, even while kernels compile


def cli(*arguments, stdin=None):
    """A command in this process, which is quicker."""
    words = list(map(str, arguments))
    return CliRunner().invoke(make_app(words), words, input=stdin, catch_exceptions=False)


def cli_json(*arguments):
    return json.loads(cli(*arguments, "--json").stdout)


def start(*arguments, home=None, prefix=(), env=None, **options):
    """A command in a process of its own."""
    env = os.environ | ({"ACTORS_HOME": str(home)} if home else {}) | (env or {})
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    return subprocess.Popen([*prefix, *PROGRAM, *map(str, arguments)], env=env, **pipes)


def finish(process, stdin=None):
    try:
        out, err = process.communicate(stdin, timeout=PATIENCE)
    finally:
        process.kill()
    assert "Traceback" not in (err or "")
    return subprocess.CompletedProcess(process.args, process.returncode, out, err)


def run(*arguments, stdin=None, **options):
    return finish(start(*arguments, stdin=subprocess.PIPE, **options), stdin)


@contextlib.contextmanager
def running(*arguments, **options):
    process = start(*arguments, **options)
    try:
        yield process
    finally:
        process.terminate()
        finish(process)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return result


def processes_under(folder):
    """The live processes whose home is in `folder`, but for Python's own tracker, which ends with pytest."""
    found = []
    for process in psutil.process_iter():
        with contextlib.suppress(psutil.Error):
            ours = Path(process.environ().get("ACTORS_HOME", "")).is_relative_to(folder)
            if ours and "multiprocessing.resource_tracker" not in " ".join(process.cmdline()):
                found.append(process)
    return found


def assert_none_left(folder):
    deadline = time.monotonic() + 15
    while (left := processes_under(folder)) and time.monotonic() < deadline:
        time.sleep(0.05)
    commands = [process.cmdline() for process in left]
    for process in left:
        process.kill()
    assert not commands, commands


class Chain:
    """`actors up` with these arguments, and `actors down` at the end."""

    def __init__(self, home, *arguments, **options):
        self.home, self._arguments, self._options = home, arguments, options
        self.file = home / "run" / "connection.json"

    def __enter__(self):
        self.started = self.run("up", *self._arguments)
        assert self.started.returncode == 0, self.started.stderr
        return self

    def __exit__(self, *exception):
        self.run("down")
        assert_none_left(self.home)

    def run(self, *arguments, **options):
        return run(*arguments, home=self.home, **self._options | options)

    def start(self, *arguments, **options):
        return start(*arguments, home=self.home, **self._options | options)

    def status(self):
        return json.loads(self.run("status", "--json").stdout)

    def stages(self):
        return [worker["pid"] for worker in self.status()["workers"]]

    def wait_for(self, workers):
        wait_until(lambda: len(self.stages()) == workers)


def random_graph(seed, most=40):
    """Sparse or dense, directed or not, with loops and isolated vertices."""
    chance = random.Random(seed)
    size = chance.randint(2, most)
    edges = int(size * chance.choice([0.8, 1.3, 2, 4]))
    graph = nx.empty_graph(map(str, range(size)), nx.DiGraph if chance.random() < 0.7 else nx.Graph)
    graph.add_edges_from((str(chance.randrange(size)), str(chance.randrange(size))) for _ in range(edges))
    return graph


def obstructed_graph(seed, most=40):
    """A loaded graph, some obstacles, and what they leave of it for NetworkX. Odd seeds give weights."""
    chance, whole = random.Random(seed), random_graph(seed, most)
    for *_, attributes in whole.edges(data=True):
        attributes["weight"] = chance.choice([0, 1, 1, 2, 2.5, 7]) if seed % 2 else 1
    rest, obstacles = whole.copy(), {}
    if seed % 3 == 0:
        obstacles["avoid"] = chance.sample(list(whole), len(whole) // 8)
        obstacles["avoid_edges"] = chance.sample(list(whole.edges), len(whole.edges) // 8)
        rest.remove_edges_from(obstacles["avoid_edges"])
        rest.remove_nodes_from(obstacles["avoid"])
    return actors.load(whole, weight=bool(seed % 2)), obstacles, rest


def graph_of(source):
    return build(from_object(source))


def random_links(path, vertices, edges, seed=1):
    """Write a skewed directed graph as an edge list."""
    chance = random.Random(seed)
    lines = (f"{i % vertices}\t{int(vertices * chance.random() ** 2)}\n" for i in range(edges))
    path.write_text("".join(lines))
    return path


def random_pairs(path, vertices, count, seed=2):
    chance = random.Random(seed)
    path.write_text(
        "".join(f"{chance.randrange(vertices)},{chance.randrange(vertices)}\n" for _ in range(count))
    )
    return path


def diamonds(count):
    return [
        edge for i in range(count) for m in "ab" for edge in ((f"v{i}", f"{m}{i}"), (f"{m}{i}", f"v{i + 1}"))
    ]
