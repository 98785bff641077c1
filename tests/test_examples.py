"""Each program in examples/ runs, and is right."""

import csv
import subprocess
import sys
from pathlib import Path

import actors
from support import PATIENCE, run

ROOT = Path(__file__).parent.parent


def lines_of(name, *arguments):
    command = [sys.executable, ROOT / "examples" / f"{name}.py", *arguments]
    return subprocess.run(
        command, capture_output=True, text=True, check=True, timeout=PATIENCE
    ).stdout.splitlines()


def test_every_example_has_a_test():
    assert all(f"test_{path.stem}" in globals() for path in (ROOT / "examples").glob("*.py"))


def test_sliding_puzzle():
    board = [int(digit, 16) for digit in "5134207896acdebf"]
    away = sum(abs(at // 4 - (t - 1) // 4) + abs(at % 4 - (t - 1) % 4) for at, t in enumerate(board) if t)
    tiles = list(map(int, lines_of("sliding_puzzle")[0].split()[3:]))
    for tile in tiles:
        gap, at = board.index(0), board.index(tile)
        assert abs(gap // 4 - at // 4) + abs(gap % 4 - at % 4) == 1
        board[gap], board[at] = tile, 0
    assert board == [*range(1, 16), 0] and len(tiles) == away
    ends = "5134207896acdebf", "123456789abcdef0"
    assert (
        run("query", *ends, "--neighbours", "examples.sliding_puzzle:moves", cwd=ROOT).stdout.count("->")
        == away
    )


def test_log_lines():
    assert [line.split()[:3:2] for line in lines_of("log_lines")] == [
        ["3", "INFO"],
        ["2", "WARN"],
        ["1", "ERROR"],
    ]


def test_daily_ladders():
    rows, words = list(csv.DictReader(lines_of("daily_ladders", "2028"))), actors.load()
    assert (
        len({frozenset((row["from"], row["to"])) for row in rows}) == 366 and rows[-1]["date"] == "2028-12-31"
    )
    for row in rows:
        (path,) = actors.all_shortest_paths(words, row["from"], row["to"])
        assert path == row["solution"].split() and 6 <= len(path) <= 8
