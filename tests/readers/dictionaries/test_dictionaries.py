import json
from importlib.resources import files
from pathlib import Path

import networkx as nx
import pytest

from actors._errors import InputError

PROSE = {"cat": "A small pet, not a dog.", "dog": "A pet that is no cat; a dog."}
EDGES = {(word, "cat") for word in ("a", "small", "pet", "not", "dog")} | {
    (word, "dog") for word in ("a", "pet", "that", "is", "no", "cat")
}
RECORDS = [{"id": 1, "Word": word, "definition": text} for word, text in PROSE.items()]

WORDNET = """  1 This software and database is invented.
00000001 05 n 02 cat 0 house_cat 1 001 @ 00000002 n 0000 | a pet; "the dog chased it"
00000002 00 s 01 pet(a) 0 000 | kept like a cat
"""


def rows(template):
    return "".join(template.format(word, text) for word, text in PROSE.items())


def test_word_lists_link_each_word_to_its_headword(load):
    graph = load(json.dumps({"a": ["b", "a", "", "C", "b"], "b": [], "": ["z"]}))
    assert (graph.kind, graph.edges, graph.undefined) == ("dictionary", {("b", "a"), ("C", "a")}, {"C"})
    assert "never defined: C" in graph.notes


def test_later_file_replaces_a_list_and_says_so(load):
    graph = load('{"a": ["b"]}', '{"a": ["c"]}')
    assert graph.edges == {("c", "a")}
    assert "keep the last" in graph.notes


@pytest.mark.parametrize(
    "content",
    [
        "word,definition\n" + rows('{},"{}"\n'),
        "word,definition\n" + rows("{},{}\n"),
        "Meaning\tPOS\tTerm\n" + rows("{1}\tn.\t{0}\n"),
        rows("{}\t{}\n"),
        rows('"{} (n.) {}"\n\n'),
        rows("{} () {}\r\n").encode("utf-16"),
        json.dumps(PROSE),
        json.dumps({word: text.split(";") for word, text in PROSE.items()}),
        json.dumps({word: {"pos": "noun", "senses": [{"gloss": text}]} for word, text in PROSE.items()}),
        json.dumps(RECORDS),
        json.dumps({"title": "Pets", "entries": RECORDS}),
        "\n".join(map(json.dumps, RECORDS)),
    ],
)
def test_prose_in_any_form_gives_the_same_graph(load, content):
    graph = load(content)
    assert (graph.kind, graph.edges) == ("dictionary", EDGES)


def test_flags_read_prose_after_a_colon_or_a_dash(load):
    assert load(rows("{}: {}\n"), format="definitions", separator=":").edges == EDGES
    assert load(rows("{} - {}\n"), format="definitions", separator="space").edges == EDGES


def test_senses_add_up_and_case_is_ignored(load):
    graph = load("word,definition\nRome,City\nrome's,x\nCity,ROME\nCity,town\n")
    assert graph.edges == {("City", "Rome"), ("x", "rome's"), ("Rome", "City"), ("town", "City")}


def test_compounds_split_unless_they_are_headwords(load):
    graph = load(json.dumps({"x": "<i>well-known</i> sea-dog’s 42 नमस्ते", "well-known": ""}))
    assert {word for word, _ in graph.edges} == {"well-known", "sea", "dog", "नमस्ते"}


def test_stop_words_come_from_a_language_or_a_file(load, save):
    assert not {"a", "is", "that"} & load(json.dumps(PROSE), stop_words="en").names
    assert "pet" not in load(json.dumps(PROSE), stop_words=str(save("Pet\n", "stop.txt"))).names


def test_inflections_fold_into_their_headword(load):
    text = json.dumps({"cat": "eats mice", "mouse": "fears cats", "eat": ""})
    assert load(text, lemmas="en").edges == {
        ("eat", "cat"),
        ("mouse", "cat"),
        ("fear", "mouse"),
        ("cat", "mouse"),
    }


def test_titles_beside_names_are_an_edge_list(load):
    assert load("Woolf,To The Lighthouse Again\nJoyce,A Portrait Of The Artist\n").kind == "links"


def test_wordnet_folder_gives_glosses_without_examples(load, save):
    save("not data", "wn/index.noun")
    graph = load(save(WORDNET, "wn/data.noun").parent)
    assert graph.names - graph.undefined == {"cat", "house cat", "pet"}
    assert graph.undefined == {"a", "kept", "like"}
    assert {("pet", "cat"), ("pet", "house cat"), ("cat", "pet")} <= graph.edges


def used_by(graph, headword):
    return {word for word, defined in graph.edges if defined == headword}


