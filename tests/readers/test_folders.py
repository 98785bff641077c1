"""Which files of a folder are read, and what is said of the others."""

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from actors._errors import InputError

ROADS = pd.DataFrame({"source": ["a", "b/c"], "target": ["b/c", "d"], "year": [2023, 2024]})
EDGES = {("a", "b/c"), ("b/c", "d")}


@pytest.mark.parametrize(
    "name", ["licensees.csv", "license_holders.csv", "readme-links.tsv", "licensors.txt"]
)
def test_data_is_read_whatever_its_name_and_the_rest_is_named(load, folder, name):
    path = folder(
        {"companies.csv": "a,b\n", name: "b,a\n", "LICENSE-2.0.txt": "x y\n", "plot.py": "", ".x": ""}
    )
    (path / "old").mkdir()
    graph = load(path)
    assert graph.edges == {("a", "b"), ("b", "a")}
    assert "as no data: LICENSE-2.0.txt, old, plot.py." in graph.notes


@pytest.mark.parametrize("empty", ["", "\n", "source,target,year\n"])
def test_a_part_in_text_may_be_empty(load, folder, empty):
    graph = load(folder({"part-0.csv": empty, "part-1.csv": ROADS.to_csv(index=False)}))
    assert graph.edges == EDGES and "as empty: part-0.csv" in graph.notes


def test_a_part_in_parquet_may_be_empty(load, folder):
    assert load(folder({"0.parquet": ROADS[:0].to_parquet(), "1.parquet": ROADS.to_parquet()})).edges == EDGES


@pytest.mark.parametrize("keys", [["year"], ["source"], ["year", "target"], ["source", "target"]])
def test_partitions_give_their_columns_back(load, tmp_path, keys):
    pq.write_to_dataset(pa.table(ROADS), tmp_path / "roads", keys)
    assert load(tmp_path / "roads", weight="year").weighted == [("a", "b/c", 2023), ("b/c", "d", 2024)]


def test_partitions_of_text_are_read_unless_they_hold_an_end(load, save, tmp_path):
    for table, key in (("by_year", "year"), ("by_source", "source")):
        (tmp_path / table).mkdir()
        for at in range(2):
            save(ROADS[at : at + 1].drop(columns=key).to_csv(index=False), f"{table}/{key}={at}/part.csv")
    assert load(tmp_path / "by_year").edges == EDGES
    with pytest.raises(InputError, match="name of its folder"):
        load(tmp_path / "by_source")
