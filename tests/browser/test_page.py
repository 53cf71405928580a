"""Every interaction, on a saved page with no kernel, checked against Python's numbers."""

import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import ranktiers as rt
from ranktiers._solve.tiers import score_tiers
from ranktiers._view import scene, words

from support import HOSTILE_NAMES, ROOT, misfits, planted, short_run
from support.pages import (
    assert_shown,
    cell,
    costs_shown,
    download,
    names,
    percents,
    pixels,
    row,
    show,
    sizes,
    table,
)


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


def test_the_headline_says_who_is_best_and_how_surely(opened, post):
    board = post.leaderboard()
    expect(opened.locator("h1")).to_have_text("Premier League matches, 2013 to 2017")
    expect(opened).to_have_title("Premier League matches, 2013 to 2017")
    expect(opened.locator(".rt-headline")).to_have_text(
        f"{', '.join(board.index[:3])} and 3 more share the top"
    )
    surely = opened.locator(".rt-how-surely").inner_text()
    assert percents(surely)[0] == round(100 * board["in_tier"].iloc[:6].min())
    assert surely.endswith(re.search("Probably.*", repr(post))[0] + ".")
    assert [opened.inner_text(".rt-headline"), surely] == [
        (said := words.heading(post._inner))[0],
        " ".join(said[1:]),
    ]
    expect(opened.locator(".rt-meaning")).to_contain_text("A tier is a band of similar strength")
    expect(opened.locator(".rt-caption")).to_have_text(
        "26 items · 1,520 comparisons · Model: Bradley-Terry, without the 363 ties"
    )
    expect(opened.locator(".rt-pair h3")).to_contain_text(board.index[1])


def test_the_headline_is_of_the_tiers_on_display(opened, post):
    opened.get_by_role("slider").fill("2")
    top = post.leaderboard(n_tiers=2).query("tier == 1")
    expect(opened.locator(".rt-headline")).to_contain_text(f"and {len(top) - 3} more share the top")
    least, _, of_two, _ = percents(opened.inner_text(".rt-how-surely"))
    assert least == pytest.approx(100 * top["in_tier"].min(), abs=5)  # from 800 draws
    assert of_two == round(100 * post.n_tiers().get(2, 0))
    opened.get_by_role("button", name="Single best split").click()
    expect(opened.locator(".rt-how-surely")).to_contain_text(
        f"This view has {len(post.mode().tiers)} tiers, and"
    )


def test_a_picture_has_the_screens_borders_key_and_warning(opened):
    opened.get_by_role("slider").fill("5")
    on_screen = opened.locator(".rt-list [data-border]").evaluate_all(
        "all => all.map(one => one.dataset.border)"
    )
    picture = ElementTree.fromstring(download(opened, "SVG"))
    borders = [
        (one.get("data-border"), one.get("stroke-dasharray")) for one in picture.findall(".//*[@data-border]")
    ]
    assert [word for word, _ in borders] == [*on_screen, "firm", "likely", "shaky"]
    assert "shaky" in on_screen
    assert all((dashes is None) == (word in ("firm", "unknown")) for word, dashes in borders)
    assert opened.inner_text(".rt-why") in [text.text for text in picture.findall(".//{*}text")]


def test_the_accessibility_tree(opened):
    row(opened, "Everton").click()
    expect(opened.get_by_role("listbox")).to_match_aria_snapshot(
        """
        - listbox /Leaderboard/:
          - option "Chelsea"
          - option "Everton" [selected]
          - option "Middlesbrough"
        """
    )
    everton = opened.get_by_role("option", name="Everton")
    expect(everton).to_have_accessible_description(
        re.compile(r"Tier 2\sAgainst all others: 61 wins.*Rank 7", re.DOTALL)
    )
    assert [everton.get_attribute(f"aria-{name}") for name in ("posinset", "setsize")] == ["7", "26"]
    expect(opened.get_by_role("region", name="Selected items")).to_match_aria_snapshot(
        """
        - button "Clear"
        - heading "Everton" [level=3]
        - paragraph: /Chance of tier 1/
        - group: What if Everton were in another tier?
        """
    )
    row(opened, "Chelsea").click()
    expect(opened.get_by_role("region", name="Selected items")).to_match_aria_snapshot(
        """
        - heading "Chelsea is stronger than Everton." [level=3]
        - paragraph: /Chelsea is .* likely to be the stronger, and wins next time/
        - paragraph: /Here they are in tiers 1 and 2/
        - paragraph: /same tier/
        """
    )


