import random
import shutil
from pathlib import Path

import numpy as np
import pytest

import actors
from actors._graphs.hierarchy import ArcRows, Hierarchy
from actors._graphs.hubs import HubLists
from actors._messages import digest_in
from actors._runtime.loading import opened
from actors._store import arrays, catalog, graphfile, indexfile
from actors._store.header import header_of
from actors._store.indexes import IndexWatch, index_in
from support import cli, graph_of

# a -> b, with b as the first hub
LISTS = HubLists(
    np.array([0, 2, 3, 4, 5]),
    *np.array([[0, 1, 0, 1, 0], [2, 3, 1, 4, 0], [1, 1, 0, 0, 0], [0, 0, 1, 0, 0]], np.uint32),
    np.array([1, 0, 0, 0, 0], np.float32),
)
# the same, with b on top
HIERARCHY = Hierarchy(
    *np.array([[0, 1], [0, 1]], np.uint32),
    ArcRows(np.array([0, 1, 1, 1, 1], np.uint32), np.ones(1, np.uint32), np.ones(1), np.zeros(1, np.uint32)),
    np.zeros(3, np.uint32),
)
either_kind = pytest.mark.parametrize("index", [LISTS, HIERARCHY], ids=["hubs", "hierarchy"])


def indexed(path, index=LISTS):
    graph = graph_of([("a", "b")])
    digest = graphfile.save(graph, path).digest
    arrays.write(catalog.companion_path(digest, catalog.INDEX), *indexfile.sections(graph, digest, index))
    return graph, digest


def look(digest):
    watch = IndexWatch(digest)
    return watch.key(), watch.path, " ".join(watch.take_notes())


def path_of(digest):
    return look(digest)[1]


def index_of(key):
    return opened(catalog.find_digest(digest_in(key)), key).index


def same(index, other):
    return all(map(same, index, other)) if isinstance(index, tuple) else np.array_equal(index, other)


@either_kind
def test_an_index_lies_beside_its_graph_and_opens_as_it_was_written(home, index):
    digest = indexed(catalog.stored_path("g"), index)[1]
    key, path, notes = look(digest)
    assert path == home / "graphs" / f"{digest}.index" and not notes
    assert same(index_of(key), index) and index_of(digest) is None and catalog.stored_names() == ["g"]


@pytest.mark.parametrize(("version", "method"), [(1, "hubs"), (2, "hierarchy")])
def test_a_file_of_each_format_version_opens_whole(home, version, method):
    samples = Path(__file__).parent / f"index-version-{version}"
    (home / "graphs").mkdir()
    shutil.copy(samples / "ring.actors", home / "graphs")
    shutil.copy(
        samples / "ring.index", home / "graphs" / f"{header_of(samples / 'ring.actors').digest}.index"
    )
    assert actors.info("ring")["indexed"] and actors.build_index("ring")["method"] == method
    assert actors.shortest_path("ring", "e", "c") == ["e", "a", "b", "c"]
    assert actors.shortest_path_length("ring", "e", "c") == 4.5


def test_a_file_that_is_written_again_gets_another_key():
    watch = IndexWatch(indexed(catalog.stored_path("g"))[1])
    first = watch.key()
    assert watch.key() == first
    indexed(catalog.stored_path("g"))
    assert watch.key() != first and index_in(watch.key()) == index_in(first)


def test_any_damage_drops_the_index_with_a_note_or_lies_in_padding():
    digest = indexed(catalog.stored_path("g"))[1]
    path, chance = path_of(digest), random.Random(0)
    whole = path.read_bytes()
    variants = [whole[:length] for length in range(0, len(whole), 7)] + [whole + b"\0"]
    for at in range(len(whole)):
        variants.append(whole[:at] + bytes([whole[at] ^ 1 << chance.randrange(8)]) + whole[at + 1 :])
    for damaged in variants:
        path.unlink(missing_ok=True)
        path.write_bytes(damaged)
        key, found, notes = look(digest)
        if found:
            assert same(index_of(key), LISTS) and len(damaged) == len(whole)
        else:
            assert key == digest and ("newer release" if path.exists() else "was dropped") in notes


