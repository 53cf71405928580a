"""The filter against exact answers, and against simulated truths."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import expit, gammaln, logsumexp

import ranktiers as rt
from ranktiers._drift import filter as filtering
from ranktiers._drift.belief import Motion
from ranktiers._drift.learn import Learnt
from ranktiers._drift.snapshots import Snapshots
from ranktiers._drift.timeline import Timeline
from ranktiers._facade import inner
from ranktiers._routes.routes import observations_of

from support.seasons import (
    decisive_games,
    elo,
    errors,
    forecast_loss,
    own_forecaster,
    races,
    seasons,
    summary_of,
)

KEEP_ALL = rt.Model(drift=True, inactive_after="never")
RACES = rt.Model(drift=0.4, inactive_after="never")  # the benchmark also learns it, which is slow


def filter_of(table, motion, **options):
    return filtering.Filter(Timeline(observations_of(inner(rt.read(table, **options)), KEEP_ALL)), motion)


def at(table, motion, date, model=KEEP_ALL, **options):
    observations = observations_of(inner(rt.read(table, **options)), model)
    return next(Snapshots(observations).at(np.array([date]), Learnt(motion, 0.0)))


@pytest.mark.parametrize("per_round", [1, 30])
def test_two_items_agree_with_an_exact_filter_on_a_grid(per_round):
    rng, motion = np.random.default_rng(0), Motion(1.2, 0.25, 1.0)
    rounds = np.cumsum(rng.integers(1, 4, 25))
    wins = rng.binomial(per_round, expit(np.linspace(-1.5, 2, 25)))
    grid = np.linspace(-10, 10, 801)
    density, evidence = stats.norm.pdf(grid, 0, 1.2 * 2**0.5), 0.0
    for gap, won in zip(np.diff(rounds, prepend=0), wins, strict=True):
        kept = np.exp(-gap * 0.25**2 / (2 * 1.2**2))
        density = stats.norm.pdf(grid[:, None], kept * grid, 1.2 * np.sqrt(2 - 2 * kept**2)) @ density
        density *= expit(grid) ** won * expit(-grid) ** (per_round - won) / density.sum()
        evidence += np.log(density.sum())
    mean = np.average(grid, weights=density)
    deviation = np.sqrt(np.average((grid - mean) ** 2, weights=density))

    table = pd.DataFrame({"round": rounds, "ind1": "a", "ind2": "b", "win1": wins, "win2": per_round - wins})
    run = filter_of(table, motion, date="round")
    belief = run.at(rounds[-1])
    assert belief.mean @ [1, -1] == pytest.approx(mean, abs=0.05 * deviation)
    assert np.sqrt([1, -1] @ belief.covariance @ [1, -1]) == pytest.approx(deviation, rel=0.05)
    assert run.log_evidence == pytest.approx(evidence, abs=0.01 * len(rounds))


def test_the_evidence_of_rankings_is_a_close_lower_bound():
    table = races(0, items=4, rounds=12, length=3)[0]
    ranked = table.sort_values(["race", "position"])["driver"].to_numpy().reshape(-1, 3)
    score = np.random.default_rng(0).standard_normal((200_000, 4))[:, ranked]
    log_chance = (score - np.logaddexp.accumulate(score[..., ::-1], axis=-1)[..., ::-1]).sum(axis=(1, 2))
    exact = logsumexp(log_chance) - np.log(len(score))
    run = filter_of(table, Motion(1.0, 0.0, np.inf), date="round")
    run.at(12)
    assert exact - 0.15 < run.log_evidence < exact + 0.03


@pytest.mark.parametrize("length", [3, 10, 30])
def test_every_order_of_a_first_race_is_equally_likely(length):
    run = filter_of(races(0, length, 1, length)[0], Motion(1.0, 0.0, 1.0), date="round")
    run.at(1)
    assert run.log_evidence == pytest.approx(-gammaln(length + 1), abs=0.005 * length)


def test_letting_finished_items_go_changes_nothing_for_the_others(monkeypatch):
    table = seasons(0, size=1500)[0]
    table = table[(table["date"] < "2005") | (table[["home", "away"]].min(axis=1) > 4)]
    held = at(table, Motion(1.0, 0.015, 180.0), 14_974.0, rt.Model(drift=True))
    monkeypatch.setattr(filtering, "_ROOMY", 0)
    let_go = at(table, Motion(1.0, 0.015, 180.0), 14_974.0, rt.Model(drift=True))
    assert held.drift.active.tolist() == list(range(5, 20))
    np.testing.assert_allclose(let_go.precision, held.precision, atol=1e-8)
    np.testing.assert_allclose(let_go.drift.score, held.drift.score, atol=0.1)
    np.testing.assert_allclose(let_go.drift.variance, held.drift.variance, rtol=0.15)


def test_a_date_within_a_period_owes_nothing_to_the_rest_of_it():
    table, motion = seasons(0, size=1500)[0], Motion(2.0, 0.015, 365.0)
    whole, cut = (at(some, motion, 13_000.0) for some in (table, table[table["date"] <= "2005-08-05"]))
    np.testing.assert_array_equal(whole.precision, cut.precision)
    np.testing.assert_array_equal(whole.mean, cut.mean)


def test_the_order_of_the_rows_leaves_no_trace():
    table = seasons(0, items=8, size=400, years=2)[0]
    np.testing.assert_array_equal(summary_of(table).mean, summary_of(table[::-1]).mean)


def test_ties_home_a_covariate_and_the_drift_are_recovered():
    table = seasons(1, size=6000, years=5, home=0.4, tie=0.7, effect=0.3)[0]
    fit = summary_of(table, rt.Model(drift=True, ties="davidson", home=True), covariates=["x"])
    found = {parameter.name: parameter.interval(0.999) for parameter in fit.parameters}
    truth = {"tie": 0.7, "home": 0.4, "x": 0.3, "drift": 0.3}
    assert list(found) == list(truth)
    for name, (_, low, high) in found.items():
        assert low < truth[name] < high
        assert high - low < 0.4


@pytest.mark.slow
@pytest.mark.parametrize(
    "case",
    [
        lambda seed: (*seasons(seed, items=40, size=4000, years=4, rate=0.5), {}),
        lambda seed: (*seasons(seed, items=40, size=4000, years=4, rate=0.5, kind="walks"), {}),
        lambda seed: (
            *races(seed, items=40, rounds=15, length=30, rate=0.4),
            {"date": "round", "model": RACES},
        ),
    ],
    ids=["reverting", "walks", "races"],
)
def test_intervals_cover_the_last_scores(case):
    """One simulation's share varies by 0.056, so the band is four standard errors of the mean each way."""
    z = [errors(summary_of(table, **options), truth) for table, truth, options in map(case, range(20))]
    assert 0.85 < np.mean(np.abs(z) < 1.645) < 0.95


@pytest.mark.slow
def test_it_forecasts_football_better_than_any_elo():
    protocol = decisive_games("football").query("date > '1995'"), ["2024-01-01"], 365
    best_elo = min(forecast_loss(*protocol, elo(k))[0] for k in (16, 24, 32, 48, 64))
    assert forecast_loss(*protocol, own_forecaster(rt.Model(drift=True)))[0] < best_elo
