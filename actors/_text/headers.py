"""The column names that are known, and the columns that `--columns` names."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from actors._errors import InputError
from actors._wording import option


class Roles(NamedTuple):
    """What a header says the table is, as a format or "vertices", and the columns that matter."""

    format: str
    columns: tuple[int, ...]


_AFFIX = "(?:node|vertex|page|word|article|user)?(?:id|name|title|label)?"
_NUMBERED = "(?:node|vertex|word|id|name|protein|gene|user|person)(?:id)?"
_STARTS, _ENDS = "from|source|src|start|orig|origin", "to|target|tgt|dst|dest|destination|end|goal"
_SOURCE = re.compile(f"{_AFFIX}(?:{_STARTS}){_AFFIX}|{_NUMBERED}[1a]")
_TARGET = re.compile(f"{_AFFIX}(?:{_ENDS}){_AFFIX}|{_NUMBERED}[2b]")
_HEADWORD = re.compile("(?:head)?words?|term|lemma|entry")
_DEFINITION = re.compile("definitions?|meanings?|gloss|glosses|senses?|def|description")
_FREQUENCY = re.compile("count|freq|frequency|rank|length")
_BEYOND_DOUBT = ({"from", "to"}, {"source", "target"}, {"word", "definition"})
_LIKELY_ENDS = (  # The edge runs from whichever stands first.
    {"u", "v"},
    {"head", "tail"},
    {"subject", "object"},
    {"parent", "child"},
    {"citing", "cited"},
    {"caller", "callee"},
    {"sender", "receiver"},
    {"sender", "recipient"},
    {"follower", "followee"},
    {"importer", "imported"},
    {"winner", "loser"},
)
_MEASURES = {
    "date",
    "time",
    "at",
    "year",
    "day",
    "lat",
    "lon",
    "lng",
    "latitude",
    "longitude",
    "x",
    "y",
    "type",
}
_LENGTHS = re.compile(  # the words of a name that promises a weight
    "weights?|costs?|price|fare|len|length|dist|distance|km|miles?|meters?|metres?|steps|hops"
    "|time|traveltime|duration|hours?|min|mins|minutes?|secs?|seconds?|latency|delay|count|amount|value|w"
)
_NO_LENGTHS = re.compile(  # and of one whose numbers make no sense as a sum along a path
    "date|year|month|day|week|season|round|timestamp|line|route|type|class|code|zone|no|number|colou?r"
    "|(max|free)?speed|limit|kph|mph|lanes|lat|lon|lng|latitude|longitude|oneway|directed"
)
_LABELS = ("label", "name", "title")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^\W\d_]+")
_NEO4J = re.compile(
    r"[^,;|\t:]*:(?P<role>ID|START_ID|END_ID)(?:\((?P<space>[^()]*)\))?(?:\{.*\})?", re.IGNORECASE
)
_LDBC = re.compile(r"(?P<space>[A-Z]\w*)\.id(?:\.1)?")
_TYPED = re.compile(r"(.+):(?:int|long|float|double|short|byte|string|boolean|id|ignore)\b.*", re.IGNORECASE)


def roles_of(names: Sequence[str]) -> Roles | None:
    """What a row would mean as a header, if its names are known ones."""
    declared = {
        match["role"].upper(): at for at, name in enumerate(names) if (match := _NEO4J.fullmatch(name))
    }
    if "START_ID" in declared and "END_ID" in declared:
        return Roles("edges", (declared["START_ID"], declared["END_ID"]))
    if "ID" in declared:
        return Roles("vertices", (declared["ID"], *label_columns(names, declared["ID"])[:1]))
    keys = [_key(name) for name in names]
    for format, patterns, kept in (
        ("edges", (_SOURCE, _TARGET), 2),
        ("definitions", (_HEADWORD, _DEFINITION), 2),
        ("words", (_HEADWORD, _FREQUENCY), 1),
    ):
        found = [[at for at, key in enumerate(keys) if pattern.fullmatch(key)] for pattern in patterns]
        if all(found):
            return Roles(format, tuple(min(ats, key=lambda at: _doubt(names[at])) for ats in found[:kept]))
    return None


def likely_roles(names: Sequence[str]) -> Roles | None:
    """As `roles_of`, for names that are not usual enough to be looked for below the first row."""
    words = [words_of(name) for name in names]
    ends = [at for at, name in enumerate(names) if _LDBC.fullmatch(name)]
    for at, first in enumerate(words):
        if (rest := _without_word(first, _STARTS)) and _MEASURES.isdisjoint(rest):
            others = (other for other, second in enumerate(words) if _without_word(second, _ENDS) == rest)
            if (other := next(others, None)) is not None:
                return Roles("edges", (at, other))
    for pair in _LIKELY_ENDS:
        if len(ends) != 2 and (len(names) > 2 or pair != {"u", "v"}):
            ends = _likely_ends(names, pair)
    if len(ends) == 2:
        return Roles("edges", tuple(ends))
    ids = [at for at, name in enumerate(words) if name[-1:] == ["id"] or name == ["index"]]
    if ids[:2] == [0, 1] and min(map(len, words[:2])) > 1:
        return Roles("edges", (0, 1))
    if ids and (labels := label_columns(names, ids[0])):
        return Roles("vertices", (ids[0], labels[0]))
    return None


def _likely_ends(names: Sequence[str], pair: set[str]) -> list[int]:
    """The two columns that are called so, perhaps both with `_name` or `_id`."""
    for ending in ("", "name", "id"):
        ends = {at: name for at, name in enumerate(map(_key, names)) if name in {w + ending for w in pair}}
        if len(ends) == len(set(ends.values())) == 2:
            return list(ends)
    return []


def are_alike(one: str, other: str) -> bool:
    """Whether two columns are named as two of a kind, like `stop1` and `stop2`, or `A` and `B`."""
    one, other = _key(one), _key(other)
    steps = [ord(b) - ord(a) for a, b in zip(one, other, strict=False) if a != b]
    return len(one) == len(other) and steps == [1]


def promise_of_weight(name: str) -> int:
    """1 for a name such as `travel_time`, -1 for one such as `line` or `speed_limit`, else 0."""
    words = words_of(name)
    ends_as_length = any(map(_LENGTHS.fullmatch, words[-1:]))  # `route_length` is one.
    if is_edge_id(name, True) or (not ends_as_length and any(map(_NO_LENGTHS.fullmatch, words))):
        return -1
    return int(any(map(_LENGTHS.fullmatch, words)))


def label_columns(names: Sequence[str], id_column: int) -> list[int]:
    """The columns that may hold the label of what `id_column` names, the likeliest first."""
    kind = [word for word in words_of(names[id_column]) if word != "id"]
    found = []
    for at, name in enumerate(names):
        *rest, last = words_of(name) or [""]
        is_class = name.startswith((":", "~", "_"))  # Neo4j's and Gremlin's labels are kinds of vertex.
        if at != id_column and last in _LABELS and not is_class and (not rest or kind in ([], rest)):
            found.append((bool(rest), _LABELS.index(last), at))
    return [at for *_, at in sorted(found)]


def id_space(name: str) -> str:
    """The space within which a column's ids are unique, as in `:ID(Person)` and `Person.id`."""
    match = _NEO4J.fullmatch(name) or _LDBC.fullmatch(name)
    return (match and match["space"]) or ""


