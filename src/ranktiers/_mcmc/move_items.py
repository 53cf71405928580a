"""The single-item move: Neal's (2000) algorithm 8, reusing the spare tier (Favaro and Teh 2013).

Take an item out, leaving R tiers. It joins tier a with weight f(n_a + 1) / f(n_a) x likelihood,
or the spare tier with weight V(R + 1) / V(R) x likelihood. The spare's score is a draw from the
prior; an item that was alone has its own tier as the spare.
"""

from numpy.random import Generator

from ranktiers._jit import helper, inlined, lanes, signed
from ranktiers._jit.lanes import HALF, LANES, NEVER
from ranktiers._mcmc.evidence import CompiledEvidence
from ranktiers._mcmc.state import Slots, Target, close_slot, is_full
from ranktiers._model.score_prior import draw_score


@helper
def move_items(target: Target, evidence: CompiledEvidence, slots: Slots, n_tiers: int, rng: Generator) -> int:
    """Offer every item every tier. Returns the number of tiers; stops if the slots are full."""
    tier, size, score, joining = slots.tier, slots.size, slots.score, slots.joining
    log_v, spare, changed = target.partition_prior.log_v, draw_score(target.score_prior, rng), True
    for item in range(len(tier)):
        if changed:
            score[n_tiers], size[n_tiers] = spare, 0
            evidence.prepare(slots, n_tiers, n_tiers + 1)
            for a in range(n_tiers + LANES):
                joining[a] = _joining(target, size[a]) if a < n_tiers else NEVER
        old, uniform = signed(tier[item]), rng.random()
        size[old] -= 1
        others = n_tiers - (size[old] == 0)
        joining[old], joining[n_tiers] = _joining(target, size[old]), NEVER
        joining[n_tiers if size[old] else old] = target.prior_power * (log_v[others + 1] - log_v[others])
        evidence.weigh(slots, item, others + 1)
        new = _choose(slots, target.power, others + 1, uniform)
        tier[item] = new
        size[new] += 1
        joining[new] = _joining(target, size[new])
        changed = new == n_tiers or size[old] == 0
        if new == n_tiers:
            n_tiers, spare = n_tiers + 1, draw_score(target.score_prior, rng)
            if is_full(slots, n_tiers):
                break
        elif changed:
            spare, n_tiers = score[old], close_slot(slots, old, n_tiers)
            evidence.prepare(slots, old, n_tiers)
    return n_tiers


@inlined
def _joining(target: Target, n: int) -> float:
    log_size = target.partition_prior.log_size
    return target.prior_power * (log_size[min(n + 1, len(log_size) - 1)] - log_size[n])


@inlined
def _choose(slots: Slots, power: float, choices: int, uniform: float) -> int:
    """A slot, in proportion to its weight for joining times the likelihood there."""
    weight, top = slots.weight, lanes.full(NEVER)
    for lane in range(0, choices, LANES):
        logs = power * lanes.load(weight, lane) + lanes.load(slots.joining, lane)
        lanes.store(logs, weight, lane)
        top = lanes.maximum(top, logs)
    top = lanes.largest_by_half(top)
    highest, total = max(top[0], top[HALF]), 0.0
    for lane in range(0, choices, LANES):
        sums = total + lanes.running_sum(lanes.exponential(lanes.load(weight, lane) - highest))
        lanes.store(sums, weight, lane)
        total = sums[LANES - 1]
    drawn, new = uniform * total, 0
    for lane in range(0, choices, LANES):
        new += lanes.count_at_most(lanes.load(weight, lane), drawn)
    return min(new, choices - 1)
