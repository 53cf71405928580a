"""The bar in JupyterLab."""

import pytest
from playwright.sync_api import expect

from support.hosts import run_notebook

pytestmark = pytest.mark.slow
CELL = """
import os, time
from ranktiers._waiting import stage
with stage("Wait" + "ing") as now:
    now.share = 0.25
    while not os.path.exists("seen"):
        time.sleep(0.05)
"""


def test_it_shows_in_the_cell_and_is_gone_afterwards(page, jupyter):
    run_notebook(page, jupyter, "bar", [CELL])
    bar = page.locator(".jp-OutputArea").get_by_text("Waiting")
    expect(bar).to_contain_text("25%", timeout=60_000)
    (jupyter[1] / "seen").touch()
    expect(bar).to_be_hidden(timeout=60_000)
