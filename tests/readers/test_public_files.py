"""Public data sets, as their authors saved them, against the values that NetworkX and pandas gave."""

import csv
import json

import pytest

from support import cli, cli_json

FILES = """
    out.moreno_crime_crime en_US.dic en_50k.txt gephi-asoiaf cs50-small neo4j-campus karate.adjlist
    galFiltered.sif rome99.gr osmnx-streets.graphml lesmis.gml USAir97.net LesMiserables.gexf miserables.json
    central-park-matrix.csv taxiway-edges.xlsx citations.parquet routes.dat.gz moviesG.txt example-directed
"""


@pytest.mark.parametrize("name", FILES.split())
def test_data_set_has_its_size_and_its_answers(public_data, name):
    with open(public_data / "files" / "expected.tsv", newline="") as file:
        row = next(row for row in csv.DictReader(file, delimiter="\t") if row["file"] == name)
    graph = ["-g", public_data / "files" / name, *row["flags"].split()]
    result = cli("info", *graph, "--json")
    info = json.loads(result.stdout)
    assert (info["vertices"], info["edges"]) == (int(row["vertices"]), int(row["edges"]))
    assert info["directed"] == (row["directed"] == "yes")
    assert result.stderr.count(name) <= 1, "a clean file gets one note at most"
    assert cli_json("query", row["from"], row["to"], *graph)["steps"] == int(row["steps"])
    if row["length"]:
        answer = cli_json("query", row["from"], row["to"], *graph, *row["weight_flags"].split())
        assert answer["length"] == pytest.approx(float(row["length"]), rel=1e-5)
