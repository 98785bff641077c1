"""The decorators that make a function a numba kernel or a step of one, and the cache of compiled code.

numba's own cache sits beside the source, which may be read-only, and does not notice an edit to a kernel
that is called from another file. So each module gets a folder of its own, named after its source and the
sources of the modules whose kernels and tuples it imports.
"""

import contextlib
import os
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import xxhash
from numba.core import event
from numba.extending import register_jitable

from actors._home import kernels_folder
from actors._report import reporter

COMPILING = "Compiling kernels for this machine. This happens once, and can take a minute or two."

_Function = TypeVar("_Function", bound=Callable[..., Any])


def inline(function: _Function) -> _Function:
    """A step of a kernel: merged into its callers, free of reference counts, and so unable to allocate."""
    options = {"_nrt": False, "forceinline": True, "error_model": "numpy"}
    return cast(_Function, register_jitable(**options)(function))


def view(function: _Function) -> _Function:
    """A one-line step that returns a slice of an array, which an `inline` function may not do."""
    return cast(_Function, numba.njit(inline="always")(function))


def kernel(function: _Function) -> _Function:
    """Compile `function` at its first call. It runs without the GIL and checks no bounds."""
    options: dict[str, Any] = {"_nrt": True, "nogil": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
    compiled = numba.njit(**options)(function)
    config: Any = numba.config
    usual = config.CACHE_DIR
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or kernels_folder())
    config.CACHE_DIR = str(root / _fingerprint(function.__module__))
    try:
        with contextlib.suppress(RuntimeError):  # No folder is writable: compile at every start.
            compiled.enable_caching()
    finally:
        config.CACHE_DIR = usual
    return cast(_Function, compiled)


@cache
def _fingerprint(module_name: str) -> str:
    module = sys.modules[module_name]
    digest = xxhash.xxh64(Path(module.__file__ or "").read_bytes())
    used = {value.__module__ for value in vars(module).values() if _may_be_compiled_in(value)}
    for name in sorted(used - {module_name}):
        digest.update(_fingerprint(name).encode())
    return digest.hexdigest()


def _may_be_compiled_in(value: object) -> bool:
    home = getattr(value, "__module__", None) if callable(value) else None
    if not (home and home.startswith("actors.")):
        return False
    return hasattr(value, "_fields") or not {"kernel", "inline", "view"}.isdisjoint(vars(sys.modules[home]))


class _Announcer(event.Listener):
    """Tells the user, once, why the first run is slow."""

    said = False

    def on_start(self, compilation: Any) -> None:
        if not self.said and compilation.data["dispatcher"].py_func.__module__.startswith("actors."):
            self.said = True
            reporter().note(COMPILING)

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _Announcer())
