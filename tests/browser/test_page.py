"""Every interaction, on a saved page with no kernel, checked against Python's numbers."""

import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import ranktiers as rt
from ranktiers._solve.tiers import score_tiers
from ranktiers._view import scene

from support import HOSTILE_NAMES, ROOT, planted, short_run

CELL_CENTRE = """(canvas, [row, column, n]) => {
    const left = 130, top = 104, side = canvas.clientWidth - left - 2;
    return {x: left + (column + 0.5) * side / n, y: top + (row + 0.5) * side / n};
}"""


@pytest.fixture(scope="module")
def post():
    return rt.sample(rt.datasets.load("premier_league"), seed=1, progress=False)


@pytest.fixture(scope="module")
def saved(post, tmp_path_factory):
    items = post.data.items
    metadata = pd.DataFrame({"city": ["Manchester" if "Manch" in name else "Other" for name in items]}, items)
    path = tmp_path_factory.mktemp("page") / "tiers.html"
    rt.explore(post, metadata=metadata.assign(letters=[len(name) for name in items])).save_html(path)
    return path.as_uri()


@pytest.fixture
def opened(page, saved):
    page.goto(saved)
    page.wait_for_selector(".rt-row[role=option]")
    yield page
    assert page.problems == page.outside == []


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


def sizes(page):
    return [int(text) for text in page.locator(".rt-strip button").all_text_contents()]


def pixels(page):
    page.evaluate("() => new Promise(done => requestAnimationFrame(() => setTimeout(done, 120)))")
    return page.locator("canvas").evaluate("canvas => canvas.toDataURL()")


def cell(page, i, j, n=26):
    return page.locator("canvas").evaluate(CELL_CENTRE, [i, j, n])


def test_tiers_are_those_of_the_summary(opened, post):
    summary, membership = post.summary(), post.membership()
    expect(opened.locator(".rt-headline")).to_have_text(re.search("Probably.*", repr(post))[0])
    assert names(opened) == summary.index.tolist()
    own = [membership.loc[item, tier] for item, tier in summary["tier"].items()]
    assert_shown(" ".join(opened.locator(".rt-share").all_text_contents()), own)
    everton = summary.loc["Everton"]
    label = row(opened, "Everton").get_attribute("title").replace("−", "-")
    assert f"{everton.wins:.0f} wins, {everton.losses:.0f} losses" in label
    assert f"Rank {everton.rank_low:.0f} to {everton.rank_high:.0f}" in label
    assert f"({everton.score_low:+.2f} to {everton.score_high:+.2f})" in label
    first, second = post.consensus().tiers[:2]
    assert_shown(
        opened.locator(".rt-border").first.inner_text(),
        [post.ranked_above().loc[first, second].mean(axis=None)],
    )


def test_two_items_give_the_pair(opened, post):
    row(opened, "Everton").click()
    row(opened, "Crystal Palace").click()
    expect(opened.locator(".rt-odds")).to_have_count(4)
    assert_shown(
        " ".join(opened.locator(".rt-odds").all_text_contents()),
        post.pair("Everton", "Crystal Palace")["probability"],
    )
    a, b = map(post.data.items.index, ["Everton", "Crystal Palace"])
    expect(opened.locator(".rt-met")).to_contain_text(
        f"{post.data.wins[a, b]} wins, {post.data.wins[b, a]} loss"
    )
    opened.get_by_role("button", name="Clear").click()
    expect(opened.locator("[aria-selected=true]")).to_have_count(0)


def test_heatmap_views_tooltips_and_clicks(opened, post):
    a, b = post.summary().index[[7, 13]]
    odds, canvas, seen = post.pair(a, b)["probability"], opened.locator("canvas"), set()
    for view in ["Ranked above", "Ranks", "Results", "Same tier"]:
        opened.get_by_role("button", name=view, exact=True).click()
        seen.add(pixels(opened))
        canvas.hover(position=cell(opened, 7, 13))
        tip = opened.locator(".rt-tip").inner_text()
        if view == "Ranks":
            tier = post.to_arviz().posterior["tier"].values.reshape(-1, 26)
            share = (np.sort(tier)[:, 13] == tier[:, 7]) / (tier == tier[:, 7:8]).sum(axis=1)
            assert "Rank 14" in tip
            assert_shown(tip, [share.mean()])
        elif view == "Results":
            i, j = map(post.data.items.index, [a, b])
            predicted = odds["win"] * (post.data.wins[i, j] + post.data.wins[j, i])
            assert float(re.search(r"Predicted wins: ([\d.]+)", tip)[1]) == pytest.approx(
                predicted, abs=0.051
            )
        else:
            assert f"{a} against {b}" in tip
            assert_shown(tip, odds[:3])
    assert len(seen) == 4
    canvas.click(position=cell(opened, 7, 13))
    expect(opened.locator("[aria-selected=true] .rt-name")).to_have_text([a, b])


