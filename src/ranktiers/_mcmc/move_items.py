"""The single-item move: Neal's (2000) algorithm 8, reusing the spare tier (Favaro and Teh 2013).

Take an item out, leaving R tiers. It joins tier a with weight f(n_a + 1) / f(n_a) x likelihood,
or the spare tier with weight V(R + 1) / V(R) x likelihood. The spare's score is a draw from the
prior; an item that was alone has its own tier as the spare.
"""

from numpy.random import Generator

from ranktiers._jit import helper, lanes, signed
from ranktiers._jit.lanes import LANES
from ranktiers._mcmc import evidence
from ranktiers._mcmc.state import Slots, Target, close_slot, is_full
from ranktiers._model.score_prior import draw_score
from ranktiers._types import Floats


@helper
def move_items(target: Target, slots: Slots, n_tiers: int, rng: Generator) -> int:
    """Offer every item every tier. Returns the number of tiers; stops if the slots are full."""
    tier, size, score, weight = slots.tier, slots.size, slots.score, slots.weight
    log_v, log_size = target.partition_prior
    score[n_tiers] = draw_score(target.score_prior, rng)
    evidence.prepare(target, slots, n_tiers, n_tiers + 1)
    for item in range(len(tier)):
        old = signed(tier[item])
        size[old] -= 1
        others = n_tiers - (size[old] == 0)
        evidence.weigh_tiers(target, slots, item, n_tiers, others + 1)
        for a in range(others + 1):
            n = size[a]
            joining = log_size[n + 1] - log_size[n] if n else log_v[others + 1] - log_v[others]
            weight[a] = target.power * weight[a] + target.prior_power * joining
        new = _choose(weight, others + 1, rng.random())
        tier[item] = new
        size[new] += 1
        if new == n_tiers:
            n_tiers += 1
            if is_full(slots, n_tiers):
                break
            spare = draw_score(target.score_prior, rng)
        elif size[old] == 0:
            spare = score[old]
            n_tiers = close_slot(slots, old, n_tiers)
            evidence.prepare(target, slots, old, n_tiers)
        else:
            continue
        score[n_tiers] = spare
        evidence.prepare(target, slots, n_tiers, n_tiers + 1)
    return n_tiers


@helper
def _choose(log_weight: Floats, choices: int, uniform: float) -> int:
    """An index, in proportion to exp(log_weight). Overwrites the weights."""
    top = log_weight[0]
    for a in range(1, choices):
        top = max(top, log_weight[a])
    for lane in range(0, choices, LANES):
        lanes.exponentiate(log_weight, lane, top)
    total = 0.0
    for a in range(choices):
        total += log_weight[a]
        log_weight[a] = total
    chosen = 0
    for a in range(choices - 1):
        chosen += log_weight[a] <= uniform * total
    return chosen
