"""What the user may say about a file, where its content does not settle how to read it.

`ReadOptions` is the one list of these options. The command line makes its flags from it, and `load` repeats
the names only so that `help` and type checkers show them.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, Any, NamedTuple

from actors._errors import InputError
from actors._report import reporter
from actors._wording import option

REPEATS = ("min", "sum")


class Flag(NamedTuple):
    """How an option is offered. One without a `metavar` is a switch."""

    help: str
    metavar: str = ""
    many: bool = False  # it may be repeated, and is kept as a tuple
    number: bool = False  # it takes a whole number from 1 up
    path: bool = False  # it is kept as an absolute path


class ReadOptions(NamedTuple):
    """Each field is the flag and the Python keyword of the same name. None means: detect.

    Connection files of version 1 hold the fields up to `repeats` as a list, so a new field goes after those.
    """

    format: Annotated[str | None, Flag("One of: {formats}.", "NAME")] = None
    undirected: Annotated[bool, Flag("Every edge runs both ways.")] = False
    encoding: Annotated[str | None, Flag("Such as utf-16 or cp1252.", "NAME")] = None
    separator: Annotated[str | None, Flag("A character, or tab, comma, semicolon, space.", "CHAR")] = None
    header: Annotated[bool | None, Flag("Whether a row names the columns.")] = None
    columns: Annotated[
        str | tuple[str, ...] | None, Flag("The two columns to read, by name or number.", "A,B")
    ] = None
    add_drop: Annotated[bool, Flag("A ladder may also add or drop a letter.")] = False
    stop_words: Annotated[
        str | None, Flag("Words to leave out of definitions, such as `en`.", "LANGUAGE|FILE")
    ] = None
    lemmas: Annotated[str | None, Flag("Fold inflections in definitions.", "LANGUAGE")] = None
    directed: Annotated[bool, Flag("Edges run one way, whatever the file says.")] = False
    two_mode: Annotated[bool, Flag("The two columns hold different kinds of thing.")] = False
    names: Annotated[
        tuple[str, ...], Flag("A table of ids and labels. May be repeated.", "FILE", many=True, path=True)
    ] = ()
    sheet: Annotated[str | None, Flag("Which sheet of a workbook.", "NAME")] = None
    # True, which is --weighted, stands for the file's one value for each edge.
    weight: Annotated[bool | str, Flag("Weigh edges by this column or attribute.", "COLUMN")] = False
    repeats: Annotated[str | None, Flag("What repeated edges weigh. Default: min.", "min|sum")] = None
    edits: Annotated[int | None, Flag("A step changes up to N letters.", "N", number=True)] = None
    anagrams: Annotated[bool, Flag("A step may also rearrange the letters.")] = False
    keep_case: Annotated[bool, Flag("Words that differ in letter case stay apart.")] = False

    @classmethod
    def given(cls, keywords: Mapping[str, Any]) -> "ReadOptions":
        """From what a user typed or passed, where None means that it was left out. Other keys are ignored."""
        options = cls(
            **{name: _kept(name, keywords[name]) for name in FLAGS if keywords.get(name) is not None}
        )
        options.check()
        if keywords.get("directed") is False and not (options.undirected or options.two_mode):
            reporter().note(
                f"{option(directed=False)} leaves the direction to the source. "
                f"If edges run both ways, pass {option(undirected=True)}."
            )
        return options

    @classmethod
    def from_json(cls, fields: Mapping[str, Any] | Sequence[Any]) -> "ReadOptions":
        """From `as_json`, or from a list of the first fields."""
        named = fields if isinstance(fields, Mapping) else dict(zip(cls._fields, fields, strict=False))
        kept: dict[str, Any] = {name: tuple(v) if isinstance(v, list) else v for name, v in named.items()}
        return cls(**kept)

    def as_json(self) -> dict[str, Any]:
        """The options that are set, by keyword."""
        return {name: v for name, v in self._asdict().items() if v != self._field_defaults[name]}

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


FLAGS: dict[str, Flag] = {name: kind.__metadata__[0] for name, kind in ReadOptions.__annotations__.items()}


def is_language(text: str) -> bool:
    """Where an option takes a language or a file, two letters alone are a language."""
    return len(text) == 2 and text.isalpha()


def _kept(name: str, value: Any) -> Any:
    """In a form that JSON can hold, and that means the same in any folder."""
    flag = FLAGS[name]
    is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    if flag.many or (is_list and "," in flag.metavar):
        return tuple(map(_absolute if flag.path else str, value if is_list else [value]))
    if flag.path or (name == "stop_words" and value and not (isinstance(value, str) and is_language(value))):
        return _absolute(value)
    if flag.number:
        if not hasattr(value, "__index__") or value < 1:
            raise InputError(f"{option(name)} takes a whole number from 1 up, not {value!r}")
        return int(value)
    if flag.metavar and name != "weight" and not isinstance(value, str):
        raise InputError(f"{option(name)} takes text, not {value!r}")
    return value


def _absolute(path: Any) -> str:
    return os.path.abspath(os.path.expanduser(os.fsdecode(path)))
