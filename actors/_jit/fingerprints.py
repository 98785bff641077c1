"""A digest of all the source that goes into a kernel's machine code."""

from collections.abc import Callable
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
import xxhash

from actors._jit.signatures import signature_of
from actors._jit.steps import STEPS

_LIBRARIES = "math", "numpy"


def fingerprint(function: Callable[..., Any]) -> str:
    """Changes with a kernel's signature and code, and with every step and constant that it can reach."""
    return xxhash.xxh3_128_hexdigest(repr((signature_of(function), _described(function, set()))).encode())


def _described(value: Any, seen: set[FunctionType]) -> Any:
    """In plain values, whose `repr` is the same in every process."""
    value = getattr(value, "__wrapped__", value)  # a kernel that this one calls
    if isinstance(value, FunctionType):
        if value in seen or _is_library(value.__module__):
            return value.__module__, value.__qualname__
        seen.add(value)
        held = [*(value.__defaults__ or ()), *(cell.cell_contents for cell in value.__closure__ or ())]
        code = _code(value.__code__, value.__globals__, seen)
        return value.__module__, value.__qualname__, STEPS.get(value), code, _described(held, seen)
    if isinstance(value, tuple | list):
        return getattr(value, "_fields", ()), [_described(item, seen) for item in value]
    if isinstance(value, np.ndarray):
        return value.dtype.str, value.shape, value.tobytes()
    if isinstance(value, np.generic):  # Its `repr` depends on numpy's print options.
        return value.dtype.str, value.tobytes()
    if isinstance(value, frozenset):
        return sorted(map(repr, value))
    if isinstance(value, int | float | complex | str | bytes | slice | range | np.dtype):
        return value
    return getattr(value, "__name__", type(value).__name__), getattr(value, "_fields", ())


def _code(code: CodeType, names: dict[str, Any], seen: set[FunctionType]) -> Any:
    used = [names[name] for name in code.co_names if name in names]
    for value in used:  # It grows, so that `package.module.CONSTANT` is reached.
        if isinstance(value, ModuleType) and not _is_library(value.__name__):
            members = [vars(value)[name] for name in code.co_names if name in vars(value)]
            used += [member for member in members if not any(member is known for known in used)]
    constants = [
        _code(c, names, seen) if isinstance(c, CodeType) else _described(c, seen) for c in code.co_consts
    ]
    return code.co_code, code.co_argcount, code.co_names, constants, _described(used, seen)


def _is_library(module: str) -> bool:
    return module.partition(".")[0] in _LIBRARIES
