"""What the user may say about a file, where its content does not settle how to read it.

`ReadOptions` is the one list of these options. The command line makes its flags from it, and `load` repeats
the names only so that `help` and type checkers show them.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, Any, NamedTuple

from actors._errors import InputError
from actors._report import reporter
from actors._text.conditions import Condition, parse_condition
from actors._wording import option

REPEATS = ("min", "sum", "count")
# The options that derive one graph from another, and so apply to a stored graph too.
VIEWS = (
    *("undirected", "directed", "weight", "repeats", "unweighted", "edge_columns"),
    *("where", "forward", "backward", "only", "exclude", "reverse", "group"),
)
_CUMULATIVE = "edge_columns", "where", "exclude"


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
    repeats: Annotated[str | None, Flag("What repeated edges weigh. Default: min.", "min|sum|count")] = None
    edits: Annotated[int | None, Flag("A step changes up to N letters.", "N", number=True)] = None
    anagrams: Annotated[bool, Flag("A step may also rearrange the letters.")] = False
    keep_case: Annotated[bool, Flag("Words that differ in letter case stay apart.")] = False
    unweighted: Annotated[bool, Flag("Count steps, though the graph has weights.")] = False
    edge_columns: Annotated[tuple[str, ...], Flag("Keep these columns of the edges.", "A,B", many=True)] = ()
    where: Annotated[
        tuple[str, ...], Flag("Read only the rows that meet this, such as 'km<=5'.", "CONDITION", many=True)
    ] = ()
    forward: Annotated[
        tuple[str, ...], Flag("The rows that give an edge as written.", "CONDITION", many=True)
    ] = ()
    backward: Annotated[
        tuple[str, ...], Flag("The rows that give the opposite edge.", "CONDITION", many=True)
    ] = ()
    # A path, or the names themselves.
    only: Annotated[str | tuple[str, ...] | None, Flag("Keep only the names in this file.", "FILE")] = None
    exclude: Annotated[
        tuple[str, ...], Flag("Drop the names that match; * stands for anything.", "PATTERN", many=True)
    ] = ()
    reverse: Annotated[bool, Flag("Turn every edge round.")] = False
    group: Annotated[int | None, Flag("Join names that share their first N parts.", "N", number=True)] = None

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
        """Whether the source's own weights are asked for, as `repeats` alone does unless it counts."""
        return self.weight is not False or self.repeats in ("min", "sum")

    @property
    def minds_repeats(self) -> bool:
        """Whether it matters how often an edge is given."""
        return self.weighted or self.repeats is not None

    @property
    def drops_rows(self) -> bool:
        return bool(self.where or self.forward or self.backward or self.exclude or self.only is not None)

    @property
    def needed_columns(self) -> list[str]:
        """Those that a reader must hand over, if the source has them."""
        return list(dict.fromkeys([*self.edge_columns, *(it.column for it in self.conditions())]))

    def conditions(self, keyword: str = "") -> list[Condition]:
        """Those of one option, or of all."""
        keywords = [keyword] if keyword else ["where", "forward", "backward"]
        return [parse_condition(text, name) for name in keywords for text in getattr(self, name)]

    def then(self, later: "ReadOptions") -> "ReadOptions":
        """With the options of a command on top of those that were given to `up`."""
        base = self
        if later.unweighted or later.repeats == "count":
            base = base._replace(weight=False, repeats=None)
        if later.minds_repeats:
            base = base._replace(unweighted=False, repeats=None if base.repeats == "count" else base.repeats)
        changed = later.as_json()
        if later.weight is True and base.weight:  # It asks for the weights that are chosen already.
            del changed["weight"]
        for name in _CUMULATIVE:
            changed[name] = tuple(dict.fromkeys(getattr(self, name) + getattr(later, name)))
        return base._replace(**changed)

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
        if (self.unweighted and self.minds_repeats) or (self.repeats == "count" and self.weighted):
            one = option(unweighted=True) if self.unweighted else option(repeats="count")
            other = option(weight=self.weight) if self.weight else option(repeats=self.repeats)
            raise InputError(f"{one} and {other} contradict each other; give one of them")
        if "" in self.edge_columns:
            raise InputError("a list of columns holds an empty name")
        self.conditions()


FLAGS: dict[str, Flag] = {name: kind.__metadata__[0] for name, kind in ReadOptions.__annotations__.items()}


def is_language(text: str) -> bool:
    """Where an option takes a language or a file, two letters alone are a language."""
    return len(text) == 2 and text.isalpha()


def listed_columns(given: str | Iterable[object]) -> tuple[str, ...]:
    """From `"a,b"`, or from the names themselves, which may then hold commas."""
    names = (part.strip() for part in given.split(",")) if isinstance(given, str) else map(str, given)
    return tuple(dict.fromkeys(names))


def _kept(name: str, value: Any) -> Any:
    """In a form that JSON can hold, and that means the same in any folder."""
    flag = FLAGS[name]
    is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    if name == "only":
        return tuple(sorted(set(map(str, value)))) if is_list else _absolute(value)
    if name == "edge_columns":
        return listed_columns(value)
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