def test_the_list_is_pythons_leaderboard(opened, post):
    board = post.leaderboard()
    assert names(opened) == board.index.tolist()
    assert opened.locator(".rt-list .rt-rank").all_text_contents() == [str(k + 1) for k in range(26)]
    assert_shown(" ".join(opened.locator(".rt-share").all_text_contents()), board["in_tier"])
    everton, label = board.loc["Everton"], row(opened, "Everton").get_attribute("title").replace("−", "-")
    assert "61 wins, 47 losses" in label
    assert (
        f"Rank {everton['rank']} (90% credible interval: {everton.rank_low} to {everton.rank_high})" in label
    )
    assert f"(90% credible interval: {everton.score_low:+.2f} to {everton.score_high:+.2f})" in label
    first, second = post.consensus().tiers[:2]
    border = row(opened, board.index[len(first)]).locator(".rt-tier").get_attribute("title")
    assert_shown(border, [post.ranked_above().loc[first, second].mean(axis=None)])


@pytest.mark.parametrize(("button", "scale", "digit"), [("Log odds", "logit", 0.01), ("Elo", "elo", 1)])
def test_scores_lie_on_a_labelled_axis(opened, post, button, scale, digit):
    opened.get_by_role("button", name=button).click()
    board = post.leaderboard(scale=scale)

    def numbers(selector):
        return [float(text.replace("−", "-")) for text in opened.locator(selector).all_text_contents()]

    def middles(selector):
        return [
            box["x"] + box["width"] / 2
            for box in (at.bounding_box() for at in opened.locator(selector).all())
        ]

    np.testing.assert_allclose(numbers(".rt-number"), board["score"], atol=0.51 * digit)
    axis = np.polyfit(numbers(".rt-axis span"), middles(".rt-axis span"), 1)
    np.testing.assert_allclose(middles(".rt-dot"), np.polyval(axis, board["score"]), atol=1.5)


def test_tiers_fold(opened, post):
    top = post.consensus().tiers[0]
    opened.locator(".rt-tier").first.click()
    expect(opened.locator(".rt-folded")).to_contain_text(f"{len(top)} items: Chelsea")
    assert not set(top) & set(names(opened))
    opened.locator(".rt-folded").click()
    opened.get_by_role("button", name="Fold all").click()
    expect(opened.locator("[role=option].rt-row")).to_have_count(3)
    opened.get_by_role("listbox").focus()
    for key in ["ArrowDown", "ArrowRight"]:
        opened.keyboard.press(key)
    expect(opened.locator(".rt-name")).to_have_count(len(top))


@pytest.mark.parametrize("size", [(1280, 720), (700, 800), (390, 700)])
def test_the_answer_for_a_pair_is_in_view(opened, size):
    opened.set_viewport_size(dict(zip(["width", "height"], size, strict=True)))
    for name in ["Chelsea", "Liverpool", "Stoke City"]:
        row(opened, name).click()
        expect(opened.locator(".rt-detail")).to_be_in_viewport(ratio=0.99)
    opened.locator(".rt-cells").click(position=cell(opened, 1, 2, 10))
    expect(opened.locator(".rt-pair")).to_be_in_viewport(ratio=0.99)


def test_specialists_words_are_folded_away_and_python_is_absent(opened):
    row(opened, "Everton").click()
    opened.get_by_role("button", name="Single best split").click()
    opened.get_by_role("slider").fill("7")
    assert not re.search("cost|greedy|draws|chains", opened.inner_text("main"), re.IGNORECASE)
    for fold in opened.locator("summary").all():
        fold.click()
    opened.locator(".rt-moves button").first.click()
    text = opened.inner_text("main")
    assert all(
        word in text for word in ["greedy search", "4,000 draws", "OpenFootball", "Left out: 363 ties."]
    )
    assert not re.search(r"rt\.|\w=|Python|explorer\.", text)


def test_two_items_give_the_pair(opened, post):
    row(opened, "Everton").click()
    row(opened, "Crystal Palace").click()
    expect(opened.locator(".rt-pair h3")).to_have_text(
        "Everton is stronger than Crystal Palace, though they share a tier."
    )
    odds = post.pair("Everton", "Crystal Palace")["probability"]
    assert_shown(" ".join(opened.locator(".rt-odds").all_text_contents()), odds[:3])
    assert_shown(opened.inner_text(".rt-stronger"), [odds["stronger"]])
    assert_shown(
        opened.inner_text(".rt-next"), [post.predict("Everton", "Crystal Palace", tiers=False)["win"]]
    )
    a, b = map(post.data.items.index, ["Everton", "Crystal Palace"])
    expect(opened.locator(".rt-met")).to_contain_text(
        f"Everton won {post.data.wins[a, b]}, Crystal Palace won {post.data.wins[b, a]}"
    )
    opened.get_by_role("button", name="Clear").click()
    expect(opened.locator("[aria-selected=true]")).to_have_count(0)


