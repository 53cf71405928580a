"""Own scores, against quadrature and against truths that have no tiers."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit
from scipy.stats import norm

import ranktiers as rt
from ranktiers._model.objective import Objective
from ranktiers._model.score_prior import IMPROPER, ScorePrior, log_density
from ranktiers._routes.routes import analyse, own_draws
from ranktiers._summaries.diagnostics import monte_carlo_error
from ranktiers._untiered import hmc, target
from ranktiers._untiered.likelihood import CHAINS

from support import ROOT, exact, ladders, short_run

MODELS = [
    *(
        rt.Model(ties=rule, home=home)
        for rule in ["drop", "half", "davidson", "rao-kupper"]
        for home in (0, 1)
    ),
    rt.Model("plackett-luce"),
]


def problem_under(model):
    ballots = model.likelihood == "plackett-luce"
    data = rt.read([[1, [2, 3], 4], [2, 1, 4], [4, 3]]) if ballots else rt.datasets.load("premier_league")
    return analyse(data, model).problem


def by_chain(values):
    return values.reshape(-1, CHAINS, values.shape[-1]).swapaxes(0, 1)


@pytest.mark.parametrize("model", MODELS, ids=repr)
def test_likelihood_is_the_models_own(model):
    problem = problem_under(model)
    points = 2 * np.random.default_rng(0).standard_normal(
        (problem.n_items + len(model._inner.parameters), CHAINS)
    )
    points[problem.n_items :] /= 4
    expected = -Objective(problem, np.arange(problem.n_items), prior=ScorePrior(IMPROPER)).costs(points.T)
    for parameter, values in zip(model._inner.parameters, points[problem.n_items :], strict=True):
        expected -= [log_density(parameter.prior, value) for value in values]
    np.testing.assert_allclose(problem.evidence.for_chains(problem)(points, True)[0], expected, rtol=1e-10)


@pytest.mark.parametrize("model", MODELS, ids=repr)
def test_slopes_are_those_of_the_density(model):
    problem = problem_under(model)
    found = target.WhitenedPosterior(
        problem,
        problem.evidence.for_chains(problem),
        np.zeros(problem.n_items + len(model._inner.parameters)),
    )
    z, direction = np.random.default_rng(0).standard_normal((2, found.size, CHAINS))
    up, down = (found.at(z + step * direction).log_density for step in (1e-5, -1e-5))
    np.testing.assert_allclose((found.at(z).slope * direction).sum(axis=0), (up - down) / 2e-5, atol=1e-5)


@pytest.mark.parametrize("rotated", [True, False])
@pytest.mark.parametrize("wins", [[[0, 9, 7], [4, 0, 5], [1, 6, 0]], [[0, 3, 1], [0, 0, 2], [0, 0, 0]]])
def test_draws_match_quadrature(wins, rotated, monkeypatch):
    monkeypatch.setattr(target, "_MOST_ROTATED", 3 * rotated)
    scores, weight = exact.three_own_scores()
    weight = weight * exact.pairwise(wins)(scores)

    def features(s):
        return np.array([*expit(s), *expit(s) ** 2, expit(s[0] - s[1]) ** 4])

    drawn = by_chain(features(own_draws(analyse(rt.read(np.array(wins)))).item_scores(slice(None)).T).T)
    error = drawn.mean(axis=(0, 1)) - features(scores) @ weight / weight.sum()
    assert np.all(np.abs(error) < 4.5 * monte_carlo_error(drawn))


def test_parameters_match_quadrature():
    games = pd.DataFrame(
        [("a", "b", 1, 0)] * 9 + [("a", "b", 0, 0)] * 4 + [("b", "a", 1, 0)] * 3 + [("b", "a", 0, 1)] * 4,
        columns=["home_team", "away_team", "home_score", "away_score"],
    )
    d, home, tie = np.meshgrid(*[np.arange(-7.95, 8, 0.1)] * 3, indexing="ij", sparse=True)
    spread = np.geomspace(1e-4, 60, 2000)
    prior = (spread**2 * np.exp(-spread) * norm.pdf(d[..., None], scale=2**0.5 * spread)).sum(axis=-1)

    def chances(lead):
        total = 2 * np.cosh(lead / 2) + np.exp(tie)
        return np.exp(lead / 2) / total, np.exp(tie) / total, np.exp(-lead / 2) / total

    at_a, at_b = chances(d + home), chances(home - d)
    weight = (
        prior * norm.pdf(home) * norm.pdf(tie / 2) * at_a[0] ** 9 * at_a[1] ** 4 * at_b[0] ** 3 * at_b[2] ** 4
    )
    post = short_run(games, model=rt.Model(ties="davidson", home=True))
    expected = [(weight * chance).sum() / weight.sum() for chance in at_a]
    # The chances have a spread under 0.12, and there are over 1,000 effective draws.
    assert post.predict("a", "b", at_home=True, tiers=False).tolist() == pytest.approx(
        expected, abs=4.5 * 0.12 / np.sqrt(1000)
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", ladders.SCHEDULES)
def test_intervals_cover_smooth_truths(name):
    data = ladders.schedule(name)
    # 800 items give the share a standard error near 0.012, which 85-95% leaves room for four times.
    seeds = range(-(-800 // len(data.items)))
    shares = [ladders.coverage(*ladders.replayed(data, ladders.SHAPES[seed % 3], seed))[0] for seed in seeds]
    assert 0.85 < np.mean(shares) < 0.95


def test_table_describes_the_draws(league_post):
    found = league_post.scores(0.8)
    assert found.columns.tolist() == ["score", "low", "high", "rank_low", "rank_high"]
    assert found["score"].is_monotonic_decreasing
    assert found["score"].mean() == pytest.approx(0, abs=1e-6)
    drawn = league_post.score_draws()[found.index].to_numpy()
    held = (found["low"].to_numpy() <= drawn) & (drawn <= found["high"].to_numpy())
    single = ~found["score"].duplicated(keep=False)  # identical records share the mean of their intervals
    np.testing.assert_allclose(held.mean(axis=0)[single], 0.8, atol=0.001)
    ranks = (drawn[:, None] >= drawn[:, :, None]).sum(axis=2)
    assert np.all((ranks < found["rank_low"].to_numpy()).mean(axis=0) <= 0.1)
    assert np.all((ranks <= found["rank_high"].to_numpy()).mean(axis=0) >= 0.9)


def test_equal_records_in_a_round_robin_get_equal_scores():
    found = short_run(np.array([[0, 6, 7, 8], [6, 0, 7, 8], [5, 5, 0, 6], [4, 4, 6, 0]])).scores()
    # Without the control variate the noise would be about 0.005.
    assert found["score"][0] == pytest.approx(found["score"][1], abs=0.001)


def test_elo_scale_and_anchor(league_post):
    logit, elo = league_post.scores(), league_post.scores(scale="elo")
    ends = ["score", "low", "high"]
    np.testing.assert_allclose(10 ** ((elo[ends] - 1000) / 400), np.exp(logit[ends]))
    pinned = league_post.scores(scale="elo", anchor=("Everton", 1500))
    assert pinned.loc["Everton", ends].tolist() == [1500] * 3
    np.testing.assert_allclose(pinned["score"], elo["score"] - elo["score"]["Everton"] + 1500)
    assert pinned[["rank_low", "rank_high"]].equals(elo[["rank_low", "rank_high"]])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scale": "Elo"}, "scale must be"),
        ({"anchor": "Everton"}, "anchor must be"),
        ({"anchor": ("Everton", np.nan)}, "anchor must be"),
        ({"anchor": ("Evertn", 0)}, "Did you mean 'Everton'"),
        ({"prob": 90}, "prob must"),
    ],
)
def test_bad_arguments(league_post, options, message):
    with pytest.raises(rt.InputError, match=message):
        league_post.scores(**options)


def test_own_scores_tell_tier_mates_apart(league_post):
    own, tiered = (
        league_post.predict("Chelsea", "Manchester United", tiers=tiers) for tiers in (False, True)
    )
    assert own["win"] - own["loss"] > 0.1 > tiered["win"] - tiered["loss"]
    assert own.sum() == pytest.approx(1)


def test_link_prior_and_seed_of_the_tiers_leave_own_scores_alone():
    data = rt.simulate(8, 200, seed=0).data
    other = short_run(data, model=rt.Model("thurstone", prior="flat"), seed=5)
    assert other.scores().equals(short_run(data).scores())


def test_ballots_get_plackett_luce_scores():
    rng, truth = np.random.default_rng(0), np.linspace(1.5, -1.5, 6)
    ballots = np.argsort(-truth - rng.gumbel(size=(300, 6))).tolist()
    found = short_run(ballots, layout="ballots", model=rt.Model("plackett-luce")).scores()
    assert found.index.tolist() == [*range(6)]
    assert np.all(np.abs(found["score"] - truth) < 4 * (found["high"] - found["low"]) / 3.29)


def test_a_released_file_has_own_scores():
    assert rt.load(ROOT / "tests/fixtures/format-1.nc").scores().shape == (3, 5)


@pytest.mark.parametrize(
    "data", [[("a", "b")], [("a", "b", 10**6)], [("a", "b", 9), ("c", "d", 9)], np.triu(np.ones((10, 10)), 1)]
)
def test_lopsided_and_disconnected_results_converge(data):
    found = short_run(data).scores()
    assert np.all((found["low"] < found["score"]) & (found["score"] < found["high"]))


def test_chains_that_do_not_mix_warn(monkeypatch):
    monkeypatch.setattr(hmc, "_LENGTHS", (0.05,))
    with pytest.warns(rt.ConvergenceWarning, match="own scores have not converged"):
        short_run(rt.simulate(8, 200, seed=0).data).scores()


def test_many_items_need_no_square_array():
    n = 5000
    analysis = analyse(rt.simulate(n, 3 * n, seed=0).data)
    tracemalloc.start()
    try:
        assert own_draws(analysis).converged
        assert tracemalloc.get_traced_memory()[1] < 4 * n * n
    finally:
        tracemalloc.stop()
