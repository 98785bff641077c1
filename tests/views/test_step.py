"""Views against a plain model of them, on a file, on Python objects and on a stored graph."""

import fnmatch
import operator
import random
from collections import defaultdict

import pandas as pd
import pytest

import actors
from support import cli

NAMES = [f"{top}/{leaf}" for top in "abcd" for leaf in "xy"]
COLUMNS = ["id", "km", "minutes", "line"]
CONDITIONS = {
    "km<=5": lambda row: row["km"] <= 5,
    "minutes > 2": lambda row: row["minutes"] > 2,
    "line!=red": lambda row: row["line"] != "red",
    "line=gre*": lambda row: row["line"].startswith("gre"),
    "line>=green": lambda row: row["line"] >= "green",
}


def random_rows(chance):
    lines = ["red", "green", "grey", "blue"]
    return [
        {"source": chance.choice(NAMES), "target": chance.choice(NAMES), "id": id}
        | {"km": chance.randrange(12), "minutes": chance.randrange(16) / 2, "line": chance.choice(lines)}
        for id in range(60)
    ]


def random_view(chance):
    view = chance.choice(
        [{}, {"repeats": "count"}, {"weight": "km"}, {"weight": "minutes", "repeats": "sum"}]
    )
    choices = {key: chance.choice(list(CONDITIONS)) for key in ("where", "forward", "backward")}
    choices |= {
        "only": chance.sample(NAMES, 7),
        "exclude": "d/*",
        "reverse": True,
        "group": 1,
        "undirected": True,
    }
    return view | {key: value for key, value in choices.items() if chance.random() < 0.3}


def modelled(rows, view):
    """Each edge's weight and the ids of the rows that it may use. An undirected edge is there both ways."""
    meets = {
        key: CONDITIONS.get(view.get(key), lambda _, key=key: key != "backward")
        for key in ("where", "forward", "backward")
    }
    names = {name for name in view.get("only", NAMES) if not fnmatch.fnmatch(name, view.get("exclude", ""))}
    repeats = defaultdict(list)
    for row in rows:
        ends = row["source"], row["target"]
        ways = [ends] * meets["forward"](row) + [ends[::-1]] * meets["backward"](row)
        for way in {tuple(sorted(way)) if "undirected" in view else way for way in ways}:
            if meets["where"](row) and names.issuperset(way):
                repeats[way[::-1] if "reverse" in view else way].append(row)
    edges = defaultdict(lambda: [0, []])
    for ends, some in repeats.items():
        weights = [row.get(view.get("weight"), 1) for row in some]
        weight = sum(weights) if "repeats" in view else min(weights)
        if "repeats" not in view and "group" not in view:
            some = [row for row, own in zip(some, weights, strict=True) if own == weight]
        if "group" in view and len(set(ends := (ends[0][0], ends[1][0]))) == 1:
            continue
        for way in {ends, ends[::-1]} if "undirected" in view else [ends]:
            edges[way][0] += weight
            edges[way][1] += [row["id"] for row in some]
    return edges


@pytest.mark.parametrize("seed", range(60))
def test_a_view_is_the_same_on_a_file_an_object_and_a_stored_graph(seed, tmp_path):
    chance = random.Random(seed)
    rows, view = random_rows(chance), random_view(chance)
    frame, file = pd.DataFrame(rows), tmp_path / "rows.csv"
    frame.to_csv(file, index=False)
    assert cli("import", file, "--name", "g", "--edge-columns", ",".join(COLUMNS)).exit_code == 0
    triples = [(row["source"], row["target"], {key: row[key] for key in COLUMNS}) for row in rows]
    expected, found = modelled(rows, view), []
    for source in (file, frame, triples, "g"):
        graph = actors.load(source, edge_columns=COLUMNS, **view)
        weights = {(tail, head): weight for tail, head, weight in graph.edges(weights=True)}
        weights |= {ends[::-1]: weight for ends, weight in weights.items() if "undirected" in view}
        assert weights == {ends: weight for ends, (weight, _) in expected.items()}
        found.append([actors.path_details(graph, ends) for ends in expected])
    assert all(details == found[0] for details in found)
    for (ends, (_, ids)), details in zip(expected.items(), found[0], strict=True):
        used = sorted(map(operator.itemgetter("id"), details))
        assert used == sorted(ids) if {"repeats", "group"} & set(view) else len(used) == 1 and used[0] in ids
        for detail in details:
            row = rows[detail["id"]]
            assert detail["from"].startswith(ends[0]) and detail["to"].startswith(ends[1])
            assert {detail["from"], detail["to"]} == {row["source"], row["target"]}
            assert all(detail[key] == row[key] for key in COLUMNS)
    plain = actors.load(file, **view)
    assert list(plain.edges(weights=True)) == list(graph.edges(weights=True))
