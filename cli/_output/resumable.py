"""A batch's output file, with a bookmark beside it from which an interrupted run can go on."""

import json
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Any, BinaryIO

import xxhash

from actors._errors import InputError
from actors._questions.batch import BatchRequest, Rows
from actors._store.atomic import replacing

from .checks import BOOKMARK, SPOOL
from .destination import Output, beside
from .paths import encoded, path_types
from .rows import write_rows

_VERSION = 2  # Version 1 went with plain CSV or JSON lines whatever the ending, and JSON lines for Parquet.
_SPOOL_OF_VERSION_1 = ".jsonl.part"
_SETTINGS_OF_VERSION_1 = "max_depth", "avoid", "avoid_edges"
_SAVE_SECONDS = 1.0


class ResumableOutput:
    """The bookmark says how many bytes of pairs are answered, their hash, and how long the output then was.

    An existing output is not touched until there is a row to write. Parquet cannot be continued, so its rows
    gather in a spool beside it. `growing` is the file that rows are added to.
    """

    def __init__(
        self, output: Output, request: BatchRequest, as_json: bool, resume: bool, more: Iterable[str] = ()
    ) -> None:
        """`more` are further settings that change the rows."""
        assert output.path is not None
        self._output, self._path = output, output.path
        if output.kind == "parquet":
            old = resume and beside(output.path, _SPOOL_OF_VERSION_1 + BOOKMARK).exists()
            self._path = beside(output.path, _SPOOL_OF_VERSION_1 if old else SPOOL)
        self._bookmark = beside(self._path, BOOKMARK)
        self._keeps_bookmark = self._path.is_file() or not self._path.exists()
        self._earlier = self._read_bookmark() if resume and self._bookmark.exists() else None
        version = self._earlier["version"] if self._earlier else _VERSION
        limits = request.constraints
        as_json |= output.kind == "parquet"
        self.growing = Output(self._path, "json" if as_json else "csv") if version == 1 else output
        settings = [
            limits.max_depth,
            as_json,
            *((limits.avoid, limits.avoid_edges) if limits.has_names else ()),
        ]
        settings += [
            [field, value] for field, value in limits.given.items() if field not in _SETTINGS_OF_VERSION_1
        ]
        settings += ["count"] * request.counted + list(more)
        self._state: dict[str, Any] = {"version": version, "settings": settings, "pairs": 0, "output": 0}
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

    def write(self, blocks: Iterable[Rows], encode: Callable[..., Iterator[Rows]] = encoded) -> None:
        """All the rows that `unanswered` has left."""
        try:
            for rows in encode(self.growing, blocks, begun=bool(self.skipped)):
                self._add(rows)
        finally:
            if self._file is not None:
                self._save()
                self._file.close()
        if self._file is None:
            self._opened().close()  # to cut off what lay beyond the bookmark
        if self._output.kind == "parquet":
            self._empty_spool()
        self._bookmark.unlink(missing_ok=True)

    def _add(self, rows: Rows) -> None:
        file = self._opened()
        with self.growing.compressing(file) as compressing:
            compressing.write(rows.text)
        file.flush()
        left = rows.consumed
        while left:
            names = self._sent.popleft()
            self._hash.update(names[:left])
            if len(names) > left:
                self._sent.appendleft(names[left:])
            left -= min(left, len(names))
        self._state["pairs"] += rows.consumed
        self._state["output"] = file.tell() if self._keeps_bookmark else 0
        self._whole = self._state | {"hash": self._hash.hexdigest()}  # one step, so Ctrl-C cannot tear it
        if time.monotonic() > self._save_at:
            self._save()

    def _empty_spool(self) -> None:
        from .parquet import write_stream

        if self.growing.kind == "parquet":
            write_stream(self._output, self._path)
        else:
            with self._path.open("rb") as lines:
                types = path_types("length" in json.loads(lines.readline()))
                lines.seek(0)
                write_rows(self._output, types, (list(json.loads(line).values()) for line in lines))
        self._path.unlink()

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
            known = earlier["version"] in (1, _VERSION) and {"graph", "settings", "hash"} <= earlier.keys()
            if known and earlier["pairs"] > 0 and 0 < earlier["output"] <= self._path.stat().st_size:
                return earlier
        except (OSError, ValueError, KeyError, TypeError):
            pass
        raise self._cannot_resume(f"it does not match {self._bookmark}")

    def _cannot_resume(self, cause: str) -> InputError:
        return InputError(f"cannot resume {self._path}: {cause}; leave out --resume to start again")