def is_edge_id(name: str, is_numbered: bool) -> bool:
    """`is_numbered`: each row has a number of its own in this column."""
    pattern = (
        "(edge|link|arc|row|segment)(id|no|nr|number)?|[efg]id|objectid"
        if is_numbered
        else "(edge|link|arc|e|row)id"
    )
    return bool(re.fullmatch(pattern, _key(name)))


def check_neo4j(source: str, names: Sequence[str]) -> None:
    """Refuse the parts of Neo4j's format that are not read."""
    roles = [match["role"].upper() for match in map(_NEO4J.fullmatch, names) if match]
    for role in (role for role in roles if roles.count(role) > 1):
        raise InputError(f"{source}: its :{role} columns are the parts of one id; join them into one column")
    if roles and any(name.upper().endswith(":ACTION") for name in names):
        raise InputError(
            f"{source}: with its column :ACTION, it lists changes to a Neo4j database and not a graph; "
            "apply them there, and export the result"
        )


def is_neo4j(name: str) -> bool:
    return bool(_NEO4J.fullmatch(name))


def bare(name: str) -> str:
    """Without a comment sign before it, or Neo4j's type after it."""
    typed = _TYPED.fullmatch(name)
    return (typed[1] if typed else name).lstrip("# ") or name


def words_of(name: str) -> list[str]:
    """`movieId` and `MOVIE_ID` are both `movie`, `id`."""
    return [word.casefold() for word in _WORD.findall(bare(name)[:200])]


