"""What the nodes of a graph file go by, where they have both ids and labels."""

import re
from collections.abc import Iterable, Mapping

from actors._graphs.parsed import Parsed
from actors._readers.common.labels import relabel
from actors._text import marks
from actors._text.options import ReadOptions

_SERIAL_ID = re.compile(r"(?i)(n|node_?|v)?(\d+(\.0)?|0x[0-9a-f]+)")


def are_serial(ids: Iterable[str]) -> bool:
    """Whether a program numbered the nodes, so that their ids mean nothing to the user."""
    return all(map(_SERIAL_ID.fullmatch, ids))


def labelled(parsed: Parsed, labels: Mapping[str, str], options: ReadOptions) -> Parsed:
    """A table of names speaks of the ids, and goes before the file's own labels."""
    return parsed if options.names or not labels else relabel(parsed, labels)


def decoded_names(ids: list[str]) -> list[str]:
    """The names behind the percent-encoded ids of an export, unless an edit has made two the same."""
    names = list(map(marks.decoded, ids))
    return names if len(set(names)) == len(ids) else ids