@pytest.mark.parametrize("form", ["wordnet", "json"])
def test_lower_case_matches_no_acronym_or_name(load, save, form):
    prose = dict.fromkeys(["OR", "IT", "WHO", "Laws", "law", "American"], "thing")
    prose |= {"judge": "It or who knows laws", "agency": "the WHO, or Americans' Laws"}
    synsets = "".join(f"00000001 05 n 01 {word} 0 000 | {text}\n" for word, text in prose.items())
    graph = load(
        save(synsets, "wn/data.noun").parent if form == "wordnet" else json.dumps(prose), lemmas="en"
    )
    assert used_by(graph, "judge") == {"it", "or", "who", "know", "law"}
    assert used_by(graph, "agency") == {"the", "WHO", "or", "American", "Laws"}


def test_a_name_is_apart_from_its_word_only_in_wordnet(load, save):
    prose = {"Turkey": "country", "turkey": "bird", "roast": "a turkey", "Ankara": "Turkey's capital"}
    synsets = "".join(f"00000001 05 n 01 {word} 0 000 | {text}\n" for word, text in prose.items())
    graph = load(save(synsets, "wn/data.noun").parent)
    assert (used_by(graph, "turkey"), used_by(graph, "Ankara")) == ({"bird"}, {"Turkey", "capital"})
    assert used_by(load(json.dumps(prose)), "turkey") == {"bird", "country"}


def test_where_all_headwords_have_capitals_only_acronyms_need_them(load):
    graph = load("Cat (n.) A pet or so.\nPet (n.) A cat.\nOR (n.) Oregon.\n")
    assert used_by(graph, "Cat") == {"a", "Pet", "or", "so"}
    assert used_by(load("CAT (n.) A pet.\nPET (n.) A cat.\n"), "CAT") == {"a", "PET"}


@pytest.mark.parametrize(
    ("definition", "used"),
    [
        ("imp. & p. p. of Buy.", {"of", "buy"}),
        ("p. p. & a. from Give, v.", {"from", "give"}),
        ("Alt. of Axe, i.e. P. tool", {"of", "axe", "tool"}),
        ("To dance, sing. An imp. Letter p.", {"to", "dance", "sing", "an", "imp", "letter", "p"}),
    ],
)
def test_abbreviations_of_grammar_are_no_words(load, definition, used):
    assert used_by(load(f"Word () {definition}\nCat (n.) A pet.\nPet (n.) A cat.\n"), "Word") == used


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("{}", {}, "no entries"),
        ("// exported\n" + json.dumps(RECORDS), {"name": "d.json"}, "line 1: the JSON"),
        ('{"a": ["b"],\n"c": [', {}, "line 2"),
        ('{"a": {"b": 1}}', {}, "'a' holds no definition"),
        ('[{"x": "a", "y": "b"}]', {}, "--columns"),
        ("[" * 100_000, {"format": "dictionary"}, "nested"),
        ("word,definition\n", {}, "no definitions"),
        ("word,definition\n,text\n", {}, "line 2"),
        (WORDNET + "rubbish\n", {}, "line 4"),
        (json.dumps(PROSE), {"lemmas": "zz"}, "--lemmas"),
        (json.dumps(PROSE), {"stop_words": "zz"}, "--stop-words"),
        (json.dumps(PROSE), {"stop_words": "english"}, "--stop-words"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_bad_dictionary_is_refused(load, content, options, cause):
    with pytest.raises(InputError, match=cause):
        load(content, **options)


def test_sample_dictionary_is_closed_and_circular(load):
    graph = load(Path(files("actors.data") / "dictionary.csv"))
    assert (graph.kind, graph.undefined) == ("dictionary", set())
    assert nx.find_cycle(nx.DiGraph(graph.edges))


def test_webster_has_its_published_size(load, public_data):
    graph = load(public_data / "definitions" / "tokens")
    assert (len(graph.names - graph.undefined), len(graph.names), len(graph.edges)) == (
        110_300,
        129_271,
        879_439,
    )


def test_websters_prose_is_read_without_flags(load, public_data):
    assert ("fruit", "Quince") in load(public_data / "definitions" / "raw" / "Q.csv").edges


def test_entries_of_wiktionary_are_definitions(load):
    graph = load(
        '{"pos": "noun", "senses": [{"links": [["cart", "cart"]], "glosses": ["A cart."]}], "word": "wain"}\n'
        '{"word": "cart", "source": "x", "senses": [{"tags": ["no-gloss"]}]}\n'
    )
    assert (graph.kind, graph.edges) == ("dictionary", {("a", "wain"), ("cart", "wain")})
