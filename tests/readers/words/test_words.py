import subprocess
import sys

import pytest

import actors
from actors._errors import InputError

WORDS = "cat\ncôte\ndog\nété\nfish\n"


@pytest.mark.parametrize(
    "content",
    [
        WORDS,
        WORDS.upper(),
        WORDS * 2,
        WORDS.replace("é", "e\u0301"),
        WORDS.replace("\n", " \r\n\r\n"),
        WORDS.replace("\n", ",\n"),
        WORDS.replace("\n", "\xa0\r"),
        WORDS.replace("cat", '"cat"'),
        "# animals\n" + WORDS,
        "My own words\n\n" + WORDS,
        "word,count\n" + WORDS.replace("\n", ",3\n"),
        WORDS.encode("utf-16"),
        WORDS.encode("cp1252"),
    ],
)
def test_words_are_distinct_lower_case_and_composed(load, content):
    graph = load(content)
    assert (graph.kind, graph.names, graph.edges) == ("words", set(WORDS.split()), set())


def test_a_few_phrases_stay_whole(load):
    assert {"ice cream", "a,b"} <= load(WORDS * 2 + "ice cream\na,b\n").names
    assert "ice cream" in load(WORDS + "ice cream\n").names


def test_heading_is_a_word_unless_said_otherwise(load):
    assert "--header" in load("Word\ncat\n").notes
    assert load("Word\ncat\n", header=True).names == {"cat"}


def test_one_column_of_a_table_can_be_chosen(load):
    assert load("1 cat\n2 dog\n", columns="2").names == {"cat", "dog"}
    assert load("cat 1\ndog 2\n", format="words").names == {"cat", "dog"}


@pytest.mark.parametrize("length", [1, 7, 8, 9, 16, 70])
def test_repeat_of_any_length_is_one_word(load, length):
    assert len(load("\n".join(["a" * length, "a" * length + "b", "a" * length])).names) == 2


def test_lists_are_merged(load):
    assert load("cat\ndog\n", "Dog\nemu\n").names == {"cat", "dog", "emu"}


def test_header_alone_is_refused(load):
    with pytest.raises(InputError, match="no words"):
        load("word,count\n")


def test_reading_words_does_not_load_numba(save):
    script = (
        "import sys, pathlib; from actors._readers.detect import read, ReadOptions;"
        "read([pathlib.Path(sys.argv[1])], ReadOptions()); assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script, save(WORDS)], check=True)


def test_public_list_has_its_published_size(load, public_data):
    assert len(load(public_data / "ladders" / "ang-words.txt").names) == 183_719


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("w.dic", "3\ncold/SM\ncord/G\ncard\n"),
        ("w.txt", "3\r\ncold/SM\r\ncord/G\r\ncard\r\n".encode("utf-16")),
        ("w.dic", "9 # about\n\tA licence, in brief\nCold/1,2 po:adj\ncord\tst:cord\n# c\n\ncard po:noun\n"),
        ("w.dic", "cold\ncord/G\ncard\n"),
        ("w.txt", "3\ncold\ncord\ncard\n"),
    ],
)
def test_count_and_flags_are_no_part_of_a_word(load, name, content):
    for options in ({}, {"format": "words"}):
        assert load(content, name=name, **options).names == {"cold", "cord", "card"}


def test_hunspell_word_may_hold_a_slash_or_a_space(load, folder):
    files = {"pl.aff": "# pl\nSET ISO8859-2\n", "pl.dic": "3\nkm\\/h/X\na lot\nłódź/A\n".encode("iso8859-2")}
    assert load(folder(files)).names == {"km/h", "a lot", "łódź"}


@pytest.mark.parametrize("row", ["{} 912", "{},912", "  912 {}", "1\t{}\t912", "{} 912 0.5", "1. {}"])
def test_counts_beside_words_are_left_out(load, row):
    words = ["cold", "ice cream", "1984", "card"]
    assert load("".join(row.format(word) + "\n" for word in words), format="words").names == set(words)


@pytest.mark.parametrize("setting", ["FORBIDDENWORD", "NEEDAFFIX", "PSEUDOROOT", "ONLYINCOMPOUND"])
@pytest.mark.parametrize(
    ("affixes", "marked", "plain"),
    [
        ("# NEEDAFFIX S\n{} !", "S!", "S"),
        ("SET UTF-8\nFLAG UTF-8\n{} ü", "üS", "ö"),
        ("FLAG long\r\n{} bc", "aabc", "abcd"),
        ("FLAG num\n{} 12", "3,12", "112,1,2"),
        ("AF 2\nAF S # 1\nAF S2 # 2\n{} 2", "2", "1"),
    ],
)
def test_hunspell_entries_that_are_no_words_are_left_out(load, save, setting, affixes, marked, plain):
    save(affixes.format(setting) + "\n", "en.aff")
    path = save(f"5\ncold/{plain}\ncord/{marked}\ncard\nward/{marked}\nward\n", "en.dic")
    assert load(path).names == {"cold", "card"} | (set() if setting == "FORBIDDENWORD" else {"ward"})


def test_turkish_capitals_fold_to_one_letter(load):
    assert load("İnce\nönce\nIrak\nkır\n").names == {"ince", "önce", "ırak", "kır"}
    assert "india" in load("India\nDiyarbakır\nMississippi\nindivisibility\n").names


def test_turkish_words_are_found_in_either_case(public_data):
    graph = actors.load(public_data / "ladders" / "turkish-words.txt.gz")
    assert actors.shortest_path(graph, "İran", "oran") == ["iran", "oran"]
    assert actors.shortest_path(graph, "Ilıca", "ılıca") == ["ılıca"]
    with pytest.raises(actors.AmbiguousName, match="'kir' or 'kır'"):
        actors.shortest_path(graph, "KIR", "kar")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("ete", "été"),
        ("eleve", "élève"),
        ("elevé", "élevé"),
        ("heterogeneite", "hétérogénéité"),
        ("Terence Hill", "Hill, Terence"),
        ("Spencer, Bud", "Bud Spencer"),
    ],
)
def test_accents_and_word_order_do_not_hide_a_suggestion(typed, meant):
    names = [
        "bete",
        "eté1",
        "été",
        "élevé",
        "élève",
        "releve",
        "hétérogénéité",
        "Hill, Terence",
        "Terence Hall",
    ]
    graph = [(name, "Bud Spencer") for name in [*names, *map(str, range(20_000))]]
    with pytest.raises(actors.UnknownName, match=f"did you mean '{meant}'"):
        actors.shortest_path(graph, typed, "Bud Spencer")
