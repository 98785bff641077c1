"""Features where they meet: each option is honoured or refused, and never passed over."""

from datetime import datetime

import numpy as np
import polars as pl
import pytest

import actors
from actors._text.options import ReadOptions
from support import cli

TRIANGLE = [(1, 2), (2, 3), (1, 3), (3, 1)]


def test_one_number_may_stand_where_names_may():
    graph = actors.load([*TRIANGLE, (1, 4), (4, 5), (2, 5)], nodetype=int)
    assert actors.shortest_path(graph, 1, 5, avoid=2, avoid_edges=None) == [1, 4, 5]
    assert actors.shortest_path(graph, 1, 3, avoid=None) == [1, 3]
    assert actors.feedback_vertex_set(graph, keep=1)["vertices"] == [3]


def test_the_columns_of_a_frame_are_never_taken_for_pairs():
    frame, line = pl.DataFrame({"from": [1, 2], "to": [3, 3]}), actors.generated(lambda n: [n - 1, n + 1])
    with pytest.raises(actors.InputError, match="data frame"):
        actors.shortest_path(TRIANGLE, 1, 3, avoid_edges=frame)
    with pytest.raises(actors.InputError, match="data frame"):
        list(actors.batch(line, frame))


def test_a_function_gets_plain_numbers_from_an_array():
    squares = actors.generated(lambda n: [n * n], directed=True, max_vertices=9)
    assert next(actors.batch(squares, np.array([[16, 0]], np.uint8)))["status"] == "too_deep"  # not 256 = 0


@pytest.mark.parametrize("nodetype", [int, "original"])
def test_an_unknown_name_that_has_no_node_marks_its_row_alone(nodetype):
    rows = actors.batch(actors.load(TRIANGLE, nodetype=nodetype), [(1, "x"), (1, 2)])
    assert [(r["from"], r["to"], r["status"]) for r in rows] == [(1, "x", "unknown_name"), (1, 2, "found")]


async def test_a_client_says_that_options_do_nothing_to_a_graph_that_is_loaded(caplog):
    async with actors.AsyncClient(actors.load(TRIANGLE), undirected=True) as client:
        assert "no effect: undirected" in caplog.text and (await client.info())["directed"]


def test_weighted_keeps_the_column_that_was_given_to_up():
    assert ReadOptions(weight="km").then(ReadOptions(weight=True)).weight == "km"
    assert ReadOptions().then(ReadOptions(weight=True)).weight is True


@pytest.mark.parametrize("command", ["levels a", "separation", "pairs --steps 1", "query a b --max-depth 1"])
def test_a_question_by_steps_offers_a_flag_that_works_on_groups(write, command):
    words = *command.split(), "-g", write("a.x b.y"), "--group", 1
    assert "pass --unweighted" in cli(*words).stderr
    assert cli(*words, "--unweighted").exit_code == 0


def test_a_bare_count_refuses_to_show_columns(write):
    done = cli("query", "a", "b", "-g", write("from,to,line", "a,b,red"), "--count", "--show", "line")
    assert done.exit_code == 2 and "add --all or --json" in done.stderr


def test_packages_among_original_nodes_are_text():
    graph = actors.load([("a.x", "b.x"), ("b.y", "a.y")], nodetype="original")
    assert actors.tangles(graph, siblings=True)["tangles"][0]["cycle"] == ["a", "b"]
    assert actors.surviving_cycle(graph, edges=[], siblings=True) == ["a", "b"]


def test_update_never_prunes_the_graph_itself(write):
    path = write("from,to", "a,b", "b,a", "b,c")
    assert "also an input" in cli("verify", path, "--edges", "--update", "-g", path).stderr
    assert len(list(actors.load(path).edges())) == 3


def test_a_list_of_members_is_refused_for_groups_and_not_emptied(write, tmp_path):
    flags = "-g", write("from,to,line", "a.x,b.x,1", "b.y,a.y,2"), "--group", 1
    cli("fas", *flags, "--show", "line", "-o", listed := tmp_path / "allowed.csv")
    before = listed.read_text()
    assert "without --show" in cli("verify", listed, "--edges", "--update", *flags).stderr
    assert listed.read_text() == before


def test_only_takes_3_0_for_3():
    assert list(actors.load(TRIANGLE, only=np.array([1.0, 2.0])).edges()) == [("1", "2")]


@pytest.mark.parametrize(("sign", "ends"), [("<", "a"), ("<=", "abc"), ("=", "bc"), ("!=", "ad"), (">", "d")])
def test_a_date_is_compared_with_the_day_of_a_timestamp(sign, ends):
    times = [datetime(2020, 1, 1, 23), datetime(2020, 1, 2), datetime(2020, 1, 2, 5), datetime(2020, 1, 3)]
    frame = pl.DataFrame({"from": ["hub"] * 4, "to": list("abcd"), "when": times})
    assert actors.load(frame, where=f"when{sign}2020-01-02").neighbours("hub") == list(ends)
