"""Many clients, while stages are killed and frozen: no answer may be lost, doubled or changed."""

import contextlib
import os
import random
import signal
import statistics
import subprocess
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import psutil

import actors

from .harness import home, require, say

_VERTICES, _EDGES, _WORKERS = 100_000, 250_000, 4
_PATIENCE = 300


def soak(queries: int = 1_000_000, clients: int = 8, faults: int = 50, seed: int = 0) -> dict[str, Any]:
    """Each fault strikes just after a burst of pairs. One more client asks single queries throughout."""
    chance = random.Random(seed)
    with home(_WORKERS) as chain, home(graphs_of=chain) as alone, contextlib.ExitStack() as stack:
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
            stages = _wait(
                lambda gone=victim: len(pids := chain.stages()) == _WORKERS and gone not in pids and pids
            )
            memory.append(_memory(coordinator, batches))
            for batch, share in zip(batches, shares, strict=True):
                batch.stdin.writelines(
                    share[len(share) * fault // faults : len(share) * (fault + 1) // faults]
                )
                batch.stdin.flush()
            time.sleep(chance.uniform(0, 0.05))
            victim, number = chance.choice(stages), [signal.SIGKILL, signal.SIGSTOP][fault % 2]
            os.kill(victim, number)
            mid_work += sum(map(_rows_in, outs)) < sum(len(share) * (fault + 1) // faults for share in shares)
            say(fault + 1, number.name, memory[-1])

        for batch in batches:
            batch.stdin.close()
        require([batch.wait(_PATIENCE) for batch in batches] == [0] * clients, "a client failed")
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


class _Singles:
    def __init__(self, expected: list[str]) -> None:
        self.right, self.wrong = 0, []
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._ask, args=(expected,))
        self._thread.start()

    def close(self) -> None:
        self._stop.set()
        self._thread.join()

    def _ask(self, expected: list[str]) -> None:
        for row in expected:
            source, target, _, _, path = row.split(",")
            try:
                answer = " -> ".join(actors.shortest_path("links", source, target))
            except actors.ActorsError as error:
                answer = "" if isinstance(error, actors.NoPath) else repr(error)
            self.right += answer == path
            self.wrong += [answer] * (answer != path)
            if self._stop.wait(0.02):
                return


def _wait(condition: Callable[[], Any]) -> Any:
    deadline = time.monotonic() + _PATIENCE
    while not (result := condition()):
        require(time.monotonic() < deadline, "the ring did not heal")
        time.sleep(0.1)
    return result


def _rows_in(out: Path) -> int:
    return out.read_bytes().count(b"\n") - 1 if out.exists() else 0


def _memory(coordinator: psutil.Process, batches: list[subprocess.Popen]) -> dict[str, int]:
    parts = {
        "coordinator": [coordinator],
        "stages": coordinator.children(),
        "clients": [psutil.Process(b.pid) for b in batches],
    }
    return {part: sum(map(_resident, processes)) // 10**6 for part, processes in parts.items()}


def _resident(process: psutil.Process) -> int:
    try:
        return process.memory_info().rss
    except psutil.NoSuchProcess:
        return 0
