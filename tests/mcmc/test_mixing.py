"""The quick check against ArviZ's."""

import numpy as np
import pytest
from scipy.signal import lfilter

from ranktiers import _arviz
from ranktiers._mcmc import mixing


@pytest.fixture(params=[(4, 1000), (2, 301), (3, 9), (2, 4)], ids=str)
def values(request):
    """Independent, sticky, alternating, discrete, and stuck apart."""
    noise = np.random.default_rng(0).standard_normal(request.param)
    sticky, alternating = (lfilter([1], [1, -memory], noise) for memory in (0.95, -0.6))
    apart = noise + np.arange(len(noise))[:, None]
    return np.stack([noise, sticky, alternating, np.round(sticky), apart], axis=-1)


def theirs(function, values, **options):
    labelled = _arviz.dataset({"x": values}, column=np.arange(values.shape[2]))
    return getattr(_arviz.arviz(), function)(labelled, **options)["x"].transpose("column", ...).values


def test_the_figures_are_those_of_arviz(values):
    np.testing.assert_allclose(mixing.r_hat(values), theirs("rhat", values))
    np.testing.assert_allclose(mixing.bulk_ess(values), theirs("ess", values, method="bulk"))
    np.testing.assert_allclose(mixing.mean_ess(values), theirs("ess", values, method="mean"))


@pytest.mark.parametrize("prob", [0.5, 0.9])
def test_the_intervals_are_those_of_arviz(values, prob):
    option = "hdi_prob" if _arviz.is_legacy() else "prob"
    np.testing.assert_allclose(mixing.interval(values, prob), theirs("hdi", values, **{option: prob}))


def test_a_constant_has_converged_and_one_chain_is_held_against_itself():
    constant, trend = np.ones((4, 100, 1)), np.arange(100.0).reshape(1, 100, 1)
    assert (mixing.r_hat(constant), mixing.bulk_ess(constant)) == (1, 400)
    assert mixing.r_hat(trend) > 2