@pytest.mark.parametrize(
    ("column", "values"),
    [
        ("offsets", [0, 2, 3, 5]),
        ("offsets", [0, 3, 2, 4, 5]),
        ("offsets", [0, 2, 3, 4, 6]),
        ("offsets", [-1, 2, 3, 4, 5]),
        ("hubs", [0, 1, 0, 2, 0]),
        ("nodes", [2, 3, 1, 5, 0]),
        ("vertices", [1, 1, 0, 0, 2]),
        ("rises", [0, 0, 1, 0]),
        ("distances", [1, 0, 0, 0, np.nan]),
        ("distances", [1, 0, 0, 0, -1]),
    ],
)
def test_values_out_of_bounds_are_refused_despite_a_good_checksum(column, values, caplog):
    wrong = LISTS._replace(**{column: np.array(values, getattr(LISTS, column).dtype)})
    assert index_of(look(indexed(catalog.stored_path("g"), wrong)[1])[0]) is None
    assert "do not fit" in caplog.text


@pytest.mark.parametrize(
    ("column", "values"),
    [
        ("ranks", [1, 0]),
        ("ranks", [0]),
        ("vertices", [0, 2]),
        ("offsets", [0, 1, 1, 1]),
        ("offsets", [0, 1, 1, 1, 2]),
        ("offsets", [0, 0, 1, 1, 1]),
        ("heads", [0]),
        ("heads", [2]),
        ("weights", [np.nan]),
        ("weights", [-1]),
        ("weights", []),
        ("ways", [2]),
        ("shortcuts", []),
        ("shortcuts", [0, 0]),
        ("shortcuts", [0, 2, 0]),
        ("shortcuts", [0, 0, 2]),
    ],
)
def test_a_hierarchy_out_of_bounds_is_refused_despite_a_good_checksum(column, values, caplog):
    def changed(part):
        return part._replace(**{column: np.array(values, getattr(part, column).dtype)})

    wrong = (
        changed(HIERARCHY) if column in Hierarchy._fields else HIERARCHY._replace(up=changed(HIERARCHY.up))
    )
    assert index_of(look(indexed(catalog.stored_path("g"), wrong)[1])[0]) is None
    assert "do not fit" in caplog.text


def test_the_index_of_another_graph_is_dropped():
    path = path_of(indexed(catalog.stored_path("g"))[1])
    other = graphfile.save(graph_of([("b", "a")]), catalog.stored_path("other")).digest
    path.rename(path.with_stem(other))
    assert "does not belong" in look(other)[2] and not path_of(other)


def test_an_index_of_a_newer_version_is_left_alone():
    graph, digest = indexed(catalog.stored_path("g"))
    path = path_of(digest)
    header, named = indexfile.sections(graph, digest, LISTS)
    arrays.write(path, header._replace(about=header.about | {"version": "3"}), named)
    assert not path_of(digest) and path.exists() and "newer release" in look(digest)[2]


def test_an_index_goes_with_the_last_stored_copy_of_its_graph():
    graph, digest = indexed(catalog.stored_path("g"))
    graphfile.save(graph, catalog.stored_path("copy"))
    graphfile.save(graph, catalog.cached_path("parsed"))
    cli("graphs", "--remove", "g")
    assert path_of(digest)
    cli("graphs", "--remove", "copy")
    assert not path_of(digest)


def test_an_import_keeps_the_index_only_if_the_graph_is_the_same(write):
    digest = indexed(catalog.stored_path("g"))[1]
    cli("import", write("a b"), "--name", "g")
    assert path_of(digest)
    cli("import", write("a c"), "--name", "g")
    assert not path_of(digest)


def test_the_cache_leaves_no_index_behind(monkeypatch, home):
    digest = indexed(catalog.cached_path("parsed"))[1]
    assert path_of(digest).parent == home / "cache"
    cli("graphs", "--clear-cache")
    assert not any((home / "cache").iterdir())
    indexed(catalog.cached_path("parsed"))
    graphfile.save(graph_of([("b", "a")]), catalog.cached_path("newer"))
    monkeypatch.setattr(catalog, "_CACHED_GRAPHS", 1)
    monkeypatch.setattr(catalog, "_age", lambda file: file[1].stem)
    catalog.trim_cache()
    assert [path.stem for path in (home / "cache").iterdir()] == ["newer"]
