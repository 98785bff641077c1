import io
import random
import sys

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from packing import as_parquet

import actors
from actors._errors import InputError
from actors._readers.common.expansion import ROWS
from actors._readers.detect import settle
from actors._readers.tables.frames import from_frame, is_frame
from actors._readers.tables.pairs import pairs_in_file, pairs_in_frame
from actors._text.options import ReadOptions
from actors._text.packed import unpack

KINDS = {
    "pandas": pd.DataFrame,
    "pandas of objects": lambda columns: pd.DataFrame(columns, dtype=object),
    "pandas, nullable": lambda columns: pd.DataFrame(columns).convert_dtypes(),
    "pandas, categories": lambda columns: pd.DataFrame(columns, dtype="category"),
    "pandas on arrow": lambda columns: pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype),
    "polars": pl.DataFrame,
    "polars, lazy": pl.LazyFrame,
    "arrow": pa.table,
    "arrow batch": pa.RecordBatch.from_pydict,
    "arrow, in chunks": lambda columns: pa.concat_tables([pa.table(columns)[:1], pa.table(columns)[1:]]),
}


@pytest.fixture
def read(describe):
    def read(frame, **options):
        assert is_frame(frame)
        return describe(settle(from_frame(frame, ReadOptions(**options)), ReadOptions(**options), "frame"))

    return read


@pytest.fixture(params=[*KINDS, "parquet"])
def table(request, read, load):
    if request.param == "parquet":
        return lambda cells, **options: load(as_parquet(cells), **options)
    return lambda cells, **options: read(KINDS[request.param](cells), **options)


def test_edges_are_rows_and_columns_go_by_name(table):
    columns = {"target": ["b", "é\0"], "id": [7, 8], "source": ["a", "b"], "km": [0.5, 2.0]}
    assert table(columns).edges == {("a", "b"), ("b", "é\0")} and "--weighted" in table(columns).notes
    assert table(columns, weight=True).weighted == [("a", "b", 0.5), ("b", "é\0", 2)]
    assert table(columns, columns="id,source").edges == {("7", "a"), ("8", "b")}


def test_whole_numbers_have_no_point(table):
    graph = table({"x": [3, 2**60], "y": [4.0, 3.0], "z": [0.5, 1.5]})
    assert graph.edges == {("3", "4"), (str(2**60), "3")} and "first edge: 3 -> 4" in graph.notes
    assert table({"from": [1, -2], "to": ["1", "x"]}).names == {"1", "-2", "x"}


@pytest.mark.parametrize("ends", [["a", None], [1, None], [1.0, float("nan")], ["a", ""]])
def test_missing_end_is_refused_with_its_row(table, ends):
    with pytest.raises(InputError, match="(frame, row 1|input, row 2): .*'to' has no value"):
        table({"from": ["a", "b"], "to": ends})


def test_missing_weight_is_refused_or_counts_one(table):
    columns = {"from": ["a", "a"], "to": ["b", "b"], "weight": [2, None]}
    with pytest.raises(InputError, match=r"row \d: the edge has no weight"):
        table(columns, weight=True)
    assert table(columns, repeats="sum").weighted == [("a", "b", 1), ("a", "b", 2)]


def test_type_column_gives_the_direction(table):
    assert not table({"Source": ["a"], "Target": ["b"], "Type": ["Undirected"]}).directed


@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        (pd.DataFrame({"a": [], "b": []}), "no rows"),
        (pl.DataFrame({"a": ["x"]}), "no column 2"),
        (pl.DataFrame({"a": ["x"], "b": [["y", "z"]]}), "lists"),
        (pd.DataFrame({"a": [1.0], "b": [2.0**60]}), "too large for a float"),
        (pd.DataFrame({"a": ["x"], "b": ["\ud800"]}, dtype=object), "Unicode"),
        (pd.DataFrame([[0, 1, 0], [1, 0, 1], [0, 0, 0]]), "matrix or a list of edges"),
    ],
)
def test_frame_without_clear_edges_is_refused(read, frame, cause):
    with pytest.raises(InputError, match=cause):
        read(frame)


def test_columns_that_pandas_numbered_go_by_those_numbers(read):
    assert read(pd.DataFrame([["a", "b", 5]]), columns="1,0", weight="2").weighted == [("b", "a", 5)]


