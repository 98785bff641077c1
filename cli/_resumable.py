"""A batch's output file, with a bookmark beside it from which an interrupted run can go on."""

import json
import time
from collections import deque
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, BinaryIO

import xxhash

from actors._errors import InputError
from actors._questions.batch import Rows
from actors._store.atomic import replacing

_VERSION = 1
_SAVE_SECONDS = 1.0


class ResumableOutput:
    """The bookmark says how many bytes of pairs are answered, their hash, and how long the output then was.

    An existing output is not touched until there is a row to write.
    """

    def __init__(self, path: Path, settings: list[Any], resume: bool) -> None:
        self._path = path
        self._bookmark = path.with_name(path.name + ".resume")
        self._keeps_bookmark = path.is_file() or not path.exists()
        self._state: dict[str, Any] = {"version": _VERSION, "settings": settings, "pairs": 0, "output": 0}
        self._earlier = self._read_bookmark() if resume and self._bookmark.exists() else None
        self.skipped = self._earlier["pairs"] if self._earlier else 0
        self._file: BinaryIO | None = None
        self._hash = xxhash.xxh3_64()
        self._sent: deque[memoryview] = deque()
        self._whole: dict[str, Any] = {}  # the state after the last complete write
        self._save_at = 0.0

    def unanswered(self, digest: str, blocks: Iterable[bytes]) -> Iterator[bytes]:
        """The blocks, less what the bookmark says is done."""
        self._state["graph"] = digest
        if self._earlier and any(self._earlier[key] != self._state[key] for key in ("graph", "settings")):
            raise self._cannot_resume("the graph or the options have changed")
        to_skip = self.skipped
        for names in blocks:
            if to_skip:
                done, names = names[:to_skip], names[to_skip:]
                self._hash.update(done)
                to_skip -= len(done)
                if not to_skip:
                    self._take_up_bookmark()
            self._sent.append(memoryview(names))
            yield names
        if to_skip:
            raise self._cannot_resume("the pairs have changed")

    def write(self, rows: Rows) -> None:
        file = self._opened()
        file.write(rows.text)
        file.flush()
        left = rows.consumed
        while left:
            names = self._sent.popleft()
            self._hash.update(names[:left])
            if len(names) > left:
                self._sent.appendleft(names[left:])
            left -= min(left, len(names))
        self._state["pairs"] += rows.consumed
        self._state["output"] += len(rows.text)
        self._whole = self._state | {"hash": self._hash.hexdigest()}  # one step, so Ctrl-C cannot tear it
        if time.monotonic() > self._save_at:
            self._save()

    def finish(self) -> None:
        self._opened().close()
        self._bookmark.unlink(missing_ok=True)

    def close(self) -> None:
        if self._file is not None and not self._file.closed:
            self._save()
            self._file.close()

    def _opened(self) -> BinaryIO:
        if self._file is None and self._earlier:
            self._file = self._path.open("r+b")
            self._file.truncate(self._file.seek(self._earlier["output"]))
        elif self._file is None:
            self._bookmark.unlink(missing_ok=True)
            self._file = self._path.open("wb")
        return self._file

    def _save(self) -> None:
        if self._keeps_bookmark and self._whole:
            with replacing(self._bookmark, durable=False) as file:
                file.write(json.dumps(self._whole).encode())
        self._save_at = time.monotonic() + _SAVE_SECONDS

    def _take_up_bookmark(self) -> None:
        assert self._earlier is not None
        if self._hash.hexdigest() != self._earlier["hash"]:
            raise self._cannot_resume("the pairs have changed")
        self._state |= {key: self._earlier[key] for key in ("pairs", "output")}

    def _read_bookmark(self) -> dict[str, Any]:
        try:
            earlier = json.loads(self._bookmark.read_bytes())
            known = earlier["version"] == _VERSION and {"graph", "settings", "hash"} <= earlier.keys()
            if known and earlier["pairs"] > 0 and 0 < earlier["output"] <= self._path.stat().st_size:
                return earlier
        except (OSError, ValueError, KeyError, TypeError):
            pass
        raise self._cannot_resume(f"it does not match {self._bookmark}")

    def _cannot_resume(self, cause: str) -> InputError:
        return InputError(f"cannot resume {self._path}: {cause}; leave out --resume to start again")
