"""The page for estimates and for groups."""

import numpy as np
import pandas as pd
from playwright.sync_api import expect

import ranktiers as rt
from ranktiers._solve.tiers import score_tiers

from support.pages import costs_shown, download, row, show, table
from support.votes import votes


def test_estimates_are_shown_in_their_unit_and_without_wins(page, tmp_path):
    given = pd.DataFrame({"<b>loss": [0.0101, 0.0102, 0.0150, 0.0200], "e": 0.0004}, [*"abcd"])
    post = rt.sample(given, estimate="<b>loss", se="e", seed=0, progress=False)
    show(page, rt.explore(post), tmp_path)
    expect(page.locator(".rt-axis-name")).to_contain_text("<b>loss, lower is better")
    expect(row(page, "c").locator(".rt-number")).to_have_text("0.0150")
    assert row(page, "c").locator(".rt-range").bounding_box()["width"] > 5
    found = table(page)[["score", "score_low", "score_high"]]
    np.testing.assert_allclose(found, post.scores()[["score", "low", "high"]], atol=1e-6)
    text = page.inner_text("main") + download(page, "SVG").decode()
    assert [word for word in ["Won", "wins", "Elo", "Results", "Head to head", "NaN"] if word in text] == []
    assert page.problems == []


def test_groups_are_named_and_moves_are_priced(page, tmp_path):
    post = rt.sample(votes(3, 6, 20, 3000, spread=1.0)[0], group="prompt", seed=0, progress=False)
    show(page, rt.explore(post), tmp_path)
    (group, item), consensus = post.group_effects().index[0], post.consensus()
    page.locator(".rt-name", has_text=str(item)).click()
    expect(page.locator(".rt-detail")).to_contain_text(f"in prompt {group} (")
    assert "for a new prompt" in page.inner_text("main")
    page.get_by_text("What if").click()
    tier = consensus._inner.found.tier.copy()
    tier[item] = int(tier[item] == 0)
    moved = score_tiers(post._inner.problem, np.unique(tier, return_inverse=True)[1])
    shown = costs_shown(page)[0]
    assert abs(shown - (moved.description_length - consensus.description_length)) < 0.051
