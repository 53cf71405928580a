"""Opening a saved page, and reading it."""

import io
import os
import re
import shutil
from contextlib import contextmanager

import numpy as np
import pandas as pd
from playwright.sync_api import sync_playwright

from support import lacking

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@contextmanager
def chromium():
    programs = [os.environ.get("RANKTIERS_BROWSER", "chromium"), "chromium-browser", "google-chrome"]
    found = next(filter(None, map(shutil.which, programs)), None)
    if not found:
        lacking("NO BROWSER: the explorer is untested. Install Chromium or set RANKTIERS_BROWSER.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=QUIET)


def show(page, explorer, folder):
    explorer.save_html(folder / "page.html")
    page.goto((folder / "page.html").as_uri())
    page.wait_for_selector(".rt-row[role=option]")


def percents(text):
    return [int(found) for found in re.findall(r"(\d+)%", text.replace("<1%", "0%").replace(">99%", "100%"))]


def assert_shown(text, probabilities):
    np.testing.assert_allclose(percents(text), 100 * np.asarray(probabilities), atol=0.51)


def row(page, name):
    return page.locator(".rt-row").filter(has=page.get_by_text(name, exact=True))


def names(page):
    return page.locator(".rt-name").all_text_contents()


def download(page, kind):
    with page.expect_download() as started:
        page.get_by_label(f"Download {kind}").click()
    return started.value.path().read_bytes()


def table(page):
    return pd.read_csv(io.BytesIO(download(page, "CSV")), index_col="item", keep_default_na=False)


def sizes(page):
    return table(page).groupby("tier").size().tolist()


def heatmap_names(page):
    return page.locator(".rt-row-names text").all_text_contents()


def pixels(page):
    page.evaluate("() => new Promise(done => requestAnimationFrame(() => setTimeout(done, 120)))")
    return page.locator(".rt-cells").evaluate("canvas => canvas.toDataURL()")


def cell(page, i, j, n=26):
    side = page.locator(".rt-cells").bounding_box()["width"]
    return {"x": (j + 0.5) * side / n, "y": (i + 0.5) * side / n}


def costs_shown(page):
    """Of the moves on offer. Their words must say the same."""
    page.wait_for_selector(".rt-moves button")
    moves = page.locator(".rt-moves button").evaluate_all(
        "all => all.map(one => [+one.dataset.cost, one.innerText])"
    )
    for cost, words in moves:
        if 0.05 < abs(cost) < 6.9:
            factor, way = re.search(r"([\d.,]+)× (less|more)", words).groups()
            assert np.isclose(
                np.log(float(factor.replace(",", ""))) * (1 if way == "less" else -1), cost, atol=0.05
            )
    return [cost for cost, _ in moves]


def go_to_date(page, number):
    slider = page.get_by_role("slider", name="Date")
    for key in ["Home", *["ArrowRight"] * number]:
        slider.press(key)
