"""Comparing models."""

import numpy as np
import pytest

import ranktiers as rt

from support import exact, ladders, short_run


def test_compare_matches_exact_refits():
    wins = np.array([[0, 9, 7], [4, 0, 5], [1, 6, 0]])

    def with_tiers(counts):
        return exact.weights(3, exact.pairwise(counts), grid=np.arange(-10, 10, 0.4))[:, 0].sum()

    def without_tiers(counts):
        scores, prior = exact.three_own_scores()
        return prior @ exact.pairwise(counts)(scores)

    def exact_elpd(evidence):
        one = np.eye(9, dtype=int).reshape(3, 3, 3, 3)
        return sum(
            n * np.log(evidence(wins) / evidence(wins - one[cell])) for cell, n in np.ndenumerate(wins) if n
        )

    table = rt.compare({"tiers": rt.sample(wins, seed=0, progress=False)}, plain=True)
    # The Monte Carlo error is the log likelihood's spread, about 1.3, over the root of an ESS above 500.
    allowed = 4 * 1.3 / np.sqrt(500)
    assert table.loc["tiers", "elpd"] == pytest.approx(exact_elpd(with_tiers), abs=allowed)
    assert table.loc["plain Bradley-Terry", "elpd"] == pytest.approx(exact_elpd(without_tiers), abs=allowed)
    assert table["log_loss"].tolist() == pytest.approx((-table["elpd"] / wins.sum()).tolist())


def test_compare_finds_home_advantage_and_refuses_unlike_observations(league, league_post):
    table = rt.compare(
        {
            "ties": rt.sample(league, model=rt.Model(ties="davidson"), seed=0, progress=False),
            "home": league_post,
        }
    )
    assert table.index.tolist() == ["home", "ties"]
    assert table.loc["ties", "elpd_diff"] > 2 * table.loc["ties", "diff_se"]
    for other in (short_run(league), short_run([(1, 2)])):
        with pytest.raises(rt.InputError, match="same observations"):
            rt.compare({"home": league_post, "other": other})


def test_compare_on_ballots_predicts_whole_ballots():
    ballots = [["a", "b", "c"]] * 12 + [["b", "a", "c"]] * 6 + [["c", "a", "b"]] * 2
    table = rt.compare(
        {"tiers": rt.sample(ballots, model=rt.Model("plackett-luce"), seed=0, progress=False)}, plain=True
    )
    best_possible = -np.dot([0.6, 0.3, 0.1], np.log([0.6, 0.3, 0.1]))
    assert table["log_loss"].between(best_possible, np.log(6)).all()


def test_what_is_no_whole_result_is_not_scored(league):
    halved = short_run(league, model=rt.Model(ties="half"))
    for check in (halved.predictive_check, lambda: rt.compare({"half": halved})):
        with pytest.raises(rt.InputError, match="points"):
            check()
    with pytest.raises(rt.InputError, match="below 1"):
        rt.compare({"light": short_run([(1, 2, 0.1)])})


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::ranktiers.ConvergenceWarning")
@pytest.mark.parametrize("n_tiers", [None, 3])
def test_compare_finds_gaps_only_where_they_are(n_tiers):
    sets = [rt.simulate(60, 3000, n_tiers=n_tiers, separation=1.5, seed=seed).data for seed in range(5)]
    ahead = sum(ladders.lead_of_tiers(short_run(data, draws=250, thin=4)) > 2 for data in sets)
    assert ahead >= 4 if n_tiers else ahead == 0
