import bz2
import gzip
import lzma
import random

import pytest

from actors._errors import InputError
from actors._report import Reporter, reporting_to

CLEAN = 'from,to\nJosé,"Paris, Texas"\n"Paris, Texas",Zoë\nZoë,New York\n'
TABS = "from\tto\nJosé\tParis, Texas\nParis, Texas\tZoë\nZoë\tNew York\n"
EDGES = {("José", "Paris, Texas"), ("Paris, Texas", "Zoë"), ("Zoë", "New York")}

SAVED_AS = {
    "clean": CLEAN,
    "tabs": TABS,
    "no header": CLEAN.partition("\n")[2],
    "semicolons": TABS.replace("\t", ";"),
    "semicolons and no header": TABS.replace("\t", ";").partition("\n")[2],
    "pipes": TABS.replace("\t", " | "),
    "spaces and quotes": 'José  "Paris, Texas"\n"Paris, Texas" Zoë\n Zoë "New York" \n',
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": TABS.encode("utf-16"),
    "utf-16 unmarked": TABS.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "cp1252": CLEAN.encode("cp1252"),
    "stray byte": CLEAN.encode().replace("é".encode(), b"\xe9"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "mixed line ends": TABS.replace("\n", "\r\n", 2),
    "no last line end": CLEAN.rstrip(),
    "blank rows": CLEAN.replace("\n", "\n \n") + ",\n,\n",
    "comments": "% sym\n# a, b\n" + CLEAN + "  # done\n",
    "title": "Trips of 2024\n\n" + CLEAN,
    "padded title": "Trips,\n" + CLEAN,
    "title and no header": "Trips of 2024\n\n" + CLEAN.partition("\n")[2],
    "export details": "Exported by,Ann\nDate,today\n\n" + CLEAN,
    "separator line": "sep=;\n" + TABS.replace("\t", ";"),
    "padded cells": CLEAN.replace('",', '" , ').replace("é,", "é , "),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "extra column": TABS.replace("\n", "\tx\n"),
    "indented": "".join(f",{line}\n" for line in CLEAN.splitlines()[1:]),
    "reversed columns": "".join("\t".join(line.split("\t")[::-1]) + "\n" for line in TABS.splitlines()),
    "gephi": "Id\tSource\tTarget\n" + "".join(f"{n}\t{row}\n" for n, row in enumerate(TABS.splitlines()[1:])),
    "data frame": "\ta\tb\n" + "".join(f"{n}\t{row}\n" for n, row in enumerate(TABS.splitlines()[1:])),
    "R": '"from" "to"\n"1" "José" "Paris, Texas"\n"2" "Paris, Texas" "Zoë"\n"3" "Zoë" "New York"\n',
    "joined files": CLEAN + CLEAN,
    "joined files with marks": CLEAN.encode("utf-8-sig") * 2,
    "joined files without headers": CLEAN.partition("\n")[2].encode("utf-8-sig") * 2,
    "gzip": gzip.compress(CLEAN.encode()),
    "two gzip members": gzip.compress(CLEAN[:8].encode()) + gzip.compress(CLEAN[8:].encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(TABS.encode("utf-16")),
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_every_way_of_saving_gives_the_clean_result(load, way):
    assert load(SAVED_AS[way]).edges == EDGES


@pytest.mark.parametrize("way", sorted(SAVED_AS.keys() - {"utf-16 unmarked"}))
def test_chunk_boundaries_change_nothing(load, tiny_chunks, way):
    assert load(SAVED_AS[way]).edges == EDGES


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("Red Dwarf\tComedy\nRed dwarf\tStar\n", {("Red Dwarf", "Comedy"), ("Red dwarf", "Star")}),
        ("C#\tJava\nJava\tC++\n# a note\n", {("C#", "Java"), ("Java", "C++")}),
        ("a -> b\nb -> c\n", {("a", "b"), ("b", "c")}),
        ("a #b\n", {("a", "#b")}),
        ("981234567890 55500011\n55500011 3\n", {("981234567890", "55500011"), ("55500011", "3")}),
        ("007,7\nNA,null\n1.0,1e3\n", {("007", "7"), ("NA", "null"), ("1.0", "1e3")}),
        ("x\t=SUM(A1:A9)\n'a\t'=b\n", {("x", "=SUM(A1:A9)"), ("'a", "'=b")}),
        ("%C3%81\tb\n", {("%C3%81", "b")}),
        ('"Weird Al" Y\t12"\n"open\tb\n', {('"Weird Al" Y', '12"'), ('"open', "b")}),
        ('" a ","b\r\n# c"\n', {(" a ", "b\r\n# c")}),
        ("Washington,_D.C. a\na b\nb c\n", {("Washington,_D.C.", "a"), ("a", "b"), ("b", "c")}),
        ("a b {'weight': 1, 'colour': 2}\nb c {}\n", {("a", "b"), ("b", "c")}),
        ("a;b;0,5\nb;c;1,5\n", {("a", "b"), ("b", "c")}),
        ("1 2\t5\n2\t3 5\n", {("1", "2"), ("2", "3")}),
        ("node1 node2\nnode2 node3\n", {("node1", "node2"), ("node2", "node3")}),
        ("3 2 0\n5 6 1\n", {("3", "2"), ("5", "6")}),
        ("3 3\n2 3\n1 3\n1 2\n", {("3", "3"), ("2", "3"), ("1", "3"), ("1", "2")}),
        ("from,to\nfrom,to\nto,do\n", {("from", "to"), ("to", "do")}),
        ("1 0 1\n2 0 1\n3 1 1\n", {("1", "0"), ("2", "0"), ("3", "1")}),
        ("a a\na b\na b\n", {("a", "a"), ("a", "b")}),
    ],
)
def test_names_are_text_as_written(load, text, edges):
    assert load(text).edges == edges


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("a b 0.5\nb c 2\n", "third column was ignored"),
        (CLEAN, "line 1 (from, to) was read as a header"),
        (CLEAN + CLEAN, "repeat the header were skipped"),
        ("u v\n1 2\n2 3\n", "--no-header"),
        ("who,whom,weight\na,b,1\n", "--no-header"),
        ("who,whom\na,b\nb,c\n", "--header"),
        ("Title\n\n# from to\na b\n", "title"),
        ("a,é\ne\u0301,b\n", "look alike"),
        ('a,b c\n" b\xa0c",d\n', "look alike"),
        (CLEAN.encode("cp1252"), "cp1252"),
        ("Source,Target,Type\na,b,Undirected\n", "--directed"),
        ("# Undirected graph: x\n1 2\n", "--directed"),
    ],
)
def test_no_guess_is_silent(load, content, said):
    assert said in load(content).notes


