import gzip

import pytest
from packing import tarred, zipped

from actors._errors import InputError
from actors._readers.common.expansion import BYTES

DATA_SET = {
    "towns/README": "Roads between towns.",
    "towns/docs/map.png": b"\x89PNG",
    "towns/edges.csv.gz": gzip.compress(b"Source,Target\n1,2\n"),
    "towns/nodes.csv": "Id,Label\n1,Ely\n2,Hull\n3,Rye\n",
    "__MACOSX/towns/nodes.csv": b"\0\5",
}


PACKINGS = [zipped, tarred, *(lambda files, p=packing: tarred(files, p) for packing in ("", "bz2", "xz"))]


@pytest.fixture(autouse=True)
def nothing_is_left_behind(home):
    yield
    assert not list(home.glob("cache/*"))


@pytest.mark.parametrize("pack", PACKINGS)
def test_archive_is_read_as_its_folder_would_be(load, pack):
    graph = load(pack(DATA_SET))
    assert (graph.names, graph.edges) == ({"Ely", "Hull", "Rye"}, {("Ely", "Hull")})


@pytest.mark.parametrize(
    "files",
    [
        {
            "x/out.x": "% asym\n1 2\n2 3\n",
            "x/meta.x": "name: X\n",
            "x/ent.x.person.name": "Ann\n",
            "x/README.x": "",
        },
        {"part-1.csv": "1,2\n", "part-2.csv": "2,3\n"},
        {
            "g.txt": "A path.\n",
            "g.mtx": "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3\n",
        },
    ],
)
def test_what_describes_the_graph_is_left_out(load, files):
    assert load(tarred(files)).edges == {("1", "2"), ("2", "3")}


def test_affix_file_is_unpacked_with_its_dictionary(load):
    assert load(zipped({"ru.aff": "SET KOI8-R\n", "ru.dic": "1\nкот/A\n".encode("koi8-r")})).names == {"кот"}


@pytest.mark.parametrize("pack", PACKINGS[:2])
def test_member_has_no_say_in_where_it_is_written(load, pack, tmp_path, home):
    for name in ("../../escaped.csv", f"{tmp_path}/escaped.csv", "..\\..\\escaped.csv"):
        assert load(pack({name: "a,b\n"})).edges == {("a", "b")}
    assert not [*tmp_path.rglob("escaped*"), *home.rglob("escaped*")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({"dir/bad.csv": "a,b\n,c\n"}), "input/bad.csv, line 2"),
        (zipped({"karate.csv": "a,b\n", "dolphins.csv": "c,d\n"}), "different data sets"),
        (tarred({"2019/e.csv": "a,b\n", "2020/e.csv": "c,d\n"}), "more than one data set"),
        (zipped({"inner.zip": zipped({"e.csv": "a,b\n"})}), "within an archive"),
        (tarred({"link.csv": None}), "no files"),
        (zipped({}), "no files"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "office document"),
        (zipped({"e.csv": "a,b\n"})[:-9], "damaged"),
        (tarred({"1.csv": "a,b\n", "2.csv": "b,c\n"}, "")[:1024], "cut short"),
        (zipped({"e.csv": b"a,b\n" * (6 << 20)}), "limit"),
        (tarred({"e.csv": b"a,b\n" * (6 << 20)}), "limit"),
        (tarred({"big.png": bytes(24 << 20), "e.csv": "a,b\n"}), "limit"),
        (zipped({"e.csv.gz": gzip.compress(b"a,b\n" * (6 << 20))}), "limit"),
        (zipped({f"{n}.md": "" for n in range(10_001)}), "10,000 files"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_archive_is_refused(load, content, cause, monkeypatch):
    monkeypatch.setattr(BYTES, "free", 16 << 20)
    with pytest.raises(InputError, match=cause) as refusal:
        load(content)
    assert ".scratch" not in str(refusal.value)
