"""`cycles`, `fas`, `verify --edges`, and what `fvs` takes to heed costs."""

import csv
import json
import signal
from itertools import permutations
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

import actors
from support import cli, cli_json, finish, random_links, start, wait_until

METHODS = ["best", "greedy", "exact"]


def test_tangles_come_largest_first_and_fail_the_command(write, either_way):
    graph = write("z z", "a b", "b c", "c a", "c d", "d a", "d z")
    result = cli("cycles", "-g", graph)
    expected = "A tangle of 4 vertices: a -> b -> c -> a\n  with d\nA tangle of 1 vertex: z -> z\n"
    assert (result.exit_code, result.stdout) == (1, expected)
    result = cli("cycles", "-g", write("a b", "b c"), "--json")
    assert (result.exit_code, json.loads(result.stdout)) == (0, {"tangles": []})


@pytest.mark.parametrize(
    ("name", "text", "vertices"),
    [
        ("deps.json", '{"app.js": ["app.js"]}', ["app.js"]),
        ("jdeps.dot", 'digraph "x" { "p" -> "q (x.jar)"; "q" -> "p (x.jar)"; }', ["p", "q"]),
    ],
)
def test_a_dependency_tools_cycles_are_seen(write, name, text, vertices):
    (tangle,) = json.loads(cli("cycles", "-g", write(text, name=name), "--json").stdout)["tangles"]
    assert tangle == {"vertices": vertices, "cycle": vertices, "shortest": True}


def test_a_complete_graph_gives_one_cycle_of_two():
    (tangle,) = actors.tangles(list(permutations(range(12), 2)))["tangles"]
    assert (len(tangle["vertices"]), len(tangle["cycle"])) == (12, 2)


@pytest.mark.parametrize("method", METHODS)
def test_the_cheapest_edge_of_a_cycle_is_cut_unless_it_is_kept(write, either_way, method):
    graph = "-g", write("a b 9", "b a 1.5", "d a 0"), "--weighted", "--method", method
    assert cli_json("fas", *graph) == {
        "size": 1,
        "edges": [["b", "a"]],
        "order": ["d", "a", "b"],
        "cost": 1.5,
        "lower_bound": 1.5,
        "optimal": True,
        "method": method,
        "workers": either_way,
    }
    result = cli("fas", *graph, "--keep-edge", "b", "a")
    assert result.stdout == "from,to\na,b\n" and "at a cost of 9; it is optimal" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("fas --keep-edge a b --keep-edge b a", "a -> b -> a"),
        ("fas --keep-edge a c", "no edge from 'a' to 'c'"),
        ("fas --keep-edge a x", "'x' is not in the graph"),
        ("fas --undirected --keep-edge b a --keep-edge b c --keep-edge a c", "all its edges are kept"),
        ("fas --method quick", "best, greedy, exact"),
        ("fvs --keep a --keep b", "a -> b -> a"),
        ("fvs --keep a --keep b --method greedy", "a -> b -> a"),
        ("fvs --keep x", "'x' is not in the graph"),
    ],
)
def test_what_cannot_be_done_is_refused_with_its_cause(write, arguments, cause):
    result = cli(*arguments.split(), "-g", write("a b", "b a", "b c", "c a"))
    assert result.exit_code == 2 and cause in result.stderr


def test_the_gate_fails_on_a_new_cycle_and_mentions_what_is_no_longer_needed(write, tmp_path, either_way):
    allowed = tmp_path / "allowed.csv"
    cli(
        "fas",
        "-g",
        write("a b", "b a", "c d", "d c"),
        "--keep-edge",
        "a",
        "b",
        "--keep-edge",
        "c",
        "d",
        "-o",
        allowed,
    )
    result = cli("verify", allowed, "--edges", "-g", write("a b", "b a", "b e", "e a", "c d", "d c"))
    assert result.exit_code == 1 and result.stdout.startswith("A cycle survives: a -> b -> e -> a\n")
    result = cli("verify", allowed, "--edges", "-g", write("b a", "a c"))
    assert result.exit_code == 0 and "b -> a, d -> c" in result.stderr


@pytest.mark.parametrize("text", ["", "from,to", "# none yet"])
def test_a_list_without_edges_asks_for_no_cycle_at_all(write, text):
    allowed = write(text, name="allowed.csv")
    assert cli("verify", allowed, "--edges", "-g", write("a b")).exit_code == 0
    assert cli("verify", allowed, "--edges", "-g", write("a b", "b a")).exit_code == 1


