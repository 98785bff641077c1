import gzip
import os
import resource
import signal

import pytest

import actors
from actors._graphs import parsed
from actors._store import catalog, importing
from support import cli, cli_json, finish, random_links, run, start, wait_until


def stored_edges(name="g"):
    return cli_json("info", "-g", name)["edges"]


@pytest.fixture
def stored(write):
    assert cli("import", write("a b", name="first.txt"), "--name", "g").exit_code == 0


def test_a_graph_is_imported_listed_used_and_removed(stored):
    (listed,) = cli_json("graphs")["graphs"]
    assert (listed["name"], listed["vertices"], listed["edges"], listed["directed"]) == ("g", 2, 1, True)
    assert cli("query", "a", "b", "-g", "g").stdout == "a -> b\n"
    assert cli("graphs", "--clear-cache").exit_code == 0 and stored_edges() == 1
    assert cli("graphs", "--remove", "g").exit_code == 0
    assert cli("query", "a", "b", "-g", "g").exit_code == cli("graphs", "--remove", "g").exit_code == 2


@pytest.mark.parametrize("name", ["../up", "a/b", ".hidden", "", "x" * 64])
def test_a_name_cannot_be_a_path(write, name):
    result = cli("import", write("a b"), "--name", name)
    assert result.exit_code == 2 and "cannot name a graph" in result.stderr


def test_reading_options_are_not_ignored_on_a_stored_graph(stored):
    result = cli("query", "b", "a", "-g", "g", "--columns", "2,1")
    assert result.exit_code == 2 and "actors import" in result.stderr


def test_a_cut_gzip_file_leaves_the_stored_graph_as_it_was(stored, tmp_path):
    cut = tmp_path / "cut.txt.gz"
    cut.write_bytes(gzip.compress(random_links(tmp_path / "whole", 500, 5000).read_bytes())[:-200])
    result = cli("import", cut, "--name", "g")
    assert result.exit_code == 2 and "cut.txt.gz" in result.stderr
    assert stored_edges() == 1


def test_a_full_disk_leaves_the_stored_graph_as_it_was(stored, tmp_path, home):
    def limit_files():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, 500_000))

    links = random_links(tmp_path / "links", 20_000, 100_000)
    result = run("import", links, "--name", "g", preexec_fn=limit_files)
    assert result.returncode == 2 and "cannot write" in result.stderr
    assert stored_edges() == 1 and os.listdir(home / "graphs") == ["g.actors"]


def test_a_kill_and_a_second_import_at_once_leave_a_whole_graph(stored, tmp_path, home):
    files = [random_links(tmp_path / f"links{i}", 100_000, 400_000 + i, seed=i) for i in range(2)]
    counts = [actors.info(file)["edges"] for file in files]
    victim = start("import", files[0], "--name", "g")
    wait_until(lambda: len(os.listdir(home / "graphs")) > 1 or victim.poll() is not None)
    victim.kill()
    finish(victim)
    assert stored_edges() in (1, counts[0])
    rivals = [start("import", file, "--name", "g") for file in files]
    assert [finish(rival).returncode for rival in rivals] == [0, 0]
    assert stored_edges() in counts


def test_a_file_is_parsed_once_until_it_changes(write, monkeypatch, home):
    parses, convert = [], importing.convert
    monkeypatch.setattr(importing, "convert", lambda *arguments: parses.append(1) or convert(*arguments))
    path = write("a b")
    assert actors.has_path(path, "a", "b") and not actors.has_path(path, "b", "a")
    assert len(parses) == 1
    before = os.stat(path)
    write("b a")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert actors.has_path(path, "b", "a")
    assert len(parses) == 2 and len(os.listdir(home / "cache")) == 1


def test_a_damaged_copy_in_the_cache_is_removed(write, home):
    path = write("only here", "here alone")
    actors.load(path)
    (cached,) = (home / "cache").iterdir()
    cached.write_bytes(cached.read_bytes().replace(b"alone\xff", b"alien\xff"))
    with pytest.raises(actors.InputError, match="damaged"):
        actors.info(path)
    assert actors.info(path)["edges"] == 2


def test_clearing_the_cache_removes_what_a_killed_reader_unpacked(home):
    (home / "cache" / ".scratch-1" / "inner").mkdir(parents=True)
    (home / "cache" / ".scratch-1" / "inner" / "links.csv").write_text("a,b\n")
    assert catalog.clear_cache() == 4 and not os.listdir(home / "cache")


def test_the_cache_keeps_to_its_limit(write, home, monkeypatch):
    monkeypatch.setattr(catalog, "_CACHED_GRAPHS", 3)
    for i in range(8):
        actors.load(write(f"a {i}", name=f"{i}.txt"))
    assert len(os.listdir(home / "cache")) == 4


def test_a_graph_past_the_limits_is_refused(write, monkeypatch):
    monkeypatch.setattr(parsed, "MAX_EDGES", 5)
    result = cli("info", "-g", write(*"abcd"))
    assert result.exit_code == 2 and "limit" in result.stderr


def test_a_graph_comes_from_a_pipe():
    assert run("import", "-", "--name", "piped", stdin="a b\nb c\n").returncode == 0
    assert stored_edges("piped") == 2


@pytest.mark.parametrize("name", ["out.csv", "out.tsv.gz", "out.pace", "out.graphml"])
def test_an_export_reads_back_as_the_same_graph(write, tmp_path, name):
    source = write("from,to", '"Paris, Texas",Film', "Film,=SUM(A1)", "=SUM(A1),Film")
    assert cli("export", tmp_path / name, "-g", source).exit_code == 0
    assert cli_json("levels", "Paris, Texas", "-g", tmp_path / name) == cli_json(
        "levels", "Paris, Texas", "-g", source
    )
    assert cli_json("info", "-g", tmp_path / name) == cli_json("info", "-g", source)
