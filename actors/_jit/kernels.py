"""A kernel, as Python sees it: a function that finds its machine code when it is first called."""

import functools
import importlib
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])

KERNELS: list["Kernel"] = []  # of the modules imported so far
_expected: list[str] = []


class Kernel:
    __wrapped__: Callable[..., Any]
    __name__: str

    def __init__(self, function: Callable[..., Any]) -> None:
        functools.update_wrapper(self, function)
        self.code: Callable[..., Any] | None = None
        KERNELS.append(self)

    def __call__(self, *arguments: Any) -> Any:
        return (self.code or ready(self))(*arguments)


def kernel(function: _Function) -> _Function:
    """Run `function` as machine code, without the GIL and with no checks of bounds.

    Its annotations are its signature: an argument of another type raises TypeError.
    """
    return cast(_Function, Kernel(function))


def ready(kernel: _Function) -> _Function:
    """The kernel's code, loaded or compiled now. A call of it never waits, and passes through no Python."""
    prepare(kernel)
    return cast(Any, kernel).code


def prepare(*kernels: Any) -> None:
    """Load these kernels now. Those that were never compiled are compiled side by side."""
    if absent := [kernel for kernel in kernels if not kernel.code]:
        from actors._jit import supply

        codes = supply.loaded(_functions(absent), lambda: _functions(kernels_of(*_expected)))
        for kernel, code in zip(absent, codes, strict=True):
            kernel.code = code


def compile_all(portable: bool = False) -> int:
    """Fill the cache, for this processor or for any of its architecture. Returns the number of kernels."""
    from actors._jit import supply

    functions = _functions(all_kernels())
    supply.fill_cache(functions, portable)
    return len(functions)


def expect(*modules: str) -> None:
    """If anything must be compiled from now on, let the spare cores compile the kernels of these modules."""
    _expected[:] = modules


def kernels_of(*modules: str) -> list[Kernel]:
    """Of these modules, and of those that they import from at their top, and so on."""
    reached = list(modules)
    for name in reached:
        for value in list(vars(importlib.import_module(name)).values()):
            origin = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "")
            if str(origin).startswith("actors.") and origin not in reached:
                reached.append(origin)
    return [kernel for kernel in KERNELS if kernel.__module__ in reached]


def all_kernels() -> list[Kernel]:
    """Only modules that hold one are imported, since others need extras."""
    top = Path(__file__).parent.parent
    for path in sorted(top.rglob("*.py")):
        if b"@kernel" in path.read_bytes().splitlines():
            importlib.import_module(".".join(["actors", *path.relative_to(top).with_suffix("").parts]))
    return [kernel for kernel in KERNELS if str(kernel.__module__).startswith("actors.")]


def _functions(kernels: list[Kernel]) -> list[Callable[..., Any]]:
    return [kernel.__wrapped__ for kernel in kernels]
