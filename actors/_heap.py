"""The memory that a process has freed, but still holds."""

import ctypes
import sys


def give_back_free_memory() -> None:
    """Only glibc has this call. It otherwise keeps freed pages for later; see `_runtime/children.py`."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(ctypes.c_size_t(0))
