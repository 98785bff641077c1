"""Generated graphs, relations on lists, and random pairs. The puzzles and the barcodes are generated."""

import gc
import random
import time
from functools import partial
from typing import Any

import actors

from .harness import home, medians, paired, ratio, require, timed

_SOLVED = (*range(1, 16), 0)
_BESIDE = [[b for b in range(16) if abs(a // 4 - b // 4) + abs(a % 4 - b % 4) == 1] for a in range(16)]
_COST = 200e-6  # seconds of processor time
_SAMPLE = 4_000  # barcodes


def slides(board: tuple[int, ...], _: object = None) -> list[tuple[int, ...]]:
    """NoGraphs passes a second argument."""
    gap, after = board.index(0), []
    for at in _BESIDE[gap]:
        tiles = list(board)
        tiles[gap], tiles[at] = tiles[at], 0
        after.append(tuple(tiles))
    return after


def costly_slides(name: str) -> list[str]:
    until = time.thread_time() + _COST
    after = list(map(_named, slides(tuple(bytes.fromhex(name)))))
    while time.thread_time() < until:
        pass
    return after


def _named(board: tuple[int, ...]) -> str:
    return bytes(board).hex()


def _scrambled(moves: int, seed: int) -> tuple[int, ...]:
    """Each move takes a tile one square further from its home, so no solution is shorter."""

    def away(board: tuple[int, ...]) -> int:
        return sum(abs(at // 4 - (t - 1) // 4) + abs(at % 4 - (t - 1) % 4) for at, t in enumerate(board) if t)

    chance, board = random.Random(seed), _SOLVED
    while away(board) < moves:
        board = chance.choice([after for after in slides(board) if away(after) > away(board)] or [_SOLVED])
    return board


def fifteen(runs: int = 5, moves: int = 30) -> dict[str, Any]:
    """One 15-puzzle a run, against NoGraphs' bidirectional breadth-first search, with the same function."""
    import nographs

    def ours(board: tuple[int, ...]) -> Any:
        return actors.shortest_path(actors.generated(slides), board, _SOLVED)

    def theirs(board: tuple[int, ...]) -> Any:
        return list(
            nographs.BSearchBreadthFirst((slides, slides)).start_from((board, _SOLVED), build_path=True)[1]
        )

    def seconds(solve: Any, seeds: Any) -> float:
        board = _scrambled(moves, next(seeds))
        gc.collect()
        return timed(lambda: require(len(solve(board)) == moves + 1, "the number of moves"))

    ours(_SOLVED)
    times = paired(runs, **{f.__name__: partial(seconds, f, iter(range(runs))) for f in (ours, theirs)})
    return _figures(times, "ours", "theirs")


def costly(runs: int = 3) -> dict[str, Any]:
    """Whole commands on the 15-puzzle, with a function that costs 200 µs, on two stages against one."""
    flags = "--neighbours", f"{__name__}:costly_slides"
    commands = {
        "levels": ("levels", _named(_SOLVED), "--max-depth", 13, *flags),
        "query": ("query", _named(_scrambled(23, 0)), _named(_SOLVED), *flags),
    }
    figures = {}
    with home(1, *flags) as one, home(2, *flags) as two:
        for name, command in commands.items():
            require(one.run(*command) == two.run(*command) != "", "the answers differ")
            times = paired(runs, two=partial(two.time, *command), one=partial(one.time, *command))
            figures[name] = _figures(times, "two", "one")
    return figures


def barcodes(runs: int = 3, count: int = 200_000, add_drop: bool = False) -> dict[str, Any]:
    """The graph of `--edits 2`, on one core. RapidFuzz compares a sample with all, and pays for half."""
    import numpy as np
    from rapidfuzz.distance import Hamming, Levenshtein
    from rapidfuzz.process import cdist

    chance = random.Random(0)
    codes = list(dict.fromkeys("".join(chance.choices("acgt", k=16)) for _ in range(count)))
    build = partial(actors.load, codes, format="words", edits=2, add_drop=add_drop)
    graph, sample = build(), codes[: _SAMPLE if add_drop else _SAMPLE // 8]

    def theirs() -> float:
        began, scorer = time.perf_counter(), (Levenshtein if add_drop else Hamming).distance
        table = cdist(sample, codes, scorer=scorer, score_cutoff=2, dtype=np.uint8)
        seconds = time.perf_counter() - began
        for code, row in zip(sample, table, strict=True):
            near = {codes[i] for i in np.flatnonzero(row <= 2)}
            require(near == {code, *graph.neighbours(code)}, "the neighbours differ")
        return seconds * len(codes) / len(sample) / 2

    times = paired(runs, ours=partial(timed, build), theirs=theirs)
    return _figures(times, "ours", "theirs") | {"edges": actors.info(graph)["edges"]}


def ladders(runs: int = 7) -> dict[str, Any]:
    """365 unique ladders against one query, as whole commands without a chain."""
    commands = {"query": ("query", "amber", "urges"), "pairs": ("pairs", "--number", 365, "--unique")}
    with home() as fresh:
        require([len(fresh.run(*c).splitlines()) for c in commands.values()] == [1, 366], "rows are missing")
        times = paired(runs, **{name: partial(fresh.time, *command) for name, command in commands.items()})
    return _figures(times, "query", "pairs")


def _figures(times: dict[str, list[float]], below: str, above: str) -> dict[str, Any]:
    seconds = medians(times, unit="_seconds")
    return seconds | {f"{above}_over_{below}": ratio(times[above], times[below])}
