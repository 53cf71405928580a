"""The manual's examples run."""

import re
import runpy
import shlex
import shutil

import pytest

import ranktiers as rt
from ranktiers._cli.main import main

from support import ROOT, refusals

PAGES = [
    page
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    if "```python" in page.read_text("utf-8")
]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text("utf-8"))


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page):
    names = {}
    exec("\n".join(blocks(page, "python")), names)
    for explorer in (value for value in names.values() if isinstance(value, rt.Explorer)):
        explorer.close()


def test_command_lines():
    shutil.copy(rt.datasets.path("premier_league"), "results.csv")
    for line in blocks(ROOT / "docs/command-line.md", "sh")[0].splitlines():
        assert main(shlex.split(line)[1:]) == 0


def test_the_table_of_refusals_is_the_codes():
    assert refusals.PAGE.read_text("utf-8") == refusals.page(), "make format writes it anew"


def test_demo(tmp_path):
    runpy.run_path(ROOT / "examples/demo.py")
    assert "Arsenal" in (tmp_path / "demo.html").read_text("utf-8")


def test_the_readme_shows_what_its_call_prints(capsys):
    exec(blocks(ROOT / "README.md", "python")[0], {})
    shown = [line for line in blocks(ROOT / "README.md", "text")[0].splitlines() if line.strip() != "..."]
    assert [line for line in capsys.readouterr().out.splitlines() if line in shown] == shown
