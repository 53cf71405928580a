"""The rival way to find tiers."""

import pytest
from sklearn.cluster import MeanShift

import ranktiers as rt


@pytest.mark.parametrize("n_tiers", [3, 5, None])
def test_mean_shift_agrees_with_scikit_learn(n_tiers):
    data = rt.simulate(60, 3000, n_tiers=n_tiers, seed=0).data
    scores = rt.bradley_terry(data)
    labels = MeanShift().fit_predict(scores.to_frame())
    assert {frozenset(tier) for tier in rt.mean_shift(data).tiers} == {
        frozenset(scores.index[labels == k]) for k in set(labels)
    }