def test_zoom_and_pan(opened, post):
    canvas, order, whole = opened.locator("canvas"), post.summary().index, pixels(opened)
    opened.get_by_label("Zoom in").click()
    canvas.hover(position=cell(opened, 2, 9, 13))
    expect(opened.locator(".rt-tip b")).to_have_text(f"{order[2]} against {order[9]}")
    opened.mouse.down()
    canvas.hover(position=cell(opened, 2, 5, 13))
    opened.mouse.up()
    canvas.hover(position=cell(opened, 3, 5, 13))
    expect(opened.locator(".rt-tip b")).to_have_text(f"{order[3]} against {order[9]}")
    expect(opened.locator("[aria-selected=true]")).to_have_count(0)
    opened.get_by_label("Zoom out").click()
    assert pixels(opened) == whole
    canvas.hover()
    opened.keyboard.down("Control")
    opened.mouse.wheel(0, -100)
    expect(opened.get_by_label("Zoom out")).to_be_enabled()


def test_mode_and_the_path_of_merges(opened, post):
    opened.get_by_role("button", name="Most probable").click()
    assert names(opened) == rt.fit(post.data).to_frame().index.tolist()
    opened.get_by_role("slider").fill("7")
    expect(opened.locator(".rt-why")).to_contain_text("7 tiers")
    assert sizes(opened) == [len(tier) for tier in rt.fit(post.data, n_tiers=7, refine=False).tiers]


def test_what_if_costs_are_pythons(opened, post):
    consensus, item = post.consensus(), post.data.items.index("Everton")
    row(opened, "Everton").click()
    costs = []
    for target in [0, *range(2, len(consensus.tiers) + 1)]:
        tier = consensus._inner.found.tier.copy()
        tier[item] = target
        costs.append(score_tiers(post._inner.problem, tier).description_length - consensus.description_length)
    shown = [float(text.replace("−", "-")) for text in opened.locator(".rt-moves b").all_text_contents()]
    np.testing.assert_allclose(shown, costs, atol=0.051)
    before = sizes(opened)
    opened.locator(".rt-moves button").first.click()
    expect(opened.locator(".rt-total")).to_contain_text(f"{costs[0]:+.1f}")
    assert sizes(opened)[:2] == [before[0] + 1, before[1] - 1]
    opened.get_by_role("button", name="Undo moves").click()
    assert sizes(opened) == before


def test_what_if_prices_whole_rankings(page, tmp_path):
    rng = np.random.default_rng(0)
    orders = np.array([*"abcdef"])[np.argsort(-rng.gumbel([3, 3, 1.5, 1.5, 0, 0], size=(80, 6)))].tolist()
    post = rt.sample([[at[0], at[1:3], at[3], at[4:]] for at in orders], seed=0, progress=False)
    show(page, rt.explore(post), tmp_path)
    row(page, "a").click()
    consensus, costs = post.consensus(), []
    for target in range(1, len(consensus.tiers) + 1):
        tier = np.array([target, *consensus._inner.found.tier[1:]])
        costs.append(score_tiers(post._inner.problem, tier).description_length - consensus.description_length)
    shown = [float(text.replace("−", "-")) for text in page.locator(".rt-moves b").all_text_contents()]
    np.testing.assert_allclose(shown, costs, atol=0.051)


def test_search_colour_and_filter(opened):
    search = opened.get_by_role("searchbox")
    search.fill("MANCH")
    expect(opened.locator(".rt-name")).to_have_text(["Manchester City", "Manchester United"])
    search.press("Enter")
    expect(opened.locator("[aria-selected=true] .rt-name")).to_have_text("Manchester City")
    opened.get_by_label("Colour by").select_option(label="city")
    expect(opened.locator(".rt-name i")).to_have_count(26)
    opened.get_by_label("Show only").select_option(label="Manchester")
    expect(opened.locator(".rt-name")).to_have_count(2)
    assert "letters: 15" in row(opened, "Manchester City").get_attribute("title")


