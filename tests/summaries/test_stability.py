"""How far the draws stray from the consensus."""

import numpy as np
import pytest


def test_stability_and_credible_ball_by_definition(league_post):
    drawn, found = league_post._inner.draws.pooled().tier, league_post.stability(tolerance=0)
    ours = league_post.consensus()._inner.found.tier
    for k in range(len(found)):
        mixes = np.array([np.isin(row[ours != k], row[ours == k]).any() for row in drawn])
        whole = ~mixes & (np.ptp(drawn[:, ours == k], axis=1) == 0)
        assert found.iloc[k, 1:].tolist() == pytest.approx(
            [whole.mean(), (~whole & ~mixes).mean(), mixes.mean()]
        )

    def entropy(labels):
        share = np.unique(labels, return_counts=True)[1] / len(labels)
        return -share @ np.log2(share)

    distance = np.array([2 * entropy(100 * ours + row) - entropy(ours) - entropy(row) for row in drawn])
    ball = league_post.credible_ball(0.8)
    assert (distance < ball.radius - 1e-9).mean() < 0.8 <= (distance <= ball.radius + 1e-9).mean()
    inside = league_post._inner.draws.n_tiers.ravel()[distance <= ball.radius + 1e-9]
    assert (len(ball.coarsest.tiers), len(ball.finest.tiers)) == (inside.min(), inside.max())
