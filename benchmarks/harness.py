"""Homes, chains and clocks for the benchmarks."""

import compileall
import contextlib
import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import psutil

ROOT = Path(__file__).parent.parent
RESULTS = ROOT / "benchmarks" / "results"
DATA = Path(os.environ.get("ACTORS_DATA") or ROOT.parent / "shared" / "data")
PATIENCE = 300  # seconds
FIRST_RELEASE = "6ee66fb"
PROGRAM = str(Path(sys.executable).with_name("actors"))

os.environ.setdefault("NUMBA_CACHE_DIR", str(RESULTS / "kernels"))


class Home:
    """An ACTORS_HOME, and the commands that run in it."""

    def __init__(self, folder: Path, **variables: str) -> None:
        self.folder = folder
        self.prefix: list[str] = []  # what each command is run under
        self.environment = os.environ | {"ACTORS_HOME": str(folder)} | variables

    def run(self, *arguments: object) -> str:
        done = subprocess.run(
            [*self.prefix, PROGRAM, *map(str, arguments)],
            env=self.environment,
            capture_output=True,
            text=True,
        )
        if done.returncode > 1:
            raise SystemExit(f"actors {arguments[0]}: {done.stderr}")
        return done.stdout

    def json(self, *arguments: object) -> Any:
        return json.loads(self.run(*arguments, "--json"))

    def start(self, *arguments: object, **options: Any) -> subprocess.Popen:
        return subprocess.Popen(
            [*self.prefix, PROGRAM, *map(str, arguments)], env=self.environment, **options
        )

    def time(self, *arguments: object) -> float:
        """The whole process, from start to exit."""
        return timed(lambda: self.run(*arguments))

    def stages(self) -> list[int]:
        return [worker["pid"] for worker in self.json("status")["workers"]]

    def processes(self) -> list[psutil.Process]:
        """The coordinator, and then the stages."""
        return list(map(psutil.Process, [self.json("status")["coordinator"]["pid"], *self.stages()]))

    @contextlib.contextmanager
    def working_for(self, head: "Home", stages: int) -> Iterator[None]:
        file = head.json("status")["connection_file"]
        with self.start("worker", file, "--workers", stages, stderr=subprocess.DEVNULL) as worker:
            try:
                yield
            finally:
                worker.terminate()

    def stored(self, name: str) -> Path:
        return self.folder / "graphs" / f"{name}.actors"


@contextlib.contextmanager
def home(
    workers: int | None = None, *more: object, graphs_of: Home | None = None, **variables: str
) -> Iterator[Home]:
    """A fresh home; with `workers`, a chain runs in it."""
    with tempfile.TemporaryDirectory(prefix="actors-") as folder:
        fresh = Home(Path(folder), **variables)
        if graphs_of:
            (fresh.folder / "graphs").symlink_to(graphs_of.folder / "graphs")
        try:
            if workers is not None:
                fresh.run("up", "--workers", workers, *more)
            yield fresh
        finally:
            fresh.run("down")


def first_release() -> dict[str, str]:
    return release(FIRST_RELEASE)


def release(commit: str) -> dict[str, str]:
    """The variables with which a home runs an earlier commit, taken from this repository's history."""
    folder = RESULTS / commit
    if not folder.exists():
        folder.mkdir(parents=True)
        tree = subprocess.run(["git", "-C", ROOT, "archive", commit], capture_output=True, check=True)
        subprocess.run(["tar", "-x", "-C", folder, "actors", "cli", "data"], input=tree.stdout, check=True)
        for name in ("cli", "data"):
            (folder / name).rename(folder / "actors" / name)
        compileall.compile_dir(folder, quiet=2)
    return {"PYTHONPATH": str(folder)}


def data(name: str) -> Path:
    if not (DATA / name).exists():
        raise SystemExit(
            f"{DATA / name} is missing; docs/performance.md lists the data, and ACTORS_DATA its folder"
        )
    return DATA / name


def table(name: str) -> list[dict[str, str]]:
    with data(name).open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def wait_for(condition: Callable[[], Any]) -> Any:
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        require(time.monotonic() < deadline, "the chain did not become ready")
        time.sleep(0.1)
    return result


def cpu_seconds(*processes: psutil.Process) -> float:
    return sum(sum(process.cpu_times()[:2]) for process in processes)


def paired(runs: int, **contenders: Callable[[], float]) -> dict[str, list[float]]:
    """Contenders take turns, so that a slow spell of the machine falls on all of them."""
    rounds = [{name: contender() for name, contender in contenders.items()} for _ in range(runs)]
    return {name: [times[name] for times in rounds] for name in contenders}


def ratio(above: list[float], below: list[float]) -> float:
    return round(statistics.median(a / b for a, b in zip(above, below, strict=True)), 2)


def median(values: list[float], scale: float = 1) -> float:
    return float(f"{statistics.median(values) * scale:.3g}")


def medians(times: dict[str, list[float]], scale: float = 1, unit: str = "") -> dict[str, float]:
    """Of what `paired` gives. `unit` is added to each name."""
    return {name + unit: median(taken, scale) for name, taken in times.items()}


def say(*words: object) -> None:
    print(*words, file=sys.stderr, flush=True)


def require(condition: object, what: str) -> None:
    """A figure for a wrong answer is worth nothing."""
    if not condition:
        raise SystemExit(f"wrong: {what}")
