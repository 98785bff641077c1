"""`--siblings`, `--show` and `--through`, and the gate: blame, `--update` and patterns."""

import gzip
import json
import random
from itertools import combinations, permutations, product
from pathlib import Path

import networkx as nx
import pytest

import actors
from support import cli, cli_json

MODULES = ["p", "p.a", "p.a.x", "p.a.y", "p.a.y.m", "p.b.x", "p.b.y", "p.c", "q.m"]
SITE = "from,to,file,line", "ui.view,db.read,v.py,3", "ui.view,db.read,v.py,9", "ui.form,db.read,f.py,1"
SITE += ("db.write,ui.toast,w.py,7",)


def verify(*arguments):
    result = cli("verify", *arguments, "--edges", "--json")
    answer = json.loads(result.stdout)
    assert result.exit_code == (not answer["valid"])
    return answer


def among_siblings(edges):
    """The definition, taken package by package."""
    graph = nx.DiGraph()
    for depth, (tail, head) in product(range(4), edges):
        one, other = tail.split("."), head.split(".")
        if one[:depth] == other[:depth] and depth < min(len(one), len(other)) and one[depth] != other[depth]:
            graph.add_edge(".".join(one[: depth + 1]), ".".join(other[: depth + 1]))
    return graph


def is_valid(edges, cut):
    return nx.is_directed_acyclic_graph(among_siblings(set(edges) - set(map(tuple, cut))))


def imports(seed):
    return random.Random(seed).sample(list(product(MODULES, MODULES)), 13)


@pytest.mark.parametrize("seed", range(12))
def test_siblings_lose_the_fewest_imports_and_keep_nearest_to_a_list(seed):
    edges = imports(seed)
    best = next(
        sets
        for size in range(14)
        if (sets := [set(cut) for cut in combinations(edges, size) if is_valid(edges, cut)])
    )
    found = actors.feedback_arc_set(edges, siblings=True, prefer=edges[:6], order=True)
    cut = set(map(tuple, found["edges"]))
    assert cut in best and found["optimal"] and found["cost"] == len(cut)
    assert len(cut ^ set(edges[:6])) == min(len(other ^ set(edges[:6])) for other in best)
    assert sorted(found["order"]) == sorted({name for edge in edges for name in edge})
    for tail, head in (edge for edge in set(edges) - cut if among_siblings([edge])):
        ends = found["order"].index(tail), found["order"].index(head)
        assert ends[0] < ends[1] and found["depths"][ends[0]] < found["depths"][ends[1]]
    assert actors.surviving_cycle(edges, edges=cut, siblings=True) is None
    assert bool(actors.surviving_cycle(edges, siblings=True)) == bool(cut)
    assert is_valid(edges, actors.feedback_arc_set(edges, siblings=True, method="greedy")["edges"])

    tangles = actors.tangles(edges, siblings=True)["tangles"]
    parts = nx.strongly_connected_components(among_siblings(edges))
    assert sorted(each["vertices"] for each in tangles) == sorted(sorted(p) for p in parts if len(p) > 1)
    for tangle in tangles:
        steps = set(nx.utils.pairwise(tangle["cycle"], cyclic=True))
        behind = [list(edge) for edge in edges if steps & set(among_siblings([edge]).edges)]
        assert sorted(tangle["edges"]) == sorted(behind)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("flag", ["--siblings", "--directed", "--undirected"])
def test_the_cut_is_just_enough_and_the_needless_can_all_go(write, seed, flag):
    edges = imports(seed)
    if flag == "--undirected":
        edges = sorted({tuple(sorted(edge)) for edge in edges})

    def is_enough(cut):
        if flag == "--siblings":
            return is_valid(edges, cut)
        left = (nx.Graph if flag == "--undirected" else nx.DiGraph)(edges)
        left.remove_edges_from(cut)
        return not next(nx.simple_cycles(left), None)

    def ask(listed):
        graph = write("from,to", *map(",".join, edges))
        return verify(write("from,to", *map(",".join, listed), name="list.csv"), "-g", graph, flag)

    listed = edges[: seed % 5]
    cut = list(map(tuple, ask(listed)["cut"]))
    assert is_enough(listed + cut) and not set(cut) & set(listed)
    assert not any(is_enough(listed + [edge for edge in cut if edge != spared]) for spared in cut)
    needed = set(edges) - set(map(tuple, ask(edges)["needless"]))
    assert is_enough(needed) and not any(is_enough(needed - {spared}) for spared in needed)


