"""Damaged files give a sound graph or an InputError. ACTORS_FUZZ_ROUNDS sets how many are tried."""

import contextlib
import csv
import gzip
import io
import os
import random
from pathlib import Path

import pytest
from packing import as_parquet, tarred, unzipped, workbook, zipped

from actors._errors import InputError
from actors._readers.formats import FORMATS
from actors._text.options import ReadOptions
from actors._text.pairs import read_pairs
from actors._text.sets import read_set

pytestmark = pytest.mark.filterwarnings("error")

ROUNDS = int(os.environ.get("ACTORS_FUZZ_ROUNDS", 100))

SEEDS = {
    "words": "cat\nCôte\n# c\ndog\n".encode(),
    "csv": 'Title\n\nfrom,to,w\n"a, b",é,1\né,"c\nd",2\n# actors: vertex x\n# actors: apostrophes\n'.encode(),
    "spaces": b"% c\n1 2\r\n2 3\r\n3 1\r\n",
    "utf-16": "a\tb\nb\tc\n".encode("utf-16"),
    "gzip": gzip.compress(b"a b\nb c\n", mtime=0),
    "pace": b"% c\n4 4 0\n2 3\n\n1\n4\n",
    "metis": b"3 2 011 1\n5 2 9\n5 1 9 3 7\n5 2 7\n",
    "mtx": b"%%MatrixMarket matrix coordinate real general\n% c\n3 3 2\n1 2 0.5\n3 1 1e3\n",
    "dense mtx": b"%%MatrixMarket matrix array real symmetric\n2 2\n1\n0\n2\n",
    "graphml": b'<?xml version="1.0" encoding="latin1"?><graphml><key id="k" attr.name="name"/><graph>'
    b'<node id="n0"><data key="k">A</data><graph><node id="n1"/></graph></node>'
    b'<edge source="n0" target="n1" directed="false"/></graph></graphml>',
    "tokens": b'{"a": ["b", "c"], "b": ["a", "\\u00e9"]}',
    "records": b'[{"word": "a", "definition": ["b c", {"gloss": "d"}]}, {"word": "b", "meaning": "a"}]',
    "prose": b'word,definition\na,"b, c-d\'s e f"\nb,a\n',
    "entries": b'"A (n.) b, ""c"""\n\nB () a\n',
    "wordnet": b'00000001 05 n 02 a 0 b_c(p) 1 000 | a d; "e"\n00000002 00 v 01 d 0 000 | a\n',
    "konect": b"% bip unweighted\n% 3 2 2\n1 1\n2 1 5\n2 2\n",
    "gephi": b"Source,Target,Type,Weight\na,b,Undirected,1.5\nb,c,Directed,2\n",
    "neo4j": b":START_ID(P),w:int,:END_ID(F)\n1,2,1\n2,3,1\n",
    "apoc": b"_id,_labels,name,_start,_end,_type,w\n1,:P,a,,,,\n2,:P,a,,,,\n,,,1,2,R,3\n",
    "counts": b"3\n2\n1 2\n2 3\n",
    "commented": b"```\n#from\tto\tw\na\tb\t1\nb\tc\t2\n```\n",
    "attributes": b"a b {'weight': 1}\nb c {'weight': 2, 'w': 3}\n",
    "matrix": b",a,b,c\na,0,1,inf\nb,2,0,\nc,0,x,0\n",
    "hunspell": b"3\ncold/SM\ncord/G po:n\nkm\\/h\n",
    "word counts": b"cold 9\nice cream 8\ncard 4\n",
    "mediawiki": (Path(__file__).parent / "fixtures" / "tinywiki-hex.sql").read_bytes()[1000:],
}
NODES, EDGES = b'{"nodes": {"a": 1, "b": 3, "c": 3}}', b"\2\0\0\0\3\0\0\0" + bytes(8) + b"\1" + bytes(7)
PIECES = [
    *(bytes([byte]) for byte in b"\0\t\n\r\v\x1c \"#%'(),-.01:;<>[\\]_{|}\x85\xe9\xff"),
    *(
        b"9" * 25,
        b"99999",
        b"null",
        b"\r\n",
        b"\n\n",
        b'""',
        b"\\ud800",
        b"\xef\xbb\xbf",
        b"\xc2\xa0",
        b"from,to\n",
    ),
]
FLAGS = {
    "format": list(FORMATS),
    "header": (True, False),
    "separator": (",", " ", "tab", "#", "\\", "]"),
    "columns": ("1", "2,1", "1,1", "3,9", "1,2,3", "to,from", "0", ","),
    "encoding": ("utf-8", "utf-16", "cp1252", "shift_jis", "utf-7", "idna"),
    "weight": (True, True, "w", "3", "9"),
    "repeats": ("sum",),
    "two_mode": (True,),
    "directed": (True,),
    "undirected": (True,),
}


def damaged(rng, data):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randint(0, len(data))
        other = rng.randint(0, len(data))
        insert = rng.choice([b"", rng.randbytes(1), data[other : other + 20], *rng.sample(PIECES, 3)])
        data[at : at + rng.choice([0, 0, 1, 1, 3, 12, len(data)])] = insert
    return bytes(data)


