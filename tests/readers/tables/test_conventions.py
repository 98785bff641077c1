"""What an edge list says of itself, and what is said when it does not."""

import random

import pytest

from actors._errors import InputError

PATH = {("1", "2"), ("2", "3")}


def test_konect_two_mode_file_keeps_its_sides_apart(load):
    graph = load("% bip unweighted\n1 1\n2 1\n2 2\n")
    assert graph.edges == {("left:1", "right:1"), ("left:2", "right:1"), ("left:2", "right:2")}
    assert (len(graph.names), graph.directed) == (4, False)


def test_two_mode_names_stay_bare_unless_one_is_on_both_sides(load):
    graph = load("ann,jaws\nbob,jaws\n", two_mode=True)
    assert (graph.names, graph.directed) == ({"ann", "bob", "jaws"}, False)
    assert load("ann,jaws\njaws,up\n", two_mode=True).names == {
        "left:ann",
        "left:jaws",
        "right:jaws",
        "right:up",
    }
    assert len(load("a,b\n", "b,c\n", two_mode=True).names) == 4


@pytest.mark.parametrize(
    "text",
    [
        "% sym unweighted\n1 2\n",
        "%sym\r\n% 1 2 2\r\n1\t2\r\n",
        "# Undirected graph: roads\n# FromNodeId\tToNodeId\n1\t2\n",
        "Source,Target,Type\n1,2,Undirected\n",
        "type;source;target\nUNDIRECTED;1;2\n",
    ],
)
def test_file_that_calls_itself_undirected_is_obeyed_unless_overruled(load, text):
    assert (load(text).edges, load(text).directed) == ({("1", "2")}, False)
    assert (load(text, directed=True).edges, load(text, directed=True).directed) == ({("1", "2")}, True)


@pytest.mark.parametrize("text", ["% asym\n1 2\n", "% symbols\n1 2\n", "from,to,type\n1,2,road\n"])
def test_other_remarks_leave_edges_directed(load, text):
    assert load(text).directed


def test_type_column_is_read_for_each_row(load):
    text = "Source,Target,Type,Weight\n" + "a,b,Directed,1\n" * 150 + "b,c,Undirected,2\nc,c,Undirected,3\n"
    graph = load(text, weight=True)
    assert graph.directed and graph.weighted[150:] == [("b", "c", 2), ("c", "b", 2), ("c", "c", 3)]


def test_unknown_type_among_directions_is_refused(load):
    with pytest.raises(InputError, match="line 4: the type 'Undirectd'"):
        load("Source,Target,Type\na,b,Undirected\nb,c,Undirected\nc,d,Undirectd\n")


def test_ldbc_properties_give_the_direction(load, folder):
    files = {
        "g.v": "1\n2\n3\n",
        "g.e": "1 2 0.5\n",
        "g-BFS": "1 0\n",
        "g.properties": "graph.g.directed = false\n",
    }
    graph = load(folder(files))
    assert (graph.names, graph.edges, graph.directed) == (set("123"), {("1", "2")}, False)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        (":START_ID(Person),since:int,:END_ID(Film)\n1,1999,1\n", {("Person:1", "Film:1")}),
        (":END_ID(Film)|:TYPE|who:START_ID(Person)\n7|IN|1\n", {("1", "7")}),
        (":START_ID(P),:END_ID(P)\n1,1\n", {("1", "1")}),
        ("Person.id|Tag.id\n1|1\n", {("Person:1", "Tag:1")}),
        ("~id,~from,~to,~label\ne1,a,b,knows\n", {("a", "b")}),
        ("Source,Target,Start,End\na,b,2001,2002\n", {("a", "b")}),
        ("id,to_station,from_station,from_date,to_date\nx,b,a,mon,tue\n", {("a", "b")}),
        ("head\trelation\ttail\na\tlikes\tb\n", {("a", "b")}),
        ("person_id,movie_id\nnm1,tt1\n", {("nm1", "tt1")}),
        (",0,1\n0,a,b\n1,b,c\n", {("a", "b"), ("b", "c")}),
        ("#target,source\nb,a\n", {("a", "b")}),
        ("# id, source, target\n7,a,b\n", {("a", "b")}),
        ("# Edges from to\na b 1\n", {("a", "b")}),
        ("#a b\na b\n", {("a", "b")}),
        ("1 1,2\n2 2,3\n", {("1 1", "2"), ("2 2", "3")}),
        ("from to weight\na b\nb c 2\n", {("a", "b"), ("b", "c")}),
        ("edge_id,a,b,km\n0,5,6,1.5\n", {("5", "6")}),
        ("s t\nu v\n", {("s", "t"), ("u", "v")}),
        ("| who | whom |\n|---|:---:|\n| a | b |\n", {("a", "b")}),
    ],
)
def test_header_names_the_ends(load, text, edges):
    assert load(text).edges == edges


