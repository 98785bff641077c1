"""Files that appear whole or not at all."""

import contextlib
import os
import time
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from actors._errors import InputError, cannot
from actors._wording import local

_ABANDONED_AFTER = 3600  # seconds without a write


class Draft:
    """A file under a private name, which `publish` renames to `path` once it is on the disk.

    Where the system allows, it has no name at all until then, so that even a kill leaves nothing behind.
    """

    def __init__(self, path: Path, mode: int = 0o666) -> None:
        self.path = path
        self.scratch = _private_name(path.parent)
        nameless = _open_nameless(path.parent, mode)
        self._named = nameless is None
        flags = os.O_RDWR | os.O_CREAT | os.O_EXCL
        self.file = os.fdopen(os.open(self.scratch, flags, mode) if nameless is None else nameless, "r+b")

    def publish(self, durable: bool = True) -> None:
        self.file.flush()
        if durable:
            os.fsync(self.file.fileno())
        if not self._named:
            _name(self.file.fileno(), self.scratch)
        self.file.close()
        self.scratch.replace(self.path)

    def discard(self) -> None:
        with contextlib.suppress(OSError):
            self.file.close()
        self.scratch.unlink(missing_ok=True)


def _open_nameless(folder: Path, mode: int) -> int | None:
    """None unless the system can both make such a file and name it later, which a second one tries out."""
    try:
        flags = os.O_RDWR | os.O_TMPFILE
        with open(os.open(folder, flags, mode), "rb") as trial:
            _name(trial.fileno(), name := _private_name(folder))
        name.unlink()
        return os.open(folder, flags, mode)
    except (AttributeError, OSError):
        return None


def _name(descriptor: int, path: Path) -> None:
    os.link(
        f"/proc/self/fd/{descriptor}", path, src_dir_fd=descriptor
    )  # With src_dir_fd, links are followed.


def _private_name(folder: Path) -> Path:
    return folder / f".actors-{os.urandom(8).hex()}.part"


@contextlib.contextmanager
def replacing(path: Path, mode: int = 0o666, durable: bool = True) -> Iterator[BinaryIO]:
    """Write `path` anew. On any failure the old file stays; with `durable`, on a power cut too."""
    try:
        if path.exists() and not path.is_file():  # A pipe or a device is written to, never replaced.
            with path.open("wb") as file:
                yield file
            return
        draft = Draft(path.resolve(), mode)
        try:
            yield draft.file
            draft.publish(durable)
        finally:
            draft.discard()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise cannot("write", path, error) from None


def prepare_folder(folder: Path) -> None:
    """Make one of our folders, and clear it of the drafts that killed writers left."""
    try:
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    except OSError as error:
        raise InputError(
            f"cannot create {local(folder)}: {error.strerror}; "
            "set ACTORS_HOME to a folder that you can write to"
        ) from None
    for draft in folder.glob(".actors-*.part"):
        with contextlib.suppress(OSError):
            if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER:
                draft.unlink()
