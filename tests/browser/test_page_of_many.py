"""Hundreds of items, with names that are alike."""

import base64
import io
import re

import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread
from playwright.sync_api import expect

import ranktiers as rt

from support import planted, short_run
from support.pages import assert_shown, cell, heatmap_names, names, pixels, row, sizes, table

LONG = [f"a-very-long-family-of-models-{size}-with-one-and-the-same-ending" for size in ("7b", "8b", "70b")]
PEOPLE = [
    "Thiemo_De_Bakker",
    "Félix_Auger_Aliassime",
    "Jo-Wilfried_Tsonga",
    "Chris_Oconnell",
    "Dominic_Thiem",
]
NAMES = ["Nigeria", *LONG, *PEOPLE, *(f"item {k}" for k in range(440)), "Niger"]
pytestmark = pytest.mark.filterwarnings("ignore::ranktiers.ConvergenceWarning")


@pytest.fixture(scope="module")
def post():
    scores = np.concatenate([[6, 5, 5, 5], np.linspace(2, -2, 445), [-4]])
    return short_run(planted(scores, 30_000, names=NAMES))


@pytest.fixture(scope="module")
def saved(post, tmp_path_factory):
    columns = {"code": NAMES, "club": [f"club {k % 12}" for k in range(450)], "blank": None}
    path = tmp_path_factory.mktemp("page") / "many.html"
    rt.explore(post, metadata=pd.DataFrame(columns, NAMES)).save_html(path)
    return path.as_uri()


def test_the_list_uses_the_height_that_it_has(opened):
    assert opened.get_by_role("listbox").bounding_box()["height"] > 1000


def test_the_heatmap_opens_on_the_top_and_follows_the_list(opened, post):
    order = post.leaderboard().index.tolist()
    assert heatmap_names(opened)[4:20] == order[4:20]
    opened.get_by_role("listbox").evaluate("list => { list.scrollTop = 22 * 200 }")
    expect(opened.locator(".rt-row-names text").first).to_have_text(order[200])
    opened.get_by_role("searchbox").fill(order[400])
    opened.keyboard.press("Enter")
    expect(opened.locator(".rt-row-names [font-weight='700']")).to_have_text(order[400])


def test_the_overview_moves_the_heatmap_and_the_list(opened, post):
    opened.locator(".rt-overview").click()
    middle = post.leaderboard().index[225]
    expect(row(opened, middle)).to_be_in_viewport()
    assert middle in heatmap_names(opened)


def test_tier_by_tier(opened, post):
    tiers, before = post.consensus().tiers, pixels(opened)
    opened.get_by_role("button", name="By tier").click()
    assert pixels(opened) != before
    assert heatmap_names(opened) == [f"Tier {k + 1}" for k in range(len(tiers))]
    position = cell(opened, 2, 3, len(tiers))
    opened.locator(".rt-cells").hover(position=position)
    above = post.ranked_above()
    up, down = above.loc[tiers[2], tiers[3]].mean(axis=None), above.loc[tiers[3], tiers[2]].mean(axis=None)
    assert_shown(opened.inner_text(".rt-tip"), [up, 1 - up - down, down])
    opened.locator(".rt-cells").click(position=position)
    expect(opened.locator(".rt-row-names text").first).to_have_text(
        post.leaderboard().query("tier == 3").index[0]
    )


def test_the_slider_gives_pythons_cuts(opened, post):
    for n_tiers in (2, 11):
        opened.get_by_role("slider").fill(str(n_tiers))
        assert sizes(opened) == [len(tier) for tier in post.consensus(n_tiers).tiers]


def test_an_exact_match_comes_first(opened):
    opened.get_by_role("searchbox").fill("niger")
    expect(opened.locator(".rt-name")).to_have_text(["Niger", "Nigeria"])
    opened.keyboard.press("Enter")
    expect(opened.locator(".rt-detail h3")).to_have_text("Niger")


def test_words_match_in_any_order_and_whole_ones_first(opened):
    sought = ["thiemo", "Felix Auger-Aliassime", "Tsonga Jo Wilfried", "O'Connell", "Thiem"]
    for text, name in zip(sought, PEOPLE, strict=True):
        opened.get_by_role("searchbox").fill(text)
        expect(opened.locator(".rt-name").first).to_have_text(name)
    assert table(opened).index.tolist() == names(opened) == [PEOPLE[-1], PEOPLE[0]]


def test_ranks_show_both_of_a_pair_that_is_far_apart(opened, post, saved):
    pair = post.leaderboard().index[[10, 300]]
    opened.goto(f"{saved}#item={pair[0]}&item={pair[1]}")
    opened.get_by_role("button", name="Ranks").click()
    expect(opened.locator(".rt-row-names [font-weight='700']")).to_have_count(2)
    image = imread(io.BytesIO(base64.b64decode(pixels(opened).partition(",")[2])))
    assert (image[..., 2] - image[..., 0] > 0.2).mean() > 0.02


def test_an_address_outranks_the_selection(opened):
    for k in (0, 5):
        opened.locator(".rt-name").nth(k).click()
    opened.get_by_role("listbox").evaluate("list => { list.scrollTop = 1e6 }")
    opened.get_by_role("button", name="Results").click()
    opened.wait_for_url(re.compile(r"map=results.*zoom=.*row=\d\d\d"))
    other = opened.context.new_page()
    other.goto(opened.url)
    assert (pixels(other), heatmap_names(other), names(other)) == (
        pixels(opened),
        heatmap_names(opened),
        names(opened),
    )


@pytest.mark.parametrize("width", [1280, 390])
def test_shortened_names_stay_distinct(opened, width):
    opened.set_viewport_size({"width": width, "height": 900})
    pixels(opened)
    for shown in (names(opened), heatmap_names(opened)):
        short = [name for name in shown if "…" in name and name.startswith("a-")]
        assert len(set(short)) == 3
        assert all(any(size in name for name in short) for size in ("7b", "8b", "70"))
    assert opened.locator(".rt-name").evaluate_all("all => all.every(at => at.scrollWidth <= at.clientWidth)")


def test_colours_show_or_say_why_not(opened):
    for column, words, coloured in [
        ("club", "7 most common of 12", True),
        ("code", "its own", False),
        ("blank", "is empty", False),
    ]:
        opened.get_by_label("Colour by").select_option(label=column)
        expect(opened.locator(".rt-colours")).to_contain_text(words)
        assert (opened.locator(".rt-name i").count() > 0) == coloured
