import datetime
import sys

import pytest
from packing import unzipped, workbook, zipped

from actors._errors import InputError
from actors._readers.common.expansion import BYTES
from actors._readers.tables.pairs import pairs_in_file
from actors._text.options import ReadOptions

EDGES = [["from", "to", "km"], [1, 2.0, 0.5]]
NODES = [["Id", "Label"], [1, "Ely"], [2, "Hull"]]
SHEET = "xl/worksheets/sheet1.xml"


def edited(old, new):
    parts = unzipped(workbook(Roads=EDGES))
    assert old in parts[SHEET]
    return zipped(parts | {SHEET: parts[SHEET].replace(old, new)})


def test_sheet_is_read_as_a_table(load):
    rows = [["Roads of 2024"], [], *([None, *row] for row in EDGES), []]
    for options in ({}, {"format": "xlsx"}, {"sheet": "roads"}):
        graph = load(workbook(Empty=[], Roads=rows, Hidden=EDGES), weight="km", **options)
        assert graph.weighted == [("1", "2", 0.5)]
    assert load(workbook(M=[[None, "a", "b"], ["a", None, 1], ["b", 0, 0]])).edges == {("a", "b")}
    assert load(workbook(W=[["cat"], ["ice cream"]])).names == {"cat", "ice cream"}
    assert load(edited(b'ref="A1:C2"', b'ref="A1"')).edges == {("1", "2")}


def test_cells_keep_their_text(load):
    names = ["#1", 'a "b"', "c,d;e", "f\tg\nh", "007", "% x", "é"]
    rows = [[name, datetime.datetime(2024, 3, 1)] for name in names]
    assert load(workbook(S=rows)).edges == {(name, "2024-03-01") for name in names}


def test_sheet_of_vertices_gives_labels(load, save):
    book = workbook(Notes=[["Made in May"]], Nodes=NODES, Edges=EDGES)
    assert load(book).edges == {("Ely", "Hull")} and "sheet Edges" in load(book).notes
    assert load("1,2\n", names=(str(save(book, "names.xlsx")),)).edges == {("Ely", "Hull")}


def test_formula_gives_its_saved_value_and_an_unused_one_needs_none(load):
    assert load(edited(b"<v>0.5</v>", b"<f>2+3</f><v>5</v>"), weight=True).weighted == [("1", "2", 5)]
    assert len(load(workbook(S=[*EDGES, [2, 3, "=2+3"], [3, 4, "#N/A"]])).edges) == 3


def test_pairs_come_from_a_sheet(save):
    assert [block.names for block in pairs_in_file(save(workbook(S=EDGES)), ReadOptions(), print)] == [
        b"1\xff2\xff"
    ]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (workbook(Old=EDGES, New=EDGES), {}, "sheet Old.*sheet New.*--sheet"),
        (workbook(Old=EDGES, New=EDGES), {"sheet": "x"}, "Old, New"),
        (workbook(S=[*EDGES, [], [2, "#N/A", 1]]), {}, "input: the cell S!B4 holds #N/A"),
        (workbook(S=[*EDGES, ["#N/A"] * 3]), {}, "S!A3 holds #N/A"),
        (workbook(S=[*EDGES, ["=2+3", "=A2", "=C2"]]), {}, "S!A3 holds a formula that was never calculated"),
        (workbook(S=[*EDGES, [2, 3, "=2+3"]]), {"repeats": "sum"}, "S!C3:uncalculated"),
        (workbook(S=[[*EDGES[0], "t"], [1, 2, "=2+3", 4]]), {"weight": True}, "S!C2:uncalculated"),
        (workbook(M=[[None, "a", "b"], ["a", 0, "=2+3"], ["b", 0, 0]]), {}, "M!C2:uncalculated"),
        (workbook(W=[["cat"], ["#REF!"]]), {}, "(?i)W!A2 holds #REF!"),
        (edited(b"<v>0.5</v>", b"<f>2+3</f><v>0</v>"), {"weight": True}, "Roads!C2:uncalculated"),
        (workbook(S=[*EDGES, [2, 3, -1]]), {"weight": True}, "input, sheet S, row 3.*negative"),
        (workbook(S=[]), {}, "empty"),
        (edited(b"</sheetData>", b""), {}, "damaged"),
        (edited(b"<worksheet", b'<!DOCTYPE w [<!ENTITY e "text">]><worksheet'), {}, "entities"),
        (edited(b"<sheetData>", b"<sheetData>" + b"<a>" * 99), {}, "nested"),
        (edited(b"<sheetData>", b"<sheetData>" + b" " * (24 << 20)), {}, "limit"),
        (edited(b"<sheetData>", b"<sheetData>" + b"<a/>" * (2 << 20)), {}, "more cells or elements"),
        (edited(b"</sheetData>", b'<row><c r="XFD3"/></row>' * 99 + b"</sheetData>"), {}, "more cells"),
        (edited(b'<row r="2"', b'<row r="99999999999"'), {}, "limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_workbook_is_refused(load, content, options, cause, monkeypatch):
    monkeypatch.setattr(BYTES, "free", 16 << 20)
    with pytest.raises(InputError, match=cause):
        load(content, **options)


def test_missing_library_names_its_extra(load, monkeypatch):
    book = workbook(S=EDGES)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match="`excel` extra"):
        load(book)
