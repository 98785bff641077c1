"""What the user may say about a file, where its content does not settle how to read it."""

from typing import NamedTuple

FORMATS = (
    "words",
    "edges",
    "wikigraph",
    "mediawiki",
    "pace",
    "mtx",
    "graphml",
    "dictionary",
    "definitions",
    "wordnet",
)


class ReadOptions(NamedTuple):
    """Each field is the command-line flag and the Python keyword of the same name. None means: detect."""

    format: str | None = None
    undirected: bool = False
    encoding: str | None = None
    separator: str | None = None
    header: bool | None = None
    columns: str | None = None  # "A,B": the two columns to read, by header name or by number from 1
    add_drop: bool = False  # word lists: a step may also add or drop a letter
    stop_words: str | None = None  # definitions: a language code, or a file of words
    lemmas: str | None = None  # definitions: the language whose inflections are folded
