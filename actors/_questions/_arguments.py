"""What callers give, checked and put in the form that requests hold."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from actors._errors import InputError
from actors._messages import UNCONSTRAINED, Constraints
from actors._text.packed import TERMINATOR_BYTE

if TYPE_CHECKING:
    import numpy as np

    from actors._graphs.graph import GraphData

Names = Iterable[object]
Edges = Iterable[tuple[object, object]]
Direction = Literal["out", "in", "both"]
AsName = Callable[[Any], Any]  # from a vertex to what a request holds for it

_SIDES = {"out": range(1), "in": range(1, 2), "both": range(2)}
_LARGEST = 2**63 - 1
_NONE = ()


class Obstacles(TypedDict, total=False):
    """The keywords of `obstacles`, for the functions that pass them on."""

    avoid: Names
    avoid_edges: Edges


class Limits(Obstacles, total=False):
    """Those of `constraints`."""

    max_depth: int | None


def name(value: object) -> str:
    """Under an ASCII locale, an argument in UTF-8 arrives as escaped bytes."""
    text = str(value)
    try:
        return text if text.isascii() else text.encode(errors="surrogateescape").decode()
    except UnicodeError:
        return text


def hashable(vertex: object) -> object:
    try:
        hash(vertex)
    except TypeError:
        raise InputError(f"{vertex!r} cannot be a vertex, since it is not hashable") from None
    return vertex


def names(values: Any, name: AsName = name) -> list[str]:
    """Of several vertices, of one, or of None."""
    is_one = isinstance(values, str) or not hasattr(values, "__iter__")
    return [] if values is None else list(map(name, [values] if is_one else values))


def edges(pairs: Iterable[Any], name: AsName = name) -> list[str]:
    """The tail and the head of each."""
    listed = [] if pairs is None else list(by_row(pairs))
    require_pairs(listed)
    return [name(end) for pair in listed for end in pair]


def by_row(pairs: Iterable[Any]) -> Iterable[Any]:
    """A loop over a data frame gives its columns, which for two rows would pass for pairs."""
    if hasattr(pairs, "columns"):
        raise InputError('a data frame cannot give these pairs; pass zip(frame["from"], frame["to"])')
    return pairs


def require_pairs(pairs: list[Any]) -> None:
    for pair in pairs:
        if isinstance(pair, str | bytes) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise InputError(f"{pair!r} is not a pair of names")


def packed(values: Iterable[object]) -> bytes:
    """Unlike `pack`, this takes anything: a name that no graph can hold is merely unknown."""
    if isinstance(values, str):
        raise InputError("expected several names, not one string")
    return TERMINATOR_BYTE.join([*(str(value).encode(errors="replace") for value in values), b""])


def constraints(
    name: AsName = name, /, *, max_depth: int | None = None, avoid: Names = _NONE, avoid_edges: Edges = _NONE
) -> Constraints:
    if max_depth is None and avoid is avoid_edges is _NONE:
        return UNCONSTRAINED
    depth = None if max_depth is None else whole("the depth", max_depth)
    return Constraints(max_depth=depth, avoid=names(avoid, name), avoid_edges=edges(avoid_edges, name))


def obstacles(*, avoid: Names = _NONE, avoid_edges: Edges = _NONE) -> Constraints:
    return constraints(avoid=avoid, avoid_edges=avoid_edges)


def one_or_several(given: Any) -> bytes:
    """Packed names."""
    return packed(names(given if isinstance(given, Iterable) else [given]))


def direction(word: Any) -> str:
    if not isinstance(word, str) or word not in _SIDES:
        raise InputError(f"the direction must be out, in or both, not {word!r}")
    return word


def sides_of(word: str) -> range:
    """Which of a graph's `sides` a direction follows."""
    return _SIDES[direction(word)]


def whole(what: str, number: Any, least: int = 0) -> int:
    if not hasattr(number, "__index__") or number < least:
        raise InputError(f"{what} must be a whole number from {least} up, not {number!r}")
    return min(int(number), _LARGEST)


def vertices(graph: "GraphData", array: bytes) -> "np.ndarray":
    """Vertices that came in a message, and so are not yet fit for a kernel."""
    import numpy as np

    checked = np.frombuffer(array, np.uint32).copy()
    if len(checked) and checked.max() >= graph.size:
        raise ValueError("a vertex is not in the graph")
    return checked
