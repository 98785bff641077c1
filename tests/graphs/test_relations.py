import itertools
import random

import pytest
from rapidfuzz.distance import Hamming, Levenshtein

import actors
from actors._graphs import relations
from support import cli, cli_json

LOGS = [
    ["2026-03-01 12:00:01,123 INFO db: up at 10.0.0.1", "2026-03-01 12:00:02,123 INFO db: up at 10.0.0.2"],
    ['a - [01/Mar:12:00] "GET /a" 200 "M (X; L)"', 'b - [01/Mar:12:00] "GET /b" 200 "M (X; L)"'],
    ["Mar 1 12:00:01 sshd[12]: Failed", "Mar 1 12:00:02 sshd[13]: Failed"],
    ["081109 148 INFO dfs: block 1 ends", "081109 149 INFO dfs: block 2 ends"],
    ["ERROR 500 at node a, retrying", "ERROR 501 at node b, retrying"],
    ['{"level": "Info", "n": 10}', '{"level": "Info", "n": 21}'],
]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("edits", [1, 2, 3, 4, 50])
@pytest.mark.parametrize(
    ("add_drop", "anagrams"), [(False, False), (True, False), (False, True), (True, True)]
)
def test_edges_join_exactly_the_related_words(seed, edits, add_drop, anagrams):
    chance = random.Random(seed)
    letters, longest = ["abé語😀", "ab", "aA\0", "acgt"][seed], [5, 10, 7, 8][seed]
    words = {"".join(chance.choices(letters, k=chance.randint(1, longest))) for _ in range(150)}

    def related(a, b):
        near = Levenshtein.distance(a, b) if add_drop else Hamming.distance(a, b) + 99 * (len(a) != len(b))
        return near <= edits or (anagrams and sorted(a) == sorted(b))

    graph = actors.load(
        words, format="words", edits=edits, add_drop=add_drop, anagrams=anagrams, keep_case=True
    )
    expected = [pair for pair in itertools.combinations(sorted(words), 2) if related(*pair)]
    assert sorted(tuple(sorted(edge)) for edge in graph.edges()) == expected


def test_case_is_folded_unless_it_is_kept(write):
    file = write("aB3x", "ab3x", "aB3y", "Qq9z")
    assert cli_json("query", "aB3y", "AB3X", "-g", file)["path"] == ["ab3y", "ab3x"]
    cli("import", file, "--name", "codes", "--keep-case")
    assert cli_json("query", "aB3y", "ab3x", "-g", "codes")["path"] == ["aB3y", "aB3x", "ab3x"]
    assert cli_json("info", "-g", "codes", "--only", write("aB3x", "QQ9Z", name="only.txt"))["vertices"] == 1
    for other in "AB3X", "qq9z":
        assert cli_json("query", "aB3y", other, "-g", "codes")["status"] == "unknown_name"


@pytest.mark.parametrize("format", ["words", "lines"])
@pytest.mark.parametrize("lines", LOGS)
def test_a_log_line_is_one_word(write, lines, format):
    graph = actors.load(write(*lines, "", lines[0]), format=format, edits=2, keep_case=True)
    assert list(graph.edges()) == [tuple(lines)]


def test_lines_have_no_columns_quotes_or_comments(write):
    lines = ["# a,1", '"b",2', "cc, 3"]
    assert sorted(actors.load(write(*lines), format="lines")) == sorted(lines)
    assert list(actors.load(write("cat,a small pet that purrs", "cot,a bed for a baby"), format="words")) == [
        "cat",
        "cot",
    ]


@pytest.mark.parametrize("options", [{"edits": 3}, {"anagrams": True}])
def test_too_many_edges_are_refused(monkeypatch, options):
    monkeypatch.setattr(relations, "MOST_EDGES", 1000)
    with pytest.raises(actors.InputError, match=r"would give this list [\d,]+ edges"):
        actors.load(map("".join, itertools.permutations("abcdef")), format="words", **options)


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ([("a", "b")], {"edits": 2}, "edits=2 applies only to a word list"),
        (["a"], {"format": "words", "edits": 0}, "from 1 up"),
        (["a", 3], {"format": "words"}, "3 is no word"),
        ([" "], {"format": "words"}, "no words"),
        (["\ud800"], {"format": "words"}, "not valid Unicode"),
    ],
)
def test_what_is_no_word_list_is_refused(source, options, cause):
    with pytest.raises(actors.InputError, match=cause):
        actors.load(source, **options)


def test_a_list_in_python_is_read_as_a_file_is():
    words = actors.load([" Cold\n", "cord", "CORD", "", "card"], format="words")
    assert actors.shortest_path(words, "COLD", "card") == ["cold", "cord", "card"]
