"""Columns from every kind of source, and back out through `export`."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import actors
from actors._readers.common import columns
from support import cli

ROWS = [
    ("a", "b", {"minutes": 4, "km": 9.5, "line": "red, fast"}),
    ("a", "b", {"minutes": 7, "km": 2.0, "line": "blue"}),
    ("b", "c", {"minutes": 1, "km": 1.0}),
    ("a", "c", {"km": 2.0, "line": "planned"}),
]
MULTI = nx.MultiDiGraph(ROWS)
FRAME = pd.DataFrame([{"from": tail, "to": head, **values} for tail, head, values in ROWS])


def _dot(path):
    edges = (f"{a} -> {b} [{' '.join(f'{k}={json.dumps(v)}' for k, v in row.items())}]" for a, b, row in ROWS)
    path.write_text(f"digraph {{ {'; '.join(edges)} }}")


WRITERS = {
    "g.csv": lambda path: FRAME.to_csv(path, index=False),
    "g.parquet": FRAME.to_parquet,
    "g.xlsx": lambda path: FRAME.to_excel(path, index=False),
    "g.graphml": lambda path: nx.write_graphml(MULTI, path),
    "g.gexf": lambda path: nx.write_gexf(MULTI, path),
    "g.gml": lambda path: nx.write_gml(MULTI, path),
    "g.edgelist": lambda path: nx.write_edgelist(MULTI, path),
    "g.json": lambda path: path.write_text(json.dumps(nx.node_link_data(MULTI, edges="links"))),
    "g.dot": _dot,
}


def _rustworkx():
    graph = pytest.importorskip("rustworkx").PyDiGraph()
    graph.add_nodes_from("abc")
    graph.add_edges_from([("abc".index(tail), "abc".index(head), row) for tail, head, row in ROWS])
    return graph


OBJECTS = {
    "triples": lambda: ROWS,
    "networkx": lambda: MULTI,
    "pandas": lambda: FRAME,
    "polars": lambda: pytest.importorskip("polars").from_pandas(FRAME),
    "arrow": lambda: pytest.importorskip("pyarrow").table(FRAME),
    "igraph": lambda: pytest.importorskip("igraph").Graph.DataFrame(FRAME, use_vids=False),
    "rustworkx": _rustworkx,
}


@pytest.fixture(params=[*WRITERS, *OBJECTS])
def source(request, tmp_path):
    if request.param in OBJECTS:
        return OBJECTS[request.param]()
    WRITERS[request.param](path := tmp_path / request.param)
    return path


def details(source, path, **options):
    return actors.path_details(actors.load(source, **options), path)


def test_every_source_gives_the_row_that_gave_the_weight(source):
    assert details(
        source, ["a", "b", "c"], weight="minutes", where="line!=planned", edge_columns="line,km"
    ) == [
        {"from": "a", "to": "b", "line": "red, fast", "km": 9.5},
        {"from": "b", "to": "c", "line": None, "km": 1},
    ]
    assert details(source, ["a", "b"], weight="km", edge_columns="line")[0]["line"] == "blue"
    assert ("a", "b", 2) in actors.load(source, repeats="count").edges(weights=True)


def test_only_a_row_that_stays_needs_a_weight(source):
    with pytest.raises(actors.InputError, match=r"(line \d+|row \d|edge .*|item 3): the edge has no"):
        actors.load(source, weight="minutes", where="km<5")


def test_an_unknown_column_lists_the_columns(source):
    with pytest.raises(actors.InputError, match="no column 'colour'.*its columns are .*minutes"):
        actors.load(source, where="colour=red")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.txt", "1 2 -3\n2 3 5"),
        ("g.gr", "p sp 3 2\na 1 2 -3\na 2 3 5"),
        ("g.mtx", "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 -3\n2 3 5"),
        ("g.net", "*Vertices 3\n*Arcs\n1 2 -3\n2 3 5"),
        ("g.graph", "3 2 1\n2 -3\n3 5\n"),
        ("g.csv", ",1,2,3\n1,0,-3,0\n2,0,0,5\n3,0,0,0"),
        ("", np.array([[1, 2, -3], [2, 3, 5], [1, 3, -1], [3, 1, -1]])),
    ],
)
def test_a_value_without_a_name_is_the_column_weight(write, name, text):
    for weight in (False, True):
        graph = actors.load(
            write(text, name=name) if name else text, where="weight>0", edge_columns="weight", weight=weight
        )
        assert list(graph.edges(weights=True)) == [("2", "3", 5 if weight else 1)]
        assert actors.path_details(graph, ["2", "3"])[0]["weight"] == 5


@pytest.mark.parametrize(
    ("name", "text", "column", "value"),
    [
        ("g.sif", "b pp c\nc pd a b\nd", "interaction", "pd"),
        ("g.dot", "strict digraph { edge [color=red]; c -> b; c -> b [color=blue] }", "color", "blue"),
        ("g.csv", "p,q,line\nc,b,red", "line", "red"),
        ("g.txt", "c b x y", "4", "y"),
        ("g.csv", ":START_ID,:END_ID,km:float\nc,b,2.5", "km", 2.5),
        ("g.json", '{"links": [{"source": "c", "target": "b", "id": "e1"}], "nodes": []}', "id", "e1"),
    ],
)
def test_each_format_names_its_columns(write, name, text, column, value):
    assert details(write(text, name=name), ["c", "b"], edge_columns=column)[0][column] == value


def test_a_flow_problem_has_its_three_values(write):
    path = write("p min 2 1", "a 1 2 0 7 3")
    assert details(path, [1, 2], edge_columns="capacity,cost") == [
        {"from": "1", "to": "2", "capacity": 7, "cost": 3}
    ]


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1", "-2.5", "NA", "9007199254740993"], [1, -2.5, None, 9007199254740993]),
        (["2,5", "3"], [2.5, 3]),
        (["1,200", "3"], ["1,200", "3"]),
        (["01234", "5"], ["01234", "5"]),
        (["7", "7a", "NA"], ["7", "7a", "NA"]),
        (["TRUE", "false", ""], [True, False, None]),
    ],
)
def test_a_value_is_typed_only_where_nothing_is_lost(cells, values):
    edges = [(at, at + 1, {"x": cell}) for at, cell in enumerate(cells)]
    assert [row["x"] for row in details(edges, range(len(cells) + 1), edge_columns="x")] == values


AWKWARD = ["=1+1", "'x", 'say "hi", <b>&', "two\nlines", " é ", "#", None]


@pytest.mark.parametrize("ending", ["csv", "tsv", "txt", "graphml", "dot"])
@pytest.mark.parametrize("flags", [[], ["--undirected"]])
def test_an_export_reads_back_with_its_rows(ending, flags, tmp_path):
    rows = [
        {"from": f"v{at + 1}", "to": f"v{at}", "km": at, "gain": -at / 2, "name": name, "oneway": "-1"}
        for at, name in enumerate(AWKWARD)
    ]
    pd.DataFrame([rows[0] | {"km": 9}, *rows]).to_parquet(source := tmp_path / "in.parquet")
    kept, out, path = (
        "name,gain,oneway",
        tmp_path / f"out.{ending}",
        [f"v{at}" for at in range(len(rows) + 1)],
    )
    assert cli("export", out, "-g", source, "--weight", "km", "--edge-columns", kept, *flags).exit_code == 0
    again = actors.load(out, weight=True, edge_columns=kept)
    assert actors.info(again)["directed"] == (not flags)
    assert actors.shortest_path_length(again, path[0], path[-1]) == sum(range(len(rows)))
    found = actors.path_details(again, path)
    assert [row["gain"] for row in found] == [row["gain"] for row in rows]
    assert [row["name"] and row["name"].strip() for row in found] == [
        name and name.strip() for name in AWKWARD
    ]
    assert ending != "csv" or "'=1+1" in out.read_text()
    if ending == "graphml":
        assert sorted(gain for *_, gain in nx.read_graphml(out).edges(data="gain"))[0] == -3


def test_an_exported_column_never_passes_for_an_end_or_the_weight(write, tmp_path):
    path, out = write("a,b,src,weight,km", "x,y,osm,80,2"), tmp_path / "out.csv"
    cli("export", out, "-g", path, "--columns", "a,b", "--weight", "km", "--edge-columns", "src,weight")
    assert out.read_text() == "source,target,weight,edge_src,edge_weight\nx,y,2,osm,80\n"


def test_the_rows_of_a_grouped_export_add_up_to_its_weights(write, tmp_path):
    path, out = write("from,to,line", "a.x,b.x,1", "a.x,b.x,2", "a.y,b.x,3"), tmp_path / "out.csv"
    assert "--repeats sum" in cli("export", out, "-g", path, "--group", 1, "--edge-columns", "line").stderr
    assert list(actors.load(out, repeats="sum").edges(weights=True)) == [("a", "b", 2)]


def test_a_column_stays_right_once_repeats_are_no_longer_looked_for(monkeypatch):
    monkeypatch.setattr(columns, "_MANY_VALUES", 10)
    monkeypatch.setattr(columns, "_AT_ONCE", 7)
    values = [*range(50), *[3] * 50]
    edges = [(at, at + 1, {"x": value}) for at, value in enumerate(values)]
    assert [row["x"] for row in details(edges, range(101), edge_columns="x")] == values
    assert actors.info(actors.load(edges, where="x=3"))["edges"] == 51


@pytest.mark.parametrize("odd", [0.0, -0.0, np.nan, 1e-15, -999999999999999.0, 1e15, 1 / 3, np.inf])
def test_many_numbers_are_spelt_and_read_exactly(odd):
    chance = np.random.default_rng(0)
    numbers = np.append(chance.integers(-(10**9), 10**9, 5000) / 10.0 ** chance.integers(13, size=5000), odd)
    (buffer := columns.ColumnBuffer()).add_block(numbers)
    texts = buffer.column().cells(np.arange(len(numbers)))
    np.testing.assert_array_equal([float(text or "nan") for text in texts], numbers)
    others = {"1e3": 1000, "2,5": 2.5, "5.": 5, "-.5": -0.5, "0.1234567890123456789": 0.1234567890123456789}
    others |= dict.fromkeys(["", "-", ".", "1.2.3", "1-", "x"], np.nan)
    buffer.add_block(list(map(str.encode, others)))
    column = buffer.column()
    expected = [*np.where(np.isinf(numbers), np.nan, numbers), *others.values()]
    np.testing.assert_array_equal(column.numbers()[column.codes], expected)
