"""One question at a time from Python: in a loop, as `actors.batch`, through the chain, and many at once."""

import asyncio
import contextlib
import gc
import multiprocessing
import os
import time
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import zmq
import zmq.asyncio

import actors
from actors._graphs.graph import GraphData

from . import peers, workloads
from .harness import Home, home, medians, paired, ratio, require, say, timed

_GRAPHS = {"ang-words": 20_000, "wikispeedia": 200_000, "slashdot": 60_000, "gnutella31": 50_000}
_LEVELS, _HOPS = 12, 14
_GATHERED, _WAITING = 2000, 10_000

Pairs = list[tuple[str, str]]


def loop(runs: int = 5, graph: list[str] | None = None) -> dict[str, Any]:
    """Names in and a list of names out, against the same loop over NetworKit. In microseconds a pair."""
    results = {}
    with home(2) as chain, home(graphs_of=chain) as alone:
        for name in graph or _GRAPHS:
            loaded = workloads.store(chain, name)
            pairs = _pairs(loaded, _GRAPHS[name], chain)
            theirs = _by_name(loaded, peers.networkit(loaded))
            contenders = {
                "networkit": partial(_in_a_loop, theirs, pairs),
                "without_a_chain": partial(_ours, alone, name, pairs),
                "beside_a_chain": partial(_ours, chain, name, pairs),
                "batch": partial(_batch, alone, name, pairs),
                "batch_on_a_chain": partial(_batch, chain, name, pairs),
            }
            with _at(chain):
                paths = [actors.shortest_path(name, *pair) for pair in pairs[:2000]]
                require(paths == [row["path"] for row in actors.batch(name, pairs[:2000])], "the same paths")
                require([*map(len, paths)] == [len(theirs(*pair)) for pair in pairs[:2000]], "path lengths")
            gc.freeze()
            times = paired(runs, **contenders)
            results[name] = medians(times, 1e6 / len(pairs))
            results[name]["times_networkit"] = {
                who: ratio(times["networkit"], times[who]) for who in list(times)[1:]
            }
            with _at(alone):
                results[name]["other_calls"] = _other_calls(actors.load(name), pairs[:2000], runs)
            say(name, results[name])
    return results


def hops(runs: int = 9) -> dict[str, Any]:
    """With connect=: a query of 12 levels against bare hops, and calls gathered against calls in turn."""
    with home(2) as chain, _bare_hops(chain) as bare:
        pairs = _pairs(workloads.store(chain, "ang-words"), 4 * _GATHERED, chain)
        with _at(chain):
            connect = chain.json("status")["connection_file"]
            graph = actors.load("ang-words", connect=connect)
            deep = [
                (row["from"], row["to"]) for row in actors.batch(graph, pairs) if row["steps"] == _LEVELS
            ][:300]
            ask = partial(actors.shortest_path, graph)
            _in_a_loop(ask, deep)
            one = paired(runs, query=partial(_in_a_loop, ask, deep), bare=partial(bare, len(deep)))
            many = paired(
                runs // 2 + 1,
                in_turn=lambda: asyncio.run(_async_calls(graph, pairs[:_GATHERED], False)),
                gathered=lambda: asyncio.run(_async_calls(graph, pairs[:_GATHERED], True)),
            )
            load = asyncio.run(_overload(chain, graph, pairs))
    return {
        "microseconds": medians(one, 1e6 / len(deep)) | medians(many, 1e6 / _GATHERED),
        "query_against_bare": ratio(*one.values()),
        "gathered_against_in_turn": ratio(*many.values()),
        "overload": load,
    }


def _pairs(graph: GraphData, count: int, place: Home) -> Pairs:
    names = graph.names.of(workloads.write_pairs(graph, count, place.folder / "pairs"))
    return list(zip(names[::2], names[1::2], strict=True))


@contextlib.contextmanager
def _at(place: Home) -> Iterator[None]:
    before, os.environ["ACTORS_HOME"] = os.environ.get("ACTORS_HOME", ""), str(place.folder)
    try:
        yield
    finally:
        os.environ["ACTORS_HOME"] = before


