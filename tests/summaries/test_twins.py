"""Identical records get identical figures."""

import numpy as np
import pandas as pd
import pytest

import ranktiers as rt
from ranktiers._routes.routes import analyse

from support import planted, short_run


def doubled(games):
    """Two newcomers, x and y, each get a copy of one item's results."""
    copies = [
        [twin if item == "i03" else item for item in game] for twin in "xy" for game in games if "i03" in game
    ]
    return [game for game in games if "i03" not in game] + copies


GAMES = doubled(planted(np.linspace(1.5, -1.5, 8), 120))
TABLE = pd.DataFrame(GAMES, columns=["winner", "loser"])
BALLOTS = [[*order] for order in ["axybc", "ayxbc", "xbacy", "ybacx", "abc", "cxa", "cya"]]
CASES = {
    "pairs": {"data": GAMES},
    "pairs that also met evenly": {"data": [*GAMES, ["x", "y"], ["y", "x"]], "model": rt.Model("thurstone")},
    "rankings": {"data": BALLOTS, "layout": "ballots"},
    "groups": {"data": TABLE.assign(panel=[min(game) for game in GAMES]), "group": "panel"},
    "estimates": {
        "data": pd.DataFrame({"mean": [3, 2, 2, 1, 0.5], "se": [0.3, 0.6, 0.6, 0.4, 0.5]}, [*"axybc"]),
        "estimate": "mean",
        "se": "se",
    },
}


@pytest.mark.parametrize("case", CASES)
def test_twins_share_every_figure(case):
    post = short_run(**CASES[case], draws=200)
    other = post.leaderboard().index.drop(["x", "y"])[0]
    for table in (post.leaderboard(), post.summary(), post.scores(), post.membership()):
        assert table.loc["x"].tolist() == table.loc["y"].tolist()
    for table in (post.coclustering(), post.ranked_above()):
        assert table.loc["x", other] == table.loc["y", other]
        assert table.loc["x", "y"] == table.loc["y", "x"]
    assert post.pair("x", other).to_numpy().tolist() == post.pair("y", other).to_numpy().tolist()
    assert post.pair("x", "y").loc["stronger", "probability"] == 0.5
    for n_tiers in range(1, len(post.data.items)):
        if n_tiers <= post.leaderboard()["rank"].nunique():
            assert post.leaderboard(n_tiers=n_tiers)["tier"][["x", "y"]].nunique() == 1


@pytest.mark.parametrize("tiers", [True, False])
def test_twins_share_their_predictions(tiers):
    post = short_run(GAMES)
    assert post.predict("x", "i00", tiers=tiers)["win"] == post.predict("y", "i00", tiers=tiers)["win"]
    assert post.predict("x", "y", tiers=tiers)["win"] == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("data", "options"),
    [
        ([*GAMES, ["x", "y"]], {}),
        ([*GAMES, ["x", "i00"], ["y", "i07"]], {}),
        (
            [[*"axyb"], [*"byxa"], [*"xab"], [*"ayb"], [*"yab"], [*"bxa"], [*"axb"], [*"bay"]],
            {"layout": "ballots"},
        ),
    ],
)
def test_items_that_differ_at_all_are_no_twins(data, options):
    analysis = analyse(rt.read(data, **options))
    x, y = analysis.twins.family[analysis.data.positions(["x", "y"])]
    assert x != y


def test_items_without_results_stay_in_one_tier_and_the_printout_says_why():
    post = short_run(rt.simulate(12, 0).data, model=rt.Model(prior=rt.Prior.belief({6: 1})))
    assert post.leaderboard()[["rank", "tier"]].eq(1).all(axis=None)
    assert "items with equal scores are never parted" in repr(post)
    assert len(post.consensus(5).tiers) == 5
