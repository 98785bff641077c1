"""Errors and notes carry fields, which each edge words."""

import ast
import json
import pickle
import re
from pathlib import Path

import pytest

import actors
from actors._client import parsing
from actors._messages import error_of, failure_of
from actors._runtime.codec import decode, encode
from actors._server.replies import refusal_for
from actors._store.header import Damaged
from actors._text.options import ReadOptions
from actors._wording import fields_in, in_python, in_shell, local, on_page, option, quoted


@pytest.mark.parametrize(
    ("field", "shell", "python"),
    [
        (option(weight=True), "--weighted", "weight=True"),
        (option(weight="länge"), "--weight länge", 'weight="länge"'),
        (option(weight="$(km) x"), "--weight '$(km) x'", 'weight="$(km) x"'),
        (option("stop_words"), "--stop-words", "stop_words="),
        (option(header=False), "--no-header", "header=False"),
        (option(format="sif", two_mode=True), "--format sif --two-mode", 'format="sif", two_mode=True'),
        (local(f"/a/b: {option(directed=True)}"), "/a/b: --directed", "/a/b: directed=True"),
        (quoted("it's"), '"it\'s"', '"it\'s"'),
    ],
)
def test_each_edge_has_its_own_spelling(field, shell, python):
    assert (in_shell(f"<{field}>"), in_python(f"<{field}>")) == (f"<{shell}>", f"<{python}>")


@pytest.mark.parametrize(
    "text",
    ["--weighted", "weight=True", "/etc/passwd", "\ufdd0", "\ufdd0[\ufdd1", '\ufdd0{"options":1}\ufdd1'],
)
def test_text_around_a_field_is_left_alone(text):
    message = f"{text}{local('/srv/g.csv')}{text}"
    assert in_shell(message) == in_python(message) == f"{text}/srv/g.csv{text}"
    assert on_page(message) == f"{text}a file on the server{text}"
    assert fields_in(message, "options") == []


def test_fields_survive_pickling_and_the_wire():
    error = actors.UnknownName(f"{quoted('x')} in {local('/srv/g')}; {option(add_drop=True)}", ["y"])
    for copy in (pickle.loads(pickle.dumps(error)), error_of(decode(encode(failure_of(error))))):
        assert (type(copy), copy.name, copy.suggestions) == (actors.UnknownName, "x", ["y"])
        assert copy.args == (str(copy),) == ("'x' in /srv/g; add_drop=True",)
        assert on_page(copy.text) == "'x' in a file on the server; --add-drop"
    assert pickle.loads(pickle.dumps(Damaged("/srv/g", "cut"))).cause == "cut"


@pytest.mark.parametrize("isolated", [False, True])
def test_fields_survive_the_import_and_the_header(write, isolated):
    (note,) = parsing.graph_file(Path(write("--directed b 1", "b c 2")), ReadOptions(), isolated).header.notes
    assert "first edge: --directed -> b" in in_python(note) and "weight=True" in in_python(note)
    assert "--weighted" in in_shell(note)
    with pytest.raises(actors.InputError, match=r"graph\.txt.*columns= names") as caught:
        parsing.graph_file(Path(write("a b", "b c")), ReadOptions(columns="x,y"), isolated)
    assert json.loads(refusal_for(caught.value).body)["reason"] == "the graph's file cannot be read"


def test_a_loop_repeats_no_note(caplog):
    for _ in range(3):
        actors.info([("a", "b", "c", "d")])
    assert len(caplog.records) == 1


def test_no_message_spells_an_option_by_hand():
    """Only a whole command or call, in backticks, is the same at every edge."""
    keywords = "|".join(ReadOptions._fields)
    spelt = re.compile(rf"(?<![-\w!])--[a-z]|(?<![\w.<])(?<!\[)({keywords})=(True|False|['\"][a-z\d])")
    found = []
    for path in Path(actors.__file__).parent.rglob("*.py"):
        tree = ast.parse(path.read_text())
        docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        for node in ast.walk(tree):
            if isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in docstrings:
                found += [(path.name, node.value)] * bool(spelt.search(re.sub("`[a-z][^`]*", "", node.value)))
    assert found == []
