"""Reading options, from the caller to `ReadOptions`."""

import inspect
import json

import pytest

import actors
from actors._text.options import FLAGS, ReadOptions


def test_load_shows_every_option():
    assert set(inspect.signature(actors.load).parameters) == {"source", "connect", "nodetype", *FLAGS}


def test_options_travel_by_keyword():
    options = ReadOptions.given({"columns": ["a,b", 2], "names": "/n.csv", "header": False, "weight": None})
    assert options.as_json() == {"header": False, "columns": ("a,b", "2"), "names": ("/n.csv",)}
    assert ReadOptions.from_json(json.loads(json.dumps(options.as_json()))) == options


@pytest.mark.parametrize("columns", [["to", "from, really"], ("to", 1), iter([2, 1]), "2,1"])
def test_columns_may_be_a_list(write, columns):
    graph = actors.load(write('"from, really",to', "a,b", "b,c"), columns=columns)
    assert actors.shortest_path(graph, "c", "a") == ["c", "b", "a"]


def test_a_path_may_start_at_the_home_folder(write, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    write("id,label", "1,Ely", "2,Hull", name="n.csv")
    assert actors.shortest_path(actors.load(write("1,2"), names="~/n.csv"), "Ely", "Hull") == ["Ely", "Hull"]
    assert ReadOptions.given({"stop_words": "~/stop"}).stop_words == str(tmp_path / "stop")
    assert ReadOptions.given({"stop_words": "en"}).stop_words == "en"


def test_directed_false_changes_nothing_and_offers_undirected(caplog):
    assert actors.info(actors.load([("a", "b")], directed=False, undirected=True))["directed"] is False
    assert actors.info(actors.load([("a", "b")]))["directed"] and not caplog.text
    assert actors.info(actors.load([("a", "b")], directed=False))["directed"]
    assert "pass undirected=True" in caplog.text


@pytest.mark.parametrize("options", [{"sheet": 0}, {"separator": [","]}, {"columns": 3}])
def test_an_option_of_the_wrong_type_is_refused(write, options):
    with pytest.raises(actors.InputError, match="takes text"):
        actors.load(write("a,b"), **options)