@pytest.mark.parametrize("flags", [["--siblings"], ["--group", "1"]])
def test_folders_that_need_each_other_are_a_tangle(write, flags):
    graph = write('{"ui/view.js": ["db/read.js"], "db/write.js": ["ui/toast.js"]}')
    (tangle,) = json.loads(cli("cycles", "-g", graph, *flags, "--json").stdout)["tangles"]
    assert tangle["vertices"] == ["db", "ui"]


def test_show_gives_every_line_to_change(write, either_way):
    graph = "-g", write(*SITE), "--siblings", "--show", "file,line"
    assert cli("fas", *graph).stdout == "from,to,file,line\ndb.write,ui.toast,w.py,7\n"
    details = cli_json("fas", *graph, "--keep-edge", "db.*", "*")["details"]
    assert [list(row.values()) for row in details] == [
        ["ui.form", "db.read", "f.py", 1],
        ["ui.view", "db.read", "v.py", 3],
        ["ui.view", "db.read", "v.py", 9],
    ]
    assert cli("cycles", *graph).stdout.splitlines()[:3] == [
        "A tangle of 2 vertices: db -> ui -> db",
        "  db.write -> ui.toast  w.py  7",
        "  ui.form -> db.read    f.py  1",
    ]


@pytest.mark.parametrize("name", ["list.csv", "list.tsv.gz", "list.json", "list.parquet"])
def test_a_list_with_columns_is_read_back_and_pruned(write, tmp_path, name):
    rows = "from,to,line", "@a,b,1", "@a,b,2", "b,@a,3", "c,d,4", "d,c,5"
    flags = "--show", "line", "--keep-edge", "b", "@a", "--keep-edge", "d", "c"
    assert cli("fas", "-g", write(*rows), *flags, "-o", tmp_path / name).exit_code == 0
    graph = "-g", write(*rows[:-1])
    assert verify(tmp_path / name, *graph, "--update")["needless"] == [["c", "d"]]
    result = cli("verify", tmp_path / name, "--edges", *graph)
    assert result.exit_code == 0 and name not in result.stderr
    if name.endswith(".gz"):
        assert gzip.decompress((tmp_path / name).read_bytes()).endswith(b"'@a\tb\t1\n'@a\tb\t2\n")


def test_update_keeps_comments_columns_and_line_ends(write, tmp_path):
    lines = ["\ufeffto;from;why\r\n", "# a b, c d\r\n", "d;c;old\r\n", 'b;a;"ask c; d"\r\n', "y;x;gone"]
    (listed := tmp_path / "list.csv").write_bytes("".join(lines).encode())
    assert verify(listed, "-g", write("a b", "b a", "c d"), "--update")["valid"]
    assert listed.read_bytes().decode() == "".join(lines[:2] + lines[3:4])


def test_a_list_that_cannot_be_pruned_is_left_alone(write, tmp_path):
    (listed := tmp_path / "list.csv").write_bytes(before := "from,to\na,b\n".encode("utf-16"))
    result = cli("verify", listed, "--edges", "-g", write("a b"), "--update")
    assert result.exit_code == 2 and "UTF-8" in result.stderr and listed.read_bytes() == before


def test_the_edge_that_closes_many_cycles_is_blamed(write, either_way):
    graph = write(*(f"{a} {b}" for a, b in combinations("abcde", 2)), "e a", "x y", "y x")
    result = cli("verify", write("from,to", "x,y", name="list.csv"), "--edges", "-g", graph)
    assert result.exit_code == 1 and result.stdout.endswith("remove 1 more edge:\n  e -> a\n")


