import importlib.util
from xml.etree import ElementTree

import pytest

from support import cli, diamonds

MARKUP = ["<b>&amp;</b>", "$x^2$ and $\\bad$", "a\x01b"]


def texts(*arguments, path):
    result = cli(*arguments, "--plot", path)
    assert result.exit_code == 0, result.stderr
    return [text for text in map(str.strip, ElementTree.parse(path).getroot().itertext()) if text]


@pytest.fixture
def svg(tmp_path):
    return tmp_path / "picture.svg"


def test_names_that_look_like_markup_stay_text(write, svg):
    graph = write(*(line for name in MARKUP for line in (f"s\t{name}", f"{name}\tt")))
    assert {*MARKUP[:2], "a\\x01b"} <= set(texts("query", "s", "t", "-g", graph, path=svg))


def test_a_crowded_layer_is_folded(write, svg):
    graph = write(*(line for i in range(2000) for line in (f"s {i}", f"{i} t")))
    shown = texts("query", "s", "t", "-g", graph, path=svg)
    assert "1,983 more" in shown and "2,000 shortest paths of 2 steps" in shown


def test_a_very_long_path_loses_its_middle(write, svg):
    shown = texts("query", "v0", "v2000", "-g", write(*map(" ".join, diamonds(2000))), path=svg)
    assert "step 4,000" in shown and "step 2,000" not in shown


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["query", "a", "c", "--trace"], '"found" goes out'),
        (["query", "a", "a", "--trace"], "milliseconds since the query was issued"),
        (["query", "a", "a"], "1 shortest path of 0 steps"),
        (["levels", "a"], "Levels around a: 3 vertices"),
        (["separation"], "ordered pairs"),
        (["fvs"], "lower bound"),
        (["fvs", "--method", "greedy"], "vertices left in the graph"),
    ],
)
def test_each_command_draws_its_picture(write, svg, arguments, expected):
    assert expected in texts(*arguments, "-g", write("a b", "b c", "c a"), path=svg)


def test_a_png_is_a_png(write, tmp_path):
    cli("fvs", "-g", write("a b"), "--plot", tmp_path / "picture.png")
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def test_a_missing_matplotlib_is_named_with_its_extra(svg, monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    result = cli("levels", "amber", "--plot", svg)
    assert result.exit_code == 2 and "matplotlib" in result.stderr and "[plot]" in result.stderr
