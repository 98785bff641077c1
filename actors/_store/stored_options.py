"""What options mean for a graph that is stored already. It takes only the header, and so no numpy."""

import json
from contextlib import suppress
from pathlib import Path

from actors._errors import InputError
from actors._home import graphs_folder
from actors._store.header import Header, is_graph_file
from actors._store.held import SUFFIX
from actors._text.headers import column_named
from actors._text.options import VIEWS, ReadOptions
from actors._wording import local, option


def is_stored(path: Path) -> bool:
    return path.is_file() and (path.suffix == SUFFIX or is_graph_file(path))


def shown_as(path: Path) -> str:
    return local(path.stem if path.parent == graphs_folder() else path)


def weighing_of(header: Header) -> ReadOptions:
    """The `weight` and the `repeats` of its import, where those were given and it records them."""
    with suppress(ValueError, TypeError, AttributeError, RecursionError):
        recorded = json.loads(header.origin)
        return ReadOptions(weight=recorded.get("weight", False), repeats=recorded.get("repeats"))
    return ReadOptions()


def as_origin(options: ReadOptions, earlier: ReadOptions) -> str:
    """What `weighing_of` reads. `earlier` is that of the graph which these options are a view of."""
    named = isinstance(options.weight, str)
    options = options if named else earlier.then(options._replace(weight=False))
    recorded = {
        name: value for name in ("weight", "repeats") if isinstance(value := getattr(options, name), str)
    }
    return json.dumps(recorded, separators=(",", ":")) if recorded else ""


def changes(header: Header, options: ReadOptions, path: Path) -> ReadOptions:
    """The options, less those that the graph meets as it is. One about its source file is refused."""
    for name in (name for name in options.as_json() if name not in VIEWS):
        raise InputError(
            f"{shown_as(path)} is stored as it was imported; give {option(name)} to `actors import`"
        )
    imported, has_turns = weighing_of(header), "row_turns" in header.sections
    same_weight = header.weighted and _is_its_weight(options.weight, imported.weight, header.columns)
    orients = options.forward or options.backward
    met = {
        "undirected": not (header.directed or orients),
        "directed": header.directed and not has_turns,
        "reverse": not (header.directed or options.directed or orients),
        "unweighted": not (header.weighted or options.group),
        "weight": same_weight,
        "repeats": same_weight and options.repeats == (imported.repeats or (imported.weight and "min")),
        "edge_columns": list(options.edge_columns) == header.columns,
    }
    return options._replace(**{name: ReadOptions._field_defaults[name] for name in met if met[name]})


def _is_its_weight(asked: bool | str, imported: bool | str, columns: list[str]) -> bool:
    if not isinstance(asked, str):
        return True
    return asked == imported or (
        column_named(asked, columns) is None
        and asked.casefold() in ("weight", str(imported or "").casefold())
    )
