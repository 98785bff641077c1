"""A guess that could give a plausible wrong answer is refused or told, and what is offered instead works."""

import pandas as pd
import pytest

import actors
from actors._errors import InputError
from actors._readers.detect import read
from actors._readers.tables.pairs import pairs_in_file
from actors._text.options import ReadOptions
from actors._text.packed import unpack
from actors._wording import fields_in

METRO = "station1,station2,line,time\na,b,1,5\nb,c,2,7\n"


def lines(text):
    return text.replace(" / ", "\n") + "\n"


def offers(path, **options):
    """The options, with values, that the notes or the refusal offer."""
    try:
        text = " ".join(read([path], ReadOptions(**options)).notes)
    except InputError as error:
        text = error.text
    return [found for found in fields_in(text, "options") if None not in found.values()]


def pairs(path, **options):
    return unpack(b"".join(block.names for block in pairs_in_file(path, ReadOptions(**options), print)))


@pytest.mark.parametrize(
    ("header", "offered"),
    [
        ("line,time", ["time"]),
        ("speed_limit,length", ["length"]),
        ("a0,travel_time", ["travel_time", "a0"]),
        ("km,minutes", ["km", "minutes"]),
        ("route_length,lanes", [True]),
        ("maxspeed,year", []),
        ("LINK,a0", ["a0"]),
    ],
)
def test_the_likeliest_weight_is_offered_first(save, header, offered):
    path = save(f"from,to,{header}\na,b,1,5\nb,c,2,7\n")
    assert [offer["weight"] for offer in offers(path) if "weight" in offer] == offered


@pytest.mark.parametrize(
    ("text", "offered"),
    [
        ("from,to,km,t / a,b,,2 / b,c,3,4", ["t"]),
        ("from,to,gain,km / a,b,-1,2", ["km"]),
        ("a b 1 / b c -1", []),
        ("%%MatrixMarket matrix coordinate real general / 2 2 2 / 1 2 1e-3 / 2 1 -2", []),
        ("%%MatrixMarket matrix coordinate real general / 2 2 1 / 1 2 1e-3", [True]),
    ],
)
def test_what_would_be_refused_as_a_weight_is_not_offered(save, text, offered):
    assert [offer["weight"] for offer in offers(save(lines(text))) if "weight" in offer] == offered


def test_the_column_that_was_taken_is_named_with_the_one_that_was_not(load):
    graph = load(METRO, weight=True)
    assert graph.weighted == [("a", "b", 1), ("b", "c", 2)]
    assert "those of line, and not of time (else pass --weight time)" in graph.notes


@pytest.mark.parametrize("ends", ["winner,loser", "winner_name,loser_name", "WinnerID,LoserID"])
def test_dates_are_neither_ends_nor_summed(load, ends):
    graph = load(f"date,{ends}\n20240101,a,b\n20240102,a,b\n20240103,b,a\n", repeats="sum")
    assert graph.weighted == [("a", "b", 1), ("a", "b", 1), ("b", "a", 1)]
    assert "date was not summed" in graph.notes and "--repeats count" in graph.notes


def test_a_column_that_is_summed_unasked_is_named(load):
    assert "those of goals" in load("winner,loser,goals\na,b,2\na,b,3\n", repeats="sum").notes


@pytest.mark.parametrize("first", ["LINK", "edge", "Arc_No", "fid"])
@pytest.mark.parametrize(("ends", "number"), [("A,B", "0"), ("A,B", "0.0"), ("up,down", "0")])
def test_a_column_that_numbers_the_edges_is_no_end(load, first, ends, number):
    assert load(lines(f"{first},{ends},time / {number},1,2,6 / 1,2,3,4")).edges == {("1", "2"), ("2", "3")}


@pytest.mark.parametrize("header", ["k,p,other", "id,home,work", "trip_id,home_id,work_id"])
def test_an_unknown_column_that_counts_the_rows_is_refused(load, save, header):
    path = save(lines(f"{header} / 1,7,8 / 2,8,9 / 3,9,7"))
    with pytest.raises(InputError, match="counts the rows"):
        load(path)
    assert load(path, **offers(path)[0]).edges == {("7", "8"), ("8", "9"), ("9", "7")}


@pytest.mark.parametrize("header", ["a,b,c", "node,next,cost", "stop1,stop2,x"])
def test_a_chain_is_no_count_of_rows(load, header):
    assert ("1", "2") in load(lines(f"{header} / 1,2,3 / 2,3,4 / 3,4,2")).edges


@pytest.mark.parametrize(
    "text",
    [
        "id,home,work / 1,100,1899",
        "trip_id,home_id,work_id / 1,100,1899",
        "trip,home,work,km / 77,100,1899,3",
        "1,100,1899 / 2,100,1899",
        "50017 100 1899 / 50020 100 1899",
    ],
)
def test_pairs_in_unclear_columns_are_refused(save, text):
    path = save(lines(text))
    with pytest.raises(InputError, match="the two ends") as refusal:
        pairs(path)
    assert pairs(path, **fields_in(refusal.value.text, "options")[0])[:2] == ["100", "1899"]


