"""`actors serve` under load, all on loopback. The clients share the machine's cores with it."""

import asyncio
import contextlib
import itertools
import json
import os
import random
import signal
import statistics
import subprocess
import time
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urlsplit

import networkx as nx
import numpy as np
import psutil

from actors._store.graphfile import load

from . import dumps
from .harness import RESULTS, Home, data, home, median, medians, paired, ratio, require

_Check = Callable[[str, int, bytes], None]


def serve_rate(runs: int = 5, seconds: float = 1.5) -> dict[str, Any]:
    """`/api/query` on Wikispeedia with 64 clients. It is set against `/healthz`, the empty route."""
    links, results = data("links/wikispeedia-links.tsv"), {}
    queries = list(_queries(nx.read_edgelist(links, create_using=nx.DiGraph), 2000))

    def is_ok(path: str, code: int, body: bytes) -> None:
        require(code == 200, f"{path} gave {code}")

    for name, workers in (("in_process", None), ("on_a_chain", 2)):
        with home(workers) as place, _serving(place, links) as (_, port):
            measured = paired(
                runs,
                query=lambda: asyncio.run(_load(port, queries, 64, seconds, is_ok)),
                empty=lambda: asyncio.run(_load(port, ["/healthz"], 64, seconds, is_ok)),
            )
        results[name] = {f"{route}_a_second": median(values) for route, values in measured.items()}
        results[name]["share_of_empty"] = ratio(measured["query"], measured["empty"])
    return results


def serve_names(large: Path | None = None, runs: int = 5) -> dict[str, Any]:
    """One client types the first 1 to 8 letters of random names, on a large graph and on 10,000 of its names.

    `large` is a stored graph's file. Without it, the graph comes from generated dumps.
    """
    with home() as place:
        if large is None:
            dumps.generate(RESULTS / "dumps-20", 20)
            place.run("import", RESULTS / "dumps-20", "--name", "large")
        held = load(large or place.stored("large")).names
        count, chance = len(held.texts.starts) - 1, np.random.default_rng(0)
        some = held.of(chance.choice(count, 10_000, replace=False))
        (place.folder / "small.tsv").write_text("".join(f"{name}\t{random.choice(some)}\n" for name in some))
        began = time.perf_counter()
        with _serving(place, large or "large", place.folder / "small.tsv") as (_, port):
            starting = time.perf_counter() - began

            def has_names(path: str, code: int, body: bytes) -> None:
                require(code == 200 and json.loads(body)["names"], f"names for {path}")

            def milliseconds(graph: str) -> float:
                typed = ({"graph": graph, "prefix": name[: 1 + i % 8]} for i, name in enumerate(some))
                paths = [f"/api/names?{urlencode(one)}" for one in typed]
                return 1000 / asyncio.run(_load(port, paths, 1, 1, has_names))

            times = paired(runs, large=lambda: milliseconds(""), small=lambda: milliseconds("small"))
    return {
        "names": count,
        "first_start_seconds": round(starting, 1),
        **medians(times, unit="_ms"),
        "times_10000_names": ratio(times["large"], times["small"]),
    }


def serve_crowd(clients: int = 1000, seconds: float = 30) -> dict[str, Any]:
    """A stage is killed on the way. Each reply must be right, or a 429 or 503 with its reason."""
    links = data("links/wikispeedia-links.tsv")
    graph = nx.read_edgelist(links, create_using=nx.DiGraph)
    steps, codes, megabytes = _queries(graph, 2000), Counter[int](), []

    def is_right(path: str, code: int, body: bytes) -> None:
        codes[code] += 1
        reply = json.loads(body)
        if code == 200:
            require(reply["steps"] == steps[path] and nx.is_path(graph, reply["path"] or []), path)
        else:
            require(code in (429, 503) and reply["reason"], f"{path} gave {code}")

    async def meanwhile(server: psutil.Process, victim: int) -> None:
        for tick in range(30):
            await asyncio.sleep(seconds / 31)
            megabytes.append(server.memory_info().rss / 1e6)
            if tick == 10:
                os.kill(victim, signal.SIGKILL)

    async def both(place: Home, server: psutil.Process, port: int) -> None:
        loading = _load(port, list(steps), clients, seconds, is_right)
        await asyncio.gather(loading, meanwhile(server, place.stages()[0]))

    with home(2) as place, _serving(place, links) as (server, port):
        asyncio.run(both(place, server, port))
        replies = dict(codes)
        codes.clear()
        asyncio.run(_load(port, list(steps), 8, 1, is_right))
        require(set(codes) == {200}, "answers after the crowd")
    thirds = [round(statistics.median(megabytes[at : at + 10])) for at in (0, 10, 20)]
    return {"replies": replies, "server_megabytes_by_third": thirds}


def _queries(graph: nx.DiGraph, count: int) -> dict[str, int | None]:
    """The address of each question, and NetworkX's answer."""
    chance, vertices = random.Random(0), list(graph)
    return {
        f"/api/query?{urlencode({'from': a, 'to': b})}": (
            nx.shortest_path_length(graph, a, b) if nx.has_path(graph, a, b) else None
        )
        for a, b in (chance.sample(vertices, 2) for _ in range(count))
    }


@contextlib.contextmanager
def _serving(place: Home, *graphs: object) -> Iterator[tuple[psutil.Process, int]]:
    flags = [f"--graph={graph}" for graph in graphs]
    with place.start("serve", "--listen", "127.0.0.1:0", "--json", *flags, stdout=subprocess.PIPE) as server:
        try:
            yield psutil.Process(server.pid), urlsplit(json.loads(server.stdout.readline())["url"]).port
        finally:
            server.terminate()


async def _load(port: int, paths: list[str], clients: int, seconds: float, check: _Check) -> float:
    """Replies a second. Each client keeps its connection, and asks again as soon as it has an answer."""
    coming, replies, began = itertools.cycle(paths), 0, time.perf_counter()

    async def client() -> None:
        nonlocal replies
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        while time.perf_counter() - began < seconds:
            path = next(coming)
            writer.write(f"GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
            head = await reader.readuntil(b"\r\n\r\n")
            length = int(head.partition(b"content-length:")[2].partition(b"\r")[0])
            check(path, int(head[9:12]), await reader.readexactly(length))
            replies += 1
        writer.close()

    await asyncio.gather(*(client() for _ in range(clients)))
    return replies / (time.perf_counter() - began)
