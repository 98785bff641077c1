"""The table of formats. It imports no reader, so the command line can list the names at no cost."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from actors._errors import InputError
from actors._wording import option


class Format(NamedTuple):
    """Functions are named as `module.function`, within this package.

    A file is of the first format whose signature it matches, or else of the first that has its suffix. Either
    way, `confirm` must agree. What remains is a table of text, whose rows show what it holds.
    """

    name: str
    reader: str  # (path, options, note) -> Parsed
    signature: bytes = b""  # a pattern for the start of the text, as UTF-8
    suffixes: tuple[str, ...] = ()
    confirm: str = ""  # (path, start of the text) -> bool
    loose: bool = False  # a table could pass for it, and is taken for one if the user names columns
    joint: bool = False  # the reader takes the list of all the files, and not one at a time
    typed: bool = False  # people type its names, so that two may look alike


_XML_PROLOGUE = rb"(?s)(\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*+(\[.*?\]\s*)?>)*+"
_DOT_BLANK = rb"(\s|(//|#)[^\r\n]*+|/\*.*?\*/)*+"
_DOT = rb'(?is)%s(strict\b%s)?(di)?graph\b%s("([^"\\]|\\.)*+"|[^\s{]++)?%s\{' % ((_DOT_BLANK,) * 4)
_GML = rb'(\s|#[^\r\n]*+|(?!graph\b)[A-Za-z]\w*+\s+("[^"]*+"|[-\d.]++))*+graph\s*\['
_PAJEK = rb"(?i)(\s|[%#][^\r\n]*+)*+(\*network\s|([^\r\n]++\s++){0,100}?\*vertices[ \t]+\d)"
_DIMACS = rb"(\s|[cC#%][^\r\n]*+)*+[pae][ \t]"
_CYCLONEDX = (  # Some tools sort the keys, so that `bomFormat` may come far down.
    rb'(?s)\s*\{.*?"(bomFormat"\s*:\s*"CycloneDX|bom-ref"\s*:\s*"|ref"\s*:\s*"[^"]*+"\s*,\s*"dependsOn")'
)

_ROWS = (
    Format("mtx", "networks.matrix_market.read_matrix_market", rb"(?i)\s*%%?MatrixMarket"),
    Format("gexf", "networks.gexf.read_gexf", _XML_PROLOGUE + rb"<(\w+:)?gexf[\s>/]", typed=True),
    Format(
        "graphml",
        "networks.graphml.read_graphml",
        rb"\s*<(\?xml|!--|!DOCTYPE graphml|(\w+:)?graphml)",
        typed=True,
    ),
    Format("dot", "networks.dot.read_dot", _DOT, (".dot", ".gv"), loose=True, typed=True),
    Format("gml", "networks.gml.read_gml", _GML, (".gml",), loose=True, typed=True),
    Format("pajek", "networks.pajek.read_pajek", _PAJEK, (".paj",), loose=True, typed=True),
    Format(
        "dimacs",
        "networks.dimacs.read_dimacs",
        _DIMACS,
        (".dimacs",),
        "networks.dimacs.is_dimacs",
        loose=True,
    ),
    Format("pace", "networks.pace.read_pace", rb"\s*[%\d]", confirm="networks.pace.is_pace", loose=True),
    Format("sif", "networks.sif.read_sif", suffixes=(".sif",), loose=True, typed=True),
    Format(
        "adjlist",
        "networks.adjacency_lists.read_adjacency_lists",
        b"",
        (".adjlist", ".adj"),
        loose=True,
        typed=True,
    ),
    Format(
        "nodelink",
        "networks.nodelink.read_node_link",
        rb"\s*[{[]",
        confirm="networks.nodelink.is_node_link",
        loose=True,
        typed=True,
    ),
    Format("cyclonedx", "dependencies.cyclonedx.read_cyclonedx", _CYCLONEDX, loose=True),
    Format(
        "deps",
        "dependencies.reports.read_dependencies",
        rb"\s*\{",
        confirm="dependencies.reports.is_dependencies",
        loose=True,
    ),
    Format("python", "dependencies.python.read_python", joint=True),
    Format("wikigraph", "wikis.wikigraph.read_wikigraph", rb'\s*\{\s*"nodes"\s*:\s*\{', joint=True),
    Format(
        "mediawiki",
        "wikis.mediawiki.read_mediawiki",
        rb"\s*(-- (MySQL|MariaDB) dump|/\*M?!\d{5})",
        joint=True,
    ),
    Format(
        "wordnet",
        "dictionaries.wordnet.read_wordnet",
        rb"  1 This software and database|\d{8} \d\d [nvasr] [0-9a-f]{2} \S+ ",
        joint=True,
    ),
    Format("dictionary", "dictionaries.definitions.read_dictionaries", joint=True, typed=True),
    Format("definitions", "dictionaries.definitions.read_dictionaries", joint=True, typed=True),
    Format("words", "words.lists.read_words", joint=True),
    Format("lines", "words.lists.read_words", joint=True),
    Format("edges", "tables.edges.read_edges", typed=True),
    Format("matrix", "tables.matrix.read_matrix", typed=True),
    Format("parquet", "tables.edges.read_edges", typed=True),
    Format("xlsx", "tables.edges.read_edges", typed=True),
)
FORMATS = {row.name: row for row in _ROWS}


def format_named(name: str) -> Format:
    if name not in FORMATS:
        raise InputError(f"{option(format=name)}: choose one of {', '.join(sorted(FORMATS))}")
    return FORMATS[name]


def function_named(name: str) -> Callable[..., Any]:
    module, _, function = name.rpartition(".")
    return getattr(import_module(f"{__package__}.{module}"), function)
