"""Small files that would take much memory or time, or reach outside themselves."""

import bz2

import pytest

from actors._errors import InputError
from actors._readers.common import bounds, expansion, xml_events

XML = {
    "graphml": '<graphml><graph><node id="a{}"/>{}</graph></graphml>',
    "gexf": '<gexf><graph><nodes><node id="a{}"/></nodes>{}</graph></gexf>',
}


@pytest.mark.parametrize("root", XML)
@pytest.mark.parametrize(
    ("doctype", "cause"),
    [
        ('[<!ENTITY a "aaaa"><!ENTITY e "&a;&a;&a;&a;">]', "entities"),
        ('[<!ENTITY e SYSTEM "{secret}">]', "entities"),
        ('[<!ENTITY % p SYSTEM "{secret}"> %p;]', "entities"),
        ('SYSTEM "{secret}"', "entities"),
        (f'[<!ATTLIST node x CDATA "{"x" * 2000}">]', "defaults"),
    ],
    ids=range(5),
)
def test_entity_is_neither_expanded_nor_fetched(load, save, root, doctype, cause):
    secret = save('<!ENTITY e "secret">', "secret.dtd").as_uri()
    with pytest.raises(InputError, match=cause):
        load(f"<!DOCTYPE {root} {doctype.format(secret=secret)}>" + XML[root].format("&e;", ""))


def test_outside_dtd_that_is_not_needed_does_no_harm(load):
    assert load('<!DOCTYPE graphml SYSTEM "graphml.dtd">' + XML["graphml"].format("&amp;", "")).names == {
        "a&"
    }


@pytest.mark.parametrize(
    "text",
    [
        *(text.format("", "<x>" * 10_000) for text in XML.values()),
        "graph [ " + "x [ " * 10_000,
        "digraph " + "{ a -> " * 10_000,
        '{"directed": true, "nodes": ' + "[" * 100_000,
    ],
    ids=[*XML, "gml", "dot", "json"],
)
def test_deep_nesting_is_refused(load, text):
    with pytest.raises(InputError, match="nesting is deeper|nested too deeply"):
        load(text)


def test_subgraphs_that_stand_for_too_many_edges_are_refused(load):
    nodes = "{" + " ".join(map(str, range(3000))) + "}"
    with pytest.raises(InputError, match="more edges than the limit"):
        load(f"digraph {{ {nodes} -> {nodes} }}")


@pytest.mark.parametrize("start", ["<graphml>", "<gexf>", "digraph {", "graph [", '{"directed": true,'])
def test_file_that_expands_too_far_is_refused(load, monkeypatch, start):
    monkeypatch.setattr(expansion.BYTES, "free", 1 << 17)
    with pytest.raises(InputError, match="more bytes than the limit"):
        load(bz2.compress(start.encode() + b" " * (1 << 20)))


def test_file_too_large_to_read_whole_is_refused(load, monkeypatch):
    monkeypatch.setattr(bounds, "MAX_WHOLE_TEXT", 10)
    with pytest.raises(InputError, match="read whole"):
        load("digraph { a -> b }")


@pytest.mark.parametrize("filling", ["x\n", "xx"])
def test_endless_tag_is_refused(load, monkeypatch, filling):
    monkeypatch.setattr(xml_events, "MAX_TOKEN", 1 << 10)
    with pytest.raises(InputError, match="longer than the limit"):
        load('<graphml><graph id="' + filling * 10_000)


def test_xml_on_one_line_may_be_longer_than_any_tag(load, monkeypatch, tiny_chunks):
    monkeypatch.setattr(xml_events, "MAX_TOKEN", 1 << 10)
    nodes = "".join(f'<node id="é{number}"/>' for number in range(1000))
    assert len(load(XML["graphml"].format("", nodes)).names) == 1001
