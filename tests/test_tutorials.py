"""The tutorials run, and their outputs bear out their sentences."""

import runpy
import tomllib

import nbformat
import pytest

from support import ROOT, reference

TUTORIALS = sorted(ROOT.glob("notebooks/*.ipynb"))
CLAIMS = tomllib.loads((ROOT / "tests/fixtures/tutorial_claims.toml").read_text("utf-8"))
TRUE = ("True", "np.True_")
pytestmark = pytest.mark.parametrize("path", TUTORIALS, ids=lambda path: path.stem)


@pytest.mark.slow
@pytest.mark.tutorial
def test_tutorial_converges_and_is_right(path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND")  # the kernel draws inline
    if path.name.partition("-")[0] not in ("1", "4"):
        reference("data")
    claims = CLAIMS[path.stem]
    checks = [f"import numpy as np, pandas as pd\n{check.strip()}" for check in claims.values()]
    cells = runpy.run_path(ROOT / "notebooks/refresh.py")["executed"](path, *checks).cells
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert not any("ConvergenceWarning" in output.get("text", "") for output in outputs)
    answers = [cell.outputs[-1].data["text/plain"] for cell in cells[-len(claims) :]]
    assert [words for words, answer in zip(claims, answers, strict=True) if answer not in TRUE] == []


def test_the_claims_are_the_tutorials_words(path):
    text = " ".join(" ".join(cell.source for cell in nbformat.read(path, 4).cells).split())
    assert [words for words in CLAIMS[path.stem] if words not in text] == []


def test_stored_tutorial_reads_without_a_kernel(path):
    text = path.read_text("utf-8")
    assert "image/png" in text
    assert "widgets" not in nbformat.reads(text, 4).metadata
    assert len(text) < 1_000_000
