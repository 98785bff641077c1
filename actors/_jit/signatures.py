"""A kernel's annotations, read as the types that it is compiled for."""

import functools
from collections.abc import Callable
from types import NoneType
from typing import Annotated, Any, NamedTuple, Union, get_args, get_origin, get_type_hints

import numpy as np


class ArrayType(NamedTuple):
    dtypes: tuple[str, ...]  # one for each variant of the kernel, or one for all
    dimensions: int
    mutable: bool


class TupleType(NamedTuple):
    cls: type  # `tuple`, or a named tuple's class
    items: dict[str, "Declared"]  # by how each is reached: ".offsets" or "[0]"


Declared = ArrayType | TupleType | type  # the last is int, float, bool or bytes
_NUMBERS = int, float, bool


class Signature(NamedTuple):
    parameters: dict[str, Declared]
    results: tuple[type, ...]  # none, one number, or those of a tuple
    returns_tuple: bool

    @property
    def parts(self) -> list[Declared]:
        """The parameters, and all that lies in their tuples."""
        parts = list(self.parameters.values())
        for part in parts:
            parts += part.items.values() if isinstance(part, TupleType) else ()
        return parts

    @property
    def variants(self) -> int:
        return max((len(part.dtypes) for part in self.parts if isinstance(part, ArrayType)), default=1)

    @property
    def constants(self) -> list[Any]:
        """The objects that the machine code refers to, each by its place in this list. Text is a dtype."""
        classes = [part.cls for part in self.parts if isinstance(part, TupleType)]
        dtypes = [dtype for part in self.parts if isinstance(part, ArrayType) for dtype in part.dtypes]
        return list(dict.fromkeys([TypeError, IndexError, np.ndarray, *classes, *dtypes]))


@functools.cache
def signature_of(function: Callable[..., Any]) -> Signature:
    hints, code, name = get_type_hints(function, include_extras=True), function.__code__, function.__name__
    parameters = {
        parameter: _declared(hints.get(parameter), f"{parameter} of kernel {name}")
        for parameter in code.co_varnames[: code.co_argcount]
    }
    returned = hints.get("return")
    returns_tuple = get_origin(returned) is tuple
    results = get_args(returned) if returns_tuple else () if returned is NoneType else (returned,)
    if any(result not in _NUMBERS for result in results):
        raise TypeError(f"kernel {name} must return None, an int, a float, a bool or a tuple of those")
    return Signature(parameters, results, returns_tuple)


def _declared(hint: Any, where: str, marks: tuple[str, ...] = ()) -> Declared:
    """`marks` are those of the `Annotated` types around `hint`."""
    origin, arguments = get_origin(hint), get_args(hint)
    if origin is Annotated:
        return _declared(arguments[0], where, (*arguments[1:], *marks))
    if hint in (*_NUMBERS, bytes):
        return hint
    if dtypes := tuple(mark for mark in marks if mark not in ("grid", "mutable")):
        return ArrayType(dtypes, 1 + marks.count("grid"), "mutable" in marks)
    if origin is Union:
        choices: list[Any] = [_declared(argument, where, marks) for argument in arguments]
        if all(isinstance(choice, ArrayType) and choice[1:] == choices[0][1:] for choice in choices):
            return choices[0]._replace(dtypes=tuple(choice.dtypes[0] for choice in choices))
    if origin is tuple:
        items = {f"[{i}]": argument for i, argument in enumerate(arguments)}
    elif hasattr(hint, "_fields"):
        items = {f".{field}": item for field, item in get_type_hints(hint, include_extras=True).items()}
    else:
        raise TypeError(f"{where} is declared as {hint}, which no kernel takes; see docs/kernels.md")
    declared = {way: _declared(item, where.replace(" ", f"{way} ", 1), marks) for way, item in items.items()}
    return TupleType(origin or hint, declared)
