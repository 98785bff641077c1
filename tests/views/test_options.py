"""Conditions, views that go by names, and what they say when they go wrong."""

import pickle

import pytest

import actors
from actors._store.catalog import stored_path
from actors._store.header import header_of
from support import cli, cli_json

METRO = "from,to,minutes,km,line", "a,b,4,9,red", "a,b,7,2,blue", "b,c,1,1,green", "a,c,20,2,grey"


def meeting(condition, *values):
    graph = actors.load([("hub", at, {"x y": value}) for at, value in enumerate(values)], where=condition)
    return [values[int(name)] for name in graph.neighbours("hub")]


@pytest.mark.parametrize(
    ("condition", "values", "expected"),
    [
        ("x y<10", ["9", "10", "9.5", None, "1e3"], ["9", "9.5"]),
        (" X Y == 2 ", ["2.0", 2, "20", "two"], ["2.0", 2]),
        ("x y!=2", [2, 3, None, "two"], [3, None, "two"]),
        ("x y=", ["", None, "a"], ["", None]),
        ("x y!=", ["", 0], [0]),
        ("x y='a=b *'", ["a=b c\nd", "a=b", "A=b c"], ["a=b c\nd"]),
        ("x y=[a]?*", ["[a]?", "ab"], ["[a]?"]),
        ("x y=true", [True, "TRUE", False], [True, "TRUE"]),
        ("x y>=2024-02", ["2024-01-31", "2024-02-01", None], ["2024-02-01"]),
        ("x y=9007199254740993", [2**53, 2**53 + 1], [2**53 + 1]),
        ("x y=__import__('os')", ["__import__('os')", "os"], ["__import__('os')"]),
        ("x y!=" + "*a" * 40 + "b", ["a" * 200], ["a" * 200]),
    ],
)
def test_conditions(condition, values, expected):
    assert meeting(condition, *values) == expected


@pytest.mark.parametrize(
    ("flags", "status", "said"),
    [
        (["--where", "km"], 2, "write a column, one of"),
        (["--where", "km=>2"], 2, "write a column, one of"),
        (["--where", "km<far"], 2, "compares numbers with 'far'"),
        (["--where", "km>99"], 2, "no edge is left"),
        (["--where", "line!=Red"], 0, "no row has 'Red' as its line"),
        (["--show", "colour"], 2, "its columns are from, to, minutes, km, line"),
        (["--exclude", "*"], 2, "no vertex is left"),
        (["--exclude", "z"], 0, "matches no name"),
        (["--exclude", "b", "--where", "km!=2"], 1, "no edge is left"),
        (["--only", "nowhere.txt"], 2, "nowhere.txt"),
        (["--group", "0"], 2, "from 1 up"),
        (["--unweighted", "--weight", "km"], 2, "contradict"),
        (["--repeats", "count", "--weight", "km"], 2, "contradict"),
    ],
)
def test_a_view_that_may_be_a_mistake_says_so(write, flags, status, said):
    result = cli("query", "a", "c", "-g", write(*METRO), *flags)
    assert result.exit_code == status and said in result.stderr


def test_a_path_shows_its_rows_and_their_totals(write, either_way):
    query = "query", "a", "c", "-g", write(*METRO), "--weight", "minutes", "--show", "line", "--show", "km"
    answer = cli_json(*query)
    assert [row["line"] for row in answer["details"]] == ["red", "green"]
    assert (answer["totals"], answer["workers"]) == ({"km": 10}, either_way)
    assert (
        " ".join(cli(*query).stdout.split()) == "a -> b -> c from to line km a b red 9 b c green 1 total 10"
    )
    assert cli_json(*query, "--where", "line!=red")["length"] == 8
    assert cli_json(*query, "--reverse")["details"] is None


def test_a_stored_graph_is_asked_by_another_column_or_by_steps(write, either_way):
    cli("import", write(*METRO), "--name", "metro", "--weight", "minutes", "--edge-columns", "minutes,km")
    assert cli_json("info", "-g", "metro")["columns"] == ["minutes", "km"]
    query = "query", "a", "c", "-g", "metro"
    assert cli_json(*query)["length"] == cli_json(*query, "--weight", "minutes")["length"] == 5
    assert cli_json(*query, "--weight", "km", "--show", "minutes")["totals"] == {"minutes": 20}
    assert cli_json(*query, "--unweighted")["steps"] == 1
    assert cli_json(*query, "--where", "km<9")["length"] == 8
    assert "it keeps minutes, km" in cli(*query, "--where", "line=red").stderr
    assert "keeps minutes, km" in cli(*query, "--show", "line").stderr
    cli("graphs", "--remove", "metro")


