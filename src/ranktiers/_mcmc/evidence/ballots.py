"""Ballots, given their waiting times: an item's log likelihood is chosen x s - exposure x exp(s)."""

from math import exp

from ranktiers._jit import inlined
from ranktiers._mcmc.state import Slots, Target


@inlined
def prepare(slots: Slots, a: int) -> None:
    slots.strength[a] = exp(slots.score[a])


@inlined
def weigh_tiers(target: Target, slots: Slots, item: int, choices: int) -> None:
    for a in range(choices):
        slots.weight[a] += target.chosen[item] * slots.score[a] - slots.exposure[item] * slots.strength[a]


@inlined
def weigh_move(target: Target, slots: Slots, item: int, old: int, new: int) -> float:
    score, strength = slots.score, slots.strength
    return target.chosen[item] * (score[new] - score[old]) - slots.exposure[item] * (
        strength[new] - strength[old]
    )


@inlined
def sum_by_tier(target: Target, slots: Slots, n_tiers: int) -> None:
    for a in range(n_tiers):
        slots.tier_chosen[a] = slots.tier_exposure[a] = 0.0
    for item in range(len(target.chosen)):
        slots.tier_chosen[slots.tier[item]] += target.chosen[item]
        slots.tier_exposure[slots.tier[item]] += slots.exposure[item]


@inlined
def information(slots: Slots, low: int, high: int) -> float:
    total = 0.0
    for inside in range(low, high):
        total += slots.tier_chosen[slots.order[inside]]
    return total


@inlined
def weigh_shift(slots: Slots, low: int, high: int, shift: float) -> float:
    change = 0.0
    for inside in range(low, high):
        a = slots.order[inside]
        waiting = slots.tier_exposure[a] * (exp(slots.score[a] + shift) - exp(slots.score[a]))
        change += slots.tier_chosen[a] * shift - waiting
    return change
