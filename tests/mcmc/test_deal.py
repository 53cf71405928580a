import numpy as np

from ranktiers._jit import interpreted
from ranktiers._mcmc import deal
from ranktiers._mcmc.sweep import Mix

from support.moves import draws_of, problem_of


def test_the_guards_against_overflow_change_no_draw(monkeypatch):
    wins = np.random.default_rng(0).poisson(np.triu(np.full((6, 6), 2.0), 1) + 0.5 * (1 - np.eye(6)))
    problem, mix = problem_of(wins), Mix(item_passes=0, score_rounds=0, jumps=1, insertions=1)
    with interpreted():
        usual = draws_of(problem, mix, 20, 1)
        monkeypatch.setattr(deal, "_LARGE_LOG", -100.0)
        monkeypatch.setattr(deal, "_LARGE_PRODUCT", 0.0)
        guarded = draws_of(problem, mix, 20, 1)
    assert np.ptp(usual.n_tiers) > 1
    np.testing.assert_array_equal(guarded.tier, usual.tier)
