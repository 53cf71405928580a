"""Reversible jumps, which replace a run of adjacent tiers by one more or one fewer.

Give the K old tiers shares u ~ Dirichlet(n_1 + 1, ..., n_K + 1) of their n members. `proposals` turns
their shares and scores into those of the new tiers. The members are then dealt out one by one, each in
proportion to a new tier's share times its likelihood there. Those not yet dealt stay where they were.

Let Z'_i be the sum of those weights when member i is dealt, and Z_i the same sum over the old tiers.
The reverse jump deals in the reverse order, so it sees the same two sums. The likelihood ratio, the
probabilities of both deals and the Dirichlet densities then collapse, and leave the ratio

    prod(Z'_i / Z_i) x [prior x (n + K - 1)! / prod(n_k!), new over old] x Jacobian / q.

A jump and its reverse choose among equally many runs, so those choices cancel.
"""

from math import inf, log, sqrt

from numpy.random import Generator

from ranktiers._jit import helper
from ranktiers._jit.lanes import HALF
from ranktiers._jit.random import draw_gamma
from ranktiers._mcmc.deal import deal
from ranktiers._mcmc.evidence import CompiledEvidence
from ranktiers._mcmc.proposals import insert_or_remove, split_or_merge
from ranktiers._mcmc.state import Slots, Target, close_slot, sort_best_first
from ranktiers._model.score_prior import log_density


@helper
def jump(
    target: Target,
    evidence: CompiledEvidence,
    slots: Slots,
    n_tiers: int,
    n_old: int,
    n_new: int,
    reach: float,
    rng: Generator,
) -> int:
    """Try to turn `n_old` tiers into `n_new`. Returns the number of tiers.

    The scratch slots hold copies of the old tiers in their first half, and the new tiers in their second.
    """
    if n_tiers < n_old:
        return n_tiers
    size, score, order, share = slots.size, slots.score, slots.order, slots.share
    sort_best_first(slots, n_tiers)
    at, n, total = int(rng.random() * (n_tiers - n_old + 1)), 0, 0.0
    for k in range(n_old):
        a = order[at + k]
        score[n_tiers + k], size[n_tiers + k], share[k] = score[a], size[a], draw_gamma(size[a] + 1.0, rng)
        n, total = n + size[a], total + share[k]
    if n < n_new:
        return n_tiers
    for k in range(n_old):
        share[k] /= total
    ceiling = score[order[at - 1]] if at > 0 else inf
    floor = score[order[at + n_old]] if at + n_old < n_tiers else -inf
    growing, new = n_new > n_old, n_tiers + HALF
    results = _gather(target, slots, at, n_old)
    if n_old + n_new == 3:
        # About the smallest gap that one member's results could reveal.
        scale = reach / sqrt(1.0 + 0.2 * target.power * results / n)
        log_ratio = split_or_merge(slots, n_tiers, growing, ceiling, floor, scale, rng)
    else:
        log_ratio = insert_or_remove(slots, n_tiers, growing, rng)
    if not (abs(log_ratio) < inf and ceiling > score[new] and score[new + n_new - 1] > floor):
        return n_tiers
    log_v, n_after = target.partition_prior.log_v, n_tiers + n_new - n_old
    log_ratio = (log_ratio + log(n + min(n_old, n_new))) * (n_new - n_old)
    log_ratio += target.prior_power * (log_v[n_after] - log_v[n_tiers])

    log_ratio += deal(target, evidence, slots, n_tiers, n_old, n_new, n, rng)
    log_ratio += _log_prior(target, slots, new, n_new) - _log_prior(target, slots, n_tiers, n_old)
    tier, members = slots.tier, slots.members
    if not log_ratio > log(rng.random()):
        for m in range(n):
            tier[members[m]] = slots.was[m]
        return n_tiers

    for k in range(n_new):
        a = slots.place[k] = order[at + k] if k < n_old else n_tiers
        size[a], score[a] = size[new + k], score[new + k]
    for m in range(n):
        tier[members[m]] = slots.place[tier[members[m]] - new]
    for k in range(n_new):
        evidence.prepare(slots, slots.place[k], n_tiers + 1)
    if not growing:
        empty = order[at + n_new]
        close_slot(slots, empty, n_tiers)
        evidence.prepare(slots, empty, n_after)
    return n_after


@helper
def _log_prior(target: Target, slots: Slots, first: int, count: int) -> float:
    """The terms of these slots, over the factorials of their sizes. No tier may be empty."""
    total = 0.0
    for a in range(first, first + count):
        n = slots.size[a]
        own = target.partition_prior.log_size[n] + log_density(target.score_prior, slots.score[a])
        total += target.prior_power * own - target.log_factorial[n] if n else -inf
    return total


@helper
def _gather(target: Target, slots: Slots, at: int, n_old: int) -> float:
    """List the members of a run of at most three tiers. Returns how many results they have."""
    tier, members, order, n, results = slots.tier, slots.members, slots.order, 0, 0.0
    a, b, c = order[at], order[at + n_old // 2], order[at + n_old - 1]
    for item in range(len(tier)):
        members[n] = item
        n += (tier[item] == a) | (tier[item] == b) | (tier[item] == c)
    for m in range(n):
        slots.was[m] = tier[members[m]]
        results += target.played[members[m]]
    return results
