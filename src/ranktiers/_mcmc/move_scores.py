"""Metropolis moves on the scores of a fixed partition. They need only sums by tier.

Each adds one amount to a run of tiers: a single tier, all those above a gap, or all of them.
"""

from math import log, sqrt

from numpy.random import Generator

from ranktiers._jit import helper
from ranktiers._mcmc import evidence
from ranktiers._mcmc.state import Slots, Target, sort_best_first
from ranktiers._model.score_prior import log_density

_PRIOR_INFORMATION = 0.3  # what the prior knows of one score
_GAPS_PER_ROUND = 3


@helper
def move_scores(target: Target, slots: Slots, n_tiers: int, step: float, rng: Generator) -> float:
    """Move each tier, a few gaps, and the common level. Returns the share of tiers that moved."""
    order = slots.order
    # The slots' order may depend on the scores, so a scan in that order would be biased.
    for a in range(n_tiers):
        other = int(rng.random() * (a + 1))
        order[a] = order[other]
        order[other] = a
    gaps = min(n_tiers - 1, _GAPS_PER_ROUND)
    moved = 0
    for move in range(n_tiers + gaps + 1):
        if move == n_tiers:
            sort_best_first(slots.score, order, n_tiers)
        is_gap = n_tiers <= move < n_tiers + gaps
        if move < n_tiers:
            low, high = move, move + 1
        else:
            low, high = 0, 1 + int(rng.random() * (n_tiers - 1)) if is_gap else n_tiers
        # Steps of nearly one length travel further than normal ones (Yang and Rodriguez 2013).
        shift = (1.0 if rng.random() < 0.5 else -1.0) * (0.95 + 0.31 * rng.standard_normal())
        known = target.power * evidence.information(target, slots, n_tiers, low, high)
        shift *= step / sqrt(known + target.prior_power * _PRIOR_INFORMATION * (high - low))
        if is_gap and slots.score[order[high - 1]] + shift <= slots.score[order[high]]:
            continue
        accepted = _try_shift(target, slots, n_tiers, low, high, shift, log(rng.random()))
        moved += accepted and move < n_tiers
    return moved / n_tiers


@helper
def _try_shift(
    target: Target, slots: Slots, n_tiers: int, low: int, high: int, shift: float, threshold: float
) -> bool:
    """Shift the tiers `order[low:high]` if the log density changes by more than `threshold`."""
    order, score, prior = slots.order, slots.score, target.score_prior
    change = target.power * evidence.weigh_shift(target, slots, n_tiers, low, high, shift)
    for inside in range(low, high):
        a = order[inside]
        change += target.prior_power * (log_density(prior, score[a] + shift) - log_density(prior, score[a]))
    if not change > threshold:
        return False
    for inside in range(low, high):
        score[order[inside]] += shift
    evidence.keep_shift(slots, n_tiers, low, high)
    return True
