"""The manual's examples and the tutorials run."""

import re
import runpy
import shlex
import shutil

import nbformat
import pytest

import ranktiers as rt
from ranktiers._cli.main import main

from support import ROOT, reference

PAGES = [
    page
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    if "```python" in page.read_text("utf-8")
]
TUTORIALS = sorted(ROOT.glob("notebooks/*.ipynb"))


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


def test_demo(tmp_path):
    runpy.run_path(ROOT / "examples/demo.py")
    assert "Arsenal" in (tmp_path / "demo.html").read_text("utf-8")


@pytest.mark.slow
@pytest.mark.tutorial
@pytest.mark.parametrize("path", TUTORIALS, ids=lambda path: path.stem)
def test_tutorial_runs_and_converges(path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND")  # the kernel draws inline
    if path.name[0] in "2567":
        reference("data")
    notebook = runpy.run_path(ROOT / "notebooks/refresh.py")["executed"](path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert not any("ConvergenceWarning" in output.get("text", "") for output in outputs)


@pytest.mark.parametrize("path", TUTORIALS, ids=lambda path: path.stem)
def test_stored_tutorial_reads_without_a_kernel(path):
    text = path.read_text("utf-8")
    assert "image/png" in text
    assert "widgets" not in nbformat.reads(text, 4).metadata
    assert len(text) < 1_000_000
