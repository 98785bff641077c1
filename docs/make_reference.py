"""Writes reference.md from the docstrings of the public names: `python docs/make_reference.py`."""

import inspect
import textwrap
from pathlib import Path
from typing import Any, get_args

import actors

OPENING = """\
# Python reference

This page is made from the docstrings. [Python](python.md) explains graphs, errors and asyncio.

Every function can raise `InputError` for a bad argument or file, and `ChainError` if a chain fails.
These parameters mean the same wherever they appear:

| parameter | meaning |
|---|---|
| `graph` | What `load` returns, or anything that it takes. |
| `source`, `target` | The names of two vertices. |
| `sources`, `targets` | Several names. |
| `avoid` | Names that no path may go through. |
| `avoid_edges` | Pairs of names: edges that no path may use. |
| `max_depth` | The most steps that a path may have. |
"""
_GROUPS = {
    "Graphs": "load Graph generated info build_index AsyncClient",
    "One pair": "shortest_path shortest_path_length has_path all_shortest_paths count_shortest_paths "
    "shortest_simple_paths path_details",
    "Many pairs": "batch pair_distances distances nearest pairs",
    "The whole graph": "levels within components measures separation",
    "Cycles": "tangles feedback_arc_set feedback_vertex_set surviving_cycle define",
}


def parameters_of(function: Any) -> list[inspect.Parameter]:
    """Without types, and with the keywords that `**limits` stands for."""
    found = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.VAR_KEYWORD and (keywords := get_args(parameter.annotation)):
            for name in keywords[0].__annotations__:
                default = None if name == "max_depth" else ()
                found.append(inspect.Parameter(name, parameter.KEYWORD_ONLY, default=default))
        elif parameter.name != "self":
            found.append(parameter.replace(annotation=parameter.empty))
    return found


def page() -> str:
    parts = [OPENING]
    for heading, names in _GROUPS.items():
        parts.append(f"## {heading}\n")
        for name in names.split():
            parts += _entry(name, getattr(actors, name))
    return "\n".join(parts)


def _entry(name: str, thing: Any) -> list[str]:
    if thing is actors.Graph:
        methods = [(key, value) for key, value in vars(thing).items() if not key.startswith("_")]
        listed = "".join(f"- `{_call(key, value)}`: {_prose(value)}" for key, value in methods)
        return [f"### `{name}`\n", _prose(thing), listed]
    call = textwrap.fill(_call(name, thing), 100, subsequent_indent="    ")
    return [f"### `{name}`\n", f"```text\n{call}\n```\n", _prose(thing)]


def _call(name: str, function: Any) -> str:
    return f"{name}{inspect.Signature(parameters_of(function))}"


def _prose(thing: Any) -> str:
    """The examples are left to `help`."""
    return (inspect.getdoc(thing) or "").split(">>>")[0].strip() + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("reference.md").write_text(page(), encoding="utf-8")
