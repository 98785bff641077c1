"""A kernel, as Python sees it: a function that finds its machine code when it is first called."""

import functools
import importlib
import os
from collections.abc import Callable
from pathlib import Path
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

        codes = supply.loaded(_functions(absent), lambda: _functions(_likely_after(absent[0])))
        for kernel, code in zip(absent, codes, strict=True):
            kernel.code = code


def compile_all(portable: bool = False) -> int:
    """Fill the cache, for this processor or for any of its architecture. Returns the number of kernels."""
    from actors._jit import supply

    functions = _functions(all_kernels())
    supply.fill_cache(functions, portable)
    return len(functions)


def expect(module: str) -> None:
    """This module's kernels will be needed. While any other is compiled, spare cores see to them first."""
    _expected[:] = [module]


def _likely_after(wanted: Kernel) -> list[Kernel]:
    """The expected kernels, and then those that are imported, the nearest in the package first."""
    for module in _expected:
        importlib.import_module(module)

    def nearness(kernel: Kernel) -> tuple[bool, int]:
        shared = os.path.commonprefix([each.__module__.split(".") for each in (wanted, kernel)])
        return kernel.__module__ in _expected, len(shared)

    others = [kernel for kernel in KERNELS if _is_ours(wanted) and _is_ours(kernel) and not kernel.code]
    return sorted(others, key=nearness, reverse=True)


def all_kernels() -> list[Kernel]:
    """Only modules that hold one are imported, since others need extras."""
    top = Path(__file__).parent.parent
    for path in sorted(top.rglob("*.py")):
        if b"@kernel" in path.read_bytes().splitlines():
            importlib.import_module(".".join(["actors", *path.relative_to(top).with_suffix("").parts]))
    return [kernel for kernel in KERNELS if _is_ours(kernel)]


def _functions(kernels: list[Kernel]) -> list[Callable[..., Any]]:
    return [kernel.__wrapped__ for kernel in kernels]


def _is_ours(kernel: Kernel) -> bool:
    return str(kernel.__module__).startswith("actors.")
