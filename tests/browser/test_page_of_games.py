"""The page for teams and for margins."""

import numpy as np
from playwright.sync_api import expect

import ranktiers as rt

from support.pages import show, table


def test_players_are_shown_in_points_and_compared_with_equal_partners(page, tmp_path):
    games = rt.simulate(8, 200, team_size=2, margins=4, seed=0).data
    post = rt.sample(games, model=rt.Model(margins=True), seed=0, progress=False)
    show(page, rt.explore(post), tmp_path)
    page.get_by_text("Points", exact=True).click()
    found, scores = table(page)[["points", "points_low", "points_high"]], post.scores(scale="points")
    np.testing.assert_allclose(found, scores[["score", "low", "high"]], atol=0.006)
    page.wait_for_url("**scale=points*")
    page.reload()
    expect(page.locator(".rt-axis-name")).to_contain_text("(points)")

    a, b = scores.index[[0, -1]].tolist()
    for player in (a, b):
        page.locator(".rt-name", has_text=str(player)).click()
    expect(page.locator(".rt-pair")).to_contain_text("with equal partners")
    expect(page.locator(".rt-met")).to_contain_text("On opposite sides")
    shown = float(page.locator(".rt-next").inner_text().rstrip("%")) / 100
    assert abs(shown - post.predict(a, b, tiers=False)["win"]) < 0.015
    assert page.problems == []
