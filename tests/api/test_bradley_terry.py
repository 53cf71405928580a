"""The plain ranking."""

import choix
import numpy as np
import pytest

import ranktiers as rt

from support import planted

THREE_TIERS = planted([2] * 4 + [0] * 5 + [-2] * 3, 900)


def test_maximum_likelihood_agrees_with_choix():
    data = rt.read(THREE_TIERS)
    theirs = choix.ilsr_pairwise_dense(data.wins.toarray().astype(float), tol=1e-12)
    ours = rt.bradley_terry(data, method="mle")
    assert ours.is_monotonic_decreasing
    np.testing.assert_allclose(ours[data.items], theirs - theirs.mean(), atol=1e-7)


def test_map_agrees_with_choix_given_two_games_against_an_average_item():
    data = rt.read([*THREE_TIERS, ("unbeaten", "i00")])
    padded = np.pad(data.wins.toarray().astype(float), (0, 1), constant_values=1)
    padded[-1, -1] = 0
    theirs = choix.ilsr_pairwise_dense(padded, tol=1e-12, max_iter=10_000)
    np.testing.assert_allclose(rt.bradley_terry(data)[data.items], theirs[:-1] - theirs[-1], atol=1e-7)


def test_missing_maximum_names_the_unbeaten():
    with pytest.raises(rt.InputError, match="'unbeaten' never lost.*method='map'"):
        rt.bradley_terry([*THREE_TIERS, ("unbeaten", "i00")], method="mle")


def test_huge_counts_are_fitted_exactly():
    score = rt.bradley_terry([("a", "b", 9e9), ("b", "a", 1e9)], method="mle")
    assert score["a"] - score["b"] == pytest.approx(np.log(9), abs=1e-8)