def test_header_may_be_a_comment(load):
    text = "## made today\n#node1\tnode2\tscore\na\tb\t0.9\n"
    assert load(text, columns="node1,node2").edges == load(text, header=True).edges == {("a", "b")}
    assert load("#x y km\na b 2\n", columns="y,x", weight="km").weighted == [("b", "a", 2)]


def test_row_that_is_lost_as_a_comment_is_mentioned(load):
    assert "line 2 was skipped as a comment" in load("ann,#cats\n#cats,bob\n").notes


@pytest.mark.parametrize(
    "text", ["3\n2\n1 2\n2 3\n", "2\n1,2\n2,3\n", "3 2\n1,2\n2,3\n", "3 3 2\n1 2\n2 3\n"]
)
def test_counts_that_can_be_no_edge_are_skipped(load, text):
    assert load(text).edges == PATH and "counts" in load(text).notes


@pytest.mark.parametrize("first", ["500 2000", "2000 500", "500\t500\t2000"])
@pytest.mark.parametrize("weight", ["", " 2.5"])
def test_counts_that_fit_a_long_list_are_skipped(load, first, weight):
    rng = random.Random(1)
    edges = [(str(rng.randint(1, 500)), str(rng.randint(1, 500))) for _ in range(2000)]
    rows = "".join(f"{a} {b}{weight}\n" for a, b in edges)
    assert load(f"{first}\n{rows}", weight=bool(weight)).edges == set(edges)
    assert ("500", "2001") in load(f"500 2001\n{rows}").edges


def test_counts_that_may_be_chance_stay_an_edge(load):
    assert ("3", "2") in load("3 2\n1 2\n2 3\n").edges and "--header" in load("3 2\n1 2\n2 3\n").notes
    assert load("3 2\n1 2\n2 3\n", header=True).edges == PATH
    assert load("3 2\n1 2 5\n2 3 6\n", header=True, weight=True).weighted == [("1", "2", 5), ("2", "3", 6)]


@pytest.mark.parametrize("above", ["", "\n", "Here is the table, as asked:\n\n"])
@pytest.mark.parametrize("below", ["```", "```\r\nAsk if you need more, or less.\n", ""])
def test_code_fence_is_no_row(load, above, below):
    assert load(f"{above}```csv\nfrom,to\n1,2\n2,3\n{below}").edges == PATH


def test_lines_in_a_fence_keep_their_numbers(load):
    with pytest.raises(InputError, match="line 4"):
        load("\n```\na,b\n,c\n```\n")
    with pytest.raises(InputError, match="several code fences"):
        load("```\na,b\n```\n```\nb,c\n```\n")


@pytest.mark.parametrize(
    ("text", "options", "cause", "edges"),
    [
        ("a b c d\nd e\n", {"format": "adjlist"}, "--format adjlist", {*zip("aaad", "bcde", strict=True)}),
        (
            "1 2 3 4\n2 3\n3 1 4\n",
            {"format": "adjlist"},
            "--format adjlist",
            {*zip("111233", "234314", strict=True)},
        ),
        ("a pp b c\nc pd d\n", {"format": "sif"}, "--format sif", {*zip("aac", "bcd", strict=True)}),
        ("a pp b\nb pp c\n", {"columns": "1,3"}, "--columns 1,3", {*zip("ab", "bc", strict=True)}),
        ("r1,a,b\nr2,b,c\nr3,c,a\n", {"columns": "2,3"}, "--columns 2,3", {*zip("abc", "bca", strict=True)}),
        (
            "1::2::5\n2::3::4\n",
            {"separator": ":", "columns": "1,3"},
            "':' --columns 1,3",
            {*zip("12", "23", strict=True)},
        ),
        ("a:b\nb:c\n", {"separator": ":"}, "--separator ':'", {*zip("ab", "bc", strict=True)}),
        ("0,1,0\n0,0,1\n0,0,0\n", {"format": "matrix"}, "--format matrix", {*zip("01", "12", strict=True)}),
        ("a: b c\nb: c\n", {"format": "adjlist"}, "--format adjlist", {*zip("aab", "bcc", strict=True)}),
    ],
)
def test_advice_in_a_refusal_leads_to_the_right_graph(load, text, options, cause, edges):
    with pytest.raises(InputError, match=cause) as refusal:
        load(text)
    assert "--columns 1,2" not in str(refusal.value)
    assert load(text, **options).edges == edges


