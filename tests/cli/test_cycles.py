import json
import signal

import networkx as nx
import pytest

from support import cli, cli_json, finish, random_links, run, start, wait_until

METHODS = ["best", "greedy", "exact"]


@pytest.mark.parametrize("method", METHODS)
def test_a_loop_is_a_cycle_and_a_line_needs_nothing(write, either_way, method):
    assert cli("fvs", "-g", write("a a", "a b"), "--method", method).stdout == "a\n"
    answer = cli_json("fvs", "-g", write("a b", "b c"), "--method", method)
    expected = {
        "size": 0,
        "vertices": [],
        "lower_bound": 0,
        "optimal": True,
        "method": method,
        "workers": either_way,
    }
    assert {key: answer[key] for key in expected} == expected


def test_verify_names_a_surviving_cycle(write, either_way):
    graph = write("a b", "b a", "c d", "d c")
    result = cli("verify", write("a", name="set"), "-g", graph, "--json")
    assert (result.exit_code, json.loads(result.stdout)) == (1, {"valid": False, "cycle": ["c", "d"]})
    assert cli("verify", write("a", "d", name="set"), "-g", graph).exit_code == 0
    assert cli("verify", write("a", "what", name="set"), "-g", graph).exit_code == 2


@pytest.mark.parametrize("listed", ["app.User", "app%2Euser", '" app.user"'])
def test_a_listed_name_excuses_no_cycle_through_another_vertex(write, listed):
    graph = "-g", write("app.user app.db", "app.db app.user")
    answer = cli_json("verify", write("from,to", f"{listed},app.db", name="edges"), "--edges", *graph)
    assert answer["cycle"] == ["app.db", "app.user"] and len(answer["needless"]) == 1
    result = cli("verify", write(listed, name="set"), *graph)
    assert result.exit_code == 2 and "did you mean 'app.user'" in result.stderr


def test_a_word_lists_set_may_be_in_capitals(write):
    graph = "-g", write("Cold", "Cord"), "--format", "words"
    assert cli_json("verify", write("Cold", name="set"), *graph)["valid"]


def test_a_note_tells_of_a_listed_name_that_was_taken_for_another(write):
    graph = "-g", write("us we", "we us")
    for command in (
        ["fvs", "--keep", "US"],
        ["fvs", "--costs", write("US,3", "them,2", name="costs")],
        ["fas", "--keep-edge", "US", "we"],
        ["define", "we", "--using", write("US", name="set")],
    ):
        assert "'US' is not in the graph, and was taken for 'us'." in cli(*command, *graph).stderr
    assert "taken for" not in cli("fvs", "--keep", "us", *graph).stderr


@pytest.mark.parametrize("missing", [["-g"], ["--edges"], ["-g", "--edges"]])
def test_verify_names_a_missing_flag(write, missing):
    flags = {"-g": ["-g", write("m.a m.b", "m.b m.a")], "--edges": ["--edges"]}
    given = [word for flag, words in flags.items() if flag not in missing for word in words]
    result = cli("verify", write("from,to", "m.a,m.b", name="allowed.csv"), *given)
    assert result.exit_code == 2 and [flag for flag in flags if f" {flag}." in result.stderr] == missing


@pytest.mark.parametrize("method", METHODS)
def test_a_written_set_verifies_whatever_its_names(write, tmp_path, method):
    graph = write("from,to", '"#a","#a"', '" b"," b"', '"c\nd","c\nd"', "=e,=e")
    assert cli("fvs", "-g", graph, "--method", method, "-o", tmp_path / "set").stdout == ""
    assert cli_json("verify", tmp_path / "set", "-g", graph)["valid"]


def test_a_word_is_defined_down_to_the_set(write, either_way):
    words = write(
        '{"pup": ["young", "dog"], "dog": ["pet", "dog"], "pet": ["dog"], "young": ["new"]}', name="d.json"
    )
    result = cli("define", "pup", "--using", write("pet", name="set"), "-g", words)
    assert (
        result.stdout == "From the set: pet\nNever defined: new\nyoung = new\ndog = pet\npup = dog, young\n"
    )
    assert cli("define", "pup", "--using", write(name="set"), "-g", words).exit_code == 1
    info = cli_json("info", "-g", words)
    assert (info["headwords"], info["undefined"], info["kernel"], info["core"]) == (4, ["new"], 2, 2)


@pytest.mark.parametrize(
    "option", ["--method=quick", "--time=-1", "--time=nan", "--seed=-1", "--output=/no/such/place"]
)
def test_a_bad_option_is_refused_before_any_work(write, option):
    assert cli("fvs", "-g", write("a a"), option).exit_code == 2


@pytest.mark.parametrize(("number", "method"), [(signal.SIGINT, "best"), (signal.SIGTERM, "exact")])
def test_a_signal_gives_the_best_set_so_far_and_paths_are_answered_meanwhile(chain, tmp_path, number, method):
    graph = random_links(tmp_path / "links", 3000, 20_000)
    solving = start("fvs", "-g", graph, "--time", 10_000, "--method", method, "--json")
    wait_until(lambda: chain.status()["jobs"])
    assert run("query", "amber", "urges").returncode == 0
    solving.send_signal(number)
    result = finish(solving)
    answer = json.loads(result.stdout)
    left = nx.read_edgelist(graph, create_using=nx.DiGraph)
    left.remove_nodes_from(answer["vertices"])
    assert result.returncode == 0 and nx.is_directed_acyclic_graph(left) and not answer["optimal"]
    wait_until(lambda: not chain.status()["jobs"])


def test_a_given_list_is_extended_and_unknown_words_are_counted(write, either_way):
    graph, given = ("-g", write("a b", "b a", "b c", "c b", "d a")), write("a", "d", "zebra", name="set")
    result = cli("fvs", *graph, "--given", given, "--keep", "b", "--json")
    answer = json.loads(result.stdout)
    assert (answer["vertices"], answer["added"], answer["cost"]) == (["a", "c", "d"], ["c"], 1)
    assert "1 of 3, such as 'zebra'" in result.stderr and "1 added to those given; it is" in result.stderr
    result = cli("define", "a", *graph, "--using", given)
    assert result.exit_code == 0 and "1 of 3, such as 'zebra'" in result.stderr
    for refused in (["--keep", "a"], ["--method", "greedy"]):
        assert cli("fvs", *graph, "--given", given, *refused).exit_code == 2


def test_a_note_warns_against_ranks_as_costs(write):
    ring = write(*(f"w{rank} w{(rank + 1) % 30}" for rank in range(30)))
    ranks = write(*(f"w{rank},{rank}" for rank in range(1, 25)), name="ranks.csv")
    assert "are the cheapest" in cli("fvs", "-g", ring, "--costs", ranks).stderr


def test_a_note_offers_to_add_up_repeated_results(write, either_way):
    games = "fas", "-g", write("A,B,10", "A,B,1", "B,A,3", name="games.csv"), "--weighted"
    least, summed = cli(*games), cli(*games, "--repeats", "sum")
    assert least.stdout.endswith("A,B\n") and "--repeats sum" in least.stderr
    assert summed.stdout.endswith("B,A\n") and "--repeats" not in summed.stderr
    assert "least" not in cli("import", games[2], "--weighted", "--name", "games").stderr
    assert "--repeats sum" in cli("fas", "-g", "games").stderr
    assert "--repeats" not in cli("fas", "-g", write("A,B,10", "B,A,3"), "--weighted").stderr
