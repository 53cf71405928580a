"""The page for scores that drift."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import ranktiers as rt

from support.pages import download, go_to_date, names, row, table
from support.seasons import eras

GONE = "<b>gone"


@pytest.fixture(scope="module")
def post():
    return rt.sample(eras().replace("retired", GONE), model=rt.Model(drift=True), seed=0, progress=False)


@pytest.fixture(scope="module")
def saved(post, tmp_path_factory):
    rt.explore(post).save_html(path := tmp_path_factory.mktemp("page") / "page.html")
    return path.as_uri()


def test_the_slider_shows_each_dates_leaderboard(opened, post):
    history, today = post.history(), names(opened)
    date = history.index.unique("date")[8]
    go_to_date(opened, 8)
    expect(opened.locator(".rt-headline")).to_contain_text(f"As of {date:%Y-%m-%d}")
    shown, expected = table(opened), history.loc[date]
    assert names(opened) == expected.index.tolist()
    assert GONE in names(opened)
    assert f"As of {date:%Y-%m-%d}".encode() in download(opened, "SVG")
    np.testing.assert_allclose(shown[["tier", "score", "score_low", "score_high"]], expected, atol=1e-3)
    opened.get_by_role("button", name="Latest").click()
    expect(opened.locator(".rt-name")).to_have_text(today)
    assert f"1 inactive item ({GONE})." in opened.text_content("main")
    assert "inactive_after" not in opened.text_content("main")


def test_the_chart_follows_the_selection_and_the_address_keeps_it(opened, post):
    scores = post.history()["score"].unstack()
    go_to_date(opened, 3)
    row(opened, GONE).click()
    row(opened, "rising").click()
    expect(opened.locator(".rt-followed bdi")).to_have_text([GONE, "rising"])
    opened.wait_for_url(re.compile("rising"))
    opened.reload()
    expect(opened.locator(".rt-when b")).to_have_text(f"{scores.index[3]:%Y-%m-%d}")
    expect(opened.locator(".rt-followed bdi")).to_have_text([GONE, "rising"])
    heights = opened.locator(".rt-history circle").evaluate_all(
        "dots => dots.map(dot => dot.cy.baseVal.value)"
    )
    drawn = np.append(scores[GONE].dropna(), scores["rising"])
    assert np.corrcoef(heights, drawn)[0, 1] == pytest.approx(-1)
    opened.get_by_role("button", name="Latest").click()
    expect(opened.locator(".rt-followed").first).to_contain_text("not active")


def test_the_chart_has_the_lists_tiers_and_the_sliders_axis(opened):
    for n_tiers in (2, 4):
        opened.get_by_role("slider", name="Number of tiers").fill(str(n_tiers))
        expect(opened.locator("rect[data-now=true]")).to_have_count(n_tiers)
    slider = opened.get_by_role("slider", name="Date")
    for number in (0, 11, 29):
        go_to_date(opened, number)
        share, box = (
            slider.evaluate("one => (one.value - one.min) / (one.max - one.min)"),
            slider.bounding_box(),
        )
        line = opened.locator(".rt-now").bounding_box()
        assert box["x"] + 8 + share * (box["width"] - 16) == pytest.approx(
            line["x"] + line["width"] / 2, abs=1
        )
