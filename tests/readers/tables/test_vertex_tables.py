import pytest

from actors._errors import InputError
from support import cli_json

EDGES = "Source,Target\n1,2\n"
CAST = {
    "people.csv": "id,name,birth\n1,Ann,1950\n2,Bob,\n3,Cy,1970\n",
    "movies.csv": "id,title\n1,Jaws\n2,Up\n",
    "stars.csv": "person_id,movie_id\n1,1\n2,1\n2,2\n",
}
ACTED = {("Ann", "Jaws"), ("Bob", "Jaws"), ("Bob", "Up")}


@pytest.mark.parametrize(
    ("name", "nodes"),
    [
        ("nodes.csv", "Id,Label\n1,Ely\n2,Hull\n3,Rye\n"),
        ("towns.tsv", "size\tname\tid\n9\tEly\t1\n8\tHull\t2\n7\tRye\t3\n".encode("utf-16")),
        ("towns.csv", "townId:ID;name;:LABEL\r\n1;Ely;Town\r\n2;Hull;Town\r\n3;Rye;Town\r\n"),
        ("nodes.csv", "# index, name, _pos\n1,Ely,x\n2,Hull,y\n3,Rye,z\n"),
        ("vertices.txt", "1 Ely\n2 Hull\n3 Rye\n"),
        ("nodes.csv", "no,town\n1,Ely\n2,Hull\n3,Rye\n"),
    ],
)
def test_table_of_vertices_gives_labels_and_lone_vertices(load, folder, name, nodes):
    path = folder({name: nodes, "edges.csv": EDGES})
    for graph in (load(path), load(path / "edges.csv", names=(str(path / name),)), load(path, columns="1,2")):
        assert (graph.names, graph.edges) == ({"Ely", "Hull", "Rye"}, {("Ely", "Hull")})
        assert graph.aliases == {"1": "Ely", "2": "Hull", "3": "Rye"}


@pytest.mark.parametrize(
    ("table", "names"),
    [
        ("1,Ely\n2,Ely\n", {"Ely (1)", "Ely (2)"}),
        ("id,name\n1,\n2,1\n", {"1", "1 (2)"}),
        ("1,a\n2,a\n3,a (1)\n", {"a (1) (1)", "a (2)", "a (1) (3)"}),
        ("1 New York\n2 Rye\n", {"New York", "Rye"}),
        ("Ely,1\nHull,2\n", {"Ely", "Hull"}),
        ("node,type\n1,hero\n2,comic\n", {"1", "2"}),
        ("1\n2\n3\n", {"1", "2", "3"}),
        ("id,label\n1,2\n2,1\n", {"1", "2"}),
    ],
)
def test_each_vertex_gets_a_name_of_its_own(load, save, table, names):
    assert load(EDGES, names=(str(save(table, "names")),)).names == names


def test_table_that_is_named_gives_no_edges_from_the_folder(load, folder):
    path = folder({"a.csv": "1,Ely\n2,Hull\n", "b.csv": "1,2\n"})
    assert load(path, names=(str(path / "a.csv"),)).edges == {("Ely", "Hull")}


def test_edges_may_use_the_labels(load, folder):
    graph = load(folder({"nodes.csv": "Id,Label\n1,Ely\n2,Hull\n3,Rye\n", "e.csv": "from,to\nEly,Hull\n"}))
    assert (graph.names, graph.edges) == ({"Ely", "Hull", "Rye"}, {("Ely", "Hull")})


def test_konect_lists_one_label_a_line(load, save):
    names = save("Ely, Cambs\nHull\n", "ent.towns.town.name")
    assert load("% asym\n1 2\n", names=(str(names),)).edges == {("Ely, Cambs", "Hull")}


def test_names_apply_to_any_format(load, save):
    matrix = "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n"
    assert load(matrix, names=(str(save("1,Ely\n2,Hull\n", "names")),)).edges == {("Ely", "Hull")}


def test_each_side_of_two_mode_data_gets_its_own_table(load, folder):
    graph = load(folder(CAST), two_mode=True)
    assert (graph.edges, len(graph.names)) == (ACTED, 5)
    assert (graph.aliases["left:1"], graph.aliases["right:1"], graph.aliases["left:3"]) == (
        "Ann",
        "Jaws",
        "Cy",
    )


