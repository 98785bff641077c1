"""A graph that came from a Python object, and so has no file until a chain needs one."""

import os
import threading
from pathlib import Path
from typing import Any

from actors._graphs.build import build
from actors._readers.objects.recognise import from_object
from actors._report import reporter
from actors._store import catalog, graphfile
from actors._text.options import ReadOptions


class InMemory:
    def __init__(self, source: Any, options: ReadOptions) -> None:
        parsed = from_object(source, options)
        for note in parsed.notes:
            reporter().note(note)
        self.graph = build(parsed)
        self.token = os.urandom(32).hex()
        self._digest = ""
        self._lock = threading.Lock()

    def for_chain(self) -> tuple[str, Path]:
        """Its digest, and its file in the cache."""
        with self._lock:
            if not (self._digest and catalog.cached_path(self._digest).exists()):
                catalog.trim_cache()
                written = catalog.cached_path(self.token)
                self._digest = graphfile.save(self.graph, written).digest
                written.replace(catalog.cached_path(self._digest))
        return self._digest, catalog.cached_path(self._digest)
