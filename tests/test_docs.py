"""The manual's examples run, and its references hold.

A page's `console` and `python` blocks run in order, in a fresh home and a folder that holds only `data/`.
In a `console` block:

- `$ cat FILE` makes the file from the lines below it, unless an earlier command has made it.
- Below any other command stands all that it prints. Notes may be left out, and `...` stands for anything.
- The exit status is 0, unless a comment says `exits with N`.

An `sh` block needs the reader's own files or machines, so its commands are only parsed.
"""

import doctest
import inspect
import re
import runpy
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
import typer.main

import actors
from actors import _messages
from actors._text.options import ReadOptions
from actors.cli._main import make_app
from support import PATIENCE, PROGRAM, cli, run

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
REFERENCE = runpy.run_path(str(ROOT / "docs" / "make_reference.py"))


def blocks_of(text, *languages):
    found = re.findall(r"^```(\w*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    return [(language, block) for language, block in found if language in languages]


def run_examples(text):
    names = {}
    for language, block in blocks_of(text, "console", "python"):
        if language == "console":
            assert block.startswith("$ ")
            for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
                check_command(*example.split("\n", 1))
        elif ">>>" in block:
            test = doctest.DocTestParser().get_doctest(block, names, "an example", None, 0)
            runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
            assert not runner.run(test, clear_globs=False).failed
            names = test.globs
        else:
            exec(block, names)


def check_command(line, shown):
    program, *words = shlex.split(line, comments=True)
    if program == "cat" and not Path(words[0]).exists():
        Path(words[0]).parent.mkdir(parents=True, exist_ok=True)
        Path(words[0]).write_text(shown, encoding="utf-8")
    if program == "actors" and words[0] not in ("up", "down") and not any(w[:1] in "|<>&" for w in words):
        result = cli(*words)
        status = result.exit_code
    else:
        script = f'actors() {{ {shlex.join(PROGRAM)} "$@"; }}; {line}'
        result = subprocess.run(["bash", "-c", script], capture_output=True, text=True, timeout=PATIENCE)
        status = result.returncode
    assert status == int((re.findall(r"#.*exits with (\d+)", line) or [0])[0]), (line, result.stderr)
    notes = result.stderr.splitlines(keepends=True)
    expected = "".join(each for each in shown.splitlines(keepends=True) if each not in notes)
    assert doctest.OutputChecker().check_output(expected, result.stdout, doctest.ELLIPSIS), (
        line,
        result.stdout,
    )


@pytest.fixture
def folder(tmp_path, monkeypatch, home):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    yield
    if (home / "run" / "connection.json").exists():
        run("down")


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if blocks_of(page.read_text(), "console", "python")],
    ids=lambda page: page.name,
)
def test_a_pages_examples_give_what_it_shows(page, folder):
    run_examples(page.read_text())


@pytest.mark.parametrize(
    "example",
    [
        "console\n$ actors query cold cord\ncold -> card",
        "console\n$ actors query cold cord",
        "console\n$ actors query cold qqqq",
        "console\n$ echo a | cat\nb",
        "python\n>>> 1 + 1\n3",
    ],
)
def test_a_wrong_example_is_noticed(example, folder):
    with pytest.raises(AssertionError):
        run_examples(f"```{example}\n```")


def test_the_commands_that_cannot_run_here_are_well_formed():
    """Those of `sh` blocks and of the help; and in running text, the flags that follow a command."""
    commands = typer.main.get_command(make_app()).commands
    text = "\n".join(page.read_text() for page in PAGES)
    lines = "\n".join(
        [block for _, block in blocks_of(text, "sh")] + [each.help for each in commands.values()]
    )
    whole = re.findall(r"(?:^|/|[|&] |Example: )actors ([^|<>&\n]+)", lines, re.MULTILINE)
    assert len(whole) > 30
    for name, *words in (shlex.split(line, comments=True) for line in whole):
        commands[name].make_context(name, words)
    for name, rest in re.findall(rf"`(?:actors )?({'|'.join(commands)}) ([^`]*)`", text):
        flags = {flag for each in commands[name].params for flag in each.opts + each.secondary_opts}
        assert set(re.findall(r"(?<!\S)--?[a-z][\w-]*", rest)) <= flags | {"--help"}, (name, rest)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


def test_the_reference_is_that_of_the_docstrings():
    page = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert page == REFERENCE["page"](), "run `python docs/make_reference.py`"
    errors = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert all(f"### `{name}`" in page or f"| `{name}` |" in errors for name in actors.__all__)


@pytest.mark.parametrize("name", [n for n in actors.__all__ if inspect.isfunction(getattr(actors, n))])
def test_the_reference_explains_every_parameter(name):
    function = getattr(actors, name)
    known = {*re.findall(r"`(\w+)`", REFERENCE["OPENING"] + function.__doc__)}
    parameters = {parameter.name for parameter in REFERENCE["parameters_of"](function)}
    assert parameters - known <= (set(ReadOptions._fields) if name == "load" else set())


def test_the_reference_explains_every_key_of_a_result():
    words = ROOT / "data" / "dictionary.csv"
    rows = [("p.a", "q.b", {"w": 1}), ("q.b", "p.a", {"w": 2})]
    graph = actors.load(rows, weight="w", edge_columns="w")
    for function, arguments, keywords in [
        (actors.info, [words], {}),
        (actors.info, [graph], {}),
        (actors.build_index, [graph], {}),
        (actors.batch, [graph, [("p.a", "q.b")]], {"count": True}),
        (actors.measures, [graph], {}),
        (actors.separation, [words], {}),
        (actors.tangles, [graph], {"siblings": True, "show": "w"}),
        (actors.feedback_arc_set, [graph], {"order": True, "show": "w"}),
        (actors.feedback_vertex_set, [graph], {"order": True, "given": []}),
        (actors.feedback_vertex_set, [graph], {"method": "greedy"}),
        (actors.define, [graph, "p.a", ["q.b"]], {}),
    ]:
        result = function(*arguments, **keywords)
        result = result if isinstance(result, dict) else next(result)
        keys = {*result, *result.get("tangles", [{}])[0]}
        assert keys <= {*re.findall(r"`(\w+)`", function.__doc__)}, function.__name__


@pytest.mark.parametrize("name", [name for name in _messages.TYPES if hasattr(_messages, name)])
def test_the_protocol_lists_each_common_message_with_its_fields(name):
    fields = ", ".join(_messages.TYPES[name]._fields) or "none"
    assert re.search(rf"`{name}`(:| \|) {fields} \|", (ROOT / "docs" / "protocol.md").read_text())
