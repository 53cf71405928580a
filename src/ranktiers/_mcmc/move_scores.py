"""Metropolis moves on the scores of a fixed partition. They need only sums by tier.

Each adds one amount to a run of tiers: a single tier, all those above a gap, or all of them.
"""

from math import log, sqrt

from numpy.random import Generator

from ranktiers._jit import helper
from ranktiers._mcmc.evidence import CompiledEvidence
from ranktiers._mcmc.state import Slots, Target, sort_best_first
from ranktiers._model.score_prior import log_density

_PRIOR_INFORMATION = 0.3  # what the prior knows of one score
_GAPS_PER_ROUND = 3


@helper
def move_scores(
    target: Target, evidence: CompiledEvidence, slots: Slots, n_tiers: int, step: float, rng: Generator
) -> float:
    """Move each tier, and a few gaps. Returns the share of tiers that moved."""
    scan, moved = slots.place, 0
    # The slots' order may depend on the scores, so a scan in that order would be biased.
    for at in range(n_tiers):
        other = int(rng.random() * (at + 1))
        scan[at] = scan[other]
        scan[other] = at
    for at in range(n_tiers):
        moved += try_shift(target, evidence, slots, n_tiers, scan[at], scan[at] + 1, step, rng)
    sort_best_first(slots, n_tiers)
    for _ in range(min(n_tiers - 1, _GAPS_PER_ROUND)):
        try_shift(target, evidence, slots, n_tiers, -1, 1 + int(rng.random() * (n_tiers - 1)), step, rng)
    return moved / n_tiers


@helper
def try_shift(
    target: Target,
    evidence: CompiledEvidence,
    slots: Slots,
    n_tiers: int,
    low: int,
    high: int,
    step: float,
    rng: Generator,
) -> bool:
    """Of the tiers `order[low:high]`. With a `low` of -1 they are the best, and must stay so."""
    order, score, prior, is_gap, low = slots.order, slots.score, target.score_prior, low < 0, max(low, 0)
    is_felt, known = high - low < n_tiers or evidence.pins_level, 0.0
    for one in range(low, high if is_felt else low):
        for other in range(low, high):
            known += slots.precision[order[one], order[other]]
    # Steps of nearly one length travel further than normal ones (Yang and Rodriguez 2013).
    shift = rng.random() - 0.5
    shift += 0.7 if shift > 0 else -0.7
    shift *= step / sqrt(
        target.power * max(known, 0.0) + target.prior_power * _PRIOR_INFORMATION * (high - low)
    )
    if is_gap and score[order[high - 1]] + shift <= score[order[high]]:
        return False
    change = 0.0
    for inside in range(low, high):
        a = order[inside]
        change += target.prior_power * (log_density(prior, score[a] + shift) - log_density(prior, score[a]))
        slots.still[a] = 0.0
    if is_felt:
        change += target.power * evidence.weigh_shift(slots, n_tiers, low, high, shift)
    accepted = change > log(rng.random())
    for inside in range(low, high):
        slots.still[order[inside]] = 1.0
        score[order[inside]] += shift * accepted
    for inside in range(low, high if accepted and is_felt else low):
        evidence.prepare(slots, order[inside], n_tiers)
    return accepted