def some_flags(rng):
    return {flag: rng.choice(values) for flag, values in FLAGS.items() if rng.random() < 0.1}


@pytest.mark.parametrize("kind", SEEDS)
def test_damaged_graph_file_never_crashes(load, kind):
    rng = random.Random(kind)
    for _ in range(ROUNDS):
        with contextlib.suppress(InputError):
            assert load(damaged(rng, SEEDS[kind]), **some_flags(rng)).names


def test_damaged_data_set_never_crashes(load, folder):
    rng = random.Random(1)
    files = {
        "nodes.csv": b"id,name\n1,a\n2,a\n3,\n",
        "films.csv": b":ID(F),title\n1,b\n",
        "edges.csv": b"node_id,film_id,w\n1,1,2\n2,1,3\n",
    }
    for _ in range(3 * ROUNDS):
        path = folder(
            {name: damaged(rng, data) if rng.random() < 0.4 else data for name, data in files.items()}
        )
        with contextlib.suppress(InputError):
            assert load(path, **{"two_mode": rng.random() < 0.5} | some_flags(rng)).names


@pytest.mark.parametrize("kind", ["zip", "tar", "tar.gz", "parquet", "xlsx"])
def test_damaged_packed_file_never_crashes(load, kind):
    rng = random.Random(kind)
    files = {"d/e.csv": SEEDS["gephi"], "d/README": "x"}
    rows = [["from", "to", "w"], ["a", "é", 1.5], ["b", "c", 2.0]]
    seed = {
        "zip": zipped(files),
        "tar": tarred(files, "")[:3072],
        "tar.gz": tarred(files),
        "parquet": as_parquet({name: cells for name, *cells in zip(*rows, strict=True)}, compression="none"),
        "xlsx": workbook(S=rows),
    }[kind]
    for _ in range(ROUNDS):
        content = bytearray(seed)
        content[rng.randrange(len(content))] = rng.randrange(256)
        if kind == "xlsx" and rng.random() < 0.8:
            parts = unzipped(seed)
            name = rng.choice(["xl/workbook.xml", "xl/sharedStrings.xml", "xl/worksheets/sheet1.xml"])
            content = zipped(parts | {name: damaged(rng, parts.get(name, b""))})
        with contextlib.suppress(InputError):
            assert load(rng.choice([bytes(content)] * 3 + [damaged(rng, seed)]), **some_flags(rng)).names


@pytest.mark.parametrize("seed", range(ROUNDS // 2))
def test_any_table_reads_back_however_it_is_saved(load, seed):
    rng = random.Random(seed)
    letters = "ab é語,;|\"'#%-0.1\t"
    names = {"".join(rng.choices(letters, k=rng.randint(1, 6))).strip() or "x" for _ in range(30)}
    edges = sorted(
        (*rng.choices(sorted(names), k=2), rng.randint(0, 99) / 4) for _ in range(rng.randint(1, 150))
    )
    order = rng.sample(range(3), 3)
    header, *rows = [[row[at] for at in order] for row in [("source", "target", "weight"), *edges]]
    dialect = {"delimiter": rng.choice(",;\t|"), "lineterminator": rng.choice(["\n", "\r\n", "\r"])}
    csv.writer(text := io.StringIO(), quoting=csv.QUOTE_NONNUMERIC, **dialect).writerows([header, *rows])
    saved = text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-32"]))
    for content in (
        saved,
        rng.choice([zipped, tarred])({"e.csv": saved}),
        as_parquet(dict(zip(header, map(list, zip(*rows, strict=True)), strict=True))),
        workbook(S=[header, *rows]),
    ):
        assert load(content, weight=True).weighted == edges


def test_damaged_wikigraph_never_crashes(load, save):
    rng = random.Random(1)
    for _ in range(ROUNDS):
        nodes, edges = (damaged(rng, data) if rng.random() < 0.6 else data for data in (NODES, EDGES))
        with contextlib.suppress(InputError):
            assert load(save(nodes, "w.nodes"), save(edges, "w.edges")).names


def test_damaged_sql_rows_never_crash(load):
    rng = random.Random(1)
    start = (
        b"CREATE TABLE pagelinks (pl_from int, pl_namespace int, pl_title blob);\n"
        b"CREATE TABLE page (page_id int, page_namespace int, page_title blob);\nINSERT INTO page VALUES "
    )
    rows = b"(1,0,'a\\'b'),(2,0,0x4142),\n(3,'0',_binary 'c''');\nINSERT INTO pagelinks VALUES (1,0,'AB');"
    for _ in range(3 * ROUNDS):
        with contextlib.suppress(InputError):
            assert load(start + damaged(rng, rows)).names


def test_damaged_pairs_and_sets_never_crash(save):
    rng = random.Random(1)
    for _ in range(3 * ROUNDS):
        path = save(damaged(rng, SEEDS[rng.choice(["words", "csv", "spaces", "utf-16", "gzip"])]))
        options = ReadOptions(**some_flags(rng))
        with contextlib.suppress(InputError):
            assert all(block.names.count(b"\xff") % 2 == 0 for block in read_pairs(path, options))
        with contextlib.suppress(InputError):
            assert all(read_set(path, options))
