"""Formats that hold a graph but are not read. Each is refused by its name, with a way to convert it."""

import re
from pathlib import Path
from typing import NamedTuple

from actors._errors import InputError
from actors._text.streams import plain_name
from actors._wording import option


class Foreign(NamedTuple):
    name: str
    signature: bytes  # a pattern for the start of the file
    way: str


_OBJECT = rb"(?s)\s*\{"
_BY_HAND = "write each arrow as a row of a CSV file, under the header `from,to`"
_GTFS = Foreign(
    "a GTFS timetable",
    rb"(?!.*\b(from|source|next|prev))(?=.*\btrip_id\b)(?=.*\bstop_id\b).*\bstop_sequence\b",
    "join each stop to the next of its trip, with pandas: `t = pandas.read_csv('stop_times.txt', "
    "dtype={'stop_id': str}).sort_values('stop_sequence'); t.assign(source=t.stop_id, target=t.groupby("
    "'trip_id').stop_id.shift(-1))[['source', 'target']].dropna().to_csv('edges.csv', index=False)`; "
    f"then read edges.csv with {option(names='stops.txt')}",
)
FOREIGN = (
    _GTFS,
    Foreign(
        "GeoJSON",
        _OBJECT + rb'([^{}]*?"type"\s*:\s*"Feature(Collection)?"'
        rb'|(?>.*?"features"\s*:\s*\[\s*\{).*?"geometry"\s*:\s*\{)',
        "join its lines where their ends meet, in Python: "
        "`actors.load(momepy.gdf_to_nx(geopandas.read_file(FILE).explode()))`",
    ),
    Foreign(
        "a map from OpenStreetMap",
        rb"(?s)(\s|<\?.*?\?>|<!--.*?-->)*+<osm[\s>]|\0\0\0.\n\tOSMHeader",
        "build its network in Python: `actors.load(osmnx.graph_from_xml(FILE), weight='length')`; "
        "a .pbf file first needs `osmium cat FILE -o map.osm`",
    ),
    Foreign(
        "a TNTP file",
        rb"(\s|~.*+)*+<NUMBER OF (ZONES|NODES|LINKS)>",
        "list the links of NAME_net.tntp with their free-flow times: "
        "`awk '$1 ~ /^[0-9]/ {print $1, $2, $5}' FILE > links.txt`; "
        f"then read links.txt with {option(format='edges', weight=True)}",
    ),
    Foreign(
        "a Mermaid diagram",
        rb"(\s|%%.*+|```.*+|---\s(?s:.*?)\n---)*+"
        rb"((graph|flowchart) +(T[BD]|BT|LR|RL)\b(?!\s*\{)"
        rb"|(flowchart|(sequence|class|state|er)Diagram(-v2)?)\s*\n(?=(?s:.*?)(--|->|\.\.)))",
        _BY_HAND,
    ),
    Foreign("a PlantUML diagram", rb"(\s|'.*+|```.*+)*+@startuml\b", _BY_HAND),
    Foreign(
        "Maven's tree of dependencies",
        rb"(?s)(.*?\n)?(\[INFO\] )?[+\\]- [\w.-]+:[\w.-]+:|"
        rb'\s*\{\s*"groupId"\s*:.*?"artifactId"\s*:',
        "write it as DOT: `mvn dependency:tree -DoutputType=dot -DoutputFile=deps.dot`",
    ),
    Foreign(
        "CycloneDX as XML",
        rb"(?s)(\s|<\?.*?\?>|<!--.*?-->)*+<(\w+:)?bom\s[^>]*cyclonedx\.org",
        "have the program that wrote it write JSON",
    ),
    Foreign(
        "JSON from cargo",
        _OBJECT + rb'\s*"packages"\s*:\s*\[\s*\{.*?"manifest_path"\s*:',
        "list what each package needs: `jq '.resolve.nodes | map({(.id): .dependencies}) | add' FILE "
        f"> deps.json`; then read deps.json with {option(format='deps')}",
    ),
    Foreign(
        "JSON from pipdeptree",
        rb'(?s)\s*\[\s*\{.*?"installed_version"\s*:',
        "write it as DOT: `pipdeptree --graph-output dot > deps.dot`",
    ),
    Foreign(
        "JSON from npm",
        rb'(?s)[\s[]*\{(.*?"(lockfileVersion"\s*:\s*\d|pkgid"\s*:)|(?=[^{}]*?"(name|version)"\s*:\s*")'
        rb'.*?"(devD|d)ependencies"\s*:\s*\{\s*"[^"]*+"\s*:\s*("[~^*\d]|\{\s*"(version|required)"))',
        "write it as CycloneDX: `npm sbom --sbom-format cyclonedx > deps.json`",
    ),
    Foreign(
        "a tree drawn in text",
        r"(.*\n){1,20}?[| ]*(├─|└─|[+\\]--- |[+`]-- )".encode(),
        "have the program that drew it write DOT, CycloneDX or a list of edges",
    ),
)


def refuse_foreign(path: Path, head: bytes) -> None:
    for format in FOREIGN:
        if re.match(format.signature, head):
            raise _refusal(path, format)


def refuse_timetable(files: list[Path]) -> None:
    """The other tables of a GTFS feed have no sign of their own."""
    for file in files:
        if plain_name(file).name == "stop_times.txt":
            raise _refusal(file, _GTFS)


def _refusal(path: Path, format: Foreign) -> InputError:
    return InputError(f"{path}: this is {format.name}, which is not read; {format.way}")
