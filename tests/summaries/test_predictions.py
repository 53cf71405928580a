"""Predictions, and the check that replays them."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import ranktiers as rt

from support import short_run


def test_predict_follows_davidsons_formula(league_post):
    drawn = league_post.to_arviz().posterior
    d = (drawn["score"].sel(item="Everton") - drawn["score"].sel(item="Burnley") + drawn["home"]).values
    weights = np.array([np.exp(d / 2), drawn["tie"].values, np.exp(-d / 2)])
    expected = (weights / weights.sum(axis=0)).mean(axis=(1, 2))
    assert league_post.predict("Everton", "Burnley", at_home=True).tolist() == pytest.approx(expected)
    many = league_post.predict(["Everton", "Burnley"], ["Burnley", "Everton"])
    assert many.iloc[0].tolist() == pytest.approx(many.iloc[1].tolist()[::-1])
    assert many["win"].iloc[0] == pytest.approx(
        league_post.pair("Everton", "Burnley").loc["win", "probability"]
    )


def test_springrank_predicts_probabilities():
    post = short_run([("a", "b", 9), ("b", "a", 3)], model=rt.Model("springrank", beta=2))
    win = expit(4 * np.subtract(*post._inner.draws.pooled().item_scores(np.arange(2)).T)).mean()
    assert post.predict("a", "b").tolist() == pytest.approx([win, 0, 1 - win])
    with pytest.raises(rt.InputError, match="home=True"):
        post.predict("a", "b", at_home=True)


def test_predictive_check_finds_what_the_model_lacks(league, league_post):
    assert short_run(league, draws=100).predictive_check().loc["home_wins", "p_value"] < 0.01
    found = league_post.predictive_check()
    assert found.loc[["home_wins", "ties"], "observed"].tolist() == [695, 363]
    assert found.loc[["home_wins", "ties"], "p_value"].between(0.2, 0.8).all()
    cycle = [(a, b, 40) for a, b in ["ab", "bc", "ca"]]
    assert short_run(cycle).predictive_check().loc["pair_misfit", "p_value"] == 0


def test_predictive_check_replays_rankings_whole():
    def check(seed):
        rng = np.random.default_rng(seed)
        offers = np.argsort(rng.random((60, 12)))[:, :5]
        orders = np.take_along_axis(offers, np.argsort(-rng.gumbel(offers // 4)), axis=1).tolist()
        return short_run([[*order[:3], order[3:]] for order in orders], thin=10).predictive_check()

    assert pd.concat(map(check, range(8))).groupby("statistic")["p_value"].mean().between(0.2, 0.8).all()
    cycle = [[*"abc"], [*"bca"], [*"cab"]] * 40
    assert short_run(cycle).predictive_check().loc["pair_misfit", "p_value"] == 0


def test_predictive_check_passes_the_true_model():
    checks = pd.concat(
        short_run(rt.simulate(30, 400, seed=seed).data, thin=10).predictive_check() for seed in range(8)
    )
    # Such p-values are nearer 0.5 than uniform ones, whose mean of 8 has a standard deviation of 0.1.
    assert checks.groupby("statistic")["p_value"].mean().between(0.2, 0.8).all()
