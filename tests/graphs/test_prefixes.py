import random
from collections import Counter

import numpy as np
import pytest

from actors._graphs import prefixes
from actors._graphs.build import build
from actors._graphs.parsed import Parsed
from actors._graphs.prefixes import later_words_of, plain, prefixes_of
from actors._store import prefixfile
from actors._text.packed import pack
from support import graph_of


def offered(index, prefix, limit=10):
    return index.names.of(index.starting_with(prefix, limit))


@pytest.mark.parametrize("branches", [2, 64])
def test_the_best_linked_names_of_a_prefix_are_those_that_a_scan_finds(monkeypatch, branches):
    monkeypatch.setattr(prefixes, "_BRANCHES", branches)
    chance = random.Random(branches)
    names = sorted({"".join(chance.choices("aaaAÉe_東", k=chance.randint(1, 11))) for _ in range(4000)})
    edges = {(chance.choice(names), chance.choice(names)) for _ in range(12_000)}
    links = Counter(target for _, target in edges)
    spelt = {name: name.replace("É", "e").replace("_", " ").lower() for edge in edges for name in edge}
    best = sorted(spelt, key=lambda name: (-links[name], spelt[name]))
    index = prefixes_of(graph_of(sorted(edges)))
    for prefix in ["", "z", "東" * 12, *(spelt[name][: chance.randint(1, 7)] for name in best[::40])]:
        for limit in (1, 7):
            right = [name for name in best if spelt[name].startswith(prefix)]
            right = sorted(right, key=lambda name: spelt[name] != prefix)[:limit]
            found = offered(index, prefix.upper(), limit)
            assert [(links[name], spelt[name]) for name in found] == [(links[n], spelt[n]) for n in right]


def test_later_words_are_found_in_the_best_linked_names(monkeypatch):
    monkeypatch.setattr(prefixes, "_SEARCHED_BY_WORD", 2)
    graph = graph_of(
        [
            ("x", "Émile_Zola"),
            ("Zone", "Émile_Zola"),
            ("x", "app.zoo"),
            ("A zoom", "app.zoo"),
            ("y", "Émile_Zola"),
        ]
    )
    later = later_words_of(graph)
    assert graph.names.few(map(later.names.vertex_of, later.starting_with("ZO", 5))) == [
        "Émile_Zola",
        "app.zoo",
    ]
    assert not later_words_of(graph_of([("1", "2")])).starting_with("", 5)


def test_case_accents_and_encodings_are_forgiven():
    assert plain("Łódź_Straße") == plain("%C5%81ODZ strasse") == b"lodz strasse"


def test_a_vertex_is_offered_once_and_by_its_own_name_if_that_fits():
    aliases = ["Chai", *(f"Te {n}" for n in range(200))]
    ends = np.array([1], np.uint32), np.array([0], np.uint32)
    targets = np.array([0] * 200 + [1], np.uint32)
    index = prefixes_of(
        build(Parsed(pack(["Tea", "Milk"]), *ends, aliases=pack(aliases), alias_targets=targets))
    )
    assert offered(index, "te") == ["Tea", "Te 199"] and offered(index, "ch") == ["Chai"]


def test_the_order_is_kept_and_made_again_if_damaged(home, monkeypatch):
    monkeypatch.setattr(prefixfile, "_WORTH_KEEPING", 1)
    graph, digest = graph_of([("ab", "ac"), ("b", "ac")]), "0" * 64
    prefixfile.prefixes_for(graph, digest)
    (kept,) = (home / "cache").iterdir()
    whole = kept.read_bytes()
    kept.write_bytes(whole[:-1])
    assert offered(prefixfile.prefixes_for(graph, digest), "a") == ["ac", "ab"] and kept.read_bytes() == whole
    monkeypatch.delattr(prefixfile, "prefixes_of")
    assert offered(prefixfile.prefixes_for(graph, digest), "a") == ["ac", "ab"]
