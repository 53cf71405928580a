"""The scores of fixed tiers, by emcee."""

import numpy as np
import pytest

import ranktiers as rt
from ranktiers._summaries.diagnostics import monte_carlo_error

from support import short_run


@pytest.mark.parametrize("model", [rt.Model(), rt.Model(ties="davidson", home=True)], ids=repr)
def test_emcee_agrees_with_our_score_moves(league, model):
    post = short_run(league, model=model)
    mode, problem = post._inner.analysis.solver.mode, post._inner.problem
    chain, mix = (
        post._inner.sample.chains[0].moved_to(mode.tier, mode.score, mode.theta),
        post._inner.sample.mix,
    )
    kept = chain.advance(problem, mix._replace(item_passes=0, jumps=0, insertions=0), 20_000, 2)[1]
    score = kept.score[:, : len(mode.score)]
    ours = np.column_stack(
        [
            score - (score @ mode.sizes / len(mode.tier))[:, None],
            *problem.reported(kept.theta).values(),
            kept.lp,
        ]
    )[None]
    found = rt.sample_scores(league, post.mode(), model=model, seed=0)
    theirs = np.dstack(
        [
            *(found.posterior[name].values for name in ["score", *post.parameters().index]),
            found.sample_stats["lp"].values,
        ]
    )
    centre = ours.mean(axis=(0, 1))
    for power in (1, 2):
        a, b = (ours - centre) ** power, (theirs - centre) ** power
        error = np.hypot(monte_carlo_error(a), monte_carlo_error(b))
        assert np.all(np.abs(a.mean(axis=(0, 1)) - b.mean(axis=(0, 1))) < 4.5 * error)


def test_sample_scores_keeps_the_given_labels_and_repeats():
    runs = [
        rt.sample_scores([("a", "b", 30), ("b", "a", 3)], {"b": "lower", "a": "upper"}, seed=1)
        for _ in range(2)
    ]
    score = runs[0].posterior["score"]
    assert score.sel(tier="upper").mean() > 0.8
    assert score.equals(runs[1].posterior["score"])
