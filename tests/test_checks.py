"""Given tiers, comparing models, predictions, and the paper's yardsticks."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit
from sklearn.cluster import MeanShift

import ranktiers as rt
from ranktiers import _arviz as arviz

from support import exact, planted, short_run, z_scores

FULL = rt.Model(ties="davidson", home=True)


@pytest.fixture(scope="module")
def league():
    return rt.datasets.load("premier_league")


@pytest.fixture(scope="module")
def post(league):
    return rt.sample(league, model=FULL, seed=0, progress=False)


def test_evaluate_takes_tiers_in_any_form(league):
    best = rt.fit(league)
    labels = best.to_frame()["tier"]
    for tiers in (
        best,
        best.tiers[::-1],
        labels,
        labels.map("Division {}".format).to_dict(),
        dict(enumerate(best.tiers)),
    ):
        found = rt.evaluate(league, tiers)
        assert (found.tiers, found.description_length) == (best.tiers, pytest.approx(best.description_length))
    for tiers, message in [
        (best.tiers[1:], "no tier"),
        ([*best.tiers, ["Arsenal"]], "more than one"),
        (league.items, "lists"),
    ]:
        with pytest.raises(rt.InputError, match=message):
            rt.evaluate(league, tiers)


@pytest.mark.parametrize("model", [rt.Model(), FULL], ids=repr)
def test_emcee_agrees_with_our_score_moves(league, model):
    post = short_run(league, model=model)
    mode, problem = post._inner.mode, post._inner.problem
    chain, mix = (
        post._inner.sample.chains[0].moved_to(mode.tier, mode.score, mode.theta),
        post._inner.sample.mix,
    )
    kept = chain.advance(problem, mix._replace(item_passes=0, jumps=0), 20_000, 2)[1]
    score = kept.score[:, : len(mode.score)]
    ours = np.column_stack(
        [
            score - (score @ mode.sizes / len(mode.tier))[:, None],
            *problem.reported(kept.theta).values(),
            kept.lp,
        ]
    )[None]
    found = rt.sample_scores(league, post.mode(), model=model, seed=0)
    theirs = np.dstack(
        [
            *(found.posterior[name].values for name in ["score", *post.parameters().index]),
            found.sample_stats["lp"].values,
        ]
    )
    centre = ours.mean(axis=(0, 1))
    for power in (1, 2):
        a, b = (ours - centre) ** power, (theirs - centre) ** power
        error = np.hypot(arviz.monte_carlo_error(a), arviz.monte_carlo_error(b))
        assert np.all(np.abs(a.mean(axis=(0, 1)) - b.mean(axis=(0, 1))) < 4.5 * error)


def test_sample_scores_keeps_the_given_labels_and_repeats():
    runs = [
        rt.sample_scores([("a", "b", 30), ("b", "a", 3)], {"b": "lower", "a": "upper"}, seed=1)
        for _ in range(2)
    ]
    score = runs[0].posterior["score"]
    assert score.sel(tier="upper").mean() > 0.8
    assert score.equals(runs[1].posterior["score"])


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


def test_compare_finds_home_advantage_and_refuses_unlike_observations(league, post):
    table = rt.compare(
        {"ties": rt.sample(league, model=rt.Model(ties="davidson"), seed=0, progress=False), "home": post}
    )
    assert table.index.tolist() == ["home", "ties"]
    assert table.loc["ties", "elpd_diff"] > 2 * table.loc["ties", "diff_se"]
    for other in (short_run(league), short_run([(1, 2)])):
        with pytest.raises(rt.InputError, match="same observations"):
            rt.compare({"home": post, "other": other})


def test_compare_on_ballots_predicts_whole_ballots():
    ballots = [["a", "b", "c"]] * 12 + [["b", "a", "c"]] * 6 + [["c", "a", "b"]] * 2
    table = rt.compare(
        {"tiers": rt.sample(ballots, model=rt.Model("plackett-luce"), seed=0, progress=False)}, plain=True
    )
    best_possible = -np.dot([0.6, 0.3, 0.1], np.log([0.6, 0.3, 0.1]))
    assert table["log_loss"].between(best_possible, np.log(6)).all()


def test_predict_follows_davidsons_formula(post):
    drawn = post.to_arviz().posterior
    d = (drawn["score"].sel(item="Everton") - drawn["score"].sel(item="Burnley") + drawn["home"]).values
    weights = np.array([np.exp(d / 2), drawn["tie"].values, np.exp(-d / 2)])
    expected = (weights / weights.sum(axis=0)).mean(axis=(1, 2))
    assert post.predict("Everton", "Burnley", at_home=True).tolist() == pytest.approx(expected)
    many = post.predict(["Everton", "Burnley"], ["Burnley", "Everton"])
    assert many.iloc[0].tolist() == pytest.approx(many.iloc[1].tolist()[::-1])
    assert many["win"].iloc[0] == pytest.approx(post.pair("Everton", "Burnley").loc["win", "probability"])


def test_springrank_predicts_probabilities():
    post = short_run([("a", "b", 9), ("b", "a", 3)], model=rt.Model("springrank", beta=2))
    win = expit(4 * np.subtract(*post._inner.draws.pooled().item_scores(np.arange(2)).T)).mean()
    assert post.predict("a", "b").tolist() == pytest.approx([win, 0, 1 - win])
    with pytest.raises(rt.InputError, match="home=True"):
        post.predict("a", "b", at_home=True)


def test_predictive_check_finds_what_the_model_lacks(league, post):
    assert short_run(league, draws=100).predictive_check().loc["home_wins", "p_value"] < 0.01
    found = post.predictive_check()
    assert found.loc[["home_wins", "ties"], "observed"].tolist() == [695, 363]
    assert found.loc[["home_wins", "ties"], "p_value"].between(0.2, 0.8).all()
    cycle = [(a, b, 40) for a, b in ["ab", "bc", "ca"]]
    assert short_run(cycle).predictive_check().loc["pair_misfit", "p_value"] == 0


def test_predictive_check_passes_the_true_model():
    checks = pd.concat(
        short_run(rt.simulate(30, 400, seed=seed).data, thin=10).predictive_check() for seed in range(8)
    )
    # Such p-values are nearer 0.5 than uniform ones, whose mean of 8 has a standard deviation of 0.1.
    assert checks.groupby("statistic")["p_value"].mean().between(0.2, 0.8).all()


def test_what_is_no_whole_result_is_not_scored(league):
    halved = short_run(league, model=rt.Model(ties="half"))
    for check in (halved.predictive_check, lambda: rt.compare({"half": halved})):
        with pytest.raises(rt.InputError, match="points"):
            check()
    with pytest.raises(rt.InputError, match="below 1"):
        rt.compare({"light": short_run([(1, 2, 0.1)])})


def test_calibration_plot_is_diagonal_for_the_true_model():
    post = short_run(planted([2, 2, 0, 0, -1, -1], 20_000))
    x, y = rt.plot.calibration(post).containers[0].lines[0].get_data()
    assert len(x) > 4
    assert np.abs(x - y).max() < 4 * 0.5 / np.sqrt(2000)


def test_stability_and_credible_ball_by_definition(post):
    drawn, found = post._inner.draws.pooled().tier, post.stability(tolerance=0)
    ours = post.consensus()._inner.found.tier
    for k in range(len(found)):
        mixes = np.array([np.isin(row[ours != k], row[ours == k]).any() for row in drawn])
        whole = ~mixes & (np.ptp(drawn[:, ours == k], axis=1) == 0)
        assert found.iloc[k, 1:].tolist() == pytest.approx(
            [whole.mean(), (~whole & ~mixes).mean(), mixes.mean()]
        )

    def entropy(labels):
        share = np.unique(labels, return_counts=True)[1] / len(labels)
        return -share @ np.log2(share)

    distance = np.array([2 * entropy(100 * ours + row) - entropy(ours) - entropy(row) for row in drawn])
    ball = post.credible_ball(0.8)
    assert (distance < ball.radius - 1e-9).mean() < 0.8 <= (distance <= ball.radius + 1e-9).mean()
    inside = post._inner.draws.n_tiers.ravel()[distance <= ball.radius + 1e-9]
    assert (len(ball.coarsest.tiers), len(ball.finest.tiers)) == (inside.min(), inside.max())


def test_prior_sensitivity():
    report = rt.prior_sensitivity(planted([2] * 4 + [-2] * 4, 600), seed=0, progress=False)
    assert report.conclusions.loc["pairs that rank apart"].tolist() == [16, 16, 16]
    assert report.above.iloc[:4, 4:].all(axis=None)
    assert report.flat.n_tiers()[2] < report.published.n_tiers()[2]
    assert "Flat prior" in repr(report)


def test_simulate():
    data, truth = rt.simulate(30, 20_000, separation=0.8, seed=0)
    assert sorted(set(truth["score"])) == [-0.8, 0, 0.8]
    assert rt.kendall_tau(rt.fit(data), truth["tier"]) == pytest.approx(1)
    wins, top, middle = data.wins.toarray(), truth["tier"] == 1, truth["tier"] == 2
    won, lost = wins[top][:, middle].sum(), wins[middle][:, top].sum()
    assert (
        abs(
            z_scores(
                np.random.default_rng(0).permutation([1] * won + [0] * lost)[None, :, None], [expit(0.8)]
            )
        )
        < 4
    )
    sparse = rt.simulate(30, 5, n_tiers=None, seed=0)
    assert sparse.truth["tier"].nunique() == len(sparse.data.items) == 30


def test_kendall_tau():
    # Of six pairs, three agree and one disagrees; each ranking ties one.
    assert rt.kendall_tau([["a"], ["b", "c"], ["d"]], {"a": 1, "b": 1, "c": 3, "d": 2}) == pytest.approx(
        2 / 5
    )
    assert rt.kendall_tau(pd.Series({"a": 2.0, "b": -1.0}, name="score"), [["a"], ["b"]]) == 1
    with pytest.raises(rt.InputError, match="same items"):
        rt.kendall_tau([["a"], ["b"]], [["a"], ["c"]])


@pytest.mark.parametrize("n_tiers", [3, 5, None])
def test_mean_shift_agrees_with_scikit_learn(n_tiers):
    data = rt.simulate(60, 3000, n_tiers=n_tiers, seed=0).data
    scores = rt.bradley_terry(data)
    labels = MeanShift().fit_predict(scores.to_frame())
    assert {frozenset(tier) for tier in rt.mean_shift(data).tiers} == {
        frozenset(scores.index[labels == k]) for k in set(labels)
    }
