"""Calling vertices by their labels, while their ids stay as aliases."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from actors._graphs.parsed import Parsed
from actors._readers.common.documents import pack_checked
from actors._text.packed import pack, unpack


def relabel(parsed: Parsed, labels: Mapping[str, str], *, keep_ids: bool = False) -> Parsed:
    """A vertex without a label keeps its id. A label that several would go by becomes `label (id)`.

    Where the labels are mostly numbers, an id would be mistaken for one, and so stays only with `keep_ids`.
    """
    ids = unpack(parsed.names)
    names = [labels.get(id) or id for id in ids]
    if names == ids:
        return parsed
    while len(taken := Counter(names)) < len(names):
        names = [
            f"{name} ({id})" if taken[name] > 1 and name != id else name
            for name, id in zip(names, ids, strict=True)
        ]
    aliases = dict(zip(unpack(parsed.aliases), parsed.alias_targets.tolist(), strict=True))
    if keep_ids or 2 * sum(map(str.isdecimal, labels.values())) <= len(labels):
        aliases.update((id, vertex) for vertex, id in enumerate(ids))
    hidden = [name for vertex, name in enumerate(names) if aliases.pop(name, vertex) != vertex]
    if hidden:
        parsed.advice.append(f"{hidden[0]!r} is one vertex's label and another's id; it means the label.")
    parsed.names, parsed.aliases = pack_checked(names, "the labels"), pack(aliases)
    parsed.alias_targets = np.fromiter(aliases.values(), np.uint32, len(aliases))
    return parsed