@pytest.mark.parametrize(
    "text",
    [
        "trip_id,orig,dest / 1,100,1899",
        "home,work,distance / 100,1899,4",
        "a,b,expected / 100,1899,4",
        "home,work,who / 100,1899,Ann",
        "100,1899,4 / 7,8,2",
    ],
)
def test_pairs_in_clear_columns_are_read(save, text):
    assert pairs(save(lines(text)))[:2] == ["100", "1899"]


def test_a_frame_of_unclear_pairs_is_offered_no_keyword_that_batch_lacks():
    with pytest.raises(InputError, match="give only those columns"):
        list(actors.batch([(1, 2)], pd.DataFrame({"id": [1], "home": [1], "work": [2]})))


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("form", ["graphml", "gml", "dot", "json"])
def test_the_weight_does_not_depend_on_which_edge_comes_first(load, save, form, order):
    start, edge, value, end = {
        "graphml": (
            '<graphml><key id="lanes" for="edge"/><key id="km" for="edge"/><graph>',
            '<edge source="1" target="2">%s</edge>',
            '<data key="%s">2</data>',
            "</graph></graphml>",
        ),
        "gml": ("graph [ ", "edge [ source 1 target 2 %s ] ", "%s 2 ", "]"),
        "dot": ("digraph { ", "1 -> 2 [%s] ", "%s=2 ", "}"),
        "json": ('{"links": [', '{"source": 1, "target": 2%s},', ', "%s": 2', "]}"),
    }[form]
    edges = [edge % (value % "lanes"), edge % (value % "lanes" + value % "km")][::order]
    path = save(start + "".join(edges).rstrip(",") + end)
    with pytest.raises(InputError, match="could be lanes or km"):
        load(path, weight=True)
    assert [offer for offer in offers(path) if "weight" in offer] == [{"weight": "km"}]


ABC = {("a", "b"), ("b", "c")}
FAN = {("a", "b"), ("a", "c"), ("a", "d"), ("b", "c"), ("c", "a"), ("c", "d")}
DEFINED = {("b", "a"), ("c", "b")}


@pytest.mark.parametrize(
    ("text", "graphs"),
    [
        ("a: b / b: c", [ABC, DEFINED]),
        ("a: b c d / b: c / c: a d", [FAN, {(end, start) for start, end in FAN}]),
        ("a - b / b - c", [ABC, DEFINED]),
        ("b <- a / c <- b", [ABC, ABC]),
        ("a -- b 1 / b -- c 2", [ABC, DEFINED]),
        ("a:b / b:c", [ABC, set()]),
        ("a::b / b::c", [ABC, set()]),
        ("a=>b / b=>c", [set()]),
        ("a b c d / b c / c a d", [FAN]),
        ("a x b c d / b x c / c y a d", [FAN]),
        ("a likes b / b likes c / a hates b / a likes b", [ABC]),
        ("x,a,b / y,b,c", [ABC]),
        ("a\t\tb / b\tc", [ABC]),
        ("x,y / a,b / b,c / a,b", [ABC]),
        ("x,y / from,to / a,b / b,c", [ABC, {("x", "y"), ("from", "to"), *ABC}]),
        ("0,1,0 / 0,0,1 / 0,0,0", [{("0", "1"), ("1", "2")}, {("0", "1"), ("0", "0")}]),
        (",x,y / a,1,0 / b,0,1 / c,0,1", [{("a", "x"), ("b", "y"), ("c", "y")}]),
        ("3 2 / 1 2 / 2 3", [{("1", "2"), ("2", "3")}]),
        ("a 1 2 / a 3 4", [{("a", "1"), ("a", "3")}]),
        ('[["a", "b"], ["b", "c"]]', [ABC, DEFINED]),
        ('["a", "b", 2] / ["b", "c", 3]', [ABC]),
        ('["a", "b", "c"]', []),
        ('{"a": ["b"], "b": ["c"]}', [ABC]),
        ('{"a": {"b": 1}, "b": {"c": 2}}', [ABC]),
        ("%%MatrixMarket matrix coordinate real general / 2 3 1 / 1 3 2", [{("1", "3")}]),
        ("%%MatrixMarket matrix coordinate real symmetric / 2 3 1 / 1 3 2", []),
    ],
)
def test_each_option_that_is_offered_gives_the_graph_that_it_promises(load, save, text, graphs):
    path = save(lines(text))
    offered = [offer for offer in offers(path) if offer != {"undirected": True} and "weight" not in offer]
    assert [load(path, **offer).edges for offer in offered] == graphs


def test_public_tables_give_their_known_lengths(public_data):
    london = actors.load(public_data / "tables" / "london", undirected=True, weight="time")
    assert actors.shortest_path_length(london, "Acton Town", "Aldgate") == 30
    assert {"weight": "time"} in offers(public_data / "tables" / "london")
    falls = actors.load(public_data / "tables" / "SiouxFalls_net.csv", weight="a0")
    assert (actors.info(falls)["vertices"], actors.info(falls)["edges"]) == (24, 76)
    assert actors.shortest_path_length(falls, 1, 20) == 22
