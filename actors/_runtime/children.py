"""How this program starts more of itself."""

import os
import sys


def command(module: str) -> list[str]:
    """-P keeps the working folder off the import path, where a user's files could pass for modules."""
    return [sys.executable, "-P", "-m", module]


def environment() -> dict[str, str]:
    tuning = {
        "OPENBLAS_NUM_THREADS": "1",  # We do no linear algebra, and its idle threads spin at the start.
        # Messages then reuse pages, in place of faulting in new ones.
        "MALLOC_MMAP_THRESHOLD_": str(16 << 20),
        "MALLOC_TRIM_THRESHOLD_": str(32 << 20),
    }
    folders = {name: os.environ[name] for name in ("ACTORS_HOME", "NUMBA_CACHE_DIR") if os.environ.get(name)}
    absolute = {name: os.path.abspath(os.path.expanduser(path)) for name, path in folders.items()}
    return {**tuning, **os.environ, **absolute}
