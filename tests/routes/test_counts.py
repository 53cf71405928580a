"""A row with a count of n gives what n rows give."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import expit

import ranktiers as rt

from support.games import club
from support.votes import own_scores, rankings, votes

GROUPED, ADJUSTED = {"group": "prompt"}, {"covariates": ["x0"]}
OF_PAIRS = {
    "plain": ({}, {}),
    "thurstone": ({"likelihood": "thurstone"}, {}),
    "half": ({"ties": "half"}, {}),
    "davidson": ({"ties": "davidson", "home": True}, {"at_home": "first"}),
    "groups": ({}, GROUPED),
    "covariate": ({"ties": "half"}, ADJUSTED),
    "both": ({"ties": "davidson"}, GROUPED | ADJUSTED),
    "drift": ({"drift": 0.3}, {}),
    "learnt drift": ({"drift": True}, {}),
    "drift and more": ({"drift": True, "ties": "davidson"}, ADJUSTED),
}
OF_RANKINGS = {"plain": ({}, {}), "groups": ({}, {"group": "panel"}), "drift": ({"drift": True}, {})}
COUNTS = st.lists(st.sampled_from([1, 2, 5, 100]), min_size=1, max_size=4)


def check_alike(table, counts, model, options):
    model = rt.Model(**model)
    table["date"] = pd.date_range("2024-01-01", periods=len(table), freq="7D")
    table["count"] = np.resize(counts, len(table))
    repeated = table.loc[table.index.repeat(table["count"])].drop(columns="count")
    one, other = (rt.read(rows, **options) for rows in (table, repeated.sample(frac=1, random_state=0)))
    assert rt.fit(one, model=model).tiers == rt.fit(other, model=model).tiers
    # The steady fit stops within a few hundredths of a standard error.
    pd.testing.assert_frame_equal(
        *(own_scores(data, model)[["score", "low", "high"]] for data in (one, other)), atol=0.01
    )


@pytest.mark.filterwarnings("ignore::ranktiers.DataWarning")
@pytest.mark.parametrize("name", OF_PAIRS)
@settings(max_examples=5)
@given(st.integers(0, 99), COUNTS)
def test_comparisons(name, seed, counts):
    table = votes(seed, items=6, groups=5, size=40, effects=[0.5], tie=0.5)[0]
    check_alike(table, counts, *OF_PAIRS[name])


@pytest.mark.filterwarnings("ignore::ranktiers.DataWarning")
@pytest.mark.parametrize("model", [{}, {"margins": True}, {"margins": True, "drift": 0.3}])
@settings(max_examples=3)
@given(st.integers(0, 99), COUNTS)
def test_teams_and_margins(model, seed, counts):
    table = club(6, 40, seed=seed)[0].drop(columns="winner")
    table = table.assign(score_a=np.round(3 * table["lead"]), score_b=np.arange(40) % 11 - 5)
    check_alike(table, counts, model, {})


@pytest.mark.filterwarnings("ignore::ranktiers.DataWarning")
@pytest.mark.parametrize("name", OF_RANKINGS)
@settings(max_examples=3)
@given(st.integers(0, 99), COUNTS)
def test_rankings(name, seed, counts):
    check_alike(rankings(seed, items=6, groups=5, size=20, length=3)[0], counts, *OF_RANKINGS[name])


@pytest.mark.parametrize("count", [20, 100])
def test_runs_of_wins_do_not_inflate_drifting_scores(count):
    """The truth is the mode of all 40 weeks' scores together, which so many results pin down."""
    rng, weeks = np.random.default_rng(0), np.arange(40)
    a = rng.integers(6, size=40)
    b = (a + rng.integers(1, 6, 40)) % 6
    winner, loser = np.where(rng.logistic(size=40) < 0.3 * (a - b), [a, b], [b, a])
    design = np.eye(240)[6 * weeks + winner] - np.eye(240)[6 * weeks + loser]
    prior = np.kron(np.linalg.inv(np.exp(-abs(weeks[:, None] - weeks) * 0.04**2 / 2)), np.eye(6))
    mode = np.zeros(240)
    for _ in range(50):
        lost = expit(-design @ mode)
        curvature = prior + count * (design.T * lost * (1 - lost)) @ design
        mode += np.linalg.solve(curvature, count * lost @ design - prior @ mode) / 2

    table = pd.DataFrame({"winner": winner, "loser": loser, "week": weeks, "count": count})
    found = own_scores(table, rt.Model(drift=0.04), date="week")["score"]
    assert found.std() == pytest.approx(mode[-6:].std(ddof=1), rel=0.2)
