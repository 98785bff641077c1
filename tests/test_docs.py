"""The manual's examples run, and its references hold."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from actors import _messages
from support import run

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_readmes_commands_print_what_it_shows(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    sessions = "".join(re.findall(r"```console\n(.*?)```", PAGES[0].read_text(), re.DOTALL))
    examples = re.findall(r"^\$ actors (.*)\n((?:[^$\n].*\n)*)", sessions, re.MULTILINE)
    assert len(examples) == sessions.count("$ ") > 0
    try:
        for command, shown in examples:
            result = run(*shlex.split(command, comments=True))
            assert (result.returncode, result.stdout) == (0, shown), command
    finally:
        run("down")


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_examples_run(page):
    failed, attempted = doctest.testfile(str(ROOT / page), module_relative=False)
    assert attempted and not failed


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


@pytest.mark.parametrize("name", [name for name in _messages.TYPES if hasattr(_messages, name)])
def test_the_protocol_lists_each_common_message_with_its_fields(name):
    fields = ", ".join(_messages.TYPES[name]._fields) or "none"
    assert re.search(rf"`{name}`(:| \|) {fields} \|", (ROOT / "docs" / "protocol.md").read_text())
