"""Where the program keeps things: under ACTORS_HOME if that is set, else in the platform's folders."""

import os
from pathlib import Path


def _folder(name: str, platform_function: str) -> Path:
    if home := os.environ.get("ACTORS_HOME"):
        return Path(home).expanduser().absolute() / name
    import platformdirs

    return Path(getattr(platformdirs, platform_function)("ang-actors", appauthor=False)) / name


def graphs_folder() -> Path:
    """Graphs that the user imported. Nothing but the user removes them."""
    return _folder("graphs", "user_data_dir")


def cache_folder() -> Path:
    """Parsed files and received graphs, which can all be made again."""
    return _folder("cache", "user_cache_dir")


def kernels_folder() -> Path:
    """Compiled kernels."""
    return _folder("kernels", "user_cache_dir")


def run_folder() -> Path:
    """The running chain's connection file, lock and log."""
    return _folder("run", "user_state_dir")
