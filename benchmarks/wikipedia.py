"""Importing generated dumps of the shape of English Wikipedia's, against `gzip -dc` of the same files.

`--divisor 1` is the full size: 13 GB of dumps, and 13 GB more during the import.
"""

import resource
import shutil
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import psutil

from . import dumps
from .harness import RESULTS, Home, home, require, say


def wikipedia(divisor: int = 20, folder: Path | None = None, keep: Path | None = None) -> dict[str, Any]:
    """The dumps are made in `folder` unless they are there. `keep` is a file to move the graph to."""
    folder = folder or RESULTS / f"dumps-{divisor}"
    facts = dumps.generate(folder, divisor)
    files = sorted(folder.glob("*.sql.gz"))
    with home() as alone:
        if divisor > 1:
            alone.run("import", folder, "--name", "wiki")  # compiles the kernels
        unzipped = _watched(lambda: subprocess.Popen(["gzip", "-dc", *files], stdout=subprocess.DEVNULL))
        say("gzip", unzipped)
        imported = _actors(alone, "import", folder, "--name", "wiki")
        say("import", imported)
        (stored,) = alone.json("graphs")["graphs"]
        require(all(stored[key] == facts[key] for key in ("vertices", "edges")), "the size of the graph")
        alone.run("info", "-g", "wiki")
        opened = _actors(alone, "info", "-g", "wiki")
        if keep:
            shutil.move(alone.stored("wiki"), keep)
    return facts | {
        "data": f"generated, 1/{divisor} of English Wikipedia's size",
        "dumps_gigabytes": round(sum(file.stat().st_size for file in files) / 1e9, 2),
        "stored_gigabytes": round(stored["bytes"] / 1e9, 2),
        "gzip": unzipped,
        "import": imported,
        "open": opened,
        "times_gzip": round(imported["seconds"] / unzipped["seconds"], 2),
        "times_gzip_cpu": round(imported["cpu_seconds"] / unzipped["cpu_seconds"], 2),
    }


def _actors(place: Home, *arguments: object) -> dict[str, float]:
    return _watched(lambda: place.start(*arguments, stdout=subprocess.DEVNULL))


def _watched(start: Callable[[], subprocess.Popen]) -> dict[str, float]:
    """Memory that no file backs is sampled 50 times a second."""
    began, cpu, peak = time.perf_counter(), _cpu_of_children(), 0
    process = start()
    watched = psutil.Process(process.pid)
    while process.poll() is None:
        memory = watched.memory_info()
        peak = max(peak, memory.rss - memory.shared)
        time.sleep(0.02)
    require(process.returncode == 0, "the exit status")
    return {
        "seconds": round(time.perf_counter() - began, 1),
        "cpu_seconds": round(_cpu_of_children() - cpu, 1),
        "peak_anonymous_gigabytes": round(peak / 1e9, 2),
    }


def _cpu_of_children() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
