import random
import struct
from pathlib import Path

import numpy as np
import pytest

import actors
from actors import InputError
from actors._graphs.adjacency import Adjacency
from actors._messages import Fetch
from actors._store import graphfile, held
from actors._store.header import header_of
from actors._store.held import HeldFile
from actors._store.transfer import Receiver, piece_of
from support import graph_of

LINKS = [("a", "b"), ("b", "c"), ("c", "a"), ("a", "é")]
RELEASED = Path(__file__).parent / "version-1"


@pytest.fixture
def stored(tmp_path):
    graphfile.save(graph_of(LINKS), tmp_path / "links.actors")
    return tmp_path / "links.actors"


def test_files_of_format_version_1_open_whole():
    links = RELEASED / "links.actors"
    assert actors.shortest_path(links, "B", "É") == ["b", "c", "a", "é"]
    assert actors.shortest_path(links, "alias of b", "c") == ["b", "c"]
    assert actors.shortest_path(RELEASED / "words.actors", "cold", "card") == ["cold", "cord", "card"]
    assert actors.info(RELEASED / "dictionary.actors")["undefined"] == ["z"]


@pytest.mark.parametrize("name", ["links", "words", "dictionary"])
def test_a_graph_that_needs_nothing_newer_is_written_as_version_1_was(tmp_path, name):
    released = RELEASED / f"{name}.actors"
    header = header_of(released)
    graphfile.save(graphfile.load(released), tmp_path / "again", header.notes, header.origin)
    assert (tmp_path / "again").read_bytes() == released.read_bytes()


def test_a_file_of_format_version_2_opens_whole():
    path = RELEASED.with_name("version-2") / "roads.actors"
    graph = graphfile.load(path)
    assert header_of(path).weighted and graph.about == {"date": "2024-01-01", "wiki": "tinywiki"}
    assert [side.targets.tolist() for side in graph.sides] == [[1, 2, 2], [0, 0, 1]]
    assert [weights.tolist() for weights in graph.weights] == [[0.5, 2**53, 0], [0.5, 2**53, 0]]


def test_a_file_of_format_version_3_opens_whole(tmp_path):
    """It has every array: a way back with its own cost, a repeated edge, and groups."""
    path = RELEASED.with_name("version-3") / "streets.actors"
    assert actors.path_details(path, ["west", "east"]) == [
        {"from": "west/é", "to": "east/a", "name": "High St", "cost": 3, "lit": True, "reverse_cost": 2.5},
    ]
    assert [row["name"] for row in actors.path_details(path, ["east", "west"])] == ["High St", None]
    assert list(actors.load(path, weight="cost").edges(weights=True)) == [
        ("east", "west", 1),
        ("west", "east", 3),
    ]
    header = header_of(path)
    graphfile.save(graphfile.load(path), tmp_path / "again", header.notes, header.origin)
    assert header.version == 3 and (tmp_path / "again").read_bytes() == path.read_bytes()


@pytest.mark.parametrize("field", ["sources", "targets", "order", "turns", "weights", "columns", "kinds"])
def test_wrong_rows_are_refused_despite_a_good_checksum(stored, field):
    graph = graphfile.load(RELEASED.with_name("version-3") / "streets.actors")
    value = getattr(graph.rows, field)
    if field == "columns":
        wrong = value | {"name": value["name"]._replace(codes=value["name"].codes + 9)}
    else:
        wrong = value | {"name": "date"} if field == "kinds" else -value if field == "weights" else value + 9
    graph.rows = graph.rows._replace(**{field: wrong})
    graphfile.save(graph, stored)
    with pytest.raises(InputError, match="do not fit"):
        graphfile.load(stored)


@pytest.mark.parametrize("wrong", [[1, 1, 1], [1, 1, 1, -1], [1, 1, 1, np.nan], [1, 1, 1, np.inf]])
def test_wrong_weights_are_refused_despite_a_good_checksum(stored, wrong):
    graph = graph_of(LINKS)
    graph.weights = np.ones(4), np.array(wrong, float)
    graphfile.save(graph, stored)
    with pytest.raises(InputError, match="do not fit"):
        graphfile.load(stored)


def test_a_private_copy_is_mapped_from_the_file_that_was_opened(stored, monkeypatch):
    monkeypatch.setattr(held, "_WORTH_SHARING", 0)
    monkeypatch.setattr(graphfile, "_WORTH_MAPPING_AGAIN", 0)
    graph = graphfile.load(stored)
    graphfile.save(graph_of([("x", "y")]), stored)
    for _, targets in graph.sides:
        copy = graph.private_copy(targets)
        assert copy.tolist() == targets.tolist() and not copy.flags.owndata
        copy[0] = 9
        assert graph.private_copy(targets)[0] == targets[0] != 9


def test_the_digest_ignores_the_order_of_rows(stored, tmp_path):
    again = graphfile.save(graph_of(LINKS[::-1] + LINKS[:1]), tmp_path / "again.actors", notes=["a note"])
    assert again.digest == header_of(stored).digest


def test_any_damage_gets_an_error_or_lies_in_padding(stored):
    whole, chance = stored.read_bytes(), random.Random(0)
    for position in range(len(whole)):
        damaged = bytearray(whole)
        damaged[position] ^= 1 << chance.randrange(8)
        stored.unlink()
        stored.write_bytes(damaged)
        try:
            graph = graphfile.load(stored)
        except InputError:
            continue
        assert whole[position] == 0 and graph.names.between(0, 4) == ["a", "b", "c", "é"]


@pytest.mark.parametrize("length", [0, 5, 30, 600, -1])
def test_a_file_cut_short_is_refused(stored, length):
    stored.write_bytes(stored.read_bytes()[:length])
    with pytest.raises(InputError, match="damaged"):
        graphfile.load(stored)


def test_a_newer_file_says_so(stored):
    whole = stored.read_bytes()
    stored.write_bytes(whole[:8] + struct.pack("<I", 4) + whole[12:])
    with pytest.raises(InputError, match="version 4, from a newer release"):
        graphfile.load(stored)


@pytest.mark.parametrize(
    ("offsets", "targets"),
    [
        ([0, 1, 2, 3, 4], [0, 1, 2, 4]),
        ([0, 3, 2, 3, 4], [0, 1, 2, 3]),
        ([0, 1, 2, 3, 9], [0, 1, 2, 3]),
        ([0], []),
    ],
)
def test_arrays_out_of_bounds_are_refused_despite_a_good_checksum(stored, offsets, targets):
    graph = graph_of(LINKS)
    graph.sides = graph.sides[0], Adjacency(np.array(offsets, np.uint32), np.array(targets, np.uint32))
    graphfile.save(graph, stored)
    with pytest.raises(InputError, match="do not fit"):
        graphfile.load(stored)


@pytest.mark.parametrize("honest", [True, False])
def test_a_received_graph_is_kept_only_if_it_matches_its_hash(stored, home, honest):
    digest = header_of(stored).digest
    if not honest:
        stored.write_bytes(stored.read_bytes().replace(b"a\xffb\xff", b"x\xffb\xff"))
    receiver = Receiver(digest)
    assert receiver.add(piece_of(HeldFile(stored), Fetch(digest, 0)))
    if honest:
        assert receiver.keep().read_bytes() == stored.read_bytes()
    else:
        with pytest.raises(InputError, match="content hash"):
            receiver.keep()
    receiver.discard()
    assert len(list((home / "cache").iterdir())) == honest
