"""A graph stays the graph that was named."""

import os
import pickle
import random
import shutil
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pytest

import actors
from actors._store import catalog
from support import PROGRAM, Chain, cli, cli_json

SHORT, LONG = ["a", "c"], ["a", "b", "c"]
RING = [(i, (i + 1) % 3000) for i in range(3000)]


def every_way(graph):
    """The path from a to c: by a direct call, and by the stages."""
    (row,) = actors.batch(graph, [("a", "c")])
    assert actors.shortest_path(graph, "a", "c") == row["path"]
    return row["path"]


def graph_file(write, out, *lines):
    assert cli("import", write(*lines, name="to import.txt"), "--name", "made").exit_code == 0
    return shutil.move(catalog.stored_path("made"), out)


def test_a_change_of_folder_changes_no_loaded_graph(either_way, tmp_path, monkeypatch):
    for folder, text in (("first", "a,b\nb,c\n"), ("second", "a,c\n")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "g.csv").write_text(f"from,to\n{text}")
    monkeypatch.chdir(tmp_path / "first")
    graph = actors.load("g.csv")
    assert every_way("g.csv") == LONG
    monkeypatch.chdir(tmp_path / "second")
    assert (every_way(graph), every_way("g.csv")) == (LONG, SHORT)
    (tmp_path / "first" / "g.csv").write_text("from,to\na,x\nx,c\n")
    assert every_way(graph) == ["a", "x", "c"]


def test_a_change_of_folder_changes_no_file_of_an_option(tmp_path, write, monkeypatch):
    source = write('{"a": ["b", "c"], "b": ["c"], "c": ["a"]}', name="d.json")
    for folder, word in (("first", "b"), ("second", "zzz")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "stop.txt").write_text(word)
    monkeypatch.chdir(tmp_path / "first")
    graph = actors.load(source, format="definitions", stop_words="stop.txt")
    before = actors.info(graph)
    monkeypatch.chdir(tmp_path / "second")
    os.utime(source)
    assert actors.info(graph) == before


