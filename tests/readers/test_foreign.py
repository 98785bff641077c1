"""A format that is not read is refused by its name, and the way to convert it gives the right graph."""

import json
import re
import shutil
import subprocess

import pandas
import pytest
from packing import zipped

from actors._errors import InputError
from actors._wording import fields_in

LINE = {
    "type": "Feature",
    "properties": {"id": 1},
    "geometry": {"type": "LineString", "coordinates": [[0, 0], [1, 1]]},
}
TNTP = (
    "<NUMBER OF ZONES> 3\t\n<NUMBER OF LINKS> 2\n<ORIGINAL HEADER>~ \tInit node\n<END OF METADATA>\n\n"
    "~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\t;\n\t1\t2\t900\t6\t4\t;\n\t2\t3\t900\t6\t5\t;\n"
)
CARGO = {
    "packages": [{"name": "app", "version": "0.1.0", "source": None, "manifest_path": "/app/Cargo.toml"}],
    "resolve": {"nodes": [{"id": "app", "dependencies": ["log"]}, {"id": "log", "dependencies": []}]},
}
GTFS = {
    "agency.txt": "agency_name\nTrams\n",
    "stops.txt": "stop_id,stop_code,stop_name\n01,x,Ely\n02,y,Hull\n03,z,York\n",
    "stop_times.txt": "trip_id,stop_id,stop_sequence\nt,02,10\nt,01,9\nu,03,1\nu,01,2\n",
}


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("GeoJSON", {"type": "FeatureCollection", "features": [LINE]}),
        ("GeoJSON", {"crs": {"type": "name"}, "features": [LINE]}),
        ("GeoJSON", LINE),
        ("TNTP", TNTP),
        ("GTFS", GTFS["stop_times.txt"]),
        ("GTFS", zipped(GTFS)),
        ("OpenStreetMap", '<?xml version="1.0"?>\n<osm version="0.6"><node id="1"/></osm>'),
        ("OpenStreetMap", b"\0\0\0\r\n\tOSMHeader\x18\x7f\x10\x80\0\0\x01\xff"),
        ("Mermaid", "graph TD\n  A --> B\n"),
        ("Mermaid", "```mermaid\n%% roads\nflowchart LR;\nA-->B{Sure?}\n```\n"),
        ("Mermaid", "---\ntitle: T\n---\nclassDiagram\r\nA <|-- B\n"),
        ("PlantUML", "' parts\n@startuml\nA -> B\n@enduml\n"),
        ("Maven", "[INFO] Scanning...\n[INFO] com.x:app:jar:1\n[INFO] \\- junit:junit:jar:4.13:test\n"),
        ("Maven", "com.x:app:jar:1\n+- junit:junit:jar:4.13:test\n"),
        ("Maven", {"groupId": "com.x", "artifactId": "app", "children": []}),
        ("cargo", CARGO),
        ("pipdeptree", [{"package": {"key": "a", "installed_version": "1"}, "dependencies": []}]),
        ("npm", {"name": "app", "lockfileVersion": 3, "packages": {}}),
        ("npm", {"version": "1.0.0", "name": "app", "dependencies": {"ms": {"version": "2.1.3"}}}),
        ("npm", {"name": "app", "scripts": {}, "devDependencies": {"ms": "^2"}}),
        ("tree drawn", "app v1\n├── log v2\n└── ms v3\n"),
        ("tree drawn", "compileClasspath\n+--- a:b:1\n\\--- c:d:2\n"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_format_is_refused_as_what_it_is(load, name, content):
    with pytest.raises(InputError, match=f"this is [^;]*{name}[^;]*, which is not read; "):
        load(content if isinstance(content, str | bytes) else json.dumps(content, indent=1))


@pytest.mark.parametrize(
    "text",
    [
        "graph LR { a -- b }",
        "graph tree\ntree leaf\n",
        "flowchart\ndiagram\n",
        '{"name": "a word", "version": "a form", "dependencies": "what is needed"}',
        '{"nodes": [{"id": "a", "type": "Feature"}], "links": []}',
    ],
)
def test_what_only_shares_some_words_is_read(load, text):
    assert load(text).names


def way_out(load, source):
    """The code that the refusal gives, and the options to read its result with."""
    with pytest.raises(InputError) as refusal:
        load(source)
    return re.findall("`(.*?)`", refusal.value.text)[0], fields_in(refusal.value.text, "options")[0]


@pytest.mark.parametrize(
    ("content", "edges"), [(TNTP, [("1", "2", 4), ("2", "3", 5)]), (json.dumps(CARGO), {("app", "log")})]
)
def test_command_that_is_offered_gives_the_graph(load, save, tmp_path, content, edges):
    command, options = way_out(load, save(content, "FILE"))
    if not shutil.which(command.split()[0]):
        pytest.skip(f"needs {command.split()[0]}")
    subprocess.run(command, shell=True, check=True, cwd=tmp_path)
    graph = load(tmp_path / command.split()[-1], **options)
    assert (graph.weighted or graph.edges) == edges


def test_code_that_is_offered_for_a_timetable_gives_the_graph(load, folder, monkeypatch):
    monkeypatch.chdir(feed := folder(GTFS))
    code, options = way_out(load, feed)
    exec(code, {"pandas": pandas})
    assert load(feed / "edges.csv", names=(options["names"],)).edges == {("Ely", "Hull"), ("York", "Ely")}
