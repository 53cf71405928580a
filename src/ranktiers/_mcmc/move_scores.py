"""Metropolis moves on the scores of a fixed partition. They need only the flows between tiers.

Each adds one amount to a run of tiers: a single tier, all those above a gap, or all of them.
"""

from math import exp, log, sqrt

from numpy.random import Generator

from ranktiers._jit import helper
from ranktiers._mcmc.state import Slots, Target, sort_best_first
from ranktiers._model.outcomes import LOSS, TIE, WIN, log_likelihood, mirror, n_kinds
from ranktiers._model.score_prior import log_density

_PRIOR_INFORMATION = 0.3  # what the prior knows of one score
_GAPS_PER_ROUND = 3


@helper
def count_flows(target: Target, slots: Slots, n_tiers: int) -> None:
    """Count the results between tiers, and find their log likelihood."""
    first, second, kind, times = target.rows
    law, tier, flows = target.law, slots.tier, slots.flows
    kinds = n_kinds(law)
    for a in range(n_tiers):
        for column in range(n_tiers * kinds):
            flows[a, column] = 0.0
        slots.tier_chosen[a] = slots.tier_exposure[a] = 0.0
    for item in range(len(target.chosen)):
        slots.tier_chosen[tier[item]] += target.chosen[item]
        slots.tier_exposure[tier[item]] += slots.exposure[item]
    for row in range(len(first)):
        flows[tier[first[row]], tier[second[row]] * kinds + kind[row]] += times[row]
    for k in range(kinds):
        other_side = mirror(law, k)
        for a in range(n_tiers):
            for b in range(a):
                both = flows[a, b * kinds + k] + flows[b, a * kinds + other_side]
                flows[a, b * kinds + k] = flows[b, a * kinds + other_side] = both
    for a in range(n_tiers):
        for b in range(a + 1):
            fit = 0.0
            for column in range(b * kinds, (b + 1) * kinds):
                fit += flows[a, column] * slots.table[column, a]
            slots.fit[a, b] = slots.fit[b, a] = fit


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
        shift *= step / sqrt(_information(target, slots, n_tiers, low, high))
        if is_gap and slots.score[order[high - 1]] + shift <= slots.score[order[high]]:
            continue
        accepted = _try_shift(target, slots, n_tiers, low, high, shift, log(rng.random()))
        moved += accepted and move < n_tiers
    return moved / n_tiers


@helper
def _information(target: Target, slots: Slots, n_tiers: int, low: int, high: int) -> float:
    """Roughly 1 / variance of the run's shift. It must not depend on the scores."""
    law, order, flows = target.law, slots.order, slots.flows
    kinds, total = n_kinds(law), 0.0
    for inside in range(low, high):
        total += slots.tier_chosen[order[inside]]
        for outside in range(n_tiers - (high - low)):
            a, b = order[inside], order[outside if outside < low else outside + high - low]
            for at in range(b * kinds, (b + 1) * kinds, law.n_outcomes):
                half_ties = 0.5 * flows[a, at + TIE] if law.n_outcomes == 3 else 0.0
                wins, losses = flows[a, at + WIN] + half_ties, flows[a, at + LOSS] + half_ties
                total += wins * losses / (wins + losses + 1e-300)
    return target.power * total + target.prior_power * _PRIOR_INFORMATION * (high - low)


@helper
def _try_shift(
    target: Target, slots: Slots, n_tiers: int, low: int, high: int, shift: float, threshold: float
) -> bool:
    """Shift the tiers `order[low:high]` if the log density changes by more than `threshold`."""
    law, order, score = target.law, slots.order, slots.score
    fit, proposed, prior = slots.fit, slots.proposed_fit, target.score_prior
    change = 0.0
    for inside in range(low, high):
        a = order[inside]
        moved = score[a] + shift
        change += target.prior_power * (log_density(prior, moved) - log_density(prior, score[a]))
        if len(target.chosen):
            waiting = slots.tier_exposure[a] * (exp(moved) - exp(score[a]))
            change += target.power * (slots.tier_chosen[a] * shift - waiting)
        for outside in range(n_tiers - (high - low)):
            b = order[outside if outside < low else outside + high - low]
            d = moved - score[b]
            proposed[a, b] = log_likelihood(law, slots.theta, d, slots.flows, a, b * n_kinds(law))
            change += target.power * (proposed[a, b] - fit[a, b])
    if not change > threshold:
        return False
    for inside in range(low, high):
        a = order[inside]
        score[a] += shift
        for outside in range(n_tiers - (high - low)):
            b = order[outside if outside < low else outside + high - low]
            fit[a, b] = fit[b, a] = proposed[a, b]
    return True
