"""The page on a phone."""

import pytest
from playwright.sync_api import expect

import ranktiers as rt

from support.pages import cell, row


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    explorer = rt.explore(rt.datasets.load("premier_league"), model=rt.Model(drift=0.3), seed=1, dates=4)
    explorer.save_html(path := tmp_path_factory.mktemp("page") / "page.html")
    return path.as_uri()


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 390, "height": 750}, has_touch=True, is_mobile=True)
    page = context.new_page()
    page.problems, page.outside = [], []
    yield page
    context.close()


def swipe_up(page, selector):
    """From the middle of an element. It gives how far the page has scrolled."""
    page.locator(selector).evaluate("node => node.scrollIntoView({block: 'center'})")
    page.evaluate("scrollBy(0, -150)")
    box, before = page.locator(selector).bounding_box(), page.evaluate("scrollY")
    x, y, finger = (
        box["x"] + box["width"] / 2,
        box["y"] + box["height"] / 2,
        page.context.new_cdp_session(page),
    )
    for kind, up in [("touchStart", 0), *(("touchMove", 15 * k) for k in range(1, 8)), ("touchEnd", None)]:
        points = [] if up is None else [{"x": x, "y": y - up}]
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        page.wait_for_timeout(20)
    return page.evaluate("scrollY") - before


def test_a_swipe_scrolls_the_page(opened):
    assert swipe_up(opened, ".rt-history svg") > 50
    expect(opened.get_by_role("button", name="Latest")).to_be_disabled()
    opened.get_by_label("Zoom in").tap()
    assert swipe_up(opened, ".rt-cells") > 50


def test_a_tap_shows_a_cell_and_picks_a_date(opened):
    opened.locator(".rt-cells").tap(position=cell(opened, 1, 5, 10))
    expect(opened.locator(".rt-tip")).to_contain_text("same tier")
    opened.locator(".rt-history svg").tap(position={"x": 60, "y": 60})
    expect(opened.locator(".rt-headline")).to_contain_text("As of 2014")


def test_targets_are_large_and_nothing_is_clipped_or_covered(opened):
    heights = opened.locator("button, input, [role=option]").evaluate_all(
        "all => all.map(one => one.offsetHeight)"
    )
    assert min(heights) >= 44
    assert opened.locator(".rt-column-names > :not(.rt-axis)").evaluate_all(
        "all => all.every(one => one.scrollWidth <= one.clientWidth)"
    )
    for name in [opened.locator(".rt-name").nth(k).inner_text() for k in (0, 6)]:
        row(opened, name).tap()
        expect(opened.locator(".rt-detail")).to_be_in_viewport(ratio=0.99)
        expect(row(opened, name)).to_be_in_viewport(ratio=0.99)
        picked, panel = row(opened, name).bounding_box(), opened.locator(".rt-detail").bounding_box()
        assert picked["y"] + picked["height"] <= panel["y"]
