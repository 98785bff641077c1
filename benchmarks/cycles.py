"""Feedback vertex sets: the greedy method's time, and the size of the solvers' sets."""

import contextlib
import heapq
import os
import statistics
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np

import actors
from actors._store.graphfile import load

from . import peers, workloads
from .harness import Home, data, home, median, paired, ratio, require, say, table, timed


def plain_greedy(successors: dict[str, set[str]], predecessors: dict[str, set[str]]) -> list[str]:
    """The paper's serial method, with a heap."""
    out_degree = {word: len(words) for word, words in successors.items()}
    in_degree = {word: len(words) for word, words in predecessors.items()}
    live, picks = set(successors), []

    def remove(falling: list[str]) -> None:
        live.difference_update(falling)
        while falling:
            for other in successors[falling.pop()]:
                in_degree[other] -= 1
                if not in_degree[other] and other in live:
                    live.remove(other)
                    falling.append(other)

    remove([word for word in live if not in_degree[word]])
    heap = [(-out_degree[word], word) for word in live]
    heapq.heapify(heap)
    while live:
        degree, word = heapq.heappop(heap)
        if word in live and -degree != out_degree[word]:
            heapq.heappush(heap, (-out_degree[word], word))
        elif word in live:
            picks.append(word)
            for other in predecessors[word]:
                out_degree[other] -= 1
            remove([word])
    return picks


def greedy(runs: int = 7) -> dict[str, Any]:
    """Webster through the Python API, graph loaded, against a plain reference. Times are seconds."""
    expected = data("definitions/greedy-expected.txt").read_text().splitlines()
    with home() as alone, contextlib.ExitStack() as stack:
        graph = workloads.store(alone, "webster")
        names = np.array(graph.names.between(0, graph.size), object)
        sides = [
            dict(zip(names, map(set, np.split(names[s.targets], s.offsets[1:-1])), strict=True))
            for s in graph.sides
        ]
        require(plain_greedy(*sides) == expected, "the reference")

        def ask(place: Home, workers: int, buckets: int) -> float:
            os.environ["ACTORS_HOME"], found = str(place.folder), {}
            solve = partial(actors.feedback_vertex_set, "webster", method="greedy", buckets=buckets)
            seconds = timed(lambda: found.update(solve()))
            require(
                (found["vertices"], found["workers"]) == (expected, workers), f"picks on {workers} workers"
            )
            return seconds

        contenders = {"plain": partial(timed, partial(plain_greedy, *sides)), "0": partial(ask, alone, 0, 1)}
        for workers in (1, 4, 16):
            place = stack.enter_context(home(workers, graphs_of=alone))
            contenders[f"{workers}, a bucket each"] = partial(ask, place, workers, workers)
            contenders[str(workers)] = partial(ask, place, workers, 1)
        paired(1, **contenders)
        times = paired(runs, **contenders)
    return {
        who: {"seconds": median(taken), "against_one_worker": ratio(taken, times["1"])}
        for who, taken in times.items()
    }


def webster(seeds: int = 3) -> dict[str, Any]:
    """`best` on two workers: several seeds for 10 seconds, and the default seed for 60."""
    with home(2) as chain:
        workloads.store(chain, "webster")
        chain.run("fvs", "-g", "webster", "--time", 0)
        runs = [(10, seed) for seed in range(seeds)] + [(60, 0)]
        return {
            f"{limit} s, seed {seed}": _solve(chain, "webster", "--time", limit, "--seed", seed)
            for limit, seed in runs
        }


def heuristic(seconds: float = 10) -> dict[str, Any]:
    """`best` on PACE's h_* instances. Scores are the mean of best known / ours, in percent."""
    known = _instances("h_")
    found = _solve_all(known, "--time", seconds)
    compared = [name for name, row in known.items() if row["dreyfvs_10s"] != "none"]

    def score(sizes: dict[str, int]) -> float:
        return round(
            100 * statistics.mean(int(known[name]["size"]) / size for name, size in sizes.items()), 3
        )

    return {
        "all": score({name: found[name]["size"] for name in known}),
        "where_dreyfvs_answers": score({name: found[name]["size"] for name in compared}),
        "dreyfvs": score({name: int(known[name]["dreyfvs_10s"]) for name in compared}),
        "instances": found,
    }


def exact(seconds: float = 30, igraph: bool = True) -> dict[str, Any]:
    """`exact` on PACE's e_* instances, and igraph's feedback_vertex_set under the same limit."""
    known = _instances("e_")
    found = _solve_all(known, "--time", seconds, "--method", "exact")
    require(
        all(found[name]["size"] >= int(row["size"]) for name, row in known.items()), "a set below the optimum"
    )
    results = {
        "proved": sum(answer["size"] == answer["lower_bound"] for answer in found.values()),
        "of": len(known),
    }
    if igraph:
        with home() as alone, ThreadPoolExecutor(2) as cores:  # It is serial, so each core takes an instance.
            sizes = list(cores.map(partial(_igraph_size, alone, seconds), known))
        require(
            all(size in (None, int(row["size"])) for size, row in zip(sizes, known.values(), strict=True)),
            "igraph",
        )
        results["igraph_proved"] = sum(size is not None for size in sizes)
    return results | {"instances": found}


def _instances(prefix: str) -> dict[str, dict[str, str]]:
    return {
        row["instance"]: row for row in table("cycles/pace/known.tsv") if row["instance"].startswith(prefix)
    }


def _solve_all(known: dict[str, dict[str, str]], *options: object) -> dict[str, Any]:
    found = {}
    with home(2) as chain:
        chain.run("fvs", "-g", data("cycles/pace/e_001.gz"), *options)
        for name, row in known.items():
            workloads.store(chain, name)
            found[name] = _solve(chain, name, *options) | {"known": int(row["size"])}
            require(found[name]["lower_bound"] <= found[name]["known"], f"the bound on {name}")
    return found


def _solve(chain: Home, name: str, *options: object) -> dict[str, Any]:
    """igraph checks the set."""
    answers = []
    seconds = timed(lambda: answers.append(chain.json("fvs", "-g", name, *options)))
    graph = load(chain.stored(name))
    left = peers.as_igraph(graph)
    left.delete_vertices([graph.names.spelt(vertex) for vertex in answers[0]["vertices"]])
    require(left.is_dag(), f"the set for {name}")
    figures = {
        "size": answers[0]["size"],
        "lower_bound": answers[0]["lower_bound"],
        "seconds": round(seconds, 1),
    }
    say(name, figures)
    return figures


def _igraph_size(place: Home, seconds: float, name: str) -> int | None:
    loaded = peers.as_igraph(workloads.store(place, name))
    size, _ = peers.within(seconds, lambda: len(loaded.feedback_vertex_set()))
    say(name, "igraph:", "no answer" if size is None else size)
    return size
