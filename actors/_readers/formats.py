"""The table of formats. It imports no reader, so the command line can list the names at no cost."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from actors._errors import InputError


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
    joint: bool = False  # the reader takes the list of all the files, and not one at a time
    typed: bool = False  # people type its names, so that two may look alike


_ROWS = (
    Format("mtx", "matrix_market.read_matrix_market", rb"(?i)\s*%%?MatrixMarket"),
    Format(
        "graphml", "graphml.read_graphml", rb"\s*<(\?xml|!--|!DOCTYPE graphml|(\w+:)?graphml)", typed=True
    ),
    Format("pace", "pace.read_pace"),
    Format("wikigraph", "wikigraph.read_wikigraph", rb'\s*\{\s*"nodes"\s*:\s*\{', joint=True),
    Format("mediawiki", "mediawiki.read_mediawiki", rb"\s*(-- (MySQL|MariaDB) dump|/\*M?!\d{5})", joint=True),
    Format(
        "wordnet",
        "wordnet.read_wordnet",
        rb"  1 This software and database|\d{8} \d\d [nvasr] [0-9a-f]{2} \S+ ",
        joint=True,
    ),
    Format("dictionary", "definitions.read_dictionaries", joint=True, typed=True),
    Format("definitions", "definitions.read_dictionaries", joint=True, typed=True),
    Format("words", "words.read_words", joint=True),
    Format("edges", "edges.read_edges", typed=True),
    Format("matrix", "matrix.read_matrix", typed=True),
    Format("parquet", "edges.read_edges", typed=True),
    Format("xlsx", "edges.read_edges", typed=True),
)
FORMATS = {row.name: row for row in _ROWS}


def format_named(name: str) -> Format:
    if name not in FORMATS:
        raise InputError(f"--format {name}: choose one of {', '.join(sorted(FORMATS))}")
    return FORMATS[name]


def function_named(name: str) -> Callable[..., Any]:
    module, _, function = name.rpartition(".")
    return getattr(import_module(f"{__package__}.{module}"), function)
