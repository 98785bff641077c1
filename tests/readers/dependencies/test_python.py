import ast
import os
import sys
import time
from pathlib import Path

import pytest

import actors
from actors._errors import InputError
from actors._readers.dependencies.scopes import kinds_of_lines
from support import cli

grimp = pytest.importorskip("grimp")


@pytest.fixture
def tree(tmp_path):
    """Write files, given by path, and give the folder `p`."""

    def tree(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "p"

    return tree


def test_imports_are_those_of_grimp_on_a_real_package(load):
    theirs = grimp.build_graph("_pytest", cache_dir=None)
    ours = load(Path(sys.modules["_pytest"].__file__).parent)
    edges = {
        (name, other) for name in theirs.modules for other in theirs.find_modules_directly_imported_by(name)
    }
    assert (ours.names, ours.edges) == (theirs.modules, edges) and len(edges) > 300


def test_code_is_not_run_and_an_installed_namesake_is_not_read(load, tree, tmp_path):
    trap = f"open({str(tmp_path / 'ran')!r}, 'w')\n"
    tree({"numpy/__init__.py": trap + "from . import mine", "numpy/mine.py": trap + "import os"})
    assert load(tmp_path / "numpy").edges == {("numpy", "numpy.mine")}
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["__init__.py", "mine.py", "numpy"]


def test_each_row_has_its_file_line_and_kind(tree):
    code = "import p.b\nif TYPE_CHECKING:\n    from . import b\ndef f():\n    import p.b\nlazy import p.b"
    package = tree({"p/__init__.py": "\nfrom .a import f", "p/a.py": code, "p/b.py": ""})
    graph = actors.load(package, edge_columns="file,line,kind", repeats="count")
    assert [list(row.values())[2:] for row in actors.path_details(graph, ["p", "p.a", "p.b"])] == [
        ["p/__init__.py", 2, "top"],
        ["p/a.py", 1, "top"],
        ["p/a.py", 3, "typing"],
        ["p/a.py", 5, "function"],
        ["p/a.py", 6, "function"],
    ]


AWKWARD = '''\
def f(
    a="#(",
) -> None:
    """
def g():
if TYPE_CHECKING:
    """
# def h():
    x = [
1]
    y = \\
2
    import a
class A:
    import b
    async def m(self): import c
    import d
if typing.TYPE_CHECKING:  # or
    def f():
        import e
else:
    import f
if TYPE_CHECKING or x:
    import g
elif (TYPE_CHECKING) and x: import h
if not TYPE_CHECKING:
    import i
'\\'def'; default = r'\\\\'
\f
def k():
\ttry:
\t\timport j
\tfinally: pass
import k
'''


def kinds_by_ast(node, kind="top"):
    if isinstance(node, ast.Import | ast.ImportFrom):
        yield node.lineno, kind
    for child in ast.iter_child_nodes(node):
        inner = "function" if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef) else kind
        if isinstance(node, ast.If) and child in node.body:
            is_and = isinstance(node.test, ast.BoolOp) and isinstance(node.test.op, ast.And)
            test = node.test.values[0] if is_and else node.test
            inner = "typing" if getattr(test, "id", getattr(test, "attr", "")) == "TYPE_CHECKING" else inner
        yield from kinds_by_ast(child, "typing" if kind == "typing" else inner)


def test_kinds_are_those_that_pythons_parser_shows():
    sources = [AWKWARD.replace("\n", end).encode() for end in ("\n", "\r\n", "\r")]
    sources += [b"\xef\xbb\xbfdef f(): import a"]
    sources += [path.read_bytes() for path in Path(actors.__file__).parent.glob("_questions/*.py")]
    for source in sources:
        expected, found = dict(kinds_by_ast(ast.parse(source))), kinds_of_lines(source)
        assert {line: found[line - 1] for line in expected} == expected


@pytest.mark.parametrize(
    ("back", "offered"),
    [
        ("if TYPE_CHECKING:\n    import p.a", "--where 'kind!=typing'."),
        ("def f():\n    import p.a", "--where 'kind!=function'."),
        ("import p.a\ndef f():\n    import p.a", ""),
        ("def f():\n    import p.c", ""),
    ],
)
def test_filter_is_offered_only_where_it_removes_a_cycle(load, tree, back, offered):
    package = tree({"p/__init__.py": "", "p/a.py": "import p.b", "p/b.py": back, "p/c.py": ""})
    assert load(package).notes.partition("pass ")[2] == offered
    assert "pass" not in load(package, where=("kind=top",)).notes


