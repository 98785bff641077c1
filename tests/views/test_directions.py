"""Tables that give each row's direction."""

import csv
import io
import re
import shlex

import networkx as nx
import pandas as pd
import pytest

import actors
from support import cli, cli_json

PGROUTING = (
    "id,source,target,cost,reverse_cost",
    "1,a,b,2,4",
    "2,b,c,3,3",
    "3,c,a,9,-1",
    "4,c,d,-1,6",
    "5,d,e,-1,-1",
)


def arcs(source, **options):
    graph = actors.load(source, **options)
    edges = {tail + head: weight for tail, head, weight in graph.edges(weights=True)}
    return edges if actors.info(graph)["directed"] else edges | {ends[::-1]: edges[ends] for ends in edges}


def test_each_way_has_its_cost_and_a_negative_one_closes_it(write):
    path, expected = write(*PGROUTING), {"ab": 2, "ba": 4, "bc": 3, "cb": 3, "ca": 9, "dc": 6}
    assert (
        arcs(path, weight="cost")
        == arcs(path, weight=True)
        == arcs(pd.read_csv(path), weight="cost")
        == expected
    )
    assert arcs(path) == dict.fromkeys(expected, 1)
    assert arcs(path, weight="id") == {"ab": 1, "ba": 1, "bc": 2, "cb": 2, "ca": 3, "dc": 4}
    assert arcs(path, weight="cost", directed=True) == {"ab": 2, "bc": 3, "ca": 9}
    assert arcs(path, weight="cost", undirected=True)["cd"] == 6


def test_the_way_back_shows_its_own_cost_on_a_stored_graph_too(write):
    cli("import", path := write(*PGROUTING), "--name", "g", "--edge-columns", "id,cost")
    for graph in (path, "g"):
        answer = cli_json("query", "d", "a", "-g", graph, "--weight", "cost", "--show", "id,cost")
        assert [(row["id"], row["cost"]) for row in answer["details"]] == [(4, 6), (2, 3), (1, 4)]
        assert answer["length"] == answer["totals"]["cost"] == 13


def test_a_cost_of_a_million_closes_a_way_unless_it_is_the_weight(write):
    path = write("source,target,km,cost,reverse_cost", "a,b,2,0.1,1000000")
    assert arcs(path, weight="km") == {"ab": 2}
    assert arcs(path, weight="cost") == {"ab": 0.1, "ba": 1_000_000}


@pytest.mark.parametrize(
    ("column", "one_way", "both"),
    [
        ("oneway", "yes", "no"),
        ("oneway", "yes", ""),
        ("ONE_WAY", "True", "False"),
        ("isOneway", "1", "0"),
        ("oneway", "t", "f"),
        ("oneway", "F", "B"),
        ("oneway", "FT", ""),
        ("directed", "true", "false"),
        ("is_directed", "1", "0"),
        ("bidirectional", "0", "1"),
    ],
)
def test_usual_spellings_are_obeyed_unasked(write, column, one_way, both):
    path = write(f"from,to,{column},km", f"a,b,{both},2", f"b,c,{one_way},3")
    for source in (path, pd.read_csv(path)):
        assert arcs(source, weight=True) == {"ab": 2, "ba": 2, "bc": 3}
        assert arcs(source, directed=True).keys() == {"ab", "bc"}
        assert arcs(source, undirected=True, repeats="count") == dict.fromkeys(["ab", "ba", "bc", "cb"], 1)
        assert arcs(source, forward="km=2", backward="km=3").keys() == {"ab", "cb"}


@pytest.mark.parametrize(("against", "other"), [("-1", "no"), ("REVERSED", "NO"), ("T", "B"), ("TF", "")])
def test_a_row_may_run_against_its_order(write, against, other):
    assert arcs(write("from,to,oneway", f"a,b,{against}", f"b,c,{other}")).keys() == {"ba", "bc", "cb"}


