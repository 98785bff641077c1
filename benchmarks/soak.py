"""Many clients, while stages and hosts fail: no answer may be lost, doubled or changed."""

import asyncio
import contextlib
import os
import random
import signal
import statistics
import subprocess
import threading
import time
from pathlib import Path
from typing import Any

import psutil

import actors

from .harness import PATIENCE, Home, home, require, say, wait_for
from .namespaces import Wire, cluster

_VERTICES, _EDGES, _WORKERS = 100_000, 250_000, 4


def soak(
    queries: int = 1_000_000, clients: int = 8, faults: int = 50, seed: int = 0, namespaces: bool = False
) -> dict[str, Any]:
    """Each fault strikes just after a burst of pairs. One more client asks single queries throughout.

    Stages are killed and frozen. In network namespaces, hosts are also cut off, and their disks fill up.
    """
    chance = random.Random(seed)
    with contextlib.ExitStack() as stack:
        hosts, wire = stack.enter_context(cluster(_WORKERS // 2, disk="200m")) if namespaces else ({}, None)
        chain = hosts.pop("head", None) or stack.enter_context(home(_WORKERS))
        alone = stack.enter_context(home(graphs_of=chain))
        kinds = ["kill", "freeze", "partition", "full disk"][: 4 if namespaces else 2]
        links = chain.folder / "links"
        links.write_text("".join(f"{i % _VERTICES} {chance.randrange(_VERTICES)}\n" for i in range(_EDGES)))
        chain.run("import", links, "--name", "links")
        rows = [f"{chance.randrange(_VERTICES)},{chance.randrange(_VERTICES)}\n" for _ in range(queries)]
        (alone.folder / "pairs").write_text("".join(rows))
        expected = alone.run("batch", alone.folder / "pairs", "-g", "links").splitlines()[1:]

        outs = [chain.folder / f"out-{i}" for i in range(clients)]
        batches = [
            chain.start("batch", "-", "-g", "links", "-o", out, stdin=subprocess.PIPE, text=True)
            for out in outs
        ]
        for batch in batches:
            stack.callback(batch.kill)
        os.environ["ACTORS_HOME"] = str(chain.folder)
        singles = stack.enter_context(contextlib.closing(_Singles(expected)))
        coordinator = psutil.Process(chain.json("status")["coordinator"]["pid"])

        memory, mid_work, victim = [], 0, None
        shares = [rows[i::clients] for i in range(clients)]
        for fault in range(faults):
            stages = wait_for(
                lambda gone=victim: len(pids := chain.stages()) == _WORKERS and gone not in pids and pids
            )
            memory.append(_memory(coordinator, stages, batches))
            for batch, share in zip(batches, shares, strict=True):
                batch.stdin.writelines(
                    share[len(share) * fault // faults : len(share) * (fault + 1) // faults]
                )
                batch.stdin.flush()
            time.sleep(chance.uniform(0, 0.05))
            mid_work += sum(map(_rows_in, outs)) < sum(len(share) * (fault + 1) // faults for share in shares)
            kind, victim = kinds[fault % len(kinds)], None
            if kind == "partition":
                _partition(chain, wire, chance.choice(list(hosts)))
            elif kind == "full disk":
                _fill_disk(chain, alone, hosts[chance.choice(list(hosts))], fault)
            else:
                os.kill(victim := chance.choice(stages), signal.SIGKILL if kind == "kill" else signal.SIGSTOP)
            say(fault + 1, kind, memory[-1])

        for batch in batches:
            batch.stdin.close()
        require([batch.wait(PATIENCE) for batch in batches] == [0] * clients, "a client failed")
        for i, out in enumerate(outs):
            require(out.read_text().splitlines()[1:] == expected[i::clients], f"the rows of client {i}")
    require(singles.right and not singles.wrong, f"single queries: {singles.wrong[:3]}")
    quarter = max(1, faults // 4)
    periods = {"second_quarter": memory[quarter : 2 * quarter] or memory, "last_quarter": memory[-quarter:]}
    return {
        "rows_as_expected": queries,
        "single_queries_as_expected": singles.right,
        "faults": faults,
        "faults_in_mid_work": mid_work,
        "megabytes": {
            period: {part: statistics.median(sample[part] for sample in samples) for part in memory[0]}
            for period, samples in periods.items()
        },
    }


def _partition(chain: Home, wire: Wire, host: str) -> None:
    wire.cut.add(host)
    wait_for(lambda: len(chain.stages()) < _WORKERS)
    wire.cut.clear()


def _fill_disk(chain: Home, alone: Home, host: Home, seed: int) -> None:
    """A new graph comes while the host has no room for it."""
    chance, filler, files = random.Random(seed), host.folder / "filler", []
    with contextlib.suppress(OSError), filler.open("wb", buffering=0) as file:
        while file.write(bytes(1 << 20)):
            pass
    for name, count in (("new-links", 20_000), ("new-pairs", 5000)):
        files.append(chain.folder / name)
        files[-1].write_text("".join(f"{i % 5000} {chance.randrange(5000)}\n" for i in range(count)))
    batch = "batch", files[1], "-g", files[0]
    require(chain.run(*batch) == alone.run(*batch), "the rows while a disk is full")
    require(any(host["problems"] for host in chain.json("status")["hosts"]), "a full disk in the status")
    filler.unlink()


class _Singles:
    def __init__(self, expected: list[str]) -> None:
        self.right, self.wrong = 0, []
        self._stop = threading.Event()
        self._thread = threading.Thread(target=asyncio.run, args=(self._ask(expected),))
        self._thread.start()

    def close(self) -> None:
        self._stop.set()
        self._thread.join()

    async def _ask(self, expected: list[str]) -> None:
        client = actors.AsyncClient("links")  # It asks the chain, where a plain call would search by itself.
        for row in expected:
            source, target, _, _, path = row.split(",")
            try:
                answer = " -> ".join(await client.shortest_path(source, target))
            except actors.ActorsError as error:
                answer = "" if isinstance(error, actors.NoPath) else repr(error)
            self.right += answer == path
            self.wrong += [answer] * (answer != path)
            if self._stop.wait(0.02):
                return


def _rows_in(out: Path) -> int:
    return out.read_bytes().count(b"\n") - 1 if out.exists() else 0


def _memory(
    coordinator: psutil.Process, stages: list[int], batches: list[subprocess.Popen]
) -> dict[str, int]:
    parts = {
        "coordinator": [coordinator],
        "stages": list(map(psutil.Process, stages)),
        "clients": [psutil.Process(b.pid) for b in batches],
    }
    return {part: sum(map(_resident, processes)) // 10**6 for part, processes in parts.items()}


def _resident(process: psutil.Process) -> int:
    try:
        return process.memory_info().rss
    except psutil.NoSuchProcess:
        return 0
