"""A quadratic log likelihood. Given the others, an item's is pull x s - diagonal x s^2 / 2."""

from ranktiers._jit import helper, inlined
from ranktiers._mcmc.state import Slots, Target


@helper
def _pull_on(target: Target, slots: Slots, item: int) -> float:
    pull, _, start, other, coupling, _ = target.quadratic
    tier, score, total = slots.tier, slots.score, pull[item]
    for e in range(start[item], start[item + 1]):
        total -= coupling[e] * score[tier[other[e]]]
    return total


@inlined
def weigh_tiers(target: Target, slots: Slots, item: int, choices: int) -> None:
    pull, half = _pull_on(target, slots, item), 0.5 * target.quadratic.diagonal[item]
    for a in range(choices):
        slots.weight[a] = slots.score[a] * (pull - half * slots.score[a])


@inlined
def weigh_sides(
    target: Target, slots: Slots, item: int, whole: int, upper: int, lower: int
) -> tuple[float, float]:
    pull, half = _pull_on(target, slots, item), 0.5 * target.quadratic.diagonal[item]
    old, up, down = slots.score[whole], slots.score[upper], slots.score[lower]
    return (up - old) * (pull - half * (up + old)), (down - old) * (pull - half * (down + old))


@helper
def sum_by_tier(target: Target, slots: Slots, n_tiers: int) -> None:
    pull, diagonal, start, other, coupling, _ = target.quadratic
    tier, precision = slots.tier, slots.tier_precision
    for a in range(n_tiers):
        slots.tier_pull[a] = 0.0
        for b in range(n_tiers):
            precision[a, b] = 0.0
    for item in range(len(pull)):
        own = tier[item]
        slots.tier_pull[own] += pull[item]
        precision[own, own] += diagonal[item]
        for e in range(start[item], start[item + 1]):
            precision[own, tier[other[e]]] += coupling[e]


@helper
def information(slots: Slots, low: int, high: int) -> float:
    total = 0.0
    for one in range(low, high):
        for other in range(low, high):
            total += slots.tier_precision[slots.order[one], slots.order[other]]
    return max(total, 0.0)


@helper
def weigh_shift(slots: Slots, n_tiers: int, low: int, high: int, shift: float) -> float:
    slope = 0.0
    for inside in range(low, high):
        a = slots.order[inside]
        slope += slots.tier_pull[a]
        for b in range(n_tiers):
            slope -= slots.tier_precision[a, b] * slots.score[b]
    return shift * (slope - 0.5 * shift * information(slots, low, high))


@helper
def add_fit(target: Target, slots: Slots, n_tiers: int, a: int, total: float) -> float:
    pull = slots.tier_pull[a]
    for b in range(n_tiers):
        pull -= 0.5 * slots.tier_precision[a, b] * slots.score[b]
    return total + pull * slots.score[a] - target.quadratic.constant / n_tiers