def test_a_graph_without_columns_knows_the_weight_of_its_import(write, home):
    cli("import", write(*METRO), "--name", "g", "--weight", "minutes", "--where", "line!=red")
    assert header_of(stored_path("g")).version == 2
    assert cli_json("query", "a", "c", "-g", "g", "--weight", "minutes")["length"] == 8
    assert not list(home.glob("cache/*.actors"))
    for flags in (["--weight", "km"], ["--repeats", "count"], ["--show", "km"]):
        result = cli("query", "a", "c", "-g", "g", *flags)
        assert result.exit_code == 2 and "--edge-columns" in result.stderr
    assert cli_json("query", "c", "a", "-g", "g", "--reverse", "--exclude", "b")["length"] == 20
    cli("import", stored_path("g"), "--name", "both", "--undirected")
    assert cli_json("query", "c", "a", "-g", "both", "--weight", "minutes")["length"] == 8


def test_a_view_follows_its_stored_graph_and_its_list(write):
    cli("import", write("a b", "b c", "c d"), "--name", "g")
    graph = actors.load("g", only=write("a", "b", name="only.txt"))
    assert list(graph.edges()) == [("a", "b")]
    write("a", "b", "C", name="only.txt")
    assert len(pickle.loads(pickle.dumps(graph))) == len(graph) == 3
    cli("import", write("c a", "d a"), "--name", "g")
    assert list(graph.edges()) == [("c", "a")]


@pytest.mark.parametrize("flags", [[], ["--add-drop"]])
def test_only_narrows_a_word_list(write, flags):
    words, only = write("cat", "cot", "cog", "cag", "at"), ["CAT", "cag", "cog", "at"]
    cli("import", words, "--name", "w", *flags)
    for graph in (actors.load("w", only=only), actors.load(words, only=only, add_drop=bool(flags))):
        assert actors.shortest_path(graph, "Cat", "cog") == ["cat", "cag", "cog"]
        assert actors.has_path(graph, "at", "cat") == bool(flags)


def test_ids_stay_with_the_vertices_that_stay(write):
    names = write("id,name", "1,Ely", "2,York", "3,Hull", name="names.csv")
    graph = actors.load(write("1 2", "2 3"), names=names, only=["2", "Hull"])
    assert actors.shortest_path(graph, 2, 3) == ["York", "Hull"]


@pytest.mark.parametrize(
    ("edges", "group", "expected"),
    [
        ([("a.b.c", "a.d"), ("a.b.e", "a.d.f"), ("a.b", "a.b.c")], 2, [("a.b", "a.d", 2)]),
        ([("ui/a.js", "main.js"), ("ui/a.js", "main.js")], 1, [("ui", "main.js", 1)]),
        ([("/src/a", "../lib/b")], 1, [("/src", "../lib", 1)]),
    ],
)
def test_names_are_grouped_by_their_first_parts(edges, group, expected):
    assert list(actors.load(edges, group=group).edges(weights=True)) == expected


def test_a_stored_grouped_graph_counts_the_edges_that_a_filter_leaves(write):
    path = write("from,to,line", "a.x,b.x,1", "a.x,b.x,2", "a.y,b.x,3", "a.z,b.x,1")
    cli("import", path, "--name", "g", "--group", 1, "--edge-columns", "line")
    graph = actors.load("g", where="line>1")
    assert list(graph.edges(weights=True)) == [("a", "b", 2)]
    assert [row["from"] for row in actors.path_details(graph, ["a", "b"])] == ["a.x", "a.y"]


def test_games_are_counted_and_their_dates_are_not_summed(write):
    path = write("date,winner,loser", "20240101,a,b", "20240102,a,b", "20240103,b,a")
    assert "--repeats count" in cli("info", "-g", path, "--repeats", "sum").stderr
    answer = cli_json("fas", "-g", path, "--repeats", "count")
    assert (answer["edges"], answer["cost"]) == ([["b", "a"]], 1)


async def test_the_async_client_gives_details_and_refuses_what_is_no_path(write, either_way):
    async with actors.AsyncClient(write(*METRO), weight="km", edge_columns="line") as client:
        assert await client.path_details(["a", "b"]) == [{"from": "a", "to": "b", "line": "blue"}]
        assert await client.path_details(["a"]) == []
        with pytest.raises(actors.InputError, match="no edge from 'b' to 'a'"):
            await client.path_details(["b", "a"])
