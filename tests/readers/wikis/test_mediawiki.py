"""mariadb-dump 10.11 wrote the fixtures, of an invented wiki: one file a table, and all in one with
`--hex-blob --complete-insert --skip-extended-insert`."""

import gzip
import shutil
from itertools import pairwise

import pytest

from actors._errors import InputError
from actors._readers.detect import read
from actors._text.options import ReadOptions

RING = ["Tea", "Baker's_dozen", "Café_(drink),(hot);", 'Back\\slash_"quoted"', "東京", "NULL", "Tea"]

OLD_SCHEMA = """
CREATE TABLE `x_page` (`page_title` varbinary(255), `kind` enum('a,b','c'), `page_namespace` int(11),
  `page_id` int(8), PRIMARY KEY (`page_id`,`page_title`));
INSERT INTO `x_page` VALUES (_binary 'It''s','c',0,18446744073709551615),('B\\xff', 'c', 0, 2);
CREATE TABLE `other` (`a` text);
INSERT INTO `other` VALUES ('\\nINSERT INTO `x_page` VALUES (');
CREATE TABLE `x_pagelinks` (`pl_from` int, `pl_namespace` int, `pl_title` varbinary(255));
INSERT INTO `x_pagelinks` VALUES (2,0,'It\\'s'),(2,-1,'B'),(18446744073709551615,0,'Gone');
"""


@pytest.fixture
def dumps(fixtures):
    return {
        path.stem.partition("-")[2]: path.read_text("utf-8") for path in (fixtures / "tinywiki").iterdir()
    }


def assert_is_tinywiki(graph):
    assert graph.names == {*RING, "Lonely"}
    assert graph.edges == set(pairwise(RING))
    assert graph.aliases == {"Chai": "Tea", "Cha": "Tea"}
    assert "lead to no article were dropped: 5" in graph.notes


@pytest.mark.parametrize("source", ["tinywiki", "tinywiki-hex.sql"])
def test_real_dump_gives_articles_links_and_redirects(load, fixtures, source):
    assert_is_tinywiki(load(fixtures / source))


@pytest.mark.parametrize("source", ["tinywiki", "tinywiki-hex.sql"])
def test_rows_may_be_split_between_chunks(load, fixtures, tiny_chunks, monkeypatch, source):
    monkeypatch.setattr("actors._readers.wikis.sql_dump._LONGEST_STATEMENT", 700)
    assert_is_tinywiki(load(fixtures / source))


def test_rows_may_share_a_line_and_files_be_compressed(load, dumps):
    assert_is_tinywiki(load(*(gzip.compress(text.replace("\n(", "(").encode()) for text in dumps.values())))


def test_links_may_come_before_pages(load, dumps):
    assert_is_tinywiki(load("".join(dumps[name] for name in ("pagelinks", "redirect", "page", "linktarget"))))


def test_columns_come_from_create_table_and_links_may_hold_titles(load):
    graph = load(OLD_SCHEMA.encode().replace(b"\\xff", b"\xff"))
    assert graph.edges == {("B\\xfe", "It's")}
    assert "`redirect`" in graph.notes


def test_long_chain_of_redirects_is_followed(load, dumps):
    pages = ",".join(f"({n},0,'R{n}',1,0,'',NULL)" for n in range(100, 400))
    redirects = ",".join(f"({n},0,'R{n + 1}','','')" for n in range(100, 399))
    dumps["page"] += f"INSERT INTO `page` VALUES {pages};\n"
    dumps["redirect"] += f"INSERT INTO `redirect` VALUES {redirects},(399,0,'Lonely','','');\n"
    assert load(*dumps.values()).aliases["R100"] == "Lonely"


@pytest.mark.parametrize(
    ("table", "change", "cause"),
    [
        ("linktarget", lambda text: text[: text.index("DROP")], "`linktarget` is missing"),
        ("page", lambda text: text[: text.index("'Ping'")], "line 54: the dump is cut short"),
        ("page", lambda text: text.replace("'Ping',", ""), "line 54: .*7 values"),
        ("page", lambda text: text.replace("CREATE", "--"), "no CREATE TABLE"),
        ("pagelinks", lambda text: text[: text.index("/*!40000 ALTER TABLE `pagelinks` EN")], "cut short"),
        ("pagelinks", lambda text: text[text.index("CREATE") : text.index("UNLOCK")], "cut short"),
        ("redirect", lambda text: text[: text.index("DROP")], "cut short"),
        ("redirect", lambda text: text[: text.index("-- Dump")] + text[: text.index("DROP")], "cut short"),
        ("page", lambda text: text * 2, "a second `page`"),
    ],
)
def test_bad_dump_is_refused(load, dumps, table, change, cause):
    dumps[table] = change(dumps[table])
    with pytest.raises(InputError, match=cause):
        load(*dumps.values())


@pytest.fixture
def published(save, dumps):
    """Reads the dumps under the names that Wikimedia gives, which `starts` may change for a table."""

    def published(start="tinywiki-latest", **starts):
        files = [save(text, f"{starts.get(table, start)}-{table}.sql") for table, text in dumps.items()]
        return read(files, ReadOptions())

    return published


def test_a_dump_cut_at_any_line_is_refused(published, dumps):
    lines = dumps["pagelinks"].splitlines(keepends=True)
    for count in range(2, len(lines)):
        dumps["pagelinks"] = "".join(lines[:count])
        with pytest.raises(InputError, match="cut short"):
            published()


def test_a_second_table_in_a_file_named_for_one_is_not_passed_over(published, dumps):
    dumps["page"] += dumps.pop("redirect")
    with pytest.raises(InputError, match="a further `redirect` table"):
        published()


def test_a_stale_redirect_row_leaves_an_article_alone(load, dumps):
    dumps["redirect"] += "INSERT INTO `redirect` VALUES (1,0,'Lonely','',''),(14,0,'Gone','','');\n"
    assert_is_tinywiki(load(*dumps.values()))


def test_without_flags_in_page_the_redirect_table_decides(load):
    graph = load(
        OLD_SCHEMA + "INSERT INTO redirect (rd_from, rd_namespace, rd_title) VALUES (2,0,'It\\'s');\n"
    )
    assert graph.names == {"It's"} and list(graph.aliases.values()) == ["It's"]


def test_the_wiki_and_its_date_are_kept(published, dumps):
    assert published().about == {"wiki": "tinywiki"}
    for day, table in enumerate(["page", "redirect", "linktarget", "pagelinks"]):
        dumps[table] = dumps[table].replace("completed", f"completed on 2024-06-0{2 + day}  9:15:00")
    assert published().about == {"wiki": "tinywiki", "date": "2024-06-02"}
    parsed = published("tinywiki-20240601")
    assert parsed.about["date"] == "2024-06-01" and "different" not in "".join(parsed.notes)


def test_dumps_that_do_not_belong_together_get_a_warning(published, dumps):
    assert "different dates" in published("tinywiki-20240601", redirect="tinywiki-20240620").notes[0]
    assert "different wikis" in published(redirect="dewiki-latest").notes[0]
    dumps["page"] = dumps["page"].replace("completed", "completed on 2024-06-01").replace("tinywiki", "xwiki")
    dumps["redirect"] = dumps["redirect"].replace("completed", "completed on 2024-07-01")
    wikis, dates, *_ = published().notes
    assert "page.sql is of xwiki" in wikis and "redirect.sql is of 2024-07-01" in dates


def test_the_free_disk_is_checked_first(published, monkeypatch):
    usage = shutil.disk_usage(".")
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage._replace(free=1000))
    with pytest.raises(InputError, match="free disk.*ACTORS_HOME"):
        published()
