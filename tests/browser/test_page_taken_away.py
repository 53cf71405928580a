"""Downloads, and the address of a saved page."""

import io
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.image import imread
from playwright.sync_api import expect

import ranktiers as rt

from support import HOSTILE_NAMES, planted
from support.pages import download, heatmap_names, names, pixels, row, table

NAMES = [*HOSTILE_NAMES[:-1], '@a,"b"', "-2", "bell\x07", "plain"]
TITLE = "</title><b>R&D</b>"


@pytest.fixture(scope="module")
def post():
    return rt.sample(planted(np.linspace(3, -3, 9), 900, names=NAMES), seed=0, progress=False)


@pytest.fixture(scope="module")
def saved(post, tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "names.html"
    rt.explore(post, title=TITLE).save_html(path)
    return path.as_uri()


def test_the_table_is_pythons_and_no_name_is_a_formula(opened, post):
    opened.get_by_role("button", name="Elo").click()
    found, expected = table(opened), post.leaderboard(scale="elo")
    assert found.index.tolist() == ["'" * (name[0] in "=+-@") + name for name in expected.index]
    columns = found[["elo", "elo_low", "elo_high", "rank_low", "rank_high", "tier"]]
    np.testing.assert_allclose(
        columns, expected[["score", "score_low", "score_high", "rank_low", "rank_high", "tier"]], atol=0.051
    )
    assert found["wins"].tolist() == expected["wins"].tolist()


def test_pictures_show_the_view_with_names_as_text(opened):
    expect(opened).to_have_title(TITLE)
    row(opened, "plain").click()
    row(opened, "=1+1").click()
    picture = ElementTree.fromstring(download(opened, "SVG"))
    texts = [node.text for node in picture.findall(".//{*}text")]
    assert {TITLE, *NAMES[1:7], "=1+1 is stronger than plain.", opened.inner_text(".rt-headline")} <= set(
        texts
    )
    assert texts.count("plain") == 3  # in the list, and on both sides of the heatmap
    assert not picture.findall(".//{*}script") + picture.findall(".//{*}img")
    image = imread(io.BytesIO(download(opened, "PNG")))
    assert image.shape[1] == 2 * int(picture.get("width"))
    assert (image[..., 2] - image[..., 0] > 0.3).mean() > 0.01  # the heatmap's blue


def test_the_address_keeps_the_selection_and_the_view(opened):
    def seen(page):
        return pixels(page), heatmap_names(page), names(page), page.inner_text("main")

    row(opened, "東京 ヴェルディ").click()
    row(opened, '@a,"b"').click()
    opened.get_by_role("slider").fill("4")
    opened.locator(".rt-tier").first.click()
    for button in ["Elo", "Higher tier", "Zoom in"]:
        opened.get_by_role("button", name=button).click()
    opened.wait_for_url("**zoom=*")
    other = opened.context.new_page()
    other.goto(opened.url)
    expect(other.locator("[aria-selected=true]")).to_have_count(2)
    assert seen(other) == seen(opened)


def test_a_new_address_is_followed_even_if_it_is_written_over_at_once(opened):
    opened.evaluate("""() => new Promise((done) => setTimeout(() => {
        location.hash = "item=plain";
        history.replaceState(null, "", location.pathname);
        done();
    }, 300))""")
    expect(opened.locator(".rt-detail h3")).to_have_text("plain")


def test_a_senseless_address_is_passed_over(opened, saved):
    opened.goto(saved + "#item=nobody&item=plain&n=999&map=constructor&zoom=9_x_-1&edit=1.2&colour=7&row=-4")
    expect(opened.locator(".rt-detail h3")).to_have_text("plain")
    assert len(names(opened)) == 9
