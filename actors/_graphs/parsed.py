"""What a reader hands to the builder, and how large a graph may be."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from actors._errors import InputError
from actors._graphs.columns import Column
from actors._graphs.rows import AS_WRITTEN, ORIGINAL_ENDS, TURNED, WAY_BACK
from actors._text.headers import partner_column

MAX_VERTICES = 2**30
MAX_EDGES = 2**32 - 1

TWO_MODE = ("left", "right")  # the spaces of a graph whose edges join two kinds of thing

FAULTS = "\0faults"  # a column of errors, one for each weight that is NaN; a view may yet drop their rows

Kind = Literal["links", "words", "dictionary"]


def no_vertices() -> np.ndarray:
    return np.empty(0, np.uint32)


@dataclass
class Parsed:
    """Vertex `i` is the `i`th name. Names are distinct, in any order. Rows are edges, and may repeat.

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
    weight_column: str = ""  # in place of `weights`: the one of `columns` from which the view takes them
    columns: dict[str, Column] = field(default_factory=dict)  # those that the options name
    column_names: list[str] = field(default_factory=list)  # all that there are, for a message
    turns: np.ndarray | None = None  # uint8, one for each row, as in `KeptRows`
    grouped: bool = False  # `columns` has ORIGINAL_ENDS
    is_stored: bool = False
    repeats: str = "min"  # what repeated edges weigh: "min" or "sum"
    about: dict[str, str] = field(default_factory=dict)  # facts that are kept with the graph
    spaces: tuple[str, str] = ("", "")  # of the sources and the targets; each space has ids of its own
    end_columns: tuple[str, str] = ("", "")  # what a table's header calls the sources and the targets
    node: Callable[[str], object] = str  # from a name to the node that it had in a Python object

    def keep(self, rows: np.ndarray) -> None:
        """Only these rows, given by their numbers or as a bool for each."""
        if rows.dtype == bool and rows.all():
            return
        rows = np.flatnonzero(rows) if rows.dtype == bool else rows
        self.sources, self.targets = self.sources[rows], self.targets[rows]
        self.weights = None if self.weights is None else self.weights[rows]
        self.turns = None if self.turns is None else self.turns[rows]
        self.columns = {name: column.taken(rows) for name, column in self.columns.items()}

    def keep_columns(self, names: Iterable[str]) -> None:
        """`cost` takes `reverse_cost` along, which holds for the rows that were turned."""
        partners = [partner_column(name, list(self.columns)) for name in names if self.turns is not None]
        kept = [*names, *filter(None, partners), *(ORIGINAL_ENDS if self.grouped else ())]
        self.columns = {name: self.columns[name] for name in kept}

    def turn(self, rows: np.ndarray | bool) -> None:
        """Swap the ends of the rows for which this is true."""

        def swapped(one: np.ndarray, other: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            return np.where(rows, other, one), np.where(rows, one, other)

        self.sources, self.targets = swapped(self.sources, self.targets)
        if self.grouped:
            tails, heads = (self.columns[name] for name in ORIGINAL_ENDS)
            for name, codes in zip(ORIGINAL_ENDS, swapped(tails.codes, heads.codes), strict=True):
                self.columns[name] = Column(codes, tails.values)

    def orient(self, forward: np.ndarray | bool, backward: np.ndarray | bool, mark: int = WAY_BACK) -> None:
        """Whether each row gives its edge as written, and the opposite one. A loop is its own opposite."""
        ahead = np.broadcast_to(forward, len(self.sources))
        back = np.flatnonzero(backward & ~(ahead & (self.sources == self.targets)))
        self.keep(np.concatenate([np.flatnonzero(ahead), back]) if len(back) else ahead)
        if len(back):
            self.turns = np.full(len(self.sources), AS_WRITTEN, np.uint8)
            self.turns[-len(back) :] = np.where(ahead[back], mark, TURNED)
            self.turn(np.arange(len(self.sources)) >= len(self.sources) - len(back))

    def weighs_each_way(self) -> bool:
        """Whether the way back has a weight of its own."""
        return bool(self.weight_column and partner_column(self.weight_column, list(self.columns)))


def check_size(source: object, vertices: int = 0, edges: int = 0) -> None:
    """Refuse a graph that 32-bit arrays cannot hold, before any memory is spent on it."""
    for count, limit, what in ((vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")):
        if count > limit:
            raise InputError(f"{source}: {count:,} {what} are more than the limit of {limit:,}")
