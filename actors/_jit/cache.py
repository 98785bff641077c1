"""Machine code on disk. A file is named after all that went into it, and carries a checksum."""

import contextlib
import functools
import os
import time
from collections.abc import Iterator
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import NamedTuple

import llvmlite
import numpy as np
import xxhash

from actors._home import kernels_folder
from actors._jit.machine import Processor
from actors._version import VERSION

SHIPPED = Path(__file__).with_name("compiled")  # only in a wheel that was built with its kernels

_CHECKSUM_BYTES = 8
_LOCK_PATIENCE = 120  # seconds; the holder may be frozen
_LOCK_POLL = 0.05


def folder() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or kernels_folder())


class Order(NamedTuple):
    """One kernel, for one processor."""

    module: str
    name: str
    fingerprint: str
    processor: Processor

    @property
    def path(self) -> Path:
        python = EXTENSION_SUFFIXES[0]  # its version, its kind of build and its platform
        releases = _makers_digest(), VERSION, python, llvmlite.__version__, np.__version__.partition(".")[0]
        return folder() / f"{self.name}-{xxhash.xxh3_128_hexdigest(repr((releases, self)).encode())}.kernel"


@functools.cache
def _makers_digest() -> str:
    """Of our modules that decide what code is made of a kernel."""
    names = "compiler", "instructions", "machine", "wrapper"
    sources = [Path(__file__).with_name(f"{name}.py").read_bytes() for name in names]
    return xxhash.xxh3_128_hexdigest(b"".join(sources))


def read(path: Path) -> bytes | None:
    """None for a file that is missing, cut or damaged; the next one to be saved replaces it."""
    try:
        content = path.read_bytes()
    except OSError:
        return None
    code = content[_CHECKSUM_BYTES:]
    return code if xxhash.xxh3_64_digest(code) == content[:_CHECKSUM_BYTES] else None


def save(path: Path, code: bytes) -> None:
    """Where no file can be written, each process compiles."""
    draft = path.with_suffix(f".{os.urandom(8).hex()}.part")
    with contextlib.suppress(OSError):
        try:
            draft.write_bytes(xxhash.xxh3_64_digest(code) + code)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


@contextlib.contextmanager
def turn_to_make(path: Path, wait: bool) -> Iterator[bool]:
    """Gives False while another process makes `path`. Where files cannot be locked, both make it."""
    with contextlib.ExitStack() as stack:
        ours = True
        with contextlib.suppress(OSError, ImportError):
            path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            import fcntl

            lock = stack.enter_context(path.with_suffix(".lock").open("a"))
            for _ in range(int(_LOCK_PATIENCE / _LOCK_POLL)):
                with contextlib.suppress(BlockingIOError):
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    stack.callback(fcntl.flock, lock, fcntl.LOCK_UN)  # A forked child would keep it locked.
                    break
                if not (ours := wait):
                    break
                time.sleep(_LOCK_POLL)
        yield ours
        if ours:
            with contextlib.suppress(OSError):
                path.with_suffix(".lock").unlink()
