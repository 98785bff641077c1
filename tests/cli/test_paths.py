"""Path questions at the command line, in-process and through a chain."""

import csv
import gzip
import io
import itertools
import json

import pytest

from support import PAPER_LADDER, cli, cli_json, diamonds

DIAMOND = ["a b", "a c", "b d", "c d"]

pytestmark = pytest.mark.usefixtures("either_way")


def test_the_papers_ladder_is_printed(either_way):
    result = cli("query", "amber", "urges")
    assert (result.exit_code, result.stdout) == (0, " -> ".join(PAPER_LADDER) + "\n")
    assert ("in-process" in result.stderr) == (either_way == 0)


def test_case_and_spaces_around_a_word_do_not_matter(either_way):
    expected = {"from": "amber", "to": "urges", "status": "found", "steps": 8, "path": PAPER_LADDER}
    assert cli_json("query", "AMBER", " Urges ") == expected | {"workers": either_way}


def test_a_name_is_no_step_from_itself():
    answer = cli_json("query", "cat", "cat", "--all")
    assert (answer["steps"], answer["path"], answer["count"], answer["paths"]) == (0, ["cat"], 1, [["cat"]])


def test_an_unknown_name_gets_suggestions(either_way):
    result = cli("query", "ambr", "urges", "--json")
    answer = json.loads(result.stdout)
    assert result.exit_code == 2 and "'amber'" in result.stderr
    assert (answer["status"], answer["path"], answer["workers"]) == ("unknown_name", None, either_way)


def test_an_exact_name_wins_and_an_ambiguous_one_lists_both(write):
    graph = write("Red Dwarf\tComedy", "Red dwarf\tStar")
    assert cli_json("query", "Red dwarf", "Star", "-g", graph)["steps"] == 1
    result = cli("query", "red DWARF", "Star", "-g", graph)
    assert result.exit_code == 2 and "'Red Dwarf' or 'Red dwarf'" in result.stderr


@pytest.mark.parametrize(
    ("lines", "source", "target", "steps", "vertices"),
    [
        (["C#\tJava", "Java\tC++", "# a note"], "C#", "C++", 2, 3),
        (["from,to", '"Paris, Texas",Film', "Film,New York"], "Paris, Texas", "New York", 2, 3),
        (["981234567890 55500011", "55500011 3"], "981234567890", "3", 2, 3),
    ],
)
def test_odd_names_are_kept(write, lines, source, target, steps, vertices):
    assert cli_json("query", source, target, "-g", write(*lines))["steps"] == steps
    assert cli_json("info", "-g", write(*lines))["vertices"] == vertices


def test_a_repeated_edge_is_one_edge(write):
    assert cli("query", "a", "c", "--count", "-g", write("a b", "a b", "b c")).stdout == "1\n"


def test_a_note_on_the_reading_is_repeated_from_the_cache(write):
    graph = write("a b 0.5", "b c 2")
    for _ in range(2):
        result = cli("query", "a", "c", "-g", graph)
        assert result.stdout == "a -> b -> c\n" and "third column was ignored" in result.stderr


@pytest.mark.parametrize(
    ("lines", "arguments", "status", "reason"),
    [
        (["cold", "cord", "warmer"], ["cold", "warmer"], "no_path", "lengths differ"),
        (["a b"], ["b", "a"], "no_path", "the other direction has one"),
        (["a b", "c d"], ["a", "d", "--undirected"], "no_path", "different components"),
        (DIAMOND, ["a", "d", "--avoid", "b", "--avoid", "c"], "no_path", "avoided"),
        (DIAMOND, ["a", "d", "--max-depth", "1"], "too_deep", "within 1 step"),
    ],
)
def test_no_path_says_why(write, lines, arguments, status, reason):
    result = cli("query", *arguments, "-g", write(*lines), "--json")
    assert (result.exit_code, json.loads(result.stdout)["status"]) == (1, status)
    assert reason in result.stderr


def test_the_path_is_the_same_whatever_the_order_of_rows(write):
    for rows in itertools.islice(itertools.permutations(DIAMOND), 0, None, 7):
        answer = cli_json("query", "a", "d", "--all", "-g", write(*rows))
        assert (answer["path"], answer["paths"]) == (["a", "b", "d"], [["a", "b", "d"], ["a", "c", "d"]])


def test_an_avoided_name_is_kept_off_but_cannot_be_an_end(write):
    assert cli("query", "a", "d", "--avoid", "b", "-g", write(*DIAMOND)).stdout == "a -> c -> d\n"
    assert cli("query", "a", "d", "--avoid", "d", "-g", write(*DIAMOND)).exit_code == 2


