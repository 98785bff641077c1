"""What is checked before any work: that each output can be written, and that none of them is an input."""

import contextlib
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from actors._errors import InputError
from actors._report import reporter

from .destination import beside

BOOKMARK, SPOOL = ".resume", ".arrows.part"  # the endings of what lies beside an output that can be resumed


def check_outputs(arguments: dict[str, Any], graph_files: Callable[[], Iterable[Path]]) -> None:
    """Of a command's arguments, `out` and `plot` are written. Every other path is taken for an input."""
    out, plot = arguments.get("out"), arguments.get("plot")
    written = [out] if out and str(out) != "-" else []
    if plot:
        _check_plot(plot)
        if written and written[0].resolve() == plot.resolve():
            raise InputError(f"{plot} cannot be both the picture and the output")
        written.append(plot)
    if not written:
        return
    for path in written:
        _check_writable(path)
    if "resume" in arguments:
        written += [beside(written[0], ending) for ending in (BOOKMARK, SPOOL)]
    others = (value for name, value in arguments.items() if name not in ("out", "plot"))
    values = (each for value in others for each in (value if isinstance(value, list) else [value]))
    inputs = {_identity(path) for path in (*graph_files(), *values) if isinstance(path, Path)}
    for path in written:
        if path.is_file() and _identity(path) in inputs:
            raise InputError(f"{path} is also an input, and would be overwritten; choose another name")
    if _identity(written[0].resolve().parent) in inputs:
        _warn_of_folder(written[0])


def _identity(path: Path) -> tuple[int, int] | None:
    """The same by whatever path or link a file is reached. `-` is standard input."""
    with contextlib.suppress(OSError):
        status = os.stat(0 if str(path) == "-" else path)
        return status.st_dev, status.st_ino
    return None


def _warn_of_folder(path: Path) -> None:
    from actors._text.packages import is_python
    from actors._text.sources import data_files

    if data_files([path]) and not is_python(path.parent, None):
        reporter().note(f"{path} goes into the graph's folder, and may be read as a part of it next time.")


def _check_plot(plot: Path) -> None:
    from importlib.util import find_spec

    if plot.suffix.lower() not in (".svg", ".png"):
        raise InputError(f"--plot {plot}: the name must end in .svg or .png")
    if find_spec("matplotlib") is None:
        raise InputError(
            "--plot needs matplotlib, which the `plot` extra installs: pip install '.[plot]' in the source"
        )


def _check_writable(out: Path) -> None:
    if out.is_dir():
        raise InputError(f"cannot write {out}: it is a folder")
    if not out.parent.is_dir():
        raise InputError(f"cannot write {out}: its folder does not exist")
    if not os.access(out if out.exists() else out.parent, os.W_OK):
        raise InputError(f"cannot write {out}: permission denied")