@pytest.mark.parametrize(
    "name", ["#a", " b", "c\nd", "=e", "'f", "@g/h", "i;j\tk|l m", 'n,"o"', "%20", "to", "1"]
)
def test_written_edges_verify_whatever_their_names_and_stay_text(tmp_path, name):
    graph, allowed = tmp_path / "graph.json", tmp_path / "allowed.csv"
    graph.write_text(json.dumps({name: [name, "2"], "2": ["2"]}))
    assert cli("fas", "-g", graph, "--format", "deps", "-o", allowed).stdout == ""
    answer = cli_json("verify", allowed, "--edges", "-g", graph, "--format", "deps")
    assert answer == {"valid": True, "cycle": None, "needless": [], "cut": []}
    assert not any(cell[0] in "=@" for row in csv.reader(allowed.read_text().splitlines()) for cell in row)


def test_costs_and_kept_vertices_steer_the_vertex_set(write, either_way):
    graph = "-g", write("a b", "b a", "b c", "c b")
    assert cli("fvs", *graph, "--keep", "b").stdout == "a\nc\n"
    costs = write("word,cost", "b,1.5", "c,0.25", "unheard,3", name="costs.csv")
    result = cli("fvs", *graph, "--costs", costs, "--json")
    answer = json.loads(result.stdout)
    assert (answer["vertices"], answer["cost"], answer["optimal"]) == (["a", "c"], 1.25, True)
    assert "1 of 3, such as 'unheard'" in result.stderr
    assert cli("fvs", *graph, "--costs", costs, "--method", "greedy").exit_code == 2


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["a 1", "b -1"], "line 2"),
        (["a nan"], "line 1"),
        (["a 1", "b high"], "line 2"),
        (["a 1", "b"], "line 2"),
        (["a 1", "a 2"], "another cost"),
        (["a;1,500"], "line 1"),
        (["a,1,2"], "need a header"),
        (["word,count,rank", "a,1,2"], "no column is called `cost`"),
        (["x 1"], "no name with a cost is in the graph"),
        ([], "no costs"),
    ],
)
def test_bad_costs_are_refused(write, rows, cause):
    result = cli("fvs", "-g", write("a b", "b a"), "--costs", write(*rows, name="costs"))
    assert result.exit_code == 2 and cause in result.stderr


@pytest.mark.parametrize(
    "rows",
    [
        ["cost,word", "2.5,a", "3,b"],
        ["rank,word,cost,note", "1,a,2.5,x", "2,b,3"],
        ["a;2,5", "b;3"],
        ["a\t2.5", "b\t3"],
    ],
)
def test_costs_are_read_as_people_save_them(write, rows):
    answer = cli_json("fvs", "-g", write("a b", "b a"), "--costs", write(*rows, name="costs"))
    assert (answer["vertices"], answer["cost"]) == (["a"], 2.5)


def test_an_exact_names_cost_goes_before_a_loose_ones():
    found = actors.feedback_vertex_set([("ab", "c"), ("c", "ab")], costs={"AB": 0, "ab": 5, "C": 2})
    assert (found["vertices"], found["cost"]) == (["c"], 2)


def test_an_undirected_edge_is_no_cycle_for_the_commands_about_edges(write):
    graph = "-g", write("a b", "b c"), "--undirected"
    assert cli("cycles", *graph).exit_code == 0 and cli_json("fas", *graph)["edges"] == []


@pytest.mark.parametrize("command", ["cycles", "fas"])
@pytest.mark.parametrize(
    ("rows", "title"),
    [
        (["a b"], "There is no cycle"),
        (["a a", "a $b$", "$b$ a"], "The largest tangle, of 2 vertices;"),
        ([f"v{i} v{(i + 1) % 500}" for i in range(500)], "of 500 vertices (48 are shown)"),
    ],
)
def test_the_picture_shows_the_largest_tangle(write, tmp_path, command, rows, title):
    cli(command, "-g", write(*rows), "--plot", tmp_path / "tangle.svg")
    assert title in "".join(ElementTree.parse(tmp_path / "tangle.svg").getroot().itertext())
    assert ("#c53030" in (tmp_path / "tangle.svg").read_text()) == (len(rows) > 1)


