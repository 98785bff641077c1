import random

import numpy as np
import pytest

from actors._graphs.distance_labels import Labels
from actors._store import arrays, catalog, graphfile, indexfile
from actors._store.indexes import find_index
from support import cli, graph_of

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


def opened(graph, digest):
    return (file := find_index(digest)) and indexfile.load(graph, file)


def same(labels, other):
    return all(map(np.array_equal, labels, other))


def test_an_index_lies_beside_its_graph_and_opens_as_it_was_written(home):
    graph, digest = indexed(catalog.stored_path("g"))
    file = find_index(digest)
    assert file.path == home / "graphs" / f"{digest}.index" and file.size == file.path.stat().st_size
    assert same(opened(graph, digest), LABELS) and catalog.stored_names() == ["g"]


def test_any_damage_drops_the_index_with_a_note_or_lies_in_padding(caplog):
    graph, digest = indexed(catalog.stored_path("g"))
    path, chance = find_index(digest).path, random.Random(0)
    whole = path.read_bytes()
    variants = [whole[:length] for length in range(0, len(whole), 7)] + [whole + b"\0"]
    for at in range(len(whole)):
        variants.append(whole[:at] + bytes([whole[at] ^ 1 << chance.randrange(8)]) + whole[at + 1 :])
    for damaged in variants:
        caplog.clear()
        path.unlink(missing_ok=True)
        path.write_bytes(damaged)
        if labels := opened(graph, digest):
            assert same(labels, LABELS) and len(damaged) == len(whole)
        else:
            assert ("newer release" if path.exists() else "was dropped") in caplog.text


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
    assert opened(*indexed(catalog.stored_path("g"), wrong)) is None
    assert "do not fit" in caplog.text


def test_the_index_of_another_graph_is_dropped(caplog):
    path = find_index(indexed(catalog.stored_path("g"))[1]).path
    other = graphfile.save(graph_of([("b", "a")]), catalog.stored_path("other")).digest
    path.rename(path.with_stem(other))
    assert find_index(other) is None and "does not belong" in caplog.text


def test_an_index_of_a_newer_version_is_left_alone(caplog):
    graph, digest = indexed(catalog.stored_path("g"))
    path = find_index(digest).path
    header, named = indexfile.sections(graph, digest, LABELS)
    arrays.write(path, header._replace(about=header.about | {"version": "2"}), named)
    assert find_index(digest) is None and path.exists() and "newer release" in caplog.text


def test_an_index_goes_with_the_last_stored_copy_of_its_graph():
    graph, digest = indexed(catalog.stored_path("g"))
    graphfile.save(graph, catalog.stored_path("copy"))
    graphfile.save(graph, catalog.cached_path("parsed"))
    cli("graphs", "--remove", "g")
    assert find_index(digest)
    cli("graphs", "--remove", "copy")
    assert not find_index(digest)


def test_an_import_keeps_the_index_only_if_the_graph_is_the_same(write):
    digest = indexed(catalog.stored_path("g"))[1]
    cli("import", write("a b"), "--name", "g")
    assert find_index(digest)
    cli("import", write("a c"), "--name", "g")
    assert not find_index(digest)


def test_the_cache_leaves_no_index_behind(monkeypatch, home):
    digest = indexed(catalog.cached_path("parsed"))[1]
    assert find_index(digest).path.parent == home / "cache"
    cli("graphs", "--clear-cache")
    assert not any((home / "cache").iterdir())
    indexed(catalog.cached_path("parsed"))
    graphfile.save(graph_of([("b", "a")]), catalog.cached_path("newer"))
    monkeypatch.setattr(catalog, "_CACHED_GRAPHS", 1)
    monkeypatch.setattr(catalog, "_age", lambda file: file[1].stem)
    catalog.trim_cache()
    assert [path.stem for path in (home / "cache").iterdir()] == ["newer"]