def test_a_direction_with_a_row_of_its_own_keeps_that_rows_values(write, tmp_path):
    lines = "u,v,minutes,oneway", "a,b,2,False", "b,c,3,False", "b,a,7,False"
    path = write(*lines)
    assert arcs(path, weight="minutes") == {"ab": 2, "ba": 7, "bc": 3, "cb": 3}
    assert arcs(path, where="minutes<5").keys() == {"ab", "bc", "cb"}
    (tmp_path / "parts").mkdir()
    write(*lines[:3], name="parts/1.csv"), write(lines[0], lines[3], name="parts/2.csv")
    assert arcs(tmp_path / "parts", weight="minutes")["ba"] == 7


def test_an_undirected_link_runs_both_ways_beside_a_directed_one(write):
    header = "link_id,from_node_id,to_node_id,directed,length"
    assert arcs(write(header, "1,a,b,false,2", "2,b,a,true,5"), weight="length") == {"ab": 2, "ba": 2}
    assert (
        cli_json("query", 20, 10, "-g", write(header, "1,10,20,false,2"), "--weight", "length")["length"] == 2
    )


def test_flags_overrule_the_directions_of_a_stored_graph(write):
    path = write("from,to,oneway,bike", "a,b,no,0", "b,c,-1,1", "c,d,yes,1")
    cli("import", path, "--name", "g", "--edge-columns", "bike")
    for view in ({"directed": True}, {"backward": "bike=1"}, {"undirected": True, "repeats": "count"}):
        assert arcs("g", **view) == arcs(path, **view)


def test_a_reverse_cost_without_a_cost_still_opens_the_way_back(write):
    path = write("source,target,length,reverse_cost", "a,b,2,2", "b,c,3,-1")
    assert arcs(path, weight="length") == {"ab": 2, "ba": 2, "bc": 3}


def test_a_column_in_other_words_is_left_to_the_user(write):
    path = write("from,to,one_way", "a,b,120.5", "b,c,80")
    assert arcs(path, weight="one_way") == {"ab": 120.5, "bc": 80}
    assert "To go by one_way, pass --forward and --backward" in cli("info", "-g", path).stderr


def test_an_unknown_word_is_refused_with_its_line(write):
    with pytest.raises(actors.InputError, match="line 3: the oneway '2' is neither.*forward="):
        actors.load(write("from,to,oneway", "a,b,1", "b,c,2"))


@pytest.mark.parametrize(("shut", "way"), [("0", "2"), ("Forbidden", "Residential")])
def test_the_flags_that_a_note_offers_give_the_right_graph(write, shut, way):
    rows = f"a,b,{way},{way},{way},{shut}", f"b,c,{way},{way},{shut},{way}", f"c,d,{way},{way},{way},{way}"
    path = write("source,target,bike_forward,bike_backward,car_forward,car_backward", *rows)
    flags = shlex.split(re.search(r"--forward '.*?' --backward '.*?'", cli("info", "-g", path).stderr)[0])
    edges = csv.reader(io.StringIO(cli("export", "-", "-g", path, *flags).stdout), delimiter="\t")
    assert {"".join(row) for row in edges if len(row) == 2} == {"ab", "cb", "cd", "dc"}


def test_public_street_tables(public_data):
    tables = public_data / "tables"
    graph = actors.load(path := tables / "pgrouting-sample.csv", weight="cost", nodetype=int)
    rows, peer = pd.read_csv(path), nx.DiGraph()
    peer.add_weighted_edges_from(rows[rows.cost >= 0][["source", "target", "cost"]].to_numpy().tolist())
    peer.add_weighted_edges_from(
        rows[rows.reverse_cost >= 0][["target", "source", "reverse_cost"]].to_numpy().tolist()
    )
    assert nx.utils.graphs_equal(graph.to_networkx(), peer) and (len(peer), peer.size()) == (17, 30)
    assert actors.shortest_path_length(graph, 6, 10) == 5

    london = actors.load(tables / "london", undirected=True, weight="time", edge_columns="time,line")
    path = actors.shortest_path(london, "Acton Town", "Aldgate")
    assert sum(row["time"] for row in actors.path_details(london, path)) == 30
    sioux_falls = actors.load(tables / "SiouxFalls_net.csv", weight="a0")
    assert (len(sioux_falls), actors.info(sioux_falls)["edges"]) == (24, 76)
    assert actors.shortest_path_length(sioux_falls, 1, 20) == 22
