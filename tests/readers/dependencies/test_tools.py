"""The kinds of edges that tools report, their DOT, and CycloneDX."""

import json

import pytest

from actors._errors import InputError


def cruised(**back):
    needs = {"a.ts": {"resolved": "b.ts"}, "b.ts": {"resolved": "a.ts", **back}}
    return json.dumps({"modules": [{"source": name, "dependencies": [need]} for name, need in needs.items()]})


PYREVERSE = """digraph "packages_p" {
rankdir=BT
charset="utf-8"
"p.a" [label=<p.a>, style="solid"];
"p.a" -> "p.b" [arrowhead="open"];
"p.b" -> "p.a" [arrowhead="open", style="dashed"];
}"""


@pytest.mark.parametrize(
    ("text", "kind", "left"),
    [
        (cruised(dependencyTypes=["local", "type-only"]), "typing", {("a.ts", "b.ts")}),
        (cruised(preCompilationOnly=True), "typing", {("a.ts", "b.ts")}),
        (cruised(dynamic=True), "dynamic", {("a.ts", "b.ts")}),
        (PYREVERSE, "typing", {("p.a", "p.b")}),
        (
            '{"p": {"imports": ["p", "p.a"]}, "p.a": {"imports": ["p", "p.ab"]}, "p.ab": {"imports": ["p"]}}',
            "parent",
            {("p", "p.a"), ("p.a", "p.ab")},
        ),
    ],
)
def test_note_offers_the_filter_that_removes_the_cycle(load, text, kind, left):
    assert f"--where 'kind!={kind}'" in load(text).notes
    filtered = load(text, where=(f"kind!={kind}",))
    assert filtered.edges == left and "--where" not in filtered.notes


def test_filter_is_no_error_where_no_edge_has_a_kind(load):
    assert "--where" not in load(cruised()).notes
    assert len(load(cruised(), where=("kind!=typing",)).edges) == 2


def test_pyreverses_diagram_of_classes_gets_a_warning(load):
    assert "packages.dot" in load(PYREVERSE.replace("packages", "classes")).notes


@pytest.mark.parametrize(
    ("rankdir", "arrow"), [("TB", "shop_db -> shop_order_view"), ("BT", "shop_order_view -> shop_db")]
)
def test_pydeps_dot_runs_from_a_module_to_what_it_needs(load, rankdir, arrow):
    graph = load(
        f"\ndigraph G {{\n concentrate = true;\n\n rankdir = {rankdir};\n"
        ' node [style=filled,fillcolor="#ffffff",fontcolor="#000000",fontname=Helvetica,fontsize=10];\n'
        f' shop_db [label="shop.db"]; shop_order_view [label="shop\\.\\norder_view"]; {arrow};\n}}'
    )
    assert graph.edges == {("shop.order_view", "shop.db")} and "pydeps" in graph.notes


NEEDS = [{"ref": "web", "dependsOn": ["orm"]}, {"ref": "orm", "dependsOn": ["web"]}]


@pytest.mark.parametrize("sort_keys", [False, True])
def test_cyclonedx_gives_every_component(load, sort_keys):
    document = {
        "bomFormat": "CycloneDX",
        "metadata": {"component": {"bom-ref": "app"}},
        "components": [{"bom-ref": "web", "components": [{"bom-ref": "inner"}, {"name": "no ref"}]}],
        "dependencies": NEEDS,
    }
    graph = load(json.dumps(document, sort_keys=sort_keys))
    assert (graph.names, graph.edges) == ({"app", "web", "orm", "inner"}, {("web", "orm"), ("orm", "web")})


def test_cyclonedx_is_known_where_its_format_comes_last(load):
    components = [{"bom-ref": f"c{i}", "description": "x" * 999} for i in range(99)]
    document = {"components": components, "dependencies": NEEDS, "bomFormat": "CycloneDX"}
    assert len(load(json.dumps(document)).edges) == 2


def test_uuid_gives_way_to_a_name_unless_two_would_share_it(load):
    refs = [f"0000000{i}-aaaa-bbbb-cccc-dddddddddddd" for i in range(3)]
    components = [{"bom-ref": ref, "name": n, "version": "1"} for ref, n in zip(refs, "abb", strict=True)]
    document = {"components": components, "dependencies": [{"ref": refs[0], "dependsOn": refs[1:]}]}
    assert load(json.dumps(document)).edges == {("a@1", refs[1]), ("a@1", refs[2])}


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ('"components": []', "holds no graph"),
        ('"dependencies": {"a": 1}', "list of objects"),
        ('"dependencies": [{"dependsOn": ["a"]}]', "None is not the reference"),
        ('"dependencies": [{"ref": "a", "dependsOn": "bc"}]', "not a list"),
    ],
)
def test_bad_cyclonedx_is_refused(load, rest, cause):
    with pytest.raises(InputError, match=cause):
        load(f'{{"bomFormat": "CycloneDX", {rest}}}')


def test_cyclonedx_as_xml_is_refused_by_its_name(load):
    with pytest.raises(InputError, match="CycloneDX as XML"):
        load('<?xml version="1.0" ?>\n<bom xmlns="http://cyclonedx.org/schema/bom/1.6"></bom>')


def test_node_link_json_may_have_a_bom_ref(load):
    text = '{"nodes": [{"id": "a", "bom-ref": "x"}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}'
    assert load(text).edges == {("a", "b")}
