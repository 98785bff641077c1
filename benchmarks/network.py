"""What a batch costs when every hop is encrypted TCP: two worker hosts of one stage each, on loopback."""

import contextlib
import subprocess
import time
from typing import Any

import psutil

from . import workloads
from .batches import PAIRS
from .harness import cpu_seconds, home, median, say


def network(graph: list[str] | None = None) -> dict[str, Any]:
    """Bytes, hops and microseconds for each pair. Nothing else should use loopback meanwhile."""
    results = {}
    with contextlib.ExitStack() as stack:
        hosts = [stack.enter_context(home()) for _ in range(2)]
        head = stack.enter_context(home(0, "--listen", "127.0.0.1"))
        status = head.json("status")
        for host in hosts:
            worker = host.start(
                "worker", status["connection_file"], "--workers", 1, stderr=subprocess.DEVNULL
            )
            stack.callback(worker.wait)
            stack.callback(worker.terminate)
        while len(head.stages()) < len(hosts):
            time.sleep(0.1)
        coordinator = psutil.Process(status["coordinator"]["pid"])
        pairs, out = head.folder / "pairs.tsv", head.folder / "out.csv"
        for name in graph or ["ang-words", "wikispeedia", "slashdot", "cnr-2000"]:
            count = PAIRS[name] // 2
            workloads.write_pairs(workloads.store(head, name), count, pairs)
            head.run("batch", pairs, "-g", name, "-o", out)
            sent, used = _loopback_bytes(), cpu_seconds(coordinator)
            seconds = head.time("batch", pairs, "-g", name, "-o", out)
            sent, used = _loopback_bytes() - sent, cpu_seconds(coordinator) - used
            ends = pairs.stat().st_size + out.stat().st_size
            figures = {
                "hops": out.read_text().count(" -> "),
                "ring_bytes": sent - ends,
                "coordinator_bytes": ends,
                "coordinator_microseconds": used * 1e6,
                "microseconds": seconds * 1e6,
            }
            results[name] = {figure: median([total / count]) for figure, total in figures.items()}
            say(name, results[name])
    return results


def _loopback_bytes() -> int:
    return psutil.net_io_counters(pernic=True)["lo"].bytes_sent
