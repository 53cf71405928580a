"""One odd value must not give false tiers."""

import numpy as np
import pandas as pd
import pytest

import ranktiers as rt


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
