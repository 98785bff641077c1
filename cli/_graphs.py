"""`actors import`, `actors graphs`, `actors info` and `actors export`."""

import os
from pathlib import Path
from typing import Annotated, Any

import typer

from actors._api.structure import info
from actors._client import parsing
from actors._errors import InputError
from actors._questions.info import NUCLEUS_KEY
from actors._report import reporter
from actors._store import catalog
from actors._store.header import Header, header_of
from actors._text.options import ReadOptions
from actors._wording import counted

from ._options import (
    GraphName,
    Json,
    Target,
    complete_stored,
    with_reading_options,
    with_target,
)
from ._output.checks import check_outputs
from ._output.destination import TEXT_KINDS, Output
from ._terminal import harmless, show, show_json, show_table

_UNDEFINED_SHOWN = 10


@with_reading_options
def import_command(
    options: ReadOptions,
    paths: Annotated[
        list[Path], typer.Argument(metavar="SOURCE...", help="Files or a folder; - is standard input.")
    ],
    name: Annotated[str, typer.Option("--name", metavar="NAME", help="What -g will call it.")],
    as_json: Json = False,
) -> None:
    """Read a graph once, and keep it under a name.

    Example: actors import links.tsv.gz --name links
    """
    out = catalog.stored_path(name)
    from actors._store import importing

    with parsing.as_files(paths) as files:
        header = importing.convert(files, options, out)
    for note in header.notes_to_tell:
        reporter().note(note)
    if as_json:
        return show_json(_described(name, header, out))
    noun = "weighted edge" if header.weighted else "edge"
    edges = "" if header.edges is None else f" and {counted(header.edges, noun)}"
    show(f"Stored {name}: {counted(header.vertices, 'vertex', 'vertices')}{edges}.")


def graphs_command(
    remove: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Remove a stored graph.", autocompletion=complete_stored),
    ] = None,
    clear_cache: Annotated[
        bool, typer.Option("--clear-cache", help="Remove parsed and received copies.")
    ] = False,
    as_json: Json = False,
) -> None:
    """List the stored graphs, remove one, or clear the cache.

    Example: actors graphs --remove links
    """
    for name in remove or ():
        catalog.remove_stored(name)
        reporter().note(f"Removed {name}.")
    if clear_cache:
        reporter().note(f"Cleared the cache of {catalog.clear_cache() / 1e6:,.1f} MB.")
    graphs = []
    for name in catalog.stored_names():
        try:
            graphs.append(_described(name, header_of(catalog.stored_path(name)), catalog.stored_path(name)))
        except (InputError, OSError) as error:
            reporter().note(error.text if isinstance(error, InputError) else str(error))
    if as_json:
        show_json({"graphs": graphs})
    elif graphs and not (remove or clear_cache):
        show_table([["name", "kind", "vertices", "edges", "MB"], *map(_row, graphs)], left=2)
    elif not (remove or clear_cache):
        reporter().note("No graphs are stored. `actors import FILE --name NAME` stores one.")


def _described(name: str, header: Header, path: Path) -> dict[str, Any]:
    fields = {key: getattr(header, key) for key in ("kind", "directed", "weighted", "vertices", "edges")}
    return {"name": name, **fields, "bytes": os.path.getsize(path)}


def _row(graph: dict[str, Any]) -> list[object]:
    edges = "on demand" if graph["edges"] is None else graph["edges"]
    kind = f"weighted {graph['kind']}" if graph["weighted"] else graph["kind"]
    return [graph["name"], kind, graph["vertices"], edges, f"{graph['bytes'] / 1e6:,.1f}"]


@with_target
def info_command(target: Target, as_json: Json = False) -> None:
    """Describe a graph; for a dictionary, also its nucleus, its core and its undefined words.

    Example: actors info -g links.tsv
    """
    answer = info(target.opened())
    if as_json:
        return show_json(answer)
    answer |= {key: "yes" if value else "no" for key, value in answer.items() if isinstance(value, bool)}
    if (undefined := answer.get("undefined")) is not None:
        answer["undefined"] = len(undefined)
    if "columns" in answer:
        answer["columns"] = ", ".join(answer["columns"])
    show_table([["nucleus" if key == NUCLEUS_KEY else key, value] for key, value in answer.items()], left=2)
    if undefined:
        more = ", ... (--json lists all)" if len(undefined) > _UNDEFINED_SHOWN else ""
        show(f"Used but never defined: {harmless(', '.join(undefined[:_UNDEFINED_SHOWN]))}{more}")


@with_reading_options
def export_command(
    options: ReadOptions,
    out: Annotated[
        Path, typer.Argument(metavar="OUT", help="Its ending chooses the format; - is standard output.")
    ],
    graph: GraphName = None,
    to: Annotated[
        str | None, typer.Option(metavar="edges|pace|graphml|dot", help="The format to write.")
    ] = None,
) -> None:
    """Write a graph as an edge list (.csv, .tsv, .txt), PACE (.pace), GraphML (.graphml) or DOT (.dot).

    Example: actors export links.graphml -g links.tsv
    """
    target = Target(graph, options)
    check_outputs({"out": out}, target.files)
    from actors._store import graphfile
    from actors._writers.export import export_of, format_for, pieces_of

    format = format_for(out, to or ("edges" if str(out) == "-" else None))
    output = Output.of(out, kinds=TEXT_KINDS)
    if (file := target.source.latest(isolated=False)[0].place) is None:
        raise InputError("the file of the chain's graph has gone; name a graph with -g")
    loaded = graphfile.load(file)
    pieces = pieces_of(out, format, export := export_of(loaded, format))
    output.write((harmless(piece) if output.for_people else piece).encode() for piece in pieces)
    if aliases := len(loaded.names.alias_targets):
        reporter().note(f"{counted(aliases, 'alias', 'aliases')} (redirects or ids) could not be written.")
    if export.weights is not None:
        summed = export.by_row and loaded.rows and loaded.rows.are_summed
        flag = "--repeats sum" if summed else "--weighted"
        reporter().note(f"To use the weights when you read the file again, pass {flag}.")
