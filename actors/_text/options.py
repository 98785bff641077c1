"""What the user may say about a file, where its content does not settle how to read it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from actors._errors import InputError
from actors._wording import option

REPEATS = ("min", "sum")


class ReadOptions(NamedTuple):
    """Each field is the command-line flag and the Python keyword of the same name. None means: detect.

    Connection files hold the fields as a list, so a new field goes last.
    """

    format: str | None = None
    undirected: bool = False
    encoding: str | None = None
    separator: str | None = None
    header: bool | None = None
    columns: str | None = None  # "A,B": the two columns to read, by header name or by number from 1
    add_drop: bool = False  # word lists: a step may also add or drop a letter
    stop_words: str | None = None  # definitions: a language code, or a file of words
    lemmas: str | None = None  # definitions: the language whose inflections are folded
    directed: bool = False  # overrides a file that calls itself undirected
    two_mode: bool = False  # the two ends of an edge are different kinds of thing
    names: tuple[str, ...] = ()  # the paths of tables of ids and labels
    sheet: str | None = None  # of a workbook
    weight: bool | str = False  # True for the file's one value for each edge, or a column or attribute
    repeats: str | None = None  # what repeated edges weigh: one of REPEATS

    @classmethod
    def from_json(cls, fields: Sequence[Any]) -> "ReadOptions":
        """The list may lack the later fields, and has lists for tuples."""
        return cls._make([*(tuple(f) if isinstance(f, list) else f for f in fields), *cls()[len(fields) :]])

    @property
    def weighted(self) -> bool:
        """Whether any weight flag was given. `repeats` alone asks for weights too."""
        return self.weight is not False or self.repeats is not None

    def check(self) -> None:
        """Refuse what no file could satisfy."""
        if self.directed and (self.undirected or self.two_mode):
            other = option(undirected=True) if self.undirected else option(two_mode=True)
            raise InputError(f"{option(directed=True)} and {other} contradict each other; give one of them")
        if self.repeats not in (None, *REPEATS):
            raise InputError(f"{option(repeats=self.repeats)}: choose one of {', '.join(REPEATS)}")
        if not isinstance(self.weight, bool | str) or self.weight == "":
            raise InputError(
                f"{option('weight')} needs the name of a column or an attribute, not {self.weight!r}"
            )
