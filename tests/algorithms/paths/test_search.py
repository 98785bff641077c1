import csv
import io
import json

import networkx as nx
import numpy as np
import pytest

import actors
from actors._algorithms.paths import search, state
from actors._graphs.adjacency import from_edges, neighbours
from actors._questions.batch import BatchRequest
from sample_kernels import scan
from simulation import Simulation
from support import graph_of

ODD_NAMES = [
    '"',
    "a,b",
    "x\ny",
    "x\ry",
    "\\",
    "\0",
    "=1+1",
    "-5",
    "@x",
    "+",
    "\tx",
    "'",
    "é😀",
    "a;=b",
    "n" * 70_000,
]


def test_answers_stay_right_when_the_stamps_wrap_around():
    graph = graph_of(nx.cycle_graph(50))
    ends = np.random.default_rng(0).integers(50, size=20_000).astype(np.uint32)
    cells, marks = np.empty(state.capacity(50), np.uint32), search.new_marks(50)
    state.start(graph.sides, cells, ends, ends[:0], state.UNLIMITED, False)
    while cells[state.SEARCHING_COUNT]:
        search.advance(graph.sides, False, cells, marks, 0, 2**60, False)
    paths = cells[state.HEAD + state.PATH : state.HEAD + 10_000 * state.ROW : state.ROW]
    apart = abs(ends[::2].astype(int) - ends[1::2])
    assert (cells[paths + state.SIZE] - 1 == np.minimum(apart, 50 - apart)).all()


@pytest.mark.parametrize("seed", range(40))
def test_a_scan_lists_neighbours_in_order_and_keeps_within_its_buffer(seed):
    rng = np.random.default_rng(seed)
    size = 600
    sources = np.repeat(np.arange(size), rng.choice([0, 1, 5, 16, 17, 40, 128, 300], size))
    forward = from_edges(size, sources.astype(np.uint32), rng.integers(size, size=len(sources), dtype="u4"))[
        0
    ]
    frontier = np.append(rng.permutation(size)[: rng.integers(30)], size - 1).astype(np.uint32)
    own, other = 1, 2
    stamps = rng.choice(3, size, p=[0.7, 0.297, 0.003]).astype(np.uint16)

    listed, met_from = {}, search.NOWHERE
    for i, vertex in [(i, v) for i, u in enumerate(frontier) for v in neighbours(forward, u)]:
        if stamps[vertex] == other:
            met_from = i
            break
        if stamps[vertex] != own:
            listed[vertex] = None

    room = len(listed) + rng.choice([1, 100, 1000])
    found = np.full(room + 200, size, np.uint32)
    assert scan(forward, frontier, stamps, own, other, found[:room]) == (len(listed), met_from)
    assert found[: len(listed)].tolist() == list(listed) and (found[room:] == size).all()


def test_a_path_through_a_hub_is_read_back():
    links = [("s", "a"), ("s", "b"), ("b", "hub"), ("hub", "c"), ("c", "d"), ("d", "t")]
    links += [(f"in{i}", "hub") for i in range(500)] + [(f"to{i}", "t") for i in range(500)]
    assert actors.shortest_path(links, "s", "t") == ["s", "b", "hub", "c", "d", "t"]


@pytest.fixture
def odd_rows():
    chain = Simulation(graph_of([(name, "end") for name in ODD_NAMES]), 1)
    pairs = [(name, "end") for name in ODD_NAMES] * 20 + [('=no,"such"', "end"), ("", "")]
    return lambda as_json: chain.ask(BatchRequest("json" if as_json else "csv"), pairs)


def test_json_rows_keep_any_name(odd_rows):
    rows = [json.loads(line) for line in odd_rows(True).split("\n")[:-1]]
    assert [row["path"] for row in rows[:-2]] == [[name, "end"] for name in ODD_NAMES] * 20
    assert rows[-2] == {
        "from": '=no,"such"',
        "to": "end",
        "status": "unknown_name",
        "steps": None,
        "path": None,
    }


def test_csv_rows_keep_any_name_as_text(odd_rows):
    rows = list(csv.reader(io.StringIO(odd_rows(False).replace("\0", "NUL"), newline="")))
    for name, row in zip(ODD_NAMES, rows, strict=False):
        cell = ("'" if name[0] in "=+-@\t\r" else "") + name.replace("\0", "NUL")
        assert row == [cell, "end", "found", "1", f"{cell} -> end"]
    assert rows[-2:] == [['\'=no,"such"', "end", "unknown_name", "", ""], ["", "", "unknown_name", "", ""]]