def test_an_import_does_not_take_a_loaded_files_name(tmp_path, write, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("a b", "b c", name="links")
    graph = actors.load("links")
    assert every_way("links") == LONG
    cli("import", write("a c"), "--name", "links")
    assert (every_way(graph), every_way("links")) == (LONG, SHORT)


@pytest.mark.parametrize("gone", ["file", "folder", "all in the folder", "names", "stored", "graph file"])
def test_a_graph_goes_on_when_its_file_goes(either_way, gone, tmp_path, write):
    (folder := tmp_path / "folder").mkdir()
    path = write("from,to", "1,2", "2,3", name="folder/links.csv")
    names = write("id,name", "1,a", "2,b", "3,c", name="names.csv")
    if gone == "stored":
        cli("import", path, "--names", names, "--name", "going")
        graph = actors.load("going")
        cli("graphs", "--remove", "going")
    elif gone == "graph file":
        graph = actors.load(path := graph_file(write, tmp_path / "g.actors", "a b", "b c"))
        os.rename(path, tmp_path / "moved")
    else:
        graph = actors.load(folder if "folder" in gone else path, names=names)
        shutil.rmtree(folder) if gone == "folder" else os.remove(names if gone == "names" else path)
    if not either_way:
        cli("graphs", "--clear-cache")
    assert every_way(graph) == LONG and actors.info(graph)["edges"] == 2


def test_a_file_that_comes_back_is_read_again(write):
    graph = actors.load(path := write("a b", "b c"))
    os.remove(path)
    assert every_way(graph) == LONG
    with pytest.raises(actors.InputError, match="no such file"):
        every_way(path)
    write("a c")
    assert every_way(graph) == SHORT


@pytest.mark.parametrize(
    ("command", "status", "said"),
    [("query c a", 1, "o path"), ("distances <(echo a; echo c)", 0, "a,0,2")],
)
def test_a_pipe_is_read_once(either_way, command, status, said):
    script = f'"$@" {command} -g <(echo a b; echo b c)'
    result = subprocess.run(["bash", "-c", script, "-", *PROGRAM], capture_output=True, text=True)
    assert result.returncode == status and said in result.stdout + result.stderr


def test_the_default_graph_is_that_of_the_moment_of_loading(home, write):
    words = actors.load()
    with Chain(home, "--workers", 1, "-g", write("a b", "b c")):
        links = actors.load()
        assert actors.info(words)["kind"] == "words" and every_way(None) == every_way(links) == LONG
    assert every_way(links) == LONG and actors.info(None)["kind"] == "words"


def test_a_default_that_only_the_chain_has_never_becomes_another(home, write):
    with Chain(home, "--workers", 1, "--listen", "127.0.0.1:0", "-g", (path := write("a b", "b c"))):
        os.remove(path)
        graphs = [actors.load(), actors.load(connect=home / "run" / "connection.json")]
        unasked = actors.load()
        assert list(map(every_way, graphs)) == [LONG, LONG]
    with pytest.raises(actors.ChainError, match="down"):
        every_way(unasked)
    with Chain(home, "--workers", 1, "--listen", "127.0.0.1:0", "-g", write("a c", name="private.txt")):
        assert list(map(every_way, graphs)) == [LONG, LONG]  # The cache still has it.
        with pytest.raises(actors.InputError, match="another graph"):
            every_way(unasked)


@pytest.mark.parametrize("stored", [False, True])
def test_a_graph_file_that_is_overwritten_misleads_nobody(either_way, stored, tmp_path, write):
    lines = [f"{i} {i + 1}" for i in range(5000)]
    first = graph_file(write, tmp_path / "A.actors", "a b", "b c", *lines)
    second = graph_file(write, tmp_path / "B.actors", "a c")
    copy = shutil.copy(first, catalog.stored_path("exposed") if stored else tmp_path / "copy.actors")
    graph = actors.load(copy)
    assert every_way(graph) == LONG
    copied = threading.Event()

    def pairs():
        yield from [("a", "c")] * 10_000
        copied.wait()
        yield from [("a", "c"), ("4990", "4999")] * 10_000

    rows = actors.batch(graph, pairs())
    assert next(rows)["path"] == LONG
    shutil.copyfile(second, copy)
    copied.set()
    assert {row["steps"] for row in rows} == {2, 9}
    assert (every_way(first), every_way(graph)) == (LONG, SHORT)
    os.remove(copy)


def test_a_graph_file_is_used_without_a_cache(tmp_path, write, monkeypatch):
    path = graph_file(write, tmp_path / "g.actors", "a b", "b c")
    monkeypatch.setenv("ACTORS_HOME", f"{path}/no folder")
    assert every_way(path) == LONG


@pytest.mark.parametrize("meanwhile", ["index", "up", "rewrite"])
def test_an_iterator_keeps_its_snapshot(meanwhile, home, write):
    source = write(*(f"{a} {b}" for a, b in RING)) if meanwhile == "rewrite" else RING
    graph = actors.load(source)
    rows = actors.nearest(graph, [0, 5], [7])
    if meanwhile == "index":
        assert actors.build_index(graph)["built"]
    elif meanwhile == "rewrite":
        write("0 7", "5 7")
    if meanwhile == "up":
        with Chain(home, "--workers", 1):
            rows = list(rows)
    assert [row["steps"] for row in rows] == [7, 2]


def test_searches_go_on_after_an_index_could_not_be_written(write, monkeypatch):
    monkeypatch.setenv("ACTORS_HOME", f"{write('a file')}/no folder")
    graph = actors.load([("a", "b"), ("b", "c")])
    with pytest.raises(actors.InputError, match="cannot create"):
        actors.build_index(graph)
    assert every_way(graph) == LONG


def test_the_cache_evicts_what_was_used_longest_ago(write, home, monkeypatch):
    monkeypatch.setattr(catalog, "_CACHED_GRAPHS", 3)
    ring = write(*(f"{a} {b}" for a, b in RING), name="ring.txt")
    subprocess.run([*PROGRAM, "index", "-g", ring], check=True, capture_output=True)
    for i in range(8):
        actors.load(write(f"a {i}", name=f"{i}.txt"))
        actors.load(ring)
    assert len(list((home / "cache").glob("*.index"))) == 1
    assert len(list((home / "cache").glob("*.actors"))) <= 4


def test_the_cache_evicts_nothing_that_is_open(write, home, monkeypatch):
    monkeypatch.setattr(catalog, "_CACHED_BYTES", 1)
    graphs = [actors.load(write(f"a {i}", name=f"{i}.txt")) for i in range(8)]
    assert len(os.listdir(home / "cache")) == len(graphs)
    graphs.clear()
    actors.load(write("a b"))
    assert len(os.listdir(home / "cache")) == 2


def test_more_graphs_can_be_open_than_files(tmp_path):
    script = """
import resource, actors
from actors._store import held
held._MANY_MAPPINGS = 20
resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64))
graphs = []
for i in range(80):
    open(f"{i}.txt", "w").write(f"a n{i}")
    graphs.append(actors.load(f"{i}.txt"))
assert all(actors.has_path(graph, "a", f"n{i}") for i, graph in enumerate(graphs))
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)


@pytest.mark.parametrize("kind", ["object", "file", "deleted before", "deleted after", "stored"])
def test_a_graph_pickles(kind, write):
    path = write("c b", "b a")
    cli("import", path, "--undirected", "--name", "g")
    source = {"object": [("c", "b"), ("b", "a")], "stored": "g"}.get(kind, path)
    graph = actors.load(source, undirected=kind != "stored")
    assert every_way(graph) == LONG
    if kind == "deleted before":
        os.remove(path)
    pickled = pickle.dumps(graph)
    if kind == "deleted after":
        os.remove(path)
    script = (
        "import actors, pickle, sys; print(*actors.shortest_path(pickle.load(sys.stdin.buffer), 'a', 'c'))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], input=pickled) == b"a b c\n"
    assert every_way(pickle.loads(pickle.dumps(pickle.loads(pickled)))) == LONG


def test_a_pickle_of_version_1_opens():
    graph = pickle.loads((Path(__file__).parent / "store" / "pickle-version-1" / "links.pickle").read_bytes())
    assert every_way(graph) == LONG


def test_threads_share_a_graph_while_its_file_changes(either_way, tmp_path):
    versions = [nx.gnm_random_graph(60, 240, seed, directed=True) for seed in (1, 2)]
    lengths = [dict(nx.all_pairs_shortest_path_length(version)) for version in versions]

    def publish(version):
        nx.write_edgelist(versions[version], tmp_path / "draft", data=False)
        return (tmp_path / "draft").replace(tmp_path / "g.txt")

    def ask(seed, allowed):
        chance = random.Random(seed)
        pairs = [(chance.randrange(60), chance.randrange(60)) for _ in range(30)]
        truths = [[lengths[version][a].get(b) for a, b in pairs] for version in allowed]
        assert [row["steps"] for row in actors.batch(graph, pairs)] in truths
        for (a, b), *steps in zip(pairs, *truths, strict=True):
            if None not in steps:
                assert actors.shortest_path_length(graph, a, b) in steps

    graph = actors.load(publish(0))
    with ThreadPoolExecutor(6) as pool:
        asking = [pool.submit(ask, seed, (0, 1)) for seed in range(24)]
        for turn, asked in enumerate(asking):
            publish(turn % 2)
            asked.result()
        list(pool.map(ask, range(12), [(1,)] * 12))
    assert cli_json("info", "-g", tmp_path / "g.txt")["edges"] == 240
