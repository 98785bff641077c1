"""Compiled kernels on disk: each is compiled once for a machine, and every other process loads it.

numba's own cache sits beside the source, misses edits to what a kernel calls or reads in other files, fails
on a damaged file, and lets every process compile at once. Here a file is named after all that went into it,
carries a checksum, and is made under a lock.
"""

import contextlib
import os
import pickle
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
import xxhash
from numba.core import serialize, sigutils
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys

from actors._home import kernels_folder
from actors._report import reporter

COMPILING = "Compiling kernels for this machine. Each is compiled once, when it is first needed."

_FORMAT = 1
_CHECKSUM_BYTES = 8
_LOCK_PATIENCE = 120  # seconds; the holder may be frozen
_LOCK_POLL = 0.05

_announced = False


class KernelCache(NullCache):
    """Takes the place of one kernel's numba cache. Where no file can be written, each process compiles."""

    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher = dispatcher
        self._compile = dispatcher.compile

    def install(self) -> None:
        self._dispatcher._cache = self
        self._dispatcher.compile = self._compile_in_turn

    def load_overload(self, signature: Any, context: Any) -> CompileResult | None:
        global _announced
        if payload := _read(self._path(signature)):
            rtsys.initialize(context)  # all that loaded code needs of numba's slow start
            return CompileResult._rebuild(context, *pickle.loads(payload))
        if not _announced:
            _announced = True
            reporter().note(COMPILING)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # It holds addresses of this process.
            return
        path, payload = self._path(signature), serialize.dumps(result._reduce())
        draft = path.with_suffix(f".{os.urandom(8).hex()}.part")
        with contextlib.suppress(OSError):
            try:
                draft.write_bytes(xxhash.xxh3_64_digest(payload) + payload)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)

    def _compile_in_turn(self, signature: Any) -> Any:
        if known := self._dispatcher.overloads.get(_arguments(signature)):
            return known.entry_point
        path = self._path(signature)
        with global_compiler_lock, contextlib.nullcontext() if _read(path) else _locked(path):
            return self._compile(signature)

    def _path(self, signature: Any) -> Path:
        dispatcher = self._dispatcher
        machine = (
            sys.implementation.cache_tag,
            numba.__version__,
            dispatcher.targetctx.codegen().magic_tuple(),
        )
        parts = _FORMAT, machine, [*map(_type_text, _arguments(signature))], fingerprint(dispatcher)
        name = f"{dispatcher.__name__}-{xxhash.xxh3_128_hexdigest(repr(parts).encode())}.kernel"
        return Path(os.environ.get("NUMBA_CACHE_DIR") or kernels_folder()) / name


def fingerprint(value: Any) -> str:
    """Changes with a kernel's code, and with every function, tuple class and constant that it can reach."""
    return xxhash.xxh3_128_hexdigest(repr(_described(value, set())).encode())


def _described(value: Any, seen: set[FunctionType]) -> Any:
    if hasattr(value, "py_func"):  # a kernel or a view
        return sorted(value.targetoptions.items()), _described(value.py_func, seen)
    value = getattr(value, "_defn", value)  # an intrinsic
    if isinstance(value, FunctionType):
        if value in seen or value.__module__.partition(".")[0] in ("numba", "numpy"):
            return value.__qualname__
        seen.add(value)
        held = [*(value.__defaults__ or ()), *(cell.cell_contents for cell in value.__closure__ or ())]
        return (
            value.__module__,
            value.__qualname__,
            _code(value.__code__, value.__globals__, seen),
            _described(held, seen),
        )
    if isinstance(value, tuple | list):
        return [_described(item, seen) for item in value]
    if isinstance(value, np.ndarray):
        return value.dtype.str, value.shape, value.tobytes()
    if isinstance(value, type):
        return value.__name__, getattr(value, "_fields", ())
    if isinstance(value, frozenset):
        return sorted(map(repr, value))
    return value if isinstance(value, int | float | str | bytes | np.generic | np.dtype) else None


def _code(code: CodeType, names: dict[str, Any], seen: set[FunctionType]) -> Any:
    used = [names[name] for name in code.co_names if name in names]
    modules = [vars(m) for m in used if isinstance(m, ModuleType) and m.__name__.startswith("actors.")]
    used += [module[name] for module in modules for name in code.co_names if name in module]
    constants = [
        _code(c, names, seen) if isinstance(c, CodeType) else _described(c, seen) for c in code.co_consts
    ]
    return code.co_code, code.co_names, constants, _described(used, seen)


def _arguments(signature: Any) -> tuple[Any, ...]:
    return tuple(sigutils.normalize_signature(signature)[0])


def _type_text(kind: Any) -> Any:
    """numba's name for a named tuple leaves out its class's module and fields."""
    cls: Any = getattr(kind, "instance_class", None)
    fields = (cls.__module__, cls._fields) if hasattr(cls, "_fields") else None
    return str(kind), fields, [*map(_type_text, getattr(kind, "types", ()))]


def _read(path: Path) -> bytes | None:
    """None for a file that is missing, cut or damaged; the next one to be saved replaces it."""
    try:
        content = path.read_bytes()
    except OSError:
        return None
    payload = content[_CHECKSUM_BYTES:]
    return payload if xxhash.xxh3_64_digest(payload) == content[:_CHECKSUM_BYTES] else None


@contextlib.contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Wait while another process makes `path`."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError, ImportError):
            path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            import fcntl

            lock = stack.enter_context(path.with_suffix(".lock").open("a"))
            for _ in range(int(_LOCK_PATIENCE / _LOCK_POLL)):
                with contextlib.suppress(BlockingIOError):
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    break
                time.sleep(_LOCK_POLL)
        yield
