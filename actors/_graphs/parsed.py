"""What a reader hands to the builder, and how large a graph may be."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from actors._errors import InputError

MAX_VERTICES = 2**30
MAX_EDGES = 2**32 - 1

TWO_MODE = ("left", "right")  # the spaces of a graph whose edges join two kinds of thing

Kind = Literal["links", "words", "dictionary"]


def no_vertices() -> np.ndarray:
    return np.empty(0, np.uint32)


@dataclass
class Parsed:
    """Vertex `i` is the `i`th name. Names are distinct, in any order; edges may repeat.

    A word list has names alone, in lower case and NFC, since its edges follow from them. In a dictionary an
    edge runs from a word to each headword that it helps to define. An undirected edge needs one direction.
    The builder may overwrite the arrays.
    """

    names: bytes  # packed
    sources: np.ndarray = field(default_factory=no_vertices)  # uint32, like all the arrays of vertices
    targets: np.ndarray = field(default_factory=no_vertices)
    kind: Kind = "links"
    directed: bool = True
    aliases: bytes = b""  # packed: further names, such as redirects; none is also in `names`
    alias_targets: np.ndarray = field(default_factory=no_vertices)
    undefined: np.ndarray = field(default_factory=no_vertices)  # a dictionary's words without an entry
    notes: list[str] = field(default_factory=list)  # what the user should know about the reading
    advice: list[str] = field(default_factory=list)  # a sentence for each guess: the flag that changes it
    weights: np.ndarray | None = None  # float64, one for each edge, from 0 to 2^53; only with a weight flag
    repeats: str = "min"  # what repeated edges weigh: "min" or "sum"
    about: dict[str, str] = field(default_factory=dict)  # facts that are kept with the graph
    spaces: tuple[str, str] = ("", "")  # of the sources and the targets; each space has ids of its own
    end_columns: tuple[str, str] = ("", "")  # what a table's header calls the sources and the targets
    node: Callable[[str], object] = str  # from a name to the node that it had in a Python object


def check_size(source: object, vertices: int = 0, edges: int = 0) -> None:
    """Refuse a graph that 32-bit arrays cannot hold, before any memory is spent on it."""
    for count, limit, what in ((vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")):
        if count > limit:
            raise InputError(f"{source}: {count:,} {what} are more than the limit of {limit:,}")
