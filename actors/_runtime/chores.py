"""The slow things that a stage asks for, done the same way in a process of its own and in-process."""

import threading
from collections.abc import Callable
from pathlib import Path

from actors._errors import InputError
from actors._graphs.graph import GraphData
from actors._home import cache_folder
from actors._logic.instructions import Background
from actors._logic.stage import Loaded
from actors._messages import Message, Result, Unusable, failure_of
from actors._store import graphfile
from actors._store.header import Damaged


def in_thread(work: Callable[[], Message], post: Callable[[Message], None]) -> threading.Thread:
    thread = threading.Thread(target=lambda: post(work()), daemon=True)
    thread.start()
    return thread


def result_of(background: Background) -> Result:
    try:
        return Result(background.task, background.work(), background.final)
    except Exception as error:
        return Result(background.task, failure_of(error), True)


def loaded(digest: str, find: Callable[[], Path | GraphData]) -> Loaded | Unusable:
    source = None
    try:
        source = find()
        return Loaded(digest, source if isinstance(source, GraphData) else graphfile.load(source, digest))
    except Exception as error:
        if isinstance(error, Damaged) and isinstance(source, Path) and source.parent == cache_folder():
            source.unlink(missing_ok=True)
            error = InputError("the cached copy of the graph was damaged, and is now removed; try again")
        return Unusable(digest, failure_of(error).message)
