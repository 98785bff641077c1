"""What pydeps and pyreverse mean by their DOT."""

import re

from actors._graphs.parsed import Parsed
from actors._readers.dependencies.kinds import TYPING, with_kinds
from actors._text.options import ReadOptions
from actors._text.packed import pack
from actors._wording import option

_PYDEPS = re.compile(
    r"\s*digraph G \{[\w\s=;]*?rankdir = (\w\w);\s*"
    r'node \[style=filled,fillcolor="#\w+",fontcolor="#\w+",fontname=Helvetica,fontsize=10\];'
)
_PYREVERSE = re.compile(r'\s*digraph "(packages|classes)[^"]*" \{\s*(rankdir=BT\s*)?charset="utf-8"')


def from_pydeps(parsed: Parsed, ids: list[str], labels: dict[str, str], text: str) -> Parsed | None:
    """None for any other file. Its arrows run to the importer, and its ids have `_` for each dot.

    With `--reverse` it turns them, which shows only in that it turns the whole drawing too.
    """
    if not (found := _PYDEPS.match(text)):
        return None
    dotted = (re.sub(r"[\\ ]", "", labels.get(id, id)) for id in ids)
    parsed.names = pack(
        name if name.replace(".", "_") == id else id for id, name in zip(ids, dotted, strict=True)
    )
    if is_backward := found[1] in ("TB", "LR"):
        parsed.turn(True)
    parsed.notes.append(
        "This is the DOT of pydeps, whose arrows "
        + ("run to the importer, so they were turned." if is_backward else "seem to have been reversed.")
        + " An edge now runs from a module to what it needs. If you set its rankdir to BT or RL,"
        + f" it is the other way round: pass {option(reverse=True)}."
    )
    return parsed


def from_pyreverse(parsed: Parsed, dashed: set[int], text: str, options: ReadOptions) -> Parsed | None:
    """None for any other file. It draws the rows that are for typing `dashed`."""
    if not (found := _PYREVERSE.match(text)):
        return None
    if found[1] == "classes":
        parsed.notes.append(
            "In pyreverse's diagram of classes, some arrows run to what is needed and some away from it. "
            "The imports are in its packages.dot."
        )
        return parsed
    return with_kinds(parsed, options, lambda row: TYPING * (row in dashed), [TYPING] * bool(dashed))