def test_sides_are_told_by_their_ids_where_no_name_tells(load, save):
    tables = (str(save("1,Ann\n2,Bob\n3,Cy\n", "x")), str(save("1,Jaws\n2,Up\n", "y")))
    assert load("1,1\n2,1\n2,2\n3,2\n", two_mode=True, names=tables).edges == ACTED | {("Cy", "Up")}
    with pytest.raises(InputError, match="both ends"):
        load("1,1\n2,2\n", two_mode=True, names=tables[1:])


def test_ids_that_two_tables_share_need_two_mode(load, folder):
    with pytest.raises(InputError, match="--two-mode"):
        load(folder(CAST))


def test_table_of_one_side_does_not_label_the_other(load, folder):
    path = folder({name: CAST[name] for name in ("movies.csv", "stars.csv")})
    with pytest.raises(InputError, match="--two-mode.*--directed"):
        load(path)
    assert load(path, two_mode=True).names == {"left:1", "left:2", "Jaws", "Up"}
    assert load(path, directed=True).names == {"Jaws", "Up"}


def test_neo4j_header_may_be_a_file_of_its_own(load, folder):
    files = {
        "film_header.csv": "id:ID,title",
        "film.csv": "1,Jaws\n2,Up\n",
        "film-links-header.csv": ":END_ID,:START_ID\r\n",
    }
    files |= {"film-links-1.csv": "2,1\n", "film-links-2.csv": "1,1\n"}
    assert load(folder(files)).edges == {("Jaws", "Up"), ("Jaws", "Jaws")}


def test_neo4j_tables_keep_their_id_spaces(load, folder):
    files = {
        "a.csv": "id:ID(Person),name,:LABEL\n1,Ann,Actor\n2,Bob,Actor\n",
        "b.csv": ":ID(Film),title\n1,Jaws\n2,Up\n",
        "c.csv": ":START_ID(Person),role,:END_ID(Film),:TYPE\n1,x,1,IN\n2,y,1,IN\n2,z,2,IN\n",
        "d.csv": ":START_ID(Person),:END_ID(Person)\n1,2\n",
        "e.csv": ":ID(City)\n1\n",
    }
    graph = load(folder(files))
    assert (graph.edges, graph.directed) == (ACTED | {("Ann", "Bob")}, True)
    assert graph.aliases["Film:2"] == "Up" and "City:1" in graph.names


def test_apoc_file_holds_both_vertices_and_edges(load):
    text = (
        '"_id","_labels","cost","name","title","_start","_end","_type","cost"\n'
        + "".join(f'"{n}",":Person","9","P{n}","",,,,\n' for n in range(120))
        + '"200",":Film","9","","Jaws",,,,\n"201",":Film","","","",,,,\n'
        + ',,,,,"0","200","IN","2.5"\n,,,,,"1","201","IN","1"\n'
    )
    graph = load(text, weight="cost")
    assert (graph.weighted, len(graph.names)) == ([("P0", "Jaws", 2.5), ("P1", "201", 1)], 122)
    assert load(text, weight=True).weighted == graph.weighted


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"nodes.csv": "Id,Label\n1,Ely\n2,Hull\n"}, "table of vertices.*--names"),
        ({"g.v": "1\n2\n"}, "list of vertices"),
        ({"nodes.csv": "Id,Label\n7,Ely\n", "edges.csv": EDGES}, "none of its ids"),
        ({"nodes.csv": "Id,Label\n1,Ely\n1,Hull\n", "edges.csv": EDGES}, "line 3.*already"),
        ({"nodes.csv": "Id,Label\n1,Ely\n,Hull\n", "edges.csv": EDGES}, "line 3.*no id"),
        (
            {"ports.csv": "LHR,London\nCDG,Paris\nFCO,Rome\n", "routes.csv": "LHR,CDG\n"},
            "--names.*--format edges",
        ),
    ],
)
def test_table_of_vertices_never_gives_edges(load, folder, files, cause):
    with pytest.raises(InputError, match=cause):
        load(folder(files))


def test_changed_table_of_names_is_read_again(save):
    asked = ["query", "1", "2", "-g", save(EDGES), "--names", save("1,Ely\n2,Hull\n", "names.csv")]
    assert cli_json(*asked)["path"] == ["Ely", "Hull"]
    save("1,Rye\n2,Hull\n", "names.csv")
    assert cli_json(*asked)["path"] == ["Rye", "Hull"]