def _by_name(graph: GraphData, search: peers.Search) -> Callable[[str, str], list[str]]:
    names = graph.names.between(0, graph.size)
    numbers = {name: number for number, name in enumerate(names)}
    return lambda source, target: [names[vertex] for vertex in search(numbers[source], numbers[target])]


def _in_a_loop(path: Callable[[str, str], object], pairs: Pairs) -> float:
    began = time.perf_counter()
    for source, target in pairs:
        path(source, target)
    return time.perf_counter() - began


def _ours(place: Home, name: str, pairs: Pairs) -> float:
    """The first call maps the graph, as NetworKit's is loaded before its loop."""
    with _at(place):
        path = partial(actors.shortest_path, actors.load(name))
        path(*pairs[0])
        return _in_a_loop(path, pairs)


def _other_calls(graph: actors.Graph, pairs: Pairs, runs: int) -> dict[str, float]:
    calls = {
        "count": partial(actors.count_shortest_paths, graph),
        "first_of_all": lambda *pair: next(actors.all_shortest_paths(graph, *pair)),
    }
    times = paired(runs, **{name: partial(_in_a_loop, call, pairs) for name, call in calls.items()})
    return medians(times, 1e6 / len(pairs))


def _batch(place: Home, name: str, pairs: Pairs) -> float:
    with _at(place):
        return timed(lambda: deque((row["path"] for row in actors.batch(name, pairs)), 0))


async def _async_calls(graph: actors.Graph, pairs: Pairs, gathered: bool) -> float:
    async with actors.AsyncClient(graph) as client:
        await client.shortest_path(*pairs[0])
        began = time.perf_counter()
        if gathered:
            await asyncio.gather(*(client.shortest_path(*pair) for pair in pairs))
        else:
            for pair in pairs:
                await client.shortest_path(*pair)
        return time.perf_counter() - began


async def _overload(chain: Home, graph: actors.Graph, pairs: Pairs) -> dict[str, Any]:
    """Ten clients put 10,000 queries at once. Gives what the chain holds, before and at most."""
    processes = chain.processes()

    def held() -> tuple[int, int]:
        return sum(p.memory_info().rss for p in processes) // 10**6, sum(p.num_fds() for p in processes)

    async with contextlib.AsyncExitStack() as stack:
        clients = [await stack.enter_async_context(actors.AsyncClient(graph)) for _ in range(10)]
        samples = [held()]
        calls = asyncio.gather(
            *(clients[i % 10].shortest_path(*pairs[i % len(pairs)]) for i in range(_WAITING))
        )
        while not calls.done():
            await asyncio.sleep(0.01)
            samples.append(held())
        require(len(calls.result()) == _WAITING, "an answer for each")
    megabytes, descriptors = zip(*samples, strict=True)
    return {"megabytes": [megabytes[0], max(megabytes)], "descriptors": [descriptors[0], max(descriptors)]}


@contextlib.contextmanager
def _bare_hops(place: Home) -> Iterator[Callable[[int], float]]:
    """Times rounds of 14 hops of a short message, to and fro between this process and another."""
    there, back = (f"ipc://{place.folder}/{name}" for name in ("there", "back"))
    other = multiprocessing.get_context("spawn").Process(target=_echo, args=(there, back))
    other.start()
    try:
        yield lambda rounds: asyncio.run(_to_and_fro(back, there, rounds * _HOPS // 2))
    finally:
        other.kill()


async def _to_and_fro(inlet: str, outlet: str, trips: int) -> float:
    with zmq.asyncio.Context() as context, context.socket(zmq.PULL) as pull, context.socket(zmq.PUSH) as push:
        pull.connect(inlet)
        push.connect(outlet)
        await asyncio.sleep(0.05)
        began = time.perf_counter()
        for _ in range(trips):
            await push.send(bytes(100))
            await pull.recv()
        return time.perf_counter() - began


def _echo(inlet: str, outlet: str) -> None:
    async def echo() -> None:
        context = zmq.asyncio.Context()
        pull, push = context.socket(zmq.PULL), context.socket(zmq.PUSH)
        pull.bind(inlet)
        push.bind(outlet)
        while True:
            await push.send(await pull.recv())

    asyncio.run(echo())
