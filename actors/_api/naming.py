"""A graph's names are text. With `nodetype`, they become the caller's nodes here, and nowhere else.

An argument is known to hold vertices by its parameter's name, and a part of an answer by its key.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from actors._errors import InputError
from actors._wording import option, quoted

_ONE = {"source", "target", "word", "name", "through"}
_SEVERAL = {"sources", "targets", "names", "avoid", "keep", "given", "using", "vertices", "path", "ends"}
_PAIRS = {"pairs", "avoid_edges", "keep_edges", "prefer", "edges"}

_KEYS_OF_NAMES = {"from", "to", "path", "name", "farthest", "word", "given", "undefined", "definitions"}
_KEYS_OF_NAMES |= {"vertices", "cycle", "edges", "order", "added"}
_KEYS_OF_RECORDS = {"tangles"}


class Naming:
    """`node` turns a name into a node. `names` holds at least the nodes whose `str` is not their name."""

    def __init__(self, node: Callable[[str], Any], names: Mapping[Any, str]) -> None:
        self.node, self.names = node, names

    @classmethod
    def through(cls, node: Callable[[str], Any], names: Iterable[str]) -> "Naming":
        """Each name must give a node of its own. `names` may be read twice."""
        name_of: dict[Any, str] = {}
        for name in names:
            try:
                hash(converted := node(name))
            except (ValueError, TypeError, LookupError, SyntaxError, ArithmeticError) as error:
                raise InputError(
                    f"{option('nodetype')} cannot take the name {quoted(name)}: {error}"
                ) from error
            if str(converted) != name:
                name_of[converted] = name
        for name in names if name_of else ():
            if (other := name_of.get(node(name), name)) != name:
                raise InputError(f"{option('nodetype')} makes one node of {quoted(name)} and {quoted(other)}")
        return cls(node, name_of)

    @classmethod
    def original(cls, node: Callable[[str], Any], names: Iterable[str]) -> "Naming":
        """A node finds its name by equality, whatever its `str`."""
        nodes = {}
        for name in names:
            try:
                nodes[name] = node(name)
            except (KeyError, ValueError):
                raise InputError(
                    f"{quoted(name)} is a name that a reading option made, and so has no original; "
                    f"leave out {option('nodetype')}"
                ) from None
        return cls(nodes.__getitem__, {node: name for name, node in nodes.items()})

    def name(self, node: Any) -> Any:
        """What is no node is left as it is, for the question to look up or refuse."""
        try:
            return self.names.get(node, node)
        except TypeError:
            return node

    def argument(self, parameter: str, value: Any) -> Any:
        if parameter in _ONE:
            return self.name(value)
        if parameter == "costs" and hasattr(value, "items"):
            return {self.name(node): cost for node, cost in value.items()}
        if parameter in _SEVERAL:
            several = isinstance(value, Iterable) and self.name(value) is value and not isinstance(value, str)
            return list(map(self.name, value)) if several else self._alone(value)
        if parameter in _PAIRS and isinstance(value, Iterable) and not _is_frame(value):
            return map(self._pair, value)
        return value

    def answer(self, value: Any) -> Any:
        """A dict is a record, of which only some keys hold names. Any other text is a name."""
        return self._converted(value, self._record)

    def throughout(self, value: Any) -> Any:
        """All its text is names, the keys of a dict too."""
        return self._converted(value, self._by_name)

    def rows(self, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
        """Beside their ends, these hold the user's columns, whatever those are called."""
        return [row | {end: self._node_or_text(row[end]) for end in ("from", "to")} for row in rows]

    def _node_or_text(self, name: str) -> Any:
        """Every vertex has a node. A batch's unknown name may have none, nor may a package or a member."""
        try:
            return self.node(name)
        except Exception:
            return name

    def _converted(self, value: Any, of_dict: Callable[[dict[str, Any]], Any]) -> Any:
        if type(value) is str:
            return self._node_or_text(value)
        if isinstance(value, list | tuple):
            node = self._node_or_text
            return type(value)([node(v) if type(v) is str else self._converted(v, of_dict) for v in value])
        if isinstance(value, dict):
            return of_dict(value)
        return (self._converted(item, of_dict) for item in value) if isinstance(value, Iterator) else value

    def _record(self, record: dict[str, Any]) -> dict[str, Any]:
        names = {key: self.throughout(record[key]) for key in _KEYS_OF_NAMES & record.keys()}
        if record.get("details"):
            names["details"] = self.rows(record["details"])
        return record | names | {key: self.answer(record[key]) for key in _KEYS_OF_RECORDS & record.keys()}

    def _by_name(self, values: dict[str, Any]) -> dict[Any, Any]:
        are_numbers = type(next(iter(values.values()), None)) in (int, float)
        converted = values.values() if are_numbers else map(self.throughout, values.values())
        return dict(zip(map(self.node, values), converted, strict=True))

    def _alone(self, value: Any) -> Any:
        return value if self.name(value) is value else [self.name(value)]

    def _pair(self, pair: Any) -> Any:
        return pair if isinstance(pair, str) or not isinstance(pair, Iterable) else [*map(self.name, pair)]


def _is_frame(value: Any) -> bool:
    return hasattr(value, "columns") or hasattr(value, "schema")
