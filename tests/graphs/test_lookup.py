import numpy as np
import pytest

from actors import AmbiguousName, UnknownName
from actors._graphs.build import build
from actors._graphs.lookup import vertex_named
from actors._graphs.parsed import Parsed
from actors._text.packed import pack

NAMES = [
    "Red Dwarf",
    "Red dwarf",
    "Caf\u00e9_au_lait",
    "%C3%85land",
    "007",
    "7",
    "NaN",
    "Straße",
    "100%",
    "a\0",
]


@pytest.fixture(scope="module")
def graph():
    aliases = {"aliases": pack(["Bond", "BOND"]), "alias_targets": np.array([4, 4], np.uint32)}
    return build(Parsed(pack(NAMES), **aliases))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *zip(NAMES, NAMES, strict=True),
        (" Red dwarf ", "Red dwarf"),
        ("CAFE\u0301 AU LAIT", "Caf\u00e9_au_lait"),
        ("caf%C3%A9%20au_lait", "Caf\u00e9_au_lait"),
        ("Red_Dwarf", "Red Dwarf"),
        ("Red%20dwarf", "Red dwarf"),
        ("åland", "%C3%85land"),
        ("STRASSE", "Straße"),
        ("nan", "NaN"),
        ("bond", "007"),
    ],
)
def test_a_name_is_found_exactly_or_else_loosely(graph, typed, meant):
    assert graph.names.of([vertex_named(graph, typed)]) == [meant]


def test_an_ambiguous_name_lists_its_meanings(graph):
    with pytest.raises(AmbiguousName) as error:
        vertex_named(graph, "red_DWARF")
    assert error.value.suggestions == ["Red Dwarf", "Red dwarf"]


@pytest.mark.parametrize("typed", ["07", "7.5", "", "a", "\udc80", "%FF"])
def test_a_name_is_text_and_never_a_number(graph, typed):
    with pytest.raises(UnknownName):
        vertex_named(graph, typed)


def test_the_nearest_spelling_comes_first_among_many_names():
    graph = build(Parsed(pack([f"Page {i}" for i in range(50_000)] + ["Albert_Einstein"])))
    with pytest.raises(UnknownName) as error:
        vertex_named(graph, "albert einstien")
    assert error.value.suggestions[0] == "Albert_Einstein"