def test_keyboard_alone(opened, post):
    order = post.summary().index
    opened.get_by_role("listbox").focus()
    for key in ["ArrowDown", "Enter", "End", "Space"]:
        opened.keyboard.press(key)
    expect(opened.locator(".rt-pair h3")).to_have_text(f"{order[0]} ranks above {order[-1]}.")
    for key in ["Tab"] * 6 + ["ArrowDown", "ArrowRight", "ArrowRight", "Enter"]:
        opened.keyboard.press(key)
    expect(opened.locator("[aria-selected=true] .rt-name")).to_have_text([order[1], order[2]])


def test_chains_are_folded_away_and_the_badge_explains_itself(opened, post):
    expect(opened.locator(".rt-histogram")).to_have_count(0)
    opened.locator("summary").click()
    expect(opened.locator("polyline")).to_have_count(8)
    assert_shown(opened.locator(".rt-histogram").inner_text(), post.n_tiers())
    opened.get_by_role("button", name="Converged").click()
    expect(opened.locator(".rt-verdict")).to_contain_text(f"R-hat {post.diagnostics()['r_hat'].max():.3f}")


@pytest.mark.parametrize(("scheme", "width"), [("light", 1200), ("dark", 1200), ("light", 360)])
@pytest.mark.parametrize("picked", [["Everton"], ["Everton", "Arsenal"]])
def test_accessible_in_both_themes_and_narrow(opened, scheme, width, picked):
    opened.emulate_media(color_scheme=scheme)
    opened.set_viewport_size({"width": width, "height": 900})
    expect(opened.locator(".rt-dark")).to_have_count(int(scheme == "dark"))
    for name in picked:
        row(opened, name).click()
    opened.locator("summary").click()
    opened.evaluate((ROOT / "js/node_modules/axe-core/axe.min.js").read_text("utf-8"))
    found = opened.evaluate("axe.run()")["violations"]
    assert [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")] == []
    assert opened.evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.filterwarnings("ignore::ranktiers.ConvergenceWarning")
def test_names_stay_text(page, tmp_path):
    post = short_run(planted(np.arange(6), 200, names=HOSTILE_NAMES))
    metadata = pd.DataFrame({HOSTILE_NAMES[0]: HOSTILE_NAMES}, HOSTILE_NAMES)
    show(page, rt.explore(post, metadata=metadata), tmp_path)
    page.get_by_label("Colour by").select_option(index=1)
    for name in HOSTILE_NAMES:
        row(page, name).click()
        page.locator("canvas").hover()
        expect(page.locator(".rt-detail h3")).to_contain_text(name)
        assert page.evaluate("document.documentElement.scrollWidth") <= 1400
    assert sorted(names(page)) == sorted(HOSTILE_NAMES)
    expect(page.locator("img")).to_have_count(0)
    expect(page.locator(".rt-badge")).to_contain_text("Not converged")
    assert page.problems == page.outside == []


def test_items_with_few_results_are_marked_and_one_tier_has_no_membership(page, tmp_path):
    post = rt.sample([("a", "b", 50), ("b", "a", 50), ("a", "c", 1), ("c", "b", 1)], seed=0, progress=False)
    show(page, rt.explore(post), tmp_path)
    expect(page.locator("[data-few=true]")).to_have_text(["c"])
    expect(page.locator(".rt-few")).to_be_visible()
    assert "Too few results" in row(page, "c").get_attribute("title")
    assert sizes(page) == [3]
    expect(page.locator(".rt-share")).to_have_count(0)


@pytest.mark.filterwarnings("ignore::ranktiers.ConvergenceWarning")
def test_many_items_are_shown_in_part_and_lists_are_virtual(page, tmp_path, monkeypatch):
    monkeypatch.setattr(scene, "MOST_SHOWN", 300)
    monkeypatch.setattr(scene, "_SHOWN_OF_MANY", 200)
    post = short_run(planted(np.linspace(3, -3, 400), 8000))
    show(page, rt.explore(post), tmp_path)
    expect(page.locator(".rt-notes")).to_contain_text("Showing 200 of 400 items")
    assert sum(sizes(page)) == 400
    assert len(names(page)) < 50
    page.get_by_role("listbox").focus()
    page.keyboard.press("End")
    best = rt.bradley_terry(post.data).index[:200]
    expect(page.locator(".rt-name").last).to_have_text(
        [item for item in post.summary().index if item in best][-1]
    )
    assert page.problems == []
