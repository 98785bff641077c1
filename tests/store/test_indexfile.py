import random
import shutil
from pathlib import Path

import numpy as np
import pytest

import actors
from actors._graphs.distance_labels import Labels
from actors._messages import digest_in
from actors._runtime.loading import opened
from actors._store import arrays, catalog, graphfile, indexfile
from actors._store.header import header_of
from actors._store.indexes import IndexWatch, index_in
from support import cli, graph_of

RELEASED = Path(__file__).parent / "index-version-1"

# a -> b, with b as the first hub
LABELS = Labels(
    np.array([0, 2, 3, 4, 5]),
    *np.array([[0, 1, 0, 1, 0], [2, 3, 1, 4, 0], [1, 1, 0, 0, 0], [0, 0, 1, 0, 0]], np.uint32),
    np.array([1, 0, 0, 0, 0], np.float32),
)


def indexed(path, labels=LABELS):
    graph = graph_of([("a", "b")])
    digest = graphfile.save(graph, path).digest
    arrays.write(catalog.companion_path(digest, catalog.INDEX), *indexfile.sections(graph, digest, labels))
    return graph, digest


def look(digest):
    watch = IndexWatch(digest)
    return watch.key(), watch.path, " ".join(watch.take_notes())


def path_of(digest):
    return look(digest)[1]


def labels_of(key):
    return opened(catalog.find_digest(digest_in(key)), key).labels


def same(labels, other):
    return all(map(np.array_equal, labels, other))


def test_an_index_lies_beside_its_graph_and_opens_as_it_was_written(home):
    digest = indexed(catalog.stored_path("g"))[1]
    key, path, notes = look(digest)
    assert path == home / "graphs" / f"{digest}.index" and not notes
    assert same(labels_of(key), LABELS) and labels_of(digest) is None and catalog.stored_names() == ["g"]


def test_a_file_of_format_version_1_opens_whole(home):
    (home / "graphs").mkdir()
    shutil.copy(RELEASED / "ring.actors", home / "graphs")
    shutil.copy(
        RELEASED / "ring.index", home / "graphs" / f"{header_of(RELEASED / 'ring.actors').digest}.index"
    )
    assert actors.info("ring")["indexed"]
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
            assert same(labels_of(key), LABELS) and len(damaged) == len(whole)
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
    wrong = LABELS._replace(**{column: np.array(values, getattr(LABELS, column).dtype)})
    assert labels_of(look(indexed(catalog.stored_path("g"), wrong)[1])[0]) is None
    assert "do not fit" in caplog.text


def test_the_index_of_another_graph_is_dropped():
    path = path_of(indexed(catalog.stored_path("g"))[1])
    other = graphfile.save(graph_of([("b", "a")]), catalog.stored_path("other")).digest
    path.rename(path.with_stem(other))
    assert "does not belong" in look(other)[2] and not path_of(other)


def test_an_index_of_a_newer_version_is_left_alone():
    graph, digest = indexed(catalog.stored_path("g"))
    path = path_of(digest)
    header, named = indexfile.sections(graph, digest, LABELS)
    arrays.write(path, header._replace(about=header.about | {"version": "2"}), named)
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
