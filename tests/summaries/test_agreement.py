"""Tiers, scores, ranks and words give one answer to each question."""

import re

import numpy as np
import pytest

import ranktiers as rt
from ranktiers._view import frame

from support import planted, published, short_run
from support.agreement import Contradictions, is_a_toss_up, moved, simulated
from support.games import club

QUICK_CASES = ["nba", "dogs", "tennis", "results.csv", "essays_bisson2019.csv", "decks.csv", "cities.soi"]


def assert_one_answer(post):
    found = Contradictions.of(post)
    assert found[:3] == (0, 0, 0)
    assert found.likelier_elsewhere <= 0.05

    board, text = post.leaderboard(), repr(post)
    assert [item for tier in post.consensus().tiers for item in tier] == board.index.tolist()
    assert board["rank"].is_monotonic_increasing
    shares = post.membership()
    np.testing.assert_allclose(shares.sum(axis=1), 1)
    assert board["in_tier"].tolist() == [shares.at[item, tier] for item, tier in board["tier"].items()]
    if board["tier"].max() > 1:
        least = board.query("tier == 1")["in_tier"].min()
        top = f"at least {min(round(100 * least), 99)}% likely to belong"
        assert ("best of all" if post._inner.analysis.is_divided else top) in text
        for sure in (shares >= 0.9).to_numpy().T:
            assert post.coclustering(shares.index[sure][:300]).to_numpy().min(initial=1) > 0.5
    assert not re.search("told apart|tell .* apart|too close|at 90%", text)


@pytest.mark.parametrize(
    "case",
    [pytest.param(case, marks=[pytest.mark.slow] * (case not in QUICK_CASES)) for case in published.CASES],
)
def test_one_answer_on_published_data(case):
    assert_one_answer(published.posterior(case))


def test_one_answer_on_simulated_data():
    """Noise can tip a close call between two cuts on any one set, so moves are counted over them all."""
    shares = []
    for seed in range(18):
        one, other = (rt.sample(**simulated(seed), seed=run, progress=False) for run in (1, 2))
        assert_one_answer(one)
        shares.append(moved(one, other))
    assert np.mean(shares) <= 0.05


@pytest.mark.parametrize("case", ["nba", "dogs", "premier_league", "decks.csv", "pisa_2018.csv"])
def test_the_seed_hardly_moves_the_tiers(case):
    assert moved(published.posterior(case, 1), published.posterior(case, 2)) <= 0.05


def test_tiers_follow_the_scores_at_every_date():
    data, model = published.data_and_model("premier_league, drift")
    history = short_run(data, model=model).history(6, progress=False)
    for _, standing in history.groupby("date"):
        assert standing.sort_values("score", ascending=False)["tier"].is_monotonic_increasing


def test_tiers_follow_the_scores_of_football_in_1970():
    data, model = published.data_and_model("results.csv, drift")
    assert_one_answer(rt.sample(data, model=model, as_of="1970-03-31", seed=1, progress=False))


@pytest.mark.parametrize(("n_tiers", "n_items"), [(2, 40), (3, 60), (4, 80), (5, 200)])
def test_planted_tiers_are_recovered(n_tiers, n_items):
    tier = np.arange(n_items) * n_tiers // n_items
    names = [f"i{k:03}" for k in range(n_items)]
    post = rt.sample(planted(-1.5 * tier, 60 * n_items, names=names), seed=1, progress=False)
    assert np.mean(post.leaderboard()["tier"][names] == tier + 1) >= 0.95


@pytest.mark.parametrize(("n_items", "n_results"), [(10, 2000), (40, 4000), (150, 6000)])
def test_one_flat_tier_stays_one(n_items, n_results):
    post = rt.sample(planted(np.zeros(n_items), n_results), seed=1, progress=False)
    assert len(post.consensus().tiers) == 1
    assert "All share one tier." in repr(post)


def test_tier_mates_that_are_told_apart_are_said_to_be_so_with_their_gap():
    post = rt.sample([("a", "b", 540), ("b", "a", 460)], seed=1, progress=False)
    said = re.search(
        r"In tier 1, a is (\d+)% likely to be stronger than b, and would win (\d+)% of", repr(post)
    )
    assert int(said[1]) == round(100 * post.pair("a", "b").loc["stronger", "probability"]) >= 95
    assert int(said[2]) == round(100 * post.predict("a", "b", tiers=False)["win"])
    assert "stronger than" not in repr(short_run([("a", "b", 52), ("b", "a", 48)]))


def test_a_number_of_tiers_that_the_seed_decides_is_called_a_toss_up():
    games = planted(np.linspace(0, 1, 8), 12)
    even, clear = (
        short_run(games, model=rt.Model(prior=rt.Prior.belief({2: 1, 3: odds})), draws=200) for odds in (1, 9)
    )
    assert "Between 2 and 3 tiers it is a toss-up" in repr(even)
    assert not is_a_toss_up(clear)


def test_asked_tiers_are_usable_classes_and_the_mode_points_to_them():
    post = published.posterior("essays_bisson2019.csv")
    assert min(map(len, post.consensus(9).tiers)) >= 5
    mode = rt.fit(post.data, n_tiers=9)
    assert min(map(len, mode.tiers)) == 1
    assert "consensus(n_tiers)" in repr(mode)
    assert "consensus(n_tiers)" not in repr(rt.fit(post.data, n_tiers=2))


def test_a_tier_whose_members_are_likelier_elsewhere_is_pointed_out(league_post):
    assert "likelier in another tier" not in repr(league_post)
    post = rt.sample(
        club(600, 2000)[0], model=rt.Model(prior=rt.Prior.belief({6: 1})), seed=0, progress=False
    )
    table = post.leaderboard()
    regret = post.membership().max(axis=1) - table["in_tier"]
    clearly, at_all = ((regret > least).groupby(table["tier"]).mean() > 0.5 for least in (0.05, 1e-9))
    named = re.search(r"Most items in tiers? ([\d, ]+) are likelier", repr(post))[1].split(", ")
    assert {*clearly.index[clearly]} <= {*map(int, named)} <= {*at_all.index[at_all]}
    in_the_explorer = frame.consensus(post._inner, np.arange(3), lambda: None)["hollow"]
    assert in_the_explorer.startswith("Most items")
    assert in_the_explorer in " ".join(repr(post).split())