def test_ctrl_c_gives_the_best_edges_so_far(chain, tmp_path):
    graph = random_links(tmp_path / "links", 3000, 20_000)
    solving = start("fas", "-g", graph, "--time", 10_000, "--json")
    wait_until(lambda: chain.status()["jobs"])
    solving.send_signal(signal.SIGINT)
    answer = json.loads(finish(solving).stdout)
    left = nx.read_edgelist(graph, create_using=nx.DiGraph)
    left.remove_edges_from(answer["edges"])
    assert nx.is_directed_acyclic_graph(left) and not answer["optimal"]
    wait_until(lambda: not chain.status()["jobs"])


def test_real_dependencies_get_their_known_tangles_and_fewest_arcs(public_data):
    folder = public_data / "cycles/dependencies"
    for row in csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"):
        graph = "-g", folder / row["file"], *row["flags"].split()
        found = json.loads(cli("cycles", *graph, "--json").stdout)["tangles"]
        assert (len(found), len(found[0]["vertices"])) == (int(row["tangles"]), int(row["largest"]))
        answer = cli_json("fas", *graph, "--time", 100)
        assert (answer["cost"], answer["optimal"]) == (int(row["fewest_arcs"]), True), row["file"]


def test_a_preferred_list_stays_as_it_is_and_may_be_written_over(write, either_way):
    graph = "-g", write("a b", "b c", "c a", "x y", "y x")
    for edge in ("a,b", "b,c", "c,a"):
        allowed = write("from,to", edge, "gone,a", "y,x", name="allowed.csv")
        result = cli("fas", *graph, "--prefer", allowed, "-o", allowed)
        assert Path(allowed).read_text() == f"from,to\n{edge}\ny,x\n" and "skipped: 1 of 3" in result.stderr
        assert (
            cli("fas", *graph, "--prefer", allowed, "--undirected").stdout[8:]
            == ",".join(sorted(edge[::2])) + "\n"
        )
    for refused in (["--order", "-o", allowed], ["--method", "greedy"]):
        assert cli("fas", *graph, "--prefer", allowed, *refused).exit_code == 2


@pytest.mark.parametrize("method", ["best", "greedy"])
def test_an_order_has_ranks_and_depths(write, either_way, method):
    games = "-g", write("from,to", "a,b", "a,b", "b,a", "b,c", "a,d"), "--method", method, "--order"
    rows = [row.split(",") for row in cli("fas", *games, "--repeats", "sum").stdout.split()]
    assert rows[0] == ["name", "rank", "depth"] and [row[1] for row in rows[1:]] == ["1", "2", "3", "4"]
    assert {name: depth for name, _, depth in rows[1:]} == {"a": "0", "b": "1", "c": "2", "d": "1"}
    answer = cli_json("fvs", *games, "--keep", "b")
    assert (answer["order"], answer["depths"]) == (["a", "b", "d", "c"], [0, 1, 1, 2])
    assert all(cli(command, *games, "--undirected").exit_code == 2 for command in ("fas", "fvs"))


def test_costs_that_no_set_can_afford_do_not_hide_the_small_ones(write):
    pairs = "ab", "cd", "ef"
    costs = dict(zip("abcdef", [3, 1, 2**53, 0, 2**53, 0], strict=True))
    edges = [(tail, head) for pair in pairs for tail, head in (pair, pair[::-1])]
    answer = actors.feedback_vertex_set(edges, method="exact", costs=costs)
    assert (answer["vertices"], answer["cost"], answer["optimal"]) == (["b", "d", "f"], 1, True)
    graph = write("from,to,weight", *(f"{tail},{head},{costs[tail]}" for tail, head in edges))
    answer = cli_json("fas", "-g", graph, "--weighted")
    assert (answer["cost"], answer["optimal"]) == (1, True)


def test_a_note_says_when_the_unlisted_names_are_the_cheapest(write):
    graph = "-g", write("a b", "b a")
    assert "are the cheapest" in cli("fvs", *graph, "--costs", write("a,2", name="costs")).stderr
    for rows in (["a,0.5"], ["a,2", "b,3"]):
        assert "cheapest" not in cli("fvs", *graph, "--costs", write(*rows, name="costs")).stderr
