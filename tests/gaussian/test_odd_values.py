"""One odd value must not give false tiers."""

import numpy as np
import pandas as pd
import pytest

import ranktiers as rt

from support import short_run


def decided_by_a_covariate():
    """Eight equal items. The covariate goes with the items, so without its effect they look unequal."""
    rng = np.random.default_rng(0)
    a = rng.integers(8, size=3000)
    b = (a + rng.integers(1, 8, 3000)) % 8
    x = 0.5 * (a - b) + rng.normal(size=3000)
    winner = np.where(rng.logistic(size=3000) < x, "left", "right")
    dates = pd.date_range("2020-01-01", periods=3000)
    return pd.DataFrame({"left": a, "right": b, "x": x, "winner": winner, "date": dates})


@pytest.mark.parametrize("model", [None, rt.Model(drift=0.01)], ids=["steady", "drift"])
@pytest.mark.parametrize("code", [999, 9999, 99_999])
def test_a_code_for_missing_is_named_and_leaves_the_effect(code, model):
    votes = decided_by_a_covariate()
    clean = rt.fit(votes, covariates=["x"], model=model)
    row = votes["x"].where(votes["winner"] == "left").idxmax()
    votes.loc[row, "x"] = code
    with pytest.warns(rt.DataWarning, match=f"is {code} in row {row + 1}, but typically"):
        found = rt.fit(votes, covariates=["x"], model=model)
    assert len(found.tiers) == len(clean.tiers) == 1
    # The row was all but certain before, so it says as little now. The effect's standard error is 0.05.
    assert found.parameters["x"] == pytest.approx(clean.parameters["x"], abs=0.01)


@pytest.mark.parametrize("unit", [1e-90, 1e90])
def test_a_covariates_unit_does_not_matter(unit):
    votes = decided_by_a_covariate()
    usual, scaled = (rt.fit(votes.assign(x=votes["x"] * k), covariates=["x"]) for k in (1, unit))
    assert scaled.parameters["x"] * unit == pytest.approx(usual.parameters["x"])


@pytest.mark.parametrize(
    ("rows", "factor", "message"),
    [
        (5, 1e9, "row 6.*The limit is"),
        (5, 1e300, "(?i)row 6.*limit"),
        (slice(None), 1e-300, "below the limit"),
    ],
)
def test_a_covariate_beyond_the_limits_is_refused(rows, factor, message):
    votes = decided_by_a_covariate()
    votes.loc[rows, "x"] *= factor
    with pytest.raises(rt.InputError, match=message):
        rt.read(votes, covariates=["x"])


MEANS, PAIRS = [10, 10.1, 12, 12.1, 14, 14.1], [{*"EF"}, {*"CD"}, {*"AB"}]


def three_pairs_and(means, errors=0.25, **options):
    table = pd.DataFrame({"mean": [*MEANS, *means], "se": 0.25})
    table.loc[6:, "se"] = errors
    table["item"] = [*"ABCDEFGHI"][: len(table)]
    return rt.read(table, item="item", estimate="mean", **{"se": "se"} | options)


@pytest.mark.parametrize(
    ("means", "errors", "expected"),
    [
        ([16], 0.25, [{"G"}, *PAIRS]),
        ([9999], 0.25, [{"G"}, *PAIRS]),
        ([1e6], 0.25, [{"G"}, *PAIRS]),
        ([1e6], 0, [{"G"}, *PAIRS]),
        ([1e6], 2.5e4, [{"G"}, *PAIRS]),
        ([1e6], 2e5, [{"G"}, *PAIRS]),
        ([-1e10], 0.25, [*PAIRS, {"G"}]),
        ([1e6, 2e6, -1e9], 0.25, [{"H"}, {"G"}, *PAIRS, {"I"}]),
        ([1e6, 1e6 + 2, 1e6 + 2.1], 0.25, [{*"HI"}, {"G"}, *PAIRS]),
        ([1e6, 1.01e6, 2e6], 2.5e4, [{"I"}, {*"GH"}, *PAIRS]),
    ],
)
def test_far_off_estimates_leave_the_tiers_and_keep_their_scores(means, errors, expected):
    data = three_pairs_and(means, errors)
    post = rt.sample(data, seed=1, progress=False)
    summary = post.summary().loc[data.items]
    value, error = [*MEANS, *means], summary["se"].replace(0, 0.25)
    for ranking in (rt.fit(data), post.consensus()):
        assert [set(tier) for tier in ranking.tiers] == expected
    assert np.allclose(post.scores().loc[data.items, "score"], value, 0, error / 100)
    # A tier's score is near the mean of its members' estimates, which are within half an error of each other.
    for tiered in (rt.fit(data).to_frame(), summary, post.to_arviz().posterior.mean(["chain", "draw"])):
        assert np.allclose(tiered["score"].loc[data.items], value, 0, error)
    width = (summary["score_high"] - summary["score_low"]) / error
    assert width[summary["se"] > 0].between(2, 4).all()  # 3.3 errors alone, and 2.3 for two


@pytest.mark.parametrize(
    "options",
    [{"lower_wins": True}, {"se": None, "covariance": np.eye(7) / 16 + 100}],
    ids=["lower", "shared"],
)
def test_a_far_off_estimate_goes_with_other_options(options):
    near, far = (rt.fit(three_pairs_and([last], **options)) for last in (16, 1e6))
    assert far.tiers == near.tiers
    assert far.to_frame().loc["G", "score"] == pytest.approx(1e6, abs=1)


@pytest.mark.filterwarnings("ignore::ranktiers.ConvergenceWarning")
def test_a_far_off_estimate_is_saved(tmp_path):
    post = short_run(three_pairs_and([1e6]))
    post.save(tmp_path / "post.nc")
    pd.testing.assert_frame_equal(rt.load(tmp_path / "post.nc").summary(), post.summary())


@pytest.mark.parametrize(
    ("mean", "error", "message"),
    [
        (1e300, 0.25, "Row 7, column 'mean'.*limit of 1e\\+100"),
        (16, 1e300, "Row 7, column 'se'.*limit of 1e\\+100"),
        (1e20, 0.25, "Row 7.*differs from the middle estimate by over 1e\\+12 times"),
        (16, 1e20, "Row 7.*has a standard error of over 1e\\+12 times"),
    ],
)
def test_an_estimate_beyond_the_limits_is_refused(mean, error, message):
    with pytest.raises(rt.InputError, match=message):
        three_pairs_and([mean], error)
