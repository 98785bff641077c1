"""Weights and costs are read by one rule."""

import pytest

import actors
from actors._text.costs import read_costs
from actors._text.options import ReadOptions


def as_costs(path, values):
    path.write_text("".join(f"v{at};{value}\n" for at, value in enumerate(values)))
    return list(read_costs(path, ReadOptions()).values())


def as_weights(path, values):
    path.write_text("".join(f"v{at};end;{value}\n" for at, value in enumerate(values)))
    graph = actors.load(path, weight=True)
    return [actors.shortest_path_length(graph, f"v{at}", "end") for at in range(len(values))]


@pytest.mark.parametrize("read", [as_costs, as_weights])
def test_numbers_are_read_alike(tmp_path, read):
    assert read(tmp_path / "a", ["2,5", "1,200", ",5", "+1e3", 2**53]) == [2.5, 1.2, 0.5, 1000, 2**53]
    assert read(tmp_path / "b", ["2.5", "1.200"]) == [2.5, 1.2]


@pytest.mark.parametrize("read", [as_costs, as_weights])
@pytest.mark.parametrize(
    ("values", "cause"),
    [
        (["2,5", "1.200"], "line 2.*thousands"),
        (["1,200", "2.5"], "line 1.*thousands"),
        ([1, "1_000"], "line 2.*not a number"),
        ([1, "١"], "line 2.*not a number"),
        ([1, "inf"], "line 2.*not a number"),
        ([1, 2**53 + 1], "line 2.*limit"),
    ],
)
def test_numbers_are_refused_alike(tmp_path, read, values, cause):
    with pytest.raises(actors.InputError, match=cause):
        read(tmp_path / "file", values)
