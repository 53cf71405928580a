"""Chances of winning, losing and tying the next comparison."""

import numpy as np

from ranktiers._model.outcomes import ON_NEUTRAL_GROUND, WIN, Law, tabulate
from ranktiers._posterior.draws import Draws
from ranktiers._types import Floats, Ints


def log_chances(law: Law, draws: Draws, first: Ints, second: Ints, venue: int = ON_NEUTRAL_GROUND) -> Floats:
    """Log probabilities as (chain, draw, outcome, pair)."""
    d = draws.item_scores(first) - draws.item_scores(second)
    out = np.empty((*d.shape[:2], 3, d.shape[2]))
    for at in np.ndindex(d.shape[:2]):
        tabulate(law, draws.theta[at], np.ascontiguousarray(d[at]), venue, out[at])
    return out


def log_chances_at(law: Law, theta: Floats, d: Floats, venue: int = ON_NEUTRAL_GROUND) -> Floats:
    """Log probabilities of each outcome, along a new first axis."""
    out = np.empty((3, d.size))
    tabulate(law, theta, np.ascontiguousarray(d, float).ravel(), venue, out)
    return out.reshape(3, *d.shape)


def win_matrix(law: Law, draws: Draws, items: Ints) -> Floats:
    """P(row beats column) on neutral ground, as a sum of matrix products over the draws."""
    pooled = draws.pooled()
    total = np.zeros((len(items),) * 2, np.float32)
    per_batch = max(1, 512 // pooled.score.shape[1])
    for start in range(0, len(pooled.lp), per_batch):
        member, against = [], []
        for at in range(start, min(start + per_batch, len(pooled.lp))):
            tier, score = pooled.tier[at, items], pooled.score[at, : pooled.n_tiers[at]]
            win = np.exp(log_chances_at(law, pooled.theta[at], score[:, None] - score)[WIN]).astype(
                np.float32
            )
            member.append(np.arange(len(score))[:, None] == tier)
            against.append(win[:, tier])
        total += np.concatenate(member).astype(np.float32).T @ np.concatenate(against)
    return total / len(pooled.lp)
