"""What a batch costs across hosts, with every connection encrypted."""

import contextlib
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import psutil

from . import workloads
from .batches import PAIRS
from .harness import Home, cpu_seconds, home, median, medians, paired, ratio, require, say, wait_for
from .namespaces import cluster

_GRAPHS = ["ang-words", "wikispeedia", "slashdot", "gnutella31", "cnr-2000"]
_DELAY = 0.010  # seconds, each way


def network(runs: int = 5, graph: list[str] | None = None) -> dict[str, Any]:
    """Two hosts of one stage on loopback, against two local stages. Nothing else should use loopback."""
    results = {}
    with contextlib.ExitStack() as stack:
        local = stack.enter_context(home(2))
        head = stack.enter_context(home(0, "--listen", "127.0.0.1", graphs_of=local))
        for _ in range(2):
            stack.enter_context(stack.enter_context(home()).working_for(head, 1))
        wait_for(lambda: len(head.stages()) == 2)
        for name in graph or _GRAPHS:
            contenders = _batches(local, name, local=local, hosts=head)
            before = _spent(head)
            times = paired(runs, **contenders)
            require(_out(local).read_bytes() == _out(head).read_bytes(), "the same rows")
            each = {what: (now - before[what]) / (runs * PAIRS[name]) for what, now in _spent(head).items()}
            results[name] = medians(times, 1e6 / PAIRS[name])
            results[name] |= {"speed": ratio(*times.values()), "bytes": round(each.pop("bytes"))}
            results[name]["cpu_microseconds"] = {who: median([spent], 1e6) for who, spent in each.items()}
            say(name, results[name])
    return results


def delay(runs: int = 5, graph: list[str] | None = None) -> dict[str, Any]:
    """The same two hosts in network namespaces, with 10 ms of delay each way and without."""
    results = {}
    with home() as store, cluster(1, graphs_of=store) as (homes, wire):

        def with_delay(seconds: float, batch: Callable[[], float]) -> float:
            wire.delay = seconds
            time.sleep(0.1)
            return batch()

        for name in graph or _GRAPHS:
            wire.delay = 0
            batch = _batches(store, name, head=homes["head"])["head"]
            times = paired(
                runs, without=partial(with_delay, 0, batch), delayed=partial(with_delay, _DELAY, batch)
            )
            results[name] = medians(times, 1e6 / PAIRS[name])
            results[name]["speed"] = ratio(*times.values())
            say(name, results[name])
    return results


def _batches(store: Home, name: str, **chains: Home) -> dict[str, Callable[[], float]]:
    """A timed batch for each chain. Each has run once, so its hosts have the graph."""
    pairs = store.folder / "pairs.tsv"
    workloads.write_pairs(workloads.store(store, name), PAIRS[name], pairs)
    batches = {
        who: partial(chain.time, "batch", pairs, "-g", name, "-o", _out(chain))
        for who, chain in chains.items()
    }
    paired(1, **batches)
    return dict(batches)


def _out(chain: Home) -> Path:
    return chain.folder / "out.csv"


def _spent(head: Home) -> dict[str, float]:
    """The coordinator's own thread runs its logic. Its others are ZeroMQ's, and encrypt."""
    coordinator = psutil.Process(head.json("status")["coordinator"]["pid"])
    return {
        "bytes": psutil.net_io_counters(pernic=True)["lo"].bytes_sent,
        "stages": cpu_seconds(*map(psutil.Process, head.stages())),
        "coordinator": cpu_seconds(coordinator),
        "coordinators_own_thread": int(Path(f"/proc/{coordinator.pid}/schedstat").read_text().split()[0])
        / 1e9,
    }