def test_results_that_fit_no_ladder_are_announced(page, tmp_path):
    post = rt.sample(misfits.cycle(6, 600, seed=0), seed=1, progress=False)
    show(page, rt.explore(post), tmp_path)
    (a, b), note = post.matchups().index[0], page.inner_text(".rt-notes")
    assert "The results do not fit one ladder" in note
    assert re.search(rf"{a} won \d+ of \d+ against {b}", note)
    assert "matchups" not in note
    for item in (a, b):
        row(page, item).click()
    expect(page.locator(".rt-pair")).to_contain_text("These two defy the ladder")


def test_heatmap_views_tooltips_and_clicks(opened, post):
    a, b = post.leaderboard().index[[7, 13]]
    odds, canvas, seen = post.pair(a, b)["probability"], opened.locator(".rt-cells"), set()
    for view in ["Higher tier", "Ranks", "Results", "Same tier"]:
        opened.get_by_role("button", name=view, exact=True).click()
        seen.add(pixels(opened))
        canvas.hover(position=cell(opened, 7, 13))
        tip = opened.locator(".rt-tip").inner_text()
        if view == "Ranks":
            assert "Rank 14" in tip
            assert_shown(tip, [post.score_draws().rank(axis=1, ascending=False)[a].eq(14).mean()])
        elif view == "Results":
            met = post.matchups()
            predicted = met["expected"].get((a, b)) or met.eval("comparisons - expected")[b, a]
            assert float(re.search(r"predicted: ([\d.]+)", tip)[1]) == pytest.approx(predicted, abs=0.051)
        else:
            assert f"{a} against {b}" in tip
            assert_shown(tip, odds[:3])
    assert len(seen) == 4
    canvas.click(position=cell(opened, 7, 13))
    expect(opened.locator("[aria-selected=true] .rt-name")).to_have_text([a, b])


def test_zoom_and_pan(opened, post):
    canvas, order, whole = opened.locator(".rt-cells"), post.leaderboard().index, pixels(opened)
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
    opened.keyboard.up("Control")
    for _ in range(3):
        canvas.press("+")
    expect(opened.get_by_label("Zoom in")).to_be_disabled()


def test_the_slider_cuts_the_consensus_and_walks_the_path_of_merges(opened, post):
    for n_tiers in (1, 5, 16):
        opened.get_by_role("slider").fill(str(n_tiers))
        assert sizes(opened) == [len(tier) for tier in post.consensus(n_tiers).tiers]
    opened.get_by_role("button", name="Reset").click()
    expect(opened.locator(".rt-slider")).to_have_text("3 tiers")
    opened.get_by_role("button", name="Single best split").click()
    assert sizes(opened) == [len(tier) for tier in rt.fit(post.data).tiers]
    opened.get_by_role("slider").fill("7")
    expect(opened.locator(".rt-slider")).to_have_text("7 tiers")
    assert sizes(opened) == [len(tier) for tier in rt.fit(post.data, n_tiers=7, refine=False).tiers]


def test_what_if_costs_are_pythons(opened, post):
    consensus, item = post.consensus(), post.data.items.index("Everton")
    row(opened, "Everton").click()
    opened.get_by_text("What if").click()
    costs = []
    for target in [0, *range(2, len(consensus.tiers) + 1)]:
        tier = consensus._inner.found.tier.copy()
        tier[item] = target
        costs.append(score_tiers(post._inner.problem, tier).description_length - consensus.description_length)
    shown = costs_shown(opened)
    np.testing.assert_allclose(shown, costs, atol=0.051)
    before = sizes(opened)
    verdict = re.search(r"\S+× less likely", opened.locator(".rt-moves button").first.inner_text())[0]
    opened.locator(".rt-moves button").first.dblclick()
    expect(opened.locator(".rt-why")).to_have_text(
        f"Edited by hand: this exact split is {verdict} than before."
    )
    expect(opened.locator(".rt-moved")).to_contain_text(verdict)
    expect(opened.locator(".rt-headline")).to_contain_text("and 4 more share the top")
    assert sizes(opened)[:2] == [before[0] + 1, before[1] - 1]
    assert set(table(opened)["view"]) == {"Edited by hand, 3 tiers"}
    opened.get_by_role("button", name="To tier 2").click()
    expect(opened.locator(".rt-why")).to_have_text("")
    opened.get_by_role("button", name="Alone in a new tier").click()
    opened.get_by_role("button", name="Reset").click()
    assert sizes(opened) == before


