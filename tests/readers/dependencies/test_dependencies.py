import json

import pytest
from readers.built import read_graph

from actors._errors import InputError


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("app.js", "db.js"),
        ("src/app", "src/db"),
        ("src\\app", "src\\db"),
        ("shop.app", "os"),
        ("crate::app", "crate::db"),
        ("@shop/app", "react"),
        ("//app:main", "//db:db"),
        ("main.c", "util.h"),
        ("модуль.js", "база.js"),
    ],
)
def test_edge_runs_from_a_module_to_what_it_needs(load, one, other):
    graph = load(json.dumps({one: [other], other: []}))
    assert (graph.edges, graph.kind) == ({(one, other)}, "links")
    assert "dependencies" in graph.notes and "--format dictionary" in graph.notes


def test_module_that_imports_itself_is_a_loop(load):
    assert load('{"app.js": ["app.js"]}').edges == {("app.js", "app.js")}


@pytest.mark.parametrize(
    "text",
    [
        '{"cat": ["small", "pet"]}',
        '{"a.m.": ["e.g.", "and/or", "ice_cream", "well-known"]}',
        '{"imports": ["goods"], "modules": ["parts"], "nodes": ["knots"], "edges": ["rims"]}',
        '{"cat": {"definition": "a pet"}}',
        '{"nodes": [{"definition": "knots"}], "cat": [{"definition": "a pet"}]}',
    ],
)
def test_words_stay_a_dictionary(load, text):
    assert load(text).kind == "dictionary"


def test_flag_settles_either_way(load):
    assert load('{"app": ["db"]}', format="deps").edges == {("app", "db")}
    assert load('{"app.js": ["db.js"]}', format="dictionary").edges == {("db.js", "app.js")}


@pytest.mark.parametrize(
    "document",
    [
        {"a": {"bacon": 0, "imports": ["b"], "name": "a"}, "b": {"imported_by": ["a"]}, "c": {"bacon": 1}},
        {
            "modules": [
                {"source": "a", "dependencies": [{"module": "./b", "resolved": "b"}]},
                {"source": "c", "dependencies": []},
            ],
            "summary": {},
        },
    ],
)
def test_json_of_a_tool_is_read_whatever_its_names(load, document):
    graph = load(json.dumps(document, indent=2))
    assert (graph.names, graph.edges) == (set("abc"), {("a", "b")})


def test_module_that_is_listed_twice_keeps_both_lists(load):
    assert len(load('{"a.js": ["b.js"], "a.js": ["c.js"]}').edges) == 2


def test_needs_may_have_weights(save):
    path = save('{"a.js": {"b.js": 3, "c.js": {"weight": 0.5}}}')
    assert read_graph(path, weight=True).edges == {("a.js", "b.js"): 3, ("a.js", "c.js"): 0.5}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('[["a"]]', "expected"),
        ('{"a": "b"}', "'a' is not a list"),
        ('{"a": [null]}', "not a name"),
        ('{"a": {"deps": ["b"]}}', "list under 'deps'"),
        ('{"modules": [{"source": "a", "dependencies": [{}]}]}', "not a name"),
        ("{}", "no nodes"),
    ],
)
def test_bad_file_is_refused(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text, format="deps")
