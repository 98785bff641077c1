"""Taking edges off a list that `read_listed` reads. Its comments, its other columns and its order stay."""

import json
import re
from pathlib import Path

from actors._errors import InputError
from actors._readers.tables.opening import is_parquet
from actors._report import Reporter, reporting_to
from actors._store.atomic import replacing
from actors._text.extras import require_extra
from actors._text.options import ReadOptions
from actors._text.scratch import scratch_folder
from actors._text.streams import COMPRESSIONS, Stream

from .destination import Output
from .sets import read_listed

Edge = tuple[str, str]


def prune(path: Path, options: ReadOptions, listed: list[Edge], needless: set[Edge]) -> None:
    """`listed` is what the file holds. It is replaced only by a draft that reads back as it should."""
    stays = [edge not in needless for edge in listed]
    with scratch_folder() as folder, reporting_to(_Silent()):
        draft = folder / path.name
        if is_parquet(path):
            parquet = require_extra("pyarrow.parquet", "parquet", f"writing {path}")
            parquet.write_table(parquet.read_table(path).filter(stays), draft)
        else:
            text = b"".join(Stream(path).chunks())
            text = _pruned_json(text, needless) or _pruned_lines(text, listed, stays)
            Output(draft, "", COMPRESSIONS.get(path.suffix.lower())).write([text])
        if read_listed(draft, options, edges=True) != [n for e in listed if e not in needless for n in e]:
            raise InputError(
                f"{path} was left as it is, since its edges cannot be taken off line by line; "
                "save it as CSV in UTF-8, with the header `from,to`"
            )
        with replacing(path) as file:
            file.write(draft.read_bytes())


class _Silent(Reporter):
    def note(self, text: str) -> None:
        """All was said of the file itself."""


def _pruned_json(text: bytes, needless: set[Edge]) -> bytes | None:
    """The rest of an answer, such as its cost, would no longer hold."""
    try:
        edges = [
            [tail, head] for tail, head in json.loads(text)["edges"] if (f"{tail}", f"{head}") not in needless
        ]
    except (ValueError, KeyError, TypeError):
        return None
    return json.dumps({"size": len(edges), "edges": edges}, ensure_ascii=False).encode() + b"\n"


def _pruned_lines(text: bytes, listed: list[Edge], stays: list[bool]) -> bytes:
    """Each edge is on the next line that holds both its names and is no comment."""
    lines, at = [], 0
    for line in text.splitlines(keepends=True):
        is_edge = at < len(listed) and not line.startswith(b"#") and all(_holds(line, n) for n in listed[at])
        if not is_edge or stays[at]:
            lines.append(line)
        at += is_edge
    return b"".join(lines)


def _holds(line: bytes, name: str) -> bool:
    forms = b"|".join(re.escape(form.encode()) for form in (name, name.replace('"', '""')))
    return bool(re.search(rb"""(?<![^\s,;|"'\xbf])(%s)(?![^\s,;|"])""" % forms, line))
