import errno
import os

import numpy as np
import pytest

import actors
from actors._graphs import slabs, spill
from actors._graphs.adjacency import edge_sources
from support import cli, cli_json


@pytest.fixture(autouse=True)
def little_memory(monkeypatch):
    monkeypatch.setattr(spill, "MOST_IN_MEMORY", 3)
    monkeypatch.setattr(slabs, "_SLAB", 400)
    monkeypatch.setattr(slabs, "_PIECE", 1100)


@pytest.fixture
def tinywiki(request):
    return request.config.rootpath / "tests" / "readers" / "fixtures" / "tinywiki"


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize(("size", "count"), [(1, 5), (3, 2000), (60, 3000), (5000, 700)])
def test_rows_sorted_on_the_disk_hold_each_edge_once_and_in_order(directed, size, count):
    chance = np.random.default_rng(size)
    number = chance.permutation(size).astype(np.uint32)
    ends = (chance.random((2, count)) ** 3 * size).astype(np.uint32)
    edges = set(zip(*number[ends].tolist(), strict=True))
    turned = {edge[::-1] for edge in edges}
    right = (edges, turned) if directed else (edges | turned,) * 2
    for rows, pairs in zip(slabs.from_many_edges(number, *ends, directed), right, strict=True):
        assert list(zip(edge_sources(rows).tolist(), rows.targets.tolist(), strict=True)) == sorted(pairs)


def test_a_wiki_that_spills_is_the_same_graph_and_leaves_no_file(tinywiki, home, monkeypatch):
    cli_json("import", tinywiki, "--name", "spilt")
    assert not os.listdir(home / "cache")
    monkeypatch.setattr(spill, "MOST_IN_MEMORY", 1000)
    cli_json("import", tinywiki, "--name", "held")
    assert (home / "graphs/spilt.actors").read_bytes() == (home / "graphs/held.actors").read_bytes()


def test_a_disk_that_fills_meanwhile_leaves_the_old_graph(tinywiki, write, home, monkeypatch):
    def full(file, data):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    cli_json("import", write("a b"), "--name", "g")
    monkeypatch.setattr(spill, "_write", full)
    result = cli("import", tinywiki, "--name", "g")
    assert result.exit_code == 2 and "No space left" in result.stderr
    assert actors.info("g")["edges"] == 1 and not os.listdir(home / "cache")
