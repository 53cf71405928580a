"""Deal the members of a run of tiers out to the tiers that a `jump` proposes.

One side of a jump has *few* tiers, and the other has one more. A member's likelihood matters only beside
that in the first tier of each side. So four *contrasts* say all, with half as many exponentials:

    0: the second of the few, less their first        2: the third of the many, less their first
    1: the second of the many, less their first       3: the first of the many, less the first of the few
"""

from math import exp, log

from numpy.random import Generator

from ranktiers._jit import helper, lanes, signed
from ranktiers._jit.lanes import HALF, NEVER
from ranktiers._mcmc.evidence import CompiledEvidence
from ranktiers._mcmc.state import Slots, Target

_LARGE_LOG, _LARGE_PRODUCT = 200.0, 1e200  # together they stay finite


@helper
def deal(
    target: Target,
    evidence: CompiledEvidence,
    slots: Slots,
    old: int,
    n_old: int,
    n_new: int,
    n: int,
    rng: Generator,
) -> float:
    """Move the `n` members and count them. Returns log prod(Z'_i / Z_i). Scratch slots begin at `old`."""
    growing, new = n_new > n_old, old + HALF
    log_ratio = n * _set_contrasts(slots, old, growing, min(n_old, n_new))
    evidence.prepare_contrasts(slots, old, n_old, n_new)
    log_shares, by_few, by_many = lanes.load(slots.joining, 0), 1.0, 1.0
    members, tier, spare, past_first, past_second = slots.members, slots.tier, slots.weight, 0, 0
    start, step = (0, 1) if rng.random() < 0.5 else (n - 1, -1)
    for m in range(n):
        item = signed(members[start + step * m])
        evidence.expect(signed(members[start + step * min(m + 2, n - 1)]))
        uniform = rng.random()
        contrasts = target.power * evidence.contrasts(slots, item)
        logs, first_of_few, first_of_many = contrasts + log_shares, 1.0, 1.0
        if max(logs[0], logs[1], logs[2]) > _LARGE_LOG:
            spare[0], spare[1] = max(logs[0], 0.0), max(logs[1], logs[2], 0.0)
            spare[2], log_ratio = spare[1], log_ratio + spare[1] - spare[0]
            logs, first_of_few, first_of_many = logs - lanes.load(spare, 0), exp(-spare[0]), exp(-spare[1])
        odds = lanes.exponential(logs)
        few, two_of_many = first_of_few + odds[0], first_of_many + odds[1]
        many = two_of_many + odds[2]
        drawn = uniform * (many if growing else few)
        one = signed((first_of_many if growing else first_of_few) <= drawn)
        two = signed(growing & (two_of_many <= drawn))
        tier[item], past_first, past_second = new + one + two, past_first + one, past_second + two
        log_ratio, by_few, by_many = log_ratio + contrasts[3], by_few * few, by_many * many
        if by_few + by_many > _LARGE_PRODUCT:  # one logarithm serves many members
            log_ratio, by_few, by_many = log_ratio + log(by_many / by_few), 1.0, 1.0
    size = slots.size
    size[new], size[new + 1], size[new + 2] = n - past_first, past_first - past_second, past_second
    return (n_new - n_old) * (log_ratio + log(by_many / by_few))


@helper
def _set_contrasts(slots: Slots, old: int, growing: bool, n_few: int) -> float:
    """Say which slots they compare, and put those of the log shares in `joining`. The last is returned."""
    few, many = (old, old + HALF) if growing else (old + HALF, old)
    ahead, behind, share = slots.ahead, slots.behind, slots.share
    ahead[0], ahead[1], ahead[2], ahead[3] = few + n_few - 1, many + 1, many + n_few, many
    behind[0], behind[1], behind[2], behind[3] = few, many, many, few
    odds = slots.joining
    lanes.store(lanes.full(1.0), odds, 0)
    for k in range(HALF):
        odds[k] = max(share[ahead[k] - old], 1e-100) / max(share[behind[k] - old], 1e-100)
    lanes.store(lanes.logarithm(lanes.load(odds, 0)), odds, 0)
    last, odds[3] = odds[3], NEVER
    if n_few == 1:
        odds[0] = odds[2] = NEVER
    return last
