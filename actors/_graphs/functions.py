"""A graph that is a function, which gives the vertices one step on from a vertex.

A function that goes by the name MODULE:FUNCTION takes and gives text, so its vertices can cross a socket.
Its code never does: a stage imports only what the command of its own host has named.
"""

import functools
import importlib
import itertools
import re
import sys
import threading
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from actors._errors import InputError
from actors._wording import local, option

Function = Callable[[Any], Iterable[Any]]

MAX_VERTICES = 2_000_000  # by default; a search holds 100 to 300 bytes for each
KEY = "functions:"  # How such a graph's key starts. Its functions' names follow, with commas between.

_ANY = sys.maxsize - 1
_NAME = re.compile(r"\w+(\.\w+)*:\w+(\.\w+)*")
_IMPORTING = threading.RLock()


class Offer(NamedTuple):
    """The functions that a host may run, and the folder in which its command was given."""

    names: list[str]
    folder: str

    def open(self, key: str) -> dict[str, Function]:
        wanted = key.removeprefix(KEY).split(",")
        for name in wanted:
            if name not in self.names:
                raise InputError(
                    f"{name} is not offered: a host runs only the functions that its own command "
                    f"names, as in `actors up {option(neighbours=name)}`; `actors down` stops the chain"
                )
        return {name: imported(name, self.folder) for name in wanted}


NO_OFFER = Offer([], "")


def checked_name(name: str) -> str:
    if not _NAME.fullmatch(name):
        raise InputError(
            f"{name!r} does not name a function: write MODULE:FUNCTION, "
            "such as puzzle:moves for `def moves` in puzzle.py"
        )
    return name


def imported(name: str, folder: str) -> Function:
    """`folder` is searched first for this module, and afterwards last, so that it hides none of ours."""
    module, _, attribute = checked_name(name).partition(":")
    with _IMPORTING:
        sys.path.insert(0, folder)
        try:
            found: Any = importlib.import_module(module)
        except (Exception, SystemExit) as error:
            hint = "; leave out .py" * module.endswith(".py")
            raise InputError(f"cannot import {module} from {local(folder)}: {error!r}{hint}") from error
        finally:
            sys.path.remove(folder)
            sys.path += [folder] * (folder not in sys.path)
    function = functools.reduce(lambda held, part: getattr(held, part, None), attribute.split("."), found)
    if not callable(function):
        raise InputError(f"{local(getattr(found, '__file__', None) or module)} has no function {attribute}")
    return function


def listed(found: Iterable[Any], most: int) -> list[Any]:
    """What a function gave, which may be endless: so only until it has given more than `most` vertices."""
    if isinstance(found, str):
        raise TypeError("it gave one string, and not a list of vertices")
    if len(some := list(itertools.islice(rest := iter(found), min(most, _ANY) + 1))) <= most:
        return some
    distinct = dict.fromkeys(some)
    while len(distinct) <= most and (some := list(itertools.islice(rest, most + 1))):
        distinct |= dict.fromkeys(some)
    return list(distinct)


def on_text(function: Function, most: int) -> Function:
    """A set of text has another order in each process, and so is sorted."""

    def names_after(name: str) -> list[str]:
        names = listed(found := function(name), most)
        if not {*map(type, names)} <= {str}:
            names = list(map(_text, names))
        "".join(names).encode()  # Half a surrogate pair could not be written out.
        return sorted(names) if isinstance(found, set | frozenset) else names

    return names_after


def _text(vertex: object) -> str:
    if not (isinstance(vertex, str) or hasattr(vertex, "__index__")):
        raise TypeError(f"it gave a {type(vertex).__name__} where a name must be text or a whole number")
    return str(vertex)
