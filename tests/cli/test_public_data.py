"""The public data sets give their expected answers through a chain."""

import collections
import csv
import json

import pytest

import actors
from support import cli, cli_json

pytestmark = pytest.mark.usefixtures("chain")


def batch(pairs, graph):
    return [json.loads(line) for line in cli("batch", pairs, "-g", graph, "--json").stdout.splitlines()]


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        ("ladders/ang-words.txt", "ladders/ang-expected.tsv"),
        ("links/wikispeedia-links.tsv", "links/wikispeedia-expected.tsv"),
        ("links/soc-Slashdot0902.txt.gz", "links/slashdot-expected.tsv"),
    ],
)
def test_steps_and_counts_are_as_expected(public_data, graph, expected):
    with (public_data / expected).open() as file:
        wanted = list(csv.DictReader(file, delimiter="\t"))
    loaded = actors.load(public_data / graph)
    for want, row in zip(wanted, batch(public_data / expected, public_data / graph), strict=True):
        assert row["steps"] == (int(want["steps"]) if want["steps"] else None)
        assert actors.count_shortest_paths(loaded, want["from"], want["to"]) == int(want["shortest_paths"])
        assert not row["path"] or actors.shortest_path(loaded, want["from"], want["to"]) == row["path"]


def test_the_papers_other_pairs_have_no_ladder(public_data):
    rows = batch(public_data / "ladders/ang-no-ladders.txt", public_data / "ladders/ang-words.txt")
    assert collections.Counter(row["status"] for row in rows) == {"no_path": 32, "unknown_name": 12}


def test_knuths_words(public_data, write):
    words = public_data / "ladders/knuth-words.txt"
    pairs = write("chaos order", "nodes graph", "moron smart", "pound marks")
    assert [row["steps"] for row in batch(pairs, words)] == [12, 9, 16, None]
    assert (cli_json("info", "-g", words)["edges"], cli_json("separation", "-g", words)["longest"]) == (
        14_135,
        29,
    )


def test_french_words(public_data):
    path = cli_json("query", "PÈRE", "fête", "-g", public_data / "ladders/french-words.txt.gz")["path"]
    assert (path[0], path[-1], len(path)) == ("père", "fête", 5)
    assert all(sum(map(str.__ne__, a, b)) == 1 for a, b in zip(path, path[1:], strict=False))


def test_wikispeedias_separation(public_data):
    answer = cli_json("separation", "-g", public_data / "links/wikispeedia-links.tsv")
    assert answer["pairs"] == [119772, 2977875, 9675454, 4821269, 836526, 142199, 14667, 468, 5]
    assert answer["unreachable"] == 2493637


def test_greedy_picks_the_papers_words_from_webster(public_data):
    result = cli("fvs", "--method", "greedy", "-g", public_data / "definitions/tokens")
    assert result.stdout == (public_data / "definitions/greedy-expected.txt").read_text()
