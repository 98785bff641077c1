"""Notes, progress and colour. The last two appear only on a terminal."""

import json
import os
import re
import sys
import threading
import time
from typing import Any, Self, TextIO

from actors._report import Reporter, reporter
from actors._wording import in_shell

_QUIET_SECONDS = 0.4  # Work that ends sooner than this gets no progress bar.
_CONTROLS = "[\x00-\x08\x0b-\x1f\x7f-\x9f]"


class Terminal(Reporter):
    """Reports on standard error."""

    def __init__(self) -> None:
        self._show_from = time.monotonic() + _QUIET_SECONDS
        self._said: set[str] = set()
        self._bar: Any = None
        self._lock = threading.RLock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.clear()

    def note(self, text: str) -> None:
        with self._lock:
            if text not in self._said:
                self._said.add(text)
                self.clear()
                print(harmless(in_shell(text), sys.stderr), file=sys.stderr, flush=True)

    def progress(self, label: str, done: float = 0, total: float | None = None) -> None:
        if not sys.stderr.isatty() or time.monotonic() < self._show_from:
            return
        with self._lock:
            if self._bar is None:
                self._bar = _new_bar()
            if not self._bar.tasks or self._bar.tasks[0].total != total:
                for old in self._bar.task_ids:
                    self._bar.remove_task(old)
                self._bar.add_task("", total=total)
            self._bar.update(self._bar.task_ids[0], description=harmless(label, sys.stderr), completed=done)

    def clear(self) -> None:
        """Take the bar away, to make room for other output."""
        with self._lock:
            if self._bar is not None:
                self._bar.stop()
                self._bar = None


def _new_bar() -> Any:
    from rich.console import Console
    from rich.progress import (
        BarColumn,
        Progress,
        TaskProgressColumn,
        TextColumn,
        TimeElapsedColumn,
        TimeRemainingColumn,
    )

    label = TextColumn("{task.description}", markup=False)
    columns = label, BarColumn(), TaskProgressColumn(), TimeElapsedColumn(), TimeRemainingColumn()
    bar = Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False
    )
    bar.start()
    return bar


def harmless(text: str, stream: TextIO | None = None) -> str:
    """On a terminal, a name's control characters are shown and not obeyed."""
    if text.isprintable() or not (stream or sys.stdout).isatty():
        return text
    return re.sub(_CONTROLS, lambda match: f"\\x{ord(match[0]):02x}", text)


def colourful() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def show(line: object = "") -> None:
    """A line of the result, which may hold colour but none of a name's own control characters."""
    if isinstance(terminal := reporter(), Terminal):
        terminal.clear()
    print(line)


def make_room() -> None:
    """Take the progress bar away, if it shares a terminal with the output that follows."""
    if sys.stdout.isatty() and isinstance(terminal := reporter(), Terminal):
        terminal.clear()


def show_json(value: object) -> None:
    show(json.dumps(value, ensure_ascii=sys.stdout.isatty()))


def show_table(rows: list[list[object]], left: int = 0) -> None:
    """The first `left` columns are aligned to the left, and the others to the right."""
    cells = [[harmless(f"{cell:,}" if type(cell) is int else str(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = [
            cell.ljust(w) if i < left else cell.rjust(w)
            for i, (cell, w) in enumerate(zip(row, widths, strict=True))
        ]
        show("  ".join(padded).rstrip())


def path_text(path: list[str], is_ladder: bool = False) -> str:
    names = list(map(harmless, path))
    if is_ladder and colourful():
        names[1:] = map(_marked, names, names[1:])
    return " -> ".join(names)


def _marked(before: str, word: str) -> str:
    """With the letters that are new in bold. A word that only lost letters has none."""
    if len(word) != len(before):
        at = len(os.path.commonprefix([before, word]))
        before = (
            word if len(word) < len(before) else before[:at] + "\0" * (len(word) - len(before)) + before[at:]
        )
    return "".join(
        new if new == old else f"\x1b[1;4;33m{new}\x1b[0m" for old, new in zip(before, word, strict=True)
    )
