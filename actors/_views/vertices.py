"""Views that go by names: keeping some, dropping some, and joining those that begin alike."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.columns import Column, chosen_names
from actors._graphs.lookup import twin_of
from actors._graphs.names import fold, respelt, texts_of
from actors._graphs.parsed import Parsed, no_vertices
from actors._graphs.relations import keeps_case
from actors._graphs.rows import ORIGINAL_ENDS
from actors._text.conditions import matcher
from actors._text.options import ReadOptions
from actors._text.packed import pack, unpack
from actors._text.sets import read_set
from actors._wording import option


def choose_vertices(parsed: Parsed, options: ReadOptions, source: object) -> None:
    """`only` and `exclude`. A row goes with either of its ends."""
    if options.only is None and not options.exclude:
        return
    names = unpack(parsed.names)
    kept = np.ones(len(names), bool) if options.only is None else _listed(parsed, names, options, source)
    for pattern in options.exclude:
        dropped = np.fromiter(map(bool, map(matcher(pattern), names)), bool, len(names))
        if not dropped.any():
            hint = "" if "*" in pattern else " It must match a whole name, and * stands for anything."
            parsed.notes.append(f"{source}: {option(exclude=pattern)} matches no name.{hint}")
        kept &= ~dropped
    if not kept.any():
        given = [option(name) for name in ("only", "exclude") if name in options.as_json()]
        raise InputError(f"{source}: no vertex is left after {' and '.join(given)}")

    parsed.keep(kept[parsed.sources] & kept[parsed.targets])
    aliased = kept[parsed.alias_targets]
    parsed.aliases = chosen_names(np.frombuffer(parsed.aliases, np.uint8), aliased)
    parsed.names = chosen_names(np.frombuffer(parsed.names, np.uint8), kept)
    number = np.cumsum(kept, dtype=np.uint32) - np.uint32(1)
    parsed.sources, parsed.targets = number[parsed.sources], number[parsed.targets]
    parsed.alias_targets = number[parsed.alias_targets[aliased]]
    parsed.undefined = number[parsed.undefined[kept[parsed.undefined]]]


def group_vertices(parsed: Parsed, options: ReadOptions) -> None:
    """Rows within one group go. The others remember their ends, so that each edge can be counted once."""
    depth = options.group or 0
    names, numbers = unpack(parsed.names), dict[str, int]()
    groups = (
        line[depth - 1] if len(line) >= depth else name
        for name, line in zip(names, lineages(names), strict=True)
    )
    number = np.fromiter((numbers.setdefault(group, len(numbers)) for group in groups), np.uint32)
    if not parsed.grouped:
        members, parsed.grouped = texts_of(parsed.names), True
        for name, ends in zip(ORIGINAL_ENDS, (parsed.sources, parsed.targets), strict=True):
            parsed.columns[name] = Column(ends, members)
    parsed.names, parsed.aliases, parsed.alias_targets = pack(numbers), b"", no_vertices()
    parsed.sources, parsed.targets = number[parsed.sources], number[parsed.targets]
    parsed.keep(parsed.sources != parsed.targets)
    if parsed.weights is None and not options.unweighted:
        parsed.weights = np.ones(len(parsed.sources))


def lineages(names: list[str]) -> Iterator[list[str]]:
    """For each name, its first part, its first two, and so on. The `.` and `..` of a path are no parts."""
    parts = re.compile("[^/]+" if any("/" in name for name in names) else "[^.]+")
    for name in names:
        yield [name[: part.end()] for part in parts.finditer(name) if part[0] not in (".", "..")] or [name]


def _listed(parsed: Parsed, names: list[str], options: ReadOptions, source: object) -> np.ndarray:
    """A listed name is looked for as it is spelt, and then loosely, as the ends of a query are."""
    only = options.only
    wanted = dict.fromkeys(read_set(Path(only), options) if isinstance(only, str) else only or ())
    vertices = dict(zip(unpack(parsed.aliases), parsed.alias_targets.tolist(), strict=True))
    vertices.update((name, vertex) for vertex, name in enumerate(names))
    wanted = {twin_of(n) if n not in vertices and twin_of(n) in vertices else n: None for n in wanted}
    found = [vertices[name] for name in wanted if name in vertices]
    if missed := [name for name in wanted if name not in vertices]:
        loosely = respelt if options.keep_case or keeps_case(parsed.about) else fold
        alike: dict[str, set[int]] = {loosely(name): set() for name in missed}
        for name, vertex in vertices.items():
            alike.get(loosely(name), set()).add(vertex)
        found += [vertex for matches in alike.values() if len(matches) == 1 for vertex in matches]
        if unknown := [name for name in missed if len(alike[loosely(name)]) != 1]:
            parsed.notes.append(
                f"{source}: it lacks {len(unknown):,} of the {len(wanted):,} names of {option('only')}, "
                f"such as {unknown[0][:60]!r}."
            )
    kept = np.zeros(len(names), bool)
    kept[found] = True
    return kept