def test_pandas_index_is_used_only_where_it_holds_the_names(read):
    trips = pd.DataFrame({"from": ["a", "a"], "to": ["b", "b"]}, index=[5, 3])
    assert read(trips).edges == read(pd.read_csv(io.StringIO(trips.to_csv()))).edges == {("a", "b")}
    assert read(trips.value_counts().to_frame(), weight=True).weighted == [("a", "b", 2)]
    assert read(pd.DataFrame([[0, 2], [0, 0]], ["a", "b"], ["a", "b"]), weight=True).weighted == [
        ("a", "b", 2)
    ]
    assert read(pd.DataFrame([[1, 2], [2, 3]])).edges == {("1", "2"), ("2", "3")}
    assert read(pd.DataFrame([[1, 2, 5], [2, 3, 5], [3, 4, 5]])).edges == {("1", "2"), ("2", "3"), ("3", "4")}


@pytest.mark.parametrize("name", [lambda n: n * 7919 - 10**6, lambda n: f"é{n}"])
def test_long_table_gives_what_its_csv_does(read, load, name):
    rng = random.Random(1)
    columns = {end: [name(rng.randrange(90_000)) for _ in range(140_000)] for end in ("from", "to")}
    edges = {(str(a), str(b)) for a, b in zip(*columns.values(), strict=True)}
    assert (
        load(as_parquet(columns, row_group_size=50_000)).edges == read(pl.DataFrame(columns)).edges == edges
    )


def test_parquet_files_make_a_data_set(load, folder):
    files = {f"part-{n}.parquet": as_parquet({"src": [n], "dst": [n + 1]}) for n in (1, 2)}
    files |= {"nodes.parquet": as_parquet({"id": [1, 2, 3], "name": ["a", "b", None]}), "_SUCCESS": ""}
    assert load(folder(files)).edges == {("a", "b"), ("b", "3")}


def test_bad_parquet_is_refused(load, monkeypatch):
    good = as_parquet({"from": [1] * 100_000, "to": [2] * 100_000})
    for content, options in ((good[:-20], {}), ("a b\n", {"format": "parquet"})):
        with pytest.raises(InputError, match="no Parquet file, or a damaged one"):
            load(content, **options)
    monkeypatch.setattr(ROWS, "free", 0)
    monkeypatch.setattr(ROWS, "each", 1)
    with pytest.raises(InputError, match="limit"):
        load(good)
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    with pytest.raises(InputError, match="`parquet` extra"):
        load(good)


@pytest.mark.parametrize("kind", KINDS)
def test_pairs_come_from_a_frame(kind):
    frame = KINDS[kind]({"to": [2.0, None], "note": ["x", "y"], "from": ["a", "b"]})
    assert unpack(b"".join(pairs_in_frame(frame))) == ["a", "2", "b", ""]


def test_pairs_come_from_an_array_or_from_parquet(save):
    for array in (
        np.array([[1, 2], [3, 4]]),
        np.array([[1.0, 2], [3, 4]]),
        np.array([["1", "2"], ["3", "4"]]),
    ):
        assert unpack(b"".join(pairs_in_frame(array))) == list("1234")
    with pytest.raises(InputError, match="two columns"):
        pairs_in_frame(np.zeros((2, 5)))
    blocks = list(pairs_in_file(save(as_parquet({"to": [2], "from": [1]})), ReadOptions(), print))
    assert blocks == [(b"1\xff2\xff", 1, 1, [])]


@pytest.mark.parametrize(
    "far", [pa.array([3_000_000], pa.date32()), pa.array([3 * 10**14], pa.timestamp("ms"))]
)
def test_an_unused_date_may_be_past_9999(load, tmp_path, far):
    table = pa.table({"from": ["a"], "to": ["b"], "until": far})
    pq.write_table(table, tmp_path / "t.parquet")
    assert load(tmp_path / "t.parquet").edges == {("a", "b")}
    for frame in (table, pl.from_arrow(table), table.to_pandas(date_as_object=False)):
        assert actors.shortest_path(frame, "a", "b") == ["a", "b"]


def test_categories_of_polars_are_read_through_arrow():
    frame = pl.DataFrame({"from": ["a", "b"], "to": ["b", "c"]}).cast(pl.Categorical)
    assert actors.shortest_path(pa.table(frame), "a", "c") == ["a", "b", "c"]
