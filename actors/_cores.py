"""How many cores to use."""

import os
from functools import cache
from pathlib import Path

from actors._errors import InputError

_MOST_CORES = 1024
_QUOTA_FILE = Path("/sys/fs/cgroup/cpu.max")


def cores() -> int:
    """How many to use: what ACTORS_CORES says, or else all that this process may."""
    if not (given := os.environ.get("ACTORS_CORES")):
        allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        return min(allowed, _quota())
    if not (given.isascii() and given.isdigit() and len(given) < 10 and 0 < int(given) <= _MOST_CORES):
        raise InputError(f"ACTORS_CORES must be a whole number from 1 to {_MOST_CORES}, not {given!r}")
    return int(given)


@cache
def _quota() -> int:
    """A container sees all of its host's cores, but may be given the time of only a few."""
    try:
        quota, period = map(int, _QUOTA_FILE.read_text().split())
        return max(1, -(-quota // period))
    except (OSError, ValueError):  # as for "max"
        return _MOST_CORES