@pytest.mark.parametrize(
    "text",
    [
        "It was late when the ferry came in.\nNobody on the quay had waited for it.\nThe rain went on.\n",
        "the ferry came in late\nand nobody had waited there\nfor it\n",
        "a->b\nb->c\nc->a\n",
        "https://example.org/a\nhttps://example.org/b\n",
        "[server]\nport=80\nhost=left\n",
        "<routes>\n<from>a</from>\n<to>b</to>\n</routes>\n",
        "int main() {\nreturn 0;\n}\n",
        "0.25\n1.5\n3.75\n",
    ],
)
def test_text_of_no_format_is_refused(load, text):
    with pytest.raises(InputError, match="no format"):
        load(text)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            "Ely,Hull\nEly,Hull\n",
            "first edge: Ely -> Hull; 2 vertices, 1 edge, directed. If edges run both ways",
        ),
        ("% sym\na b\nb a\n", "first edge: a -- b; 2 vertices, 1 edge, undirected."),
        ("cold 912\ncord 85\ncard 40\n", "--format words"),
        ("a b c\nb c a\nc a b\n", "--format adjlist"),
        ("userId,movieId,rating\n1,1,4\n", "--two-mode"),
        ("0 5 6\n1 6 7\n2 7 5\n", "--columns 2,3"),
        ("a,in,b\nc,in,d\ne,by,f\n", "--columns 1,3"),
        ("Nodes: 3 Edges: 2\n1 2\n2 3\n", "first edge: 1 -> 2; 3 vertices, 2 edges"),
        ("a,NA\nb,NA\n", "missing value"),
        ("Title\n\nfrom,to,km,note\na,b,1,x\n", "--weighted"),
    ],
)
def test_guesses_make_one_note(load, text, said):
    assert said in load(text).notes and "\n" not in load(text).notes


def test_nothing_is_said_where_nothing_was_guessed(load):
    assert load("a b\n", directed=True).notes == ""


@pytest.mark.parametrize("text", ["1 100000\n1e+05 2\n", "1,3\n3.0,2\n"])
def test_two_spellings_of_a_number_stay_apart_with_a_note(load, text):
    assert len(load(text).names) == 4 and "one number" in load(text).notes


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("a b\n", {"directed": True, "undirected": True}, "contradict"),
        ("a b\n", {"sheet": "Edges"}, "no Excel workbook"),
        ("a b\n", {"repeats": "max"}, "--repeats"),
        ("cat\ncot\n", {"two_mode": True}, "--two-mode"),
        ("cat\ncot\n", {"directed": True}, "--directed"),
    ],
)
def test_flag_that_cannot_apply_is_refused(load, text, options, cause):
    with pytest.raises(InputError, match=cause):
        load(text, **options)


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        (":START_ID,:START_ID,:END_ID", "parts of one id"),
        (":START_ID(P),a:END_ID(P),b:END_ID(P)", "parts of one id"),
        ("first:ID,last:ID,name", "parts of one id"),
        (":START_ID,:END_ID,:ACTION", "changes"),
    ],
)
def test_neo4j_is_refused_where_it_would_be_misread(load, folder, header, cause):
    for source in (
        f"{header}\na,b,c\n",
        folder({"1.csv": f"{header}\na,b,c\n", "2.csv": ":START_ID,:END_ID\na,b\n"}),
    ):
        with pytest.raises(InputError, match=cause):
            load(source)


def test_konect_removals_are_said_to_be_ignored(load):
    assert "removals of edges (-1) are ignored" in load("% asym dynamic\n1 2 +1 100\n1 2 -1 300\n").notes
