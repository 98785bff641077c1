"""Each question as a function: its arguments checked, and its answer in the shape that `--json` prints."""

import math
import threading
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from actors._client.session import Session
from actors._errors import InputError
from actors._messages import AskDefine, AskFvs, AskInfo, AskLevels, AskPath, AskSeparation, AskVerify
from actors._text.packed import TERMINATOR_BYTE

METHODS = "best", "greedy", "exact"
DEFAULT_SECONDS = 10.0
_LARGEST = 2**63 - 1


class NamedPaths(NamedTuple):
    """Every shortest path: names from source to target, and the steps between them as indices."""

    names: list[str]
    tails: list[int]
    heads: list[int]

    def paths(self) -> Iterator[list[str]]:
        """Depth first, so each path takes time in proportion to its length, however many there are."""
        following: list[list[int]] = [[] for _ in self.names]
        for tail, head in zip(self.tails, self.heads, strict=True):
            following[tail].append(head)
        path: list[str] = []
        choices = [iter([0] if self.names else [])]
        while choices:
            if (vertex := next(choices[-1], None)) is None:
                choices.pop()
                continue
            path[len(choices) - 1 :] = [self.names[vertex]]
            if following[vertex]:
                choices.append(iter(following[vertex]))
            else:
                yield path.copy()


class PathAnswer(NamedTuple):
    fields: dict[str, Any]
    layered: NamedPaths
    is_ladder: bool


def path(
    session: Session,
    source: object,
    target: object,
    max_depth: int | None = None,
    avoid: Iterable[object] = (),
    *,
    counted: bool = False,
    every: bool = False,
    trace: bool = False,
    explain: bool = True,
) -> PathAnswer:
    avoided = list(map(_name, [avoid] if isinstance(avoid, str) else avoid))
    question = AskPath("", _name(source), _name(target), depth(max_depth), avoided, counted, every, trace)
    value = session.ask(question)
    fields = _only(value, "from", "to", "status", "steps", "path", "workers", "trace")
    if "count" in value:
        fields["count"] = int(value["count"], 16)
    if explain and value["status"] != "found":
        fields["reason"] = _why_not(session, question, value)
    return PathAnswer(fields, NamedPaths(*value.get("layered", ([], [], []))), value["kind"] == "words")


def _why_not(session: Session, question: AskPath, value: dict[str, Any]) -> str:
    ends = f"from {value['from']!r} to {value['to']!r}"
    if value["status"] == "too_deep":
        return f"no path {ends} within {question.max_depth} step{'s' * (question.max_depth != 1)}"
    causes = [value["reason"]] if value["reason"] else []
    plain = AskPath("", value["from"], value["to"], None, [], False, False, False)
    if not causes and question.avoid and session.ask(plain)["path"]:
        causes.append("every path goes through an avoided name")
    elif value["directed"] and session.ask(plain._replace(source=plain.target, target=plain.source))["path"]:
        causes.append("the other direction has one (--undirected ignores direction)")
    elif not (causes or value["directed"]):
        causes.append("they lie in different components")
    return f"no path {ends}" + (": " if causes else "") + "; ".join(causes)


def levels(session: Session, source: object, max_depth: int | None) -> dict[str, Any]:
    return _only(session.ask(AskLevels("", _name(source), depth(max_depth))), "levels")


def separation(session: Session, sample: int | None, seed: int) -> dict[str, Any]:
    sample = None if sample is None else whole("the sample", sample, least=1)
    value = session.ask(AskSeparation("", sample, whole("the seed", seed)))
    return _only(value, "pairs", "unreachable", "mean", "longest", "sample")


def fvs(
    session: Session, method: str, seconds: float, seed: int, hurry: threading.Event | None = None
) -> tuple[dict[str, Any], list[Any]]:
    """The answer, and how the run went: sizes and bounds over time, or the vertices left after each pick."""
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {method!r}")
    if not (math.isfinite(seconds) and seconds >= 0):
        raise InputError(f"the time must be a number of seconds from 0 up, not {seconds}")
    value = session.ask(AskFvs("", method, float(seconds), whole("the seed", seed)), hurry)
    size = len(value["vertices"])
    if value["lower_bound"] > size:
        raise AssertionError(f"a set of {size} is below its lower bound of {value['lower_bound']}")
    fields = {
        "size": size,
        **_only(value, "vertices", "lower_bound"),
        "optimal": size == value["lower_bound"],
    }
    fields |= {"method": method, **_only(value, "workers", "buckets", "candidates")}
    return fields, value.get("history") or value.get("remaining", [])


def verify(session: Session, names: Iterable[object]) -> dict[str, Any]:
    return _only(session.ask(AskVerify("", packed(names))), "valid", "cycle")


def define(session: Session, word: object, names: Iterable[object]) -> dict[str, Any]:
    value = session.ask(AskDefine("", _name(word), packed(names)))
    return _only(value, "word", "given", "undefined", "cycle") | {"definitions": dict(value["definitions"])}


def info(session: Session) -> dict[str, Any]:
    value = session.ask(AskInfo(""))
    del value["workers"]
    return value


def packed(names: Iterable[object]) -> bytes:
    """Unlike `pack`, this takes anything: a name that no graph can hold is merely unknown."""
    if isinstance(names, str):
        raise InputError("expected several names, not one string")
    return TERMINATOR_BYTE.join([*(str(name).encode(errors="replace") for name in names), b""])


def depth(max_depth: int | None) -> int | None:
    return None if max_depth is None else whole("the depth", max_depth)


def whole(what: str, number: Any, least: int = 0) -> int:
    if not hasattr(number, "__index__") or number < least:
        raise InputError(f"{what} must be a whole number from {least} up, not {number!r}")
    return min(int(number), _LARGEST)


def _name(value: object) -> str:
    """Under an ASCII locale, an argument in UTF-8 arrives as escaped bytes."""
    try:
        return str(value).encode(errors="surrogateescape").decode()
    except UnicodeError:
        return str(value)


def _only(value: dict[str, Any], *keys: str) -> dict[str, Any]:
    return {key: value[key] for key in keys if key in value}