def test_flags_settle_what_the_content_does_not(load):
    assert ("from", "to") in load(CLEAN, header=False).edges
    assert load("Title\nwho,whom\na,b\n", header=True).edges == {("a", "b")}
    assert load("a,b;c\n", separator=";").edges == {("a,b", "c")}
    assert load("a:b\n", separator=":").edges == {("a", "b")}
    assert load("x,y,z\na,b,c\n", columns="Z, x").edges == {("c", "a")}
    assert load("a b c\nd e f g\n", columns="3,1").edges == {("c", "a"), ("f", "d")}
    assert load("Юг,Ян\n".encode("cp1251"), encoding="cp1251").edges == {("Юг", "Ян")}
    assert not load("a b\n", undirected=True).directed


def test_enough_text_shows_its_code_page(load):
    text = "Москва столица,Большой город на реке\nНовая дорога,Старый деревянный дом\n" * 4
    assert load(text.encode("cp1251")).edges == load(text).edges


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("", {}, "empty"),
        ("\n \n", {}, "empty"),
        ("# nothing\n", {}, "empty"),
        ("from,to\n", {}, "header"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", {}, "PNG"),
        (b"PK\x03\x04\x14\0", {}, "Excel"),
        (bytes(range(256)), {}, "binary"),
        ("<!DOCTYPE html>\n<p>a b</p>", {}, "web page"),
        ("a b\nc\nd e\n", {}, "line 2"),
        ("1 2\n3\n4 5\n", {}, "line 2"),
        ("a,b\n,c\n", {}, "line 2"),
        ("a b\n" * 300_000 + "c\n", {}, "line 300001"),
        ('a,b\n"c,d\ne,f\n', {}, "line 2: a quote"),
        ("from,to\nParis, Texas,Film\n", {}, "line 2.*--columns"),
        ("a b\nb c\nNew York c\n", {}, "line 3.*quotes"),
        ("0,1,0\n1,0,1\n0,0,0\n", {}, "adjacency matrix"),
        (("0.0 " * 150 + "\n") * 150, {}, "adjacency matrix"),
        ("a: b\nb: c\n", {}, "--separator ':'"),
        ("a - b\nb - c\n", {}, "--columns 1,3"),
        ("a\t\tb\nb\tc\n", {}, "line 1.*--separator space"),
        ("a,b;c\nd;e,f\n", {}, "--separator"),
        ("group,group\nfrom,to\na,b\n", {}, "line 2.*--header"),
        ("Юг,Ян\n".encode("cp1251"), {}, "--encoding"),
        (b"a b\n\xe9 c\n", {"encoding": "utf-8"}, "line 2.*--encoding"),
        ("x,y\na,b\n", {"columns": "x,z"}, "--columns"),
        (gzip.compress(b"a b\n" * 999, mtime=0)[:-9], {}, "cut short"),
        (bz2.compress(b"a b\n" * 999)[:-9], {}, "cut short"),
        (lzma.compress(b"a b\n" * 999)[:-9], {}, "cut short"),
        (b"\x1f\x8b\x08" + bytes(range(40)), {}, "damaged"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_bad_input_names_the_file_and_the_cause(load, content, options, cause):
    with pytest.raises(InputError, match=f"bad.txt.*{cause}"):
        load(content, name="bad.txt", **options)


@pytest.mark.parametrize("flag", ["format", "encoding", "separator"])
def test_bad_flag_is_named(load, flag):
    with pytest.raises(InputError, match=f"--{flag}"):
        load("a b\n", **{flag: "rot13"})


def test_missing_file_is_named(load, tmp_path):
    with pytest.raises(InputError, match="absent.*No such file"):
        load(tmp_path / "absent")


@pytest.mark.parametrize("text", ["c d\r\n" * 99, "Creator x\n" * 99, "Creator " * 99])
def test_near_miss_of_another_format_does_not_hang(load, text):
    assert load(text).edges


def test_several_lists_and_folders_are_merged(load, save, tmp_path):
    assert load("a b\n", "from,to\nb,c\n").edges == {("a", "b"), ("b", "c")}
    for name, text in {"1.csv": "a,b", "2.tsv": "b\tc", "README.txt": "Two parts", ".hidden": "x y"}.items():
        save(text, f"parts/{name}")
    assert load(tmp_path / "parts").edges == {("a", "b"), ("b", "c")}


def test_files_of_two_formats_are_refused(load):
    with pytest.raises(InputError, match="--format"):
        load("a b\n", "cat\ndog\n")


def test_long_list_keeps_every_name_and_shows_progress(load):
    rng = random.Random(1)
    edges = [(f"n{rng.randrange(150_000)}", f"é{rng.randrange(150_000)}") for _ in range(150_000)]
    listener, steps = Reporter(), []
    listener.progress = lambda label, done, total: steps.append(done / total)
    with reporting_to(listener):
        assert load("".join(f"{a}\t{b}\n" for a, b in edges)).edges == set(edges)
    assert steps[-1] == 1


@pytest.mark.parametrize(
    ("name", "vertices", "edges"),
    [("wikispeedia-links.tsv", 4592, 119_882), ("facebook_combined.txt.gz", 4039, 88_234)],
)
def test_public_graphs_have_their_published_sizes(load, public_data, name, vertices, edges):
    graph = load(public_data / "links" / name)
    assert (len(graph.names), len(graph.edges)) == (vertices, edges)
