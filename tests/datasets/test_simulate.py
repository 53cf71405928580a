"""Synthetic results."""

import numpy as np
import pytest
from scipy.special import expit

import ranktiers as rt

from support import z_scores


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
