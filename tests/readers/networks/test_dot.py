import random
import shutil
import subprocess

import pytest
from readers.built import edges_of, read_graph

from actors._errors import InputError


@pytest.mark.parametrize(
    ("body", "edges"),
    [
        ('a -> {b c}; c -> a [label="x -> y"]', "ab ac ca"),
        ("a -> b -> c", "ab bc"),
        ("{a b} -> {c d}", "ac ad bc bd"),
        ("a, b -> c", "ac bc"),
        ("a -> subgraph s { b -> c }", "ab ac bc"),
        ("subgraph s { a } subgraph s { b } -> c", "ac bc"),
        ("a -> { { b } subgraph t { c } }", "ab ac"),
        ('a:p:ne -> b:"x y"', "ab"),
        ("a /* -> c */ -> b // -> c\n# a -> c\n", "ab"),
        ('a [label=<<b>x</b> -&gt; "y>]; a -> <b>', "ab"),
        ('rankdir=LR; NODE [shape=box] Edge [a=b; c=d,] [e=f] graph [x=y] "a"->b', "ab"),
        ('"" + "a" -> "\\\nb"', "ab"),
    ],
)
def test_statement_gives_its_edges(load, body, edges):
    graph = load(f"/* c */ strict DiGraph g {{ {body} }}")
    assert (graph.edges, graph.directed) == (set(map(tuple, edges.split())), True)
    assert graph.names == set(edges) - {" "}


def test_names_are_kept_as_graphviz_keeps_them(load):
    graph = load(r'graph { "a\"b" -- "c\\" -- -.5 -- Łódź -- "node"; 007--7; "x\ny" }')
    assert (graph.names, graph.directed) == (
        {'a"b', r"c\\", "-.5", "Łódź", "node", "007", "7", r"x\ny"},
        False,
    )


def test_declared_latin_1_is_read(load):
    text = 'digraph { charset="latin1"; é -> b }'
    assert load(text.encode("latin-1")).edges == load(text).edges == {("é", "b")}


def test_serial_ids_give_way_to_labels(load):
    graph = load('digraph { 0 [label="serde"] 1 [label="syn\\n2.0"] 0 -> 1 }')
    assert (graph.edges, graph.aliases) == ({("serde", "syn 2.0")}, {"0": "serde", "1": "syn 2.0"})
    assert load('digraph { "lib/a.js" [label="a.js"] }').names == {"lib/a.js"}
    assert load('digraph { 1 [label="x"]; 1 -> 2 }').names == {"1", "2"}


def test_edge_defaults_hold_within_their_subgraph(save):
    text = "digraph { edge [weight=2]; a -> b; { edge [weight=3]; b -> c } c -> d; d -> e [weight=.5] }"
    expected = edges_of([("a", "b", 2), ("b", "c", 3), ("c", "d", 2), ("d", "e", 0.5)])
    assert read_graph(save(text), weight=True).edges == expected


def test_strict_graph_has_one_edge_with_the_last_weight(save):
    text = "graph { a -- b [weight=1]; b -- a [weight=5]; a -- b }"
    assert read_graph(save("strict " + text), weight=True).edges["a", "b"] == 5
    assert read_graph(save(text), repeats="sum").edges["a", "b"] == 7


def test_any_attribute_but_those_of_the_drawing_is_offered_as_the_weight(save):
    assert read_graph(save('digraph { a -> b [label="3", penwidth=2] }'), weight=True).edges == {
        ("a", "b"): 3
    }
    assert not read_graph(save("digraph { a -> b [penwidth=2] }")).notes


def test_note_tells_of_edges_that_are_drawn_otherwise(load):
    graph = load("digraph { a -> b [dir=back] }")
    assert graph.edges == {("a", "b")} and "dir=back" in graph.notes


@pytest.mark.parametrize(
    "archive", ["x.jar", "java.base", "not found", "x", "JDK internal API (jdk.unsupported)"]
)
def test_jdeps_target_loses_its_archive(load, archive):
    graph = load(f'digraph "x" {{ "p" -> "q ({archive})"; "q" -> "p ({archive})"; }}')
    assert (graph.edges, graph.names) == ({("p", "q"), ("q", "p")}, {"p", "q"})


def test_other_brackets_are_part_of_the_name(load):
    assert len(load('digraph { x -> "Mercury (planet)"; x -> "Mercury (element)" }').names) == 3


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("digraph {\na -> b", "cut short"),
        ("digraph {\na -- b }", "line 2.*`->`"),
        ("graph {\na -> b }", "line 2.*digraph"),
        ("digraph {\n\nmy-lib -> b }", "line 3.*double quotes"),
        ("digraph { 2a -> b }", "double quotes"),
        ("digraph { a-1 -> b }", "double quotes"),
        ('digraph {\n"a -> b }', "line 2.*never closed"),
        ("digraph { a [label=<<b>] }", "never closed"),
        ("digraph { a -> }", "expected a name"),
        ("digraph { a } b", "expected `graph`"),
        ("digraph { }", "no nodes"),
        ('digraph { "" -> a }', "empty name"),
    ],
)
def test_bad_file_is_refused(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)


def random_statements(rng, operator, depth=0):
    def end():
        if depth < 3 and rng.random() < 0.25:
            start = rng.choice(["", "subgraph ", "subgraph s ", "subgraph t "])
            return f"{start}{{ {random_statements(rng, operator, depth + 1)} }}"
        return rng.choice(["a", "b", '"c"', "d:n", "1", "<e>", "f, g", '"h" + "i"'])

    def statement():
        if rng.random() < 0.2:
            return f"edge [weight={rng.randint(1, 9)}]"
        return f" {operator} ".join(end() for _ in range(rng.randint(1, 3))) + rng.choice(
            ["", " [weight=20]"]
        )

    return rng.choice(["; ", "\n"]).join(statement() for _ in range(rng.randint(0, 3)))


@pytest.mark.skipif(not shutil.which("gvpr"), reason="Graphviz is not installed")
def test_random_files_give_what_graphviz_finds(save):
    rng = random.Random(1)
    script = 'E { printf("%s %s %s\\n", tail.name, head.name, weight) }'
    for _ in range(100):
        kind, operator = rng.choice([("digraph", "->"), ("graph", "--"), ("strict digraph", "->")])
        path = save(f"{kind} {{ edge [weight=1]; y {operator} z; {random_statements(rng, operator)} }}")
        found = subprocess.run(["gvpr", script, path], capture_output=True, text=True, check=True).stdout
        expected = {}
        for source, target, weight in map(str.split, found.splitlines()):
            for pair in edges_of([(source, target, None)], kind != "graph"):
                expected[pair] = expected.get(pair, 0) + int(weight)
        assert read_graph(path, repeats="sum").edges == expected, path.read_text()