def test_what_if_prices_whole_rankings(page, tmp_path):
    rng = np.random.default_rng(0)
    orders = np.array([*"abcdef"])[np.argsort(-rng.gumbel([3, 3, 1.5, 1.5, 0, 0], size=(80, 6)))].tolist()
    post = rt.sample([[at[0], at[1:3], at[3], at[4:]] for at in orders], seed=0, progress=False)
    show(page, rt.explore(post), tmp_path)
    row(page, "a").click()
    page.get_by_text("What if").click()
    consensus, costs = post.consensus(), []
    for target in range(1, len(consensus.tiers) + 1):
        tier = np.array([target, *consensus._inner.found.tier[1:]])
        costs.append(score_tiers(post._inner.problem, tier).description_length - consensus.description_length)
    shown = costs_shown(page)
    np.testing.assert_allclose(shown, costs, atol=0.051)


def test_search_colour_and_filter(opened):
    analysis = opened.get_by_role("searchbox")
    analysis.fill("MANCH")
    expect(opened.locator(".rt-name")).to_have_text(["Manchester City", "Manchester United"])
    analysis.press("Enter")
    expect(opened.locator("[aria-selected=true] .rt-name")).to_have_text("Manchester City")
    opened.get_by_label("Colour by").select_option(label="city")
    expect(opened.locator(".rt-name i")).to_have_count(26)
    opened.get_by_label("Show only").select_option(label="Manchester")
    expect(opened.locator(".rt-name")).to_have_count(2)
    assert "letters: 15" in row(opened, "Manchester City").get_attribute("title")


def test_keyboard_alone(opened, post):
    order = post.leaderboard().index
    opened.get_by_role("listbox").focus()
    for key in ["ArrowDown", "Enter", "End", "Space"]:
        opened.keyboard.press(key)
    expect(opened.locator(".rt-pair h3")).to_have_text(f"{order[0]} is stronger than {order[-1]}.")
    for key in ["Tab"] * 8 + ["ArrowDown", "ArrowRight", "ArrowRight", "Enter"]:
        opened.keyboard.press(key)
    expect(opened.locator("[aria-selected=true] .rt-name")).to_have_text([order[1], order[2]])


def test_chains_are_folded_away(opened, post):
    expect(opened.locator(".rt-histogram")).to_have_count(0)
    opened.locator("summary").click()
    expect(opened.locator("polyline")).to_have_count(8)
    assert_shown(opened.locator(".rt-histogram").inner_text(), post.n_tiers())
    expect(opened.locator(".rt-verdict")).to_contain_text(f"R-hat {post.diagnostics()['r_hat'].max():.3f}")


@pytest.mark.parametrize(("scheme", "width"), [("light", 1200), ("dark", 1200), ("light", 360)])
@pytest.mark.parametrize("picked", [["Everton"], ["Everton", "Arsenal"]])
def test_accessible_in_both_themes_and_narrow(opened, scheme, width, picked):
    opened.emulate_media(color_scheme=scheme)
    opened.set_viewport_size({"width": width, "height": 900})
    expect(opened.locator(".rt-dark")).to_have_count(int(scheme == "dark"))
    for name in picked:
        row(opened, name).click()
    opened.locator(".rt-details summary").click()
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
    for at, name in enumerate(post.leaderboard().index):
        page.locator(".rt-name").nth(at).click()
        page.locator(".rt-cells").hover()
        expect(page.locator(".rt-detail h3")).to_contain_text(name)
        assert page.evaluate("document.documentElement.scrollWidth") <= 1400
    assert set(HOSTILE_NAMES[1:-1]) < set(names(page))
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
    assert sum(sizes(page)) == 200
    assert len(names(page)) < 70
    page.get_by_role("listbox").focus()
    page.keyboard.press("End")
    best = rt.bradley_terry(post.data).index[:200]
    expect(page.locator(".rt-name").last).to_have_text(
        [item for item in post.leaderboard().index if item in best][-1]
    )
    assert page.problems == []


@pytest.mark.parametrize("width", [390, 520, 600, 700, 900, 960, 1050, 1280])
def test_names_of_common_length_are_whole_at_any_width(opened, width):
    opened.set_viewport_size({"width": width, "height": 900})
    expect(opened.get_by_role("listbox").get_by_text("Manchester United", exact=True)).to_be_visible()
