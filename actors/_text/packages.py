"""The source files of a Python package, found as Python's import system finds them."""

import os
from collections.abc import Iterator
from pathlib import Path

from actors._errors import InputError

INIT = "__init__.py"
_COMPILED = ".so", ".pyd", ".pyx", ".pyi"  # Such a file shows that there is a module, but is not read.


def is_python(source: Path, format: str | None) -> bool:
    """Whether to read this folder as code. One with no module but `__init__.py` holds a package's data."""
    if format is not None or not (source / INIT).is_file():
        return format == "python" and source.is_dir()
    return any(file != source / INIT for file in python_files(source))


def python_files(top: Path) -> Iterator[Path]:
    """The file of each module, at any depth."""
    for folder, names in python_folders(top):
        yield from map(Path(folder).joinpath, names)


def python_folders(
    top: Path | str, above: tuple[tuple[int, int], ...] = ()
) -> Iterator[tuple[str, list[str]]]:
    """Each folder that can be imported, with its modules' files. It needs no `__init__.py` for that."""
    try:
        status = os.stat(top)
        if (real := (status.st_dev, status.st_ino)) in above:  # A link leads back up.
            return
        with os.scandir(top) as listing:
            entries = sorted(listing, key=lambda entry: entry.name)
    except OSError as error:
        raise InputError(f"{top}: {error.strerror}") from None
    names = [entry.name for entry in entries if _is_module(entry)]
    yield str(top), names
    for entry in entries:
        is_folder = entry.name.isidentifier() and entry.name != "__pycache__" and entry.is_dir()
        if is_folder and (f"{entry.name}.py" not in names or os.path.isfile(os.path.join(entry.path, INIT))):
            yield from python_folders(entry.path, (*above, real))


def _is_module(entry: os.DirEntry[str]) -> bool:
    stem, _, ending = entry.name.partition(".")
    return bool(stem) and (ending == "py" or entry.name.endswith(_COMPILED)) and entry.is_file()
