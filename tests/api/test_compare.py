"""Comparing models."""

from itertools import combinations
from math import prod

import numpy as np
import pytest
from scipy.special import expit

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


def test_beside_pairwise_models_whole_ballots_are_left_out_and_their_pairs_predicted():
    counts = {(0, 1, 2): 7, (1, 0, 2): 4, (0, 2, 1): 3, (2, 0, 1): 2}

    def whole(s, a, b, c):
        return expit(s[b] - s[c]) / (1 + np.exp(s[b] - s[a]) + np.exp(s[c] - s[a]))

    def as_pairs(s, *ballot):
        return prod(expit(s[a] - s[b]) for a, b in combinations(ballot, 2))

    def exact_elpd(chance):
        def evidence(left_out, *pair):
            def likelihood(s):
                others = prod(
                    chance(s, *ballot) ** (n - (ballot == left_out)) for ballot, n in counts.items()
                )
                return others * as_pairs(s, *pair)

            return exact.weights(3, likelihood, grid=np.arange(-10, 10, 0.4))[:, 0].sum()

        return sum(
            n * np.log(evidence(ballot, *pair) / evidence(ballot))
            for ballot, n in counts.items()
            for pair in combinations(ballot, 2)
        )

    data = rt.read([ballot for ballot, n in counts.items() for _ in range(n)], layout="ballots")
    models = {"whole": None, "pairs": rt.Model()}
    table = rt.compare(
        {k: rt.sample(data, model=model, seed=0, progress=False) for k, model in models.items()}
    )
    expected = [exact_elpd(whole), exact_elpd(as_pairs)]
    np.testing.assert_allclose(table.loc[list(models), "elpd"], expected, atol=4 * 1.3 / np.sqrt(500))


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
