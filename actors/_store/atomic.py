"""Files that appear whole or not at all."""

import contextlib
import os
import time
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from actors._errors import InputError

_ABANDONED_AFTER = 3600  # seconds without a write


class Draft:
    """A file under a private name, which `publish` renames to `path` once it is on the disk."""

    def __init__(self, path: Path, mode: int = 0o666) -> None:
        self.path = path
        self.scratch = path.with_name(f".actors-{os.urandom(8).hex()}.part")
        self.file = os.fdopen(os.open(self.scratch, os.O_RDWR | os.O_CREAT | os.O_EXCL, mode), "r+b")

    def publish(self, durable: bool = True) -> None:
        self.file.flush()
        if durable:
            os.fsync(self.file.fileno())
        self.file.close()
        self.scratch.replace(self.path)

    def discard(self) -> None:
        with contextlib.suppress(OSError):
            self.file.close()
        self.scratch.unlink(missing_ok=True)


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
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def prepare_folder(folder: Path) -> None:
    """Make one of our folders, and clear it of the drafts that killed writers left."""
    try:
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    except OSError as error:
        raise InputError(
            f"cannot create {folder}: {error.strerror}; set ACTORS_HOME to a folder that you can write to"
        ) from None
    for draft in folder.glob(".actors-*.part"):
        with contextlib.suppress(OSError):
            if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER:
                draft.unlink()
