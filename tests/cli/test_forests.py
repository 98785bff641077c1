"""Sets of vertices in undirected graphs: covers, and `--forest`."""

import networkx as nx
import pytest

import actors
from support import cli, cli_json

BOW_TIE = "a b", "b c", "c a", "c d", "d e", "e c"


@pytest.mark.parametrize("method", ["best", "greedy"])
def test_a_cover_is_said_to_be_one_and_a_forest_is_offered(write, method):
    graph = "-g", write("a b", "b c", "c d"), "--undirected"
    result = cli("fvs", *graph, "--method", method)
    assert len(result.stdout.split()) == 2 and "--forest" in result.stderr
    assert "touches every edge" in result.stderr and "breaks every cycle" not in result.stderr
    assert cli_json("fvs", *graph, "--forest")["vertices"] == []


@pytest.mark.parametrize("method", ["best", "exact"])
def test_a_forest_heeds_costs_and_kept_and_given_vertices(write, either_way, method):
    def solved(*flags):
        found = cli_json("fvs", "-g", write(*BOW_TIE), "--undirected", "--forest", "--method", method, *flags)
        assert found["optimal"]
        return found["vertices"], found["cost"]

    assert solved() == (["c"], 1)
    assert solved("--keep", "c", "--keep", "a", "--keep", "d") == (["b", "e"], 2)
    assert solved("--costs", write("a,0.25", "e,0.5", name="costs.csv")) == (["a", "e"], 0.75)
    assert solved("--given", write("a", name="given.txt"), "--keep", "c", "--keep", "d") == (["a", "e"], 1)


def test_verify_names_a_cycle_that_uses_no_edge_twice(write, either_way):
    graph = "-g", write(*BOW_TIE), "--undirected"
    assert cli("verify", write("c", name="set.txt"), *graph, "--forest").exit_code == 0
    result = cli("verify", write("c", name="set.txt"), *graph)
    assert result.exit_code == 1 and "--forest" in result.stderr
    result = cli("verify", write("a", name="set.txt"), *graph, "--forest")
    assert (result.exit_code, result.stdout) == (1, "A cycle survives: c -> e -> d -> c\n")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("", "--undirected"),
        ("--undirected --method greedy", "use best or exact"),
        ("--undirected --order", "leave out --order"),
        ("--undirected --keep a --keep b --keep c", "a -> c -> b -> a"),
    ],
)
def test_what_a_forest_cannot_do_is_refused(write, flags, cause):
    result = cli("fvs", "-g", write(*BOW_TIE), "--forest", *flags.split())
    assert result.exit_code == 2 and cause in result.stderr


@pytest.mark.parametrize("listed", [{"vertices": []}, {"edges": []}])
def test_a_directed_graph_is_not_checked_for_a_forest(listed):
    with pytest.raises(actors.InputError, match="undirected=True"):
        actors.surviving_cycle([("a", "b"), ("b", "c"), ("a", "c")], forest=True, **listed)


def test_a_proved_forest_is_the_same_for_every_seed():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 6))
    sets = {tuple(actors.feedback_vertex_set(graph, forest=True, seed=seed)["vertices"]) for seed in range(3)}
    (chosen,) = sets
    assert len(chosen) == 10 and nx.is_forest(nx.restricted_view(graph, map(int, chosen), []))
    assert actors.surviving_cycle(graph, chosen, forest=True) is None