@pytest.mark.parametrize(
    ("files", "given", "edges"),
    [
        (
            {"p/a.py": "from p.bare import b", "p/bare/b.py": "from .. import a"},
            "p",
            "p.a p.bare.b p.bare.b p.a",
        ),
        ({"p/a.py": "from . import fast", "p/fast.abi3.so": ""}, "p", "p.a p.fast"),
        ({"p/__init__.py": "import p.generated, p.a", "p/a.py": ""}, "p", "p p.a"),
        ({"p/s/__init__.py": "import p.s.a, p.b", "p/s/a.py": "", "p/b.py": ""}, "p/s", "p.s p.s.a"),
        ({"n/q/__init__.py": "from n.q import a", "n/q/a.py": ""}, "n/q", "n.q n.q.a"),
        ({"p/a.py": "import main", "main.py": "import p.a"}, ".", "p.a main main p.a"),
        ({"p/0001_x.py": b"# coding: latin-1\n# \xe9\nimport p", "p/old.copy.py": "?"}, "p", "p.0001_x p"),
    ],
)
def test_modules_have_the_names_that_python_gives_them(load, tree, files, given, edges):
    folder, ends = tree({"p/__init__.py": ""} | files).parent / given, edges.split()
    assert load(folder, format="python").edges == set(zip(ends[::2], ends[1::2], strict=True))


def test_link_that_leads_back_up_is_not_followed(load, tree):
    package = tree({"p/__init__.py": "import p.a", "p/a.py": ""})
    (package / "again").symlink_to(package)
    assert load(package).names == {"p", "p.a"}


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"p/s/bad.py": "\nprint 'x'"}, r"bad\.py, line 2"),
        ({"p/s/bad.py": b"# \xe9"}, r"bad\.py as UTF-8"),
        ({"p/s/bad.py": "", "p/s/bad/__init__.py": ""}, "both the module p.s.bad"),
    ],
)
def test_file_that_cannot_be_read_is_named_and_can_be_left_out(load, tree, files, cause):
    package = tree({"p/__init__.py": "import p.a", "p/a.py": "import p.s.bad"} | files)
    with pytest.raises(InputError, match=f"{cause}.*--exclude p.s.bad"):
        load(package)
    assert load(package, exclude=("p.s.bad",)).edges == {("p", "p.a")}


def test_folder_of_a_packages_data_is_still_data(load, tree):
    package = tree({"p/__init__.py": "", "p/edges.csv": "from,to\na,b\n"})
    assert load(package).edges == {("a", "b")}
    tree({"p/a.py": ""})
    assert load(package, format="edges").edges == {("a", "b")}


def test_folder_of_packages_is_refused_with_the_flag_that_reads_it(load, tree):
    with pytest.raises(InputError, match="--format python"):
        load(tree({"p/__init__.py": ""}).parent)


def test_any_change_at_any_depth_is_seen(tree):
    package = tree({"p/__init__.py": "", "p/s/t/a.py": "import p  "})
    (package / "s/empty").mkdir()
    graph = actors.load(package)
    for change, edges in [
        (lambda: tree({"p/s/t/a.py": "import p.s"}), [("p.s.t.a", "p.s")]),
        (lambda: (package / "s/t").rename(package / "s/u"), [("p.s.u.a", "p.s")]),
        (lambda: tree({"p/s/empty/b.py": "import p"}), [("p.s.empty.b", "p"), ("p.s.u.a", "p.s")]),
        (lambda: os.remove(package / "s/u/a.py"), [("p.s.empty.b", "p")]),
    ]:
        time.sleep(0.06)  # The watch trusts no file that is newer.
        len(graph)
        change()
        assert sorted(graph.edges()) == edges == sorted(actors.load(package).edges())


def test_output_never_replaces_a_source_file(tree):
    package = tree({"p/__init__.py": "", "p/s/a.py": "import p"})
    result = cli("fas", "-g", package, "-o", package / "s/a.py")
    assert result.exit_code == 2 and "also an input" in result.stderr
    assert (package / "s/a.py").read_text() == "import p"