def is_beyond_doubt(names: Sequence[str]) -> bool:
    """Whether the row is a header even if its names also occur as data."""
    return any(usual <= set(map(_key, names)) for usual in _BEYOND_DOUBT) or any(map(is_neo4j, names))


def is_word_heading(name: str) -> bool:
    return bool(_HEADWORD.fullmatch(_key(name)))


def is_definition_heading(name: str) -> bool:
    return bool(_DEFINITION.fullmatch(_key(name)))


def asked_columns(columns: str | Sequence[str]) -> list[str]:
    return [part.strip() for part in columns.split(",")] if isinstance(columns, str) else list(columns)


def has_columns(names: Sequence[str], asked: Sequence[str]) -> bool:
    return all(column_named(part, names) is not None for part in asked)


def column_named(asked: str, header: Sequence[str]) -> int | None:
    for form in (str, str.casefold, lambda name: bare(name).casefold()):
        if form(asked) in (names := list(map(form, header))):
            return names.index(form(asked))
    return None


def partner_column(name: str, header: Sequence[str]) -> str | None:
    """`reverse_cost` for `cost`, and `cost` for `reverse_cost`: what holds in its place on the way back."""

    def pairs(ahead: str, back: str) -> bool:
        short = (f"rev{ahead}", f"r{ahead}") if "cost" in ahead else ()
        return bool(ahead) and back in (f"reverse{ahead}", f"{ahead}reverse", *short)

    key = _key(bare(name))
    return next((it for it in header if pairs(key, _key(bare(it))) or pairs(_key(bare(it)), key)), None)


def find_columns(
    source: str, asked: Sequence[str], header: Sequence[str], by: str = "columns"
) -> tuple[int, ...]:
    found = []
    counts_from_one = "0" not in asked  # pandas calls its columns 0, 1 and so on.
    for part in asked:
        if counts_from_one and part.isdecimal() and len(part) < 7 and int(part) > 0:
            found.append(int(part) - 1)
        elif (column := column_named(part, header)) is not None:
            found.append(column)
        else:
            known = (
                f"its columns are {', '.join(header)}" if header else "it has no header: give numbers from 1"
            )
            raise InputError(f"{source}: {option(by)} names {part!r}, which is no column; {known}")
    return tuple(found)


def _doubt(name: str) -> tuple[bool, int]:
    """Beside `source` and `target`, `start` and `end` are times, except in an export from Neo4j."""
    key = _key(name)
    return key in ("start", "end") and not name.startswith("_"), len(key)


def _without_word(words: list[str], choices: str) -> list[str]:
    """The other words, if exactly one is among the choices."""
    rest = [word for word in words if word not in choices.split("|")]
    return rest if len(rest) == len(words) - 1 else []


def _key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())