def test_new_imports_beside_a_listed_one_are_blamed_though_they_are_more(write):
    graph = write(*SITE, *(f"db.new{i},ui.toast,n.py,{i}" for i in range(3)))
    listed = write("from,to", "db.write,ui.toast", name="list.csv")
    answer = verify(listed, "-g", graph, "--siblings", "--show", "line")
    assert answer["cut"] == [[f"db.new{i}", "ui.toast"] for i in range(3)] and answer["needless"] == []
    assert [row["line"] for row in answer["details"]] == [0, 1, 2]


def test_a_name_with_a_star_is_no_pattern():
    edges = [("a*", "b"), ("b", "a*"), ("ab", "b"), ("b", "c"), ("c", "ab")]
    kept = [("a*", "b"), ("b", "c"), ("c", "*b")]
    assert actors.feedback_arc_set(edges, keep_edges=kept)["edges"] == [["ab", "b"], ["b", "a*"]]


def test_through_starts_at_its_vertex(write, either_way):
    graph = "-g", write("p q", "p r", "q s", "r s", "s p", "s t")
    result = cli("cycles", *graph, "--through", "r")
    assert result.exit_code == 1 and "r -> s -> p -> r" in result.stdout
    result = cli("cycles", *graph, "--through", "t")
    assert (result.exit_code, result.stdout) == (0, "There is no cycle through t.\n")


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph])
def test_through_gives_a_shortest_cycle(kind):
    for seed in range(12):
        graph = kind(random.Random(seed).sample([*permutations(range(9), 2), (0, 0), (1, 1)], 12))
        loaded, cycles = actors.load(graph, nodetype=int), list(nx.simple_cycles(graph))
        for vertex in graph:
            found = [tangle["cycle"] for tangle in actors.tangles(loaded, through=vertex)["tangles"]]
            assert list(map(len, found)) == sorted(len(cycle) for cycle in cycles if vertex in cycle)[:1]
            for cycle in found:
                assert cycle[0] == vertex and nx.is_path(graph, [*cycle, vertex])
                assert len(set(cycle)) == len(cycle)


async def test_python_has_the_same_options(write):
    row = {"from": "db.write", "to": "ui.toast", "line": 7}
    assert actors.feedback_arc_set(write(*SITE), siblings=True, show="line")["details"] == [row]
    async with actors.AsyncClient(write(*SITE), edge_columns="file,line") as client:
        (tangle,) = (await client.tangles(siblings=True, through="db", show=["line"]))["tangles"]
        assert tangle["details"][0] == row
        assert await client.surviving_cycle(edges=[("db.write", "ui.toast")], siblings=True) is None


def test_details_give_nodes_and_leave_the_columns_alone():
    graph = actors.load([(1, 1, {"name": "x"})], nodetype=int, edge_columns="name")
    expected = [{"from": 1, "to": 1, "name": "x"}]
    assert actors.feedback_arc_set(graph, show="name")["details"] == expected
    assert actors.tangles(graph, show="name")["tangles"][0]["details"] == expected


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("fas --siblings --undirected", "directed graph"),
        ("fas --siblings --keep-edge ui.view db.read --keep-edge db* ui*", "db -> ui -> db"),
        ("fas --keep-edge x* *", "no edge from 'x*'"),
        ("fas --show author", "no column 'author'"),
        ("fas --show line --order", "give one of them"),
        ("cycles --through ui", "'ui' is not in the graph"),
        ("verify list.csv --siblings", "pass --edges"),
        ("verify list.csv --update", "pass --edges"),
    ],
)
def test_what_cannot_be_done_is_refused(write, arguments, cause):
    result = cli(*arguments.split(), "-g", write(*SITE))
    assert result.exit_code == 2 and cause in result.stderr


def test_the_hook_installs_what_the_extra_does():
    root = Path(__file__).parents[2]
    (needs,) = (
        line for line in (root / ".pre-commit-hooks.yaml").read_text().splitlines() if "grimp" in line
    )
    assert f"python = {needs.partition(': ')[2]}" in (root / "pyproject.toml").read_text()