@pytest.mark.parametrize("count", [40, 3000])
def test_paths_are_counted_without_listing_them(write, count):
    graph = write(*map(" ".join, diamonds(count)))
    assert cli("query", "v0", f"v{count}", "--count", "-g", graph).stdout == f"{2**count}\n"
    paths = cli_json("query", "v0", f"v{count}", "--all", "--limit", "5", "-g", graph)["paths"]
    assert len(set(map(tuple, paths))) == 5 and {len(path) for path in paths} == {2 * count + 1}


def test_a_very_deep_graph_is_searched(write):
    graph = write(*(f"{i} {i + 1}" for i in range(100_000)))
    assert cli_json("query", "0", "100000", "-g", graph)["path"] == list(map(str, range(100_001)))
    assert len(cli_json("levels", "0", "-g", graph)["levels"]) == 100_001


def test_a_ladder_may_add_or_drop_a_letter(write):
    words = write("cat", "coat", "boat", "boats")
    assert cli("query", "cat", "boats", "-g", words, "--add-drop").stdout == "cat -> coat -> boat -> boats\n"
    assert cli("info", "-g", write("a b", name="links"), "--add-drop").exit_code == 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"from,to\n", "header"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "PNG"),
        (b"a b\nc\nd e\n", "line 2"),
    ],
)
def test_a_bad_file_is_named_with_its_cause(tmp_path, content, cause):
    (tmp_path / "bad.txt").write_bytes(content)
    result = cli("info", "-g", tmp_path / "bad.txt")
    assert result.exit_code == 2 and "bad.txt" in result.stderr and cause in result.stderr


@pytest.mark.parametrize(
    "option", ["--max-depth=-1", "--limit=-1", "--format=what", "--graph=nowhere", "--plot=a.gif"]
)
def test_a_bad_option_is_named(option):
    result = cli("query", "cold", "warm", option)
    assert result.exit_code == 2 and option.partition("=")[2] in result.stderr


def test_a_batch_marks_bad_rows_and_goes_on(write):
    graph = write("x\t=SUM(A1:A9)", "y\tx")
    pairs = write(
        "# a note", "from,to", "X,=SUM(A1:A9)", "what,x", "alone", "x,y", "y,=SUM(A1:A9)", name="pairs"
    )
    result = cli("batch", pairs, "-g", graph, "--max-depth", "1")
    assert result.exit_code == 0 and "--pairs-no-header" in result.stderr
    assert list(csv.reader(io.StringIO(result.stdout))) == [
        ["from", "to", "status", "steps", "path"],
        ["x", "'=SUM(A1:A9)", "found", "1", "x -> =SUM(A1:A9)"],
        ["what", "x", "unknown_name", "", ""],
        ["alone", "", "unknown_name", "", ""],
        ["x", "y", "no_path", "", ""],
        ["y", "'=SUM(A1:A9)", "too_deep", "", ""],
    ]


def test_a_batch_overwrites_neither_its_input_nor_its_output_in_vain(write):
    pairs, out = write("cold warm", name="pairs"), write("precious", name="out")
    assert cli("batch", pairs, "-o", pairs).exit_code == 2
    assert cli("batch", pairs, "-o", out, "-g", "nowhere").exit_code == 2
    assert cli("batch", write(name="empty"), "-o", out).exit_code == 2
    with open(pairs) as first, open(out) as second:
        assert (first.read(), second.read()) == ("cold warm\n", "precious\n")


def test_levels_and_separation_are_printed(write):
    graph = write(*DIAMOND)
    assert cli("levels", "a", "-g", graph).stdout == "0 (1): a\n1 (2): b, c\n2 (1): d\n"
    expected = {"pairs": [4, 1], "unreachable": 7, "mean": 1.2, "longest": 2, "sample": None}
    expected["farthest"] = ["a", "d"]
    assert (
        cli_json("separation", "-g", graph) == cli_json("separation", "-g", graph, "--sample", 9) == expected
    )


def test_a_sampled_separation_says_that_it_is_an_estimate(write):
    ring = write(*(f"{i} {(i + 1) % 50}" for i in range(50)))
    assert cli_json("separation", "-g", ring, "--sample", 7)["pairs"] == [50] * 49
    assert "estimates from 7 sources" in cli("separation", "-g", ring, "--sample", 7).stdout


def test_a_compressed_word_list_counts_letters_not_bytes(tmp_path):
    (tmp_path / "words.gz").write_bytes(gzip.compress("Côte\ncote\ncoté\n".encode()))
    assert cli_json("query", "CÔTE", "coté", "-g", tmp_path / "words.gz")["path"] == ["côte", "cote", "coté"]
