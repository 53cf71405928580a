"""Collecting votes in JupyterLab."""

import os
import signal

import pandas as pd
import pytest
from playwright.sync_api import expect

from support import HOSTILE_NAMES, ROOT
from support.hosts import command, in_kernel, run_notebook

pytestmark = pytest.mark.slow
IDLE = "jupyterapp.shell.currentWidget.sessionContext.session?.kernel?.status === 'idle'"


def answer(booth, act):
    """The pair that was on show."""
    turn, pair = int(booth.get_attribute("data-turn")), booth.locator(".rt-exhibit").all_text_contents()
    act()
    expect(booth).to_have_attribute("data-turn", str(turn + 1))
    return pair


def votes(jupyter, name):
    table = pd.read_csv(jupyter[1] / name, dtype=str).iloc[:, :3]
    return table.map(lambda cell: cell.removeprefix("'")).to_numpy().tolist()


def test_no_vote_is_lost_with_the_kernel_and_no_key_reaches_the_notebook(page, jupyter):
    cell = f"import os, ranktiers as rt\nrt.collect({HOSTILE_NAMES!r}, 'killed.csv', judge='ana')"
    run_notebook(page, jupyter, "killed", [cell, "1"])
    booth, given = page.locator(".rt-booth"), []
    for choice in ("Left", "Right", "Tie", "Skip"):
        given.append([*answer(booth, booth.get_by_role("button", name=choice).click), choice.lower()])
        assert votes(jupyter, "killed.csv") == given
    for key, choice in {"ArrowLeft": "left", "ArrowRight": "right", "t": "tie", "s": "skip"}.items():
        given.append([*answer(booth, lambda key=key: page.keyboard.press(key)), choice])
    answer(booth, lambda: page.keyboard.press("u"))
    assert booth.locator(".rt-exhibit").all_text_contents() == given.pop()[:2]
    assert {name for row in given for name in row[:2]} == {*HOSTILE_NAMES}

    booth.locator(".rt-exhibit").first.click()  # which the next pair replaces
    given.append([*answer(booth, lambda: page.keyboard.press("ArrowLeft")), "left"])
    for key in ("m", "d", "d", "a", "x", "ArrowDown"):
        page.keyboard.press(key)
    cells = "[...jupyterapp.shell.currentWidget.content.model.cells].map(cell => cell.type)"
    assert page.evaluate(cells) == ["code", "code"]
    assert page.evaluate("!!document.activeElement.closest('.rt-booth')")

    expect(booth).to_contain_text("Reliability after 7 votes")
    expect(booth.get_by_role("table")).to_have_count(0)
    booth.get_by_role("button", name="Show the ranking").click()
    assert sorted(booth.locator("td:last-child").nth(k).text_content() for k in range(6)) == sorted(
        HOSTILE_NAMES
    )
    page.evaluate((ROOT / "js/node_modules/axe-core/axe.min.js").read_text())
    assert page.evaluate("axe.run('.rt-booth').then(found => found.violations.map(one => one.id))") == []
    assert page.problems == page.outside == []

    given.append([*answer(booth, booth.get_by_role("button", name="Right").dblclick), "right"])
    os.kill(int(in_kernel(page, "os.getpid()")), signal.SIGKILL)
    page.locator(".jp-Dialog button").last.click()  # JupyterLab's word that the kernel died
    page.wait_for_function(IDLE)
    booth.get_by_role("button", name="Left").click()
    expect(booth.get_by_role("alert")).to_contain_text("not saved")
    command(page, "notebook:run-all-cells")
    expect(booth.get_by_role("alert", include_hidden=True)).to_be_empty()
    expect(booth.get_by_role("status")).to_have_text("8 votes on 6 items in killed.csv.")
    given.append([*answer(booth, booth.get_by_role("button", name="Left").click), "left"])
    assert votes(jupyter, "killed.csv") == given


def test_pictures_are_picked_by_touch(browser, jupyter):
    cell = """import matplotlib.pyplot as plt, ranktiers as rt
def draw(k):
    return plt.subplots()[1].bar(range(k), range(k))[0].axes
collector = rt.collect([2, 3, 4], 'touch.csv', show=draw)
collector"""
    with browser.new_context(viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True) as phone:
        page = phone.new_page()
        page.problems = []
        run_notebook(page, jupyter, "touch", [cell], route="notebooks")
        booth = page.locator(".rt-booth")
        expect(booth.get_by_alt_text("Right picture")).to_be_visible()
        pair = in_kernel(page, "collector.pair")
        answer(booth, booth.get_by_alt_text("Right picture").tap)
        assert votes(jupyter, "touch.csv") == [[*pair.strip("()").split(", "), "right"]]
        assert booth.evaluate("(booth) => booth.scrollWidth <= booth.clientWidth")
        assert min(button.bounding_box()["height"] for button in booth.locator("button").all()) >= 44
        expect(page.locator(".jp-RenderedImage")).to_have_count(0)
