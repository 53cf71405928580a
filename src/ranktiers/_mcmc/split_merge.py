"""Split one tier into two adjacent ones, or merge two: a reversible jump.

A split draws a share u and a gap, sets the scores to s + gap (1 - u) and s - gap u (Jacobian 1),
and deals the members out one by one, with odds u / (1 - u) times their likelihood ratio. Those
not yet dealt stay at s. A merge draws u ~ Beta(n_upper + 1, n_lower + 1) and replays the deal.

Let Z_i = u L_i(upper) / L_i(whole) + (1 - u) L_i(lower) / L_i(whole) when member i is dealt. The
likelihood ratio, the probability of the deal and the Beta density then collapse, and a split is
accepted with ratio

    prior ratio x prod(Z_i) x (n + 1)! / (n_upper! n_lower!) / q(u, gap),

and a merge with its inverse. A split chooses among R tiers and its reverse among R adjacent
pairs, so those choices cancel.
"""

from math import exp, expm1, inf, lgamma, log, pi, sin, sqrt

from numpy.random import Generator

from ranktiers._jit import helper
from ranktiers._mcmc import evidence
from ranktiers._mcmc.state import Slots, Target, close_slot, sort_best_first
from ranktiers._model.score_prior import log_density


@helper
def split_or_merge(target: Target, slots: Slots, n_tiers: int, reach: float, rng: Generator) -> int:
    """Try one of the two, at even odds. Returns the number of tiers."""
    size, score, order = slots.size, slots.score, slots.order
    splitting = rng.random() < 0.5
    span = 1 if splitting else 2
    if n_tiers < span:
        return n_tiers
    sort_best_first(score, order, n_tiers)
    at = int(rng.random() * (n_tiers - span + 1))
    ceiling = score[order[at - 1]] if at > 0 else inf
    floor = score[order[at + span]] if at + span < n_tiers else -inf
    if splitting:
        whole, upper, lower = order[at], n_tiers, n_tiers + 1
        if size[whole] < 2:
            return n_tiers
        u = sin(0.5 * pi * rng.random()) ** 2
    else:
        whole, upper, lower = n_tiers, order[at], order[at + 1]
        above = rng.standard_gamma(size[upper] + 1.0)
        u = above / (above + rng.standard_gamma(size[lower] + 1.0))
        score[whole] = u * score[upper] + (1 - u) * score[lower]
    if not 0.0 < u < 1.0:
        return n_tiers

    n, scale = _gather(target, slots, whole, upper, lower)
    scale *= reach
    # The gap is exponential, cut off where the new tiers would no longer be adjacent.
    widest = min((ceiling - score[whole]) / (1 - u), (score[whole] - floor) / u)
    mass = -expm1(-widest / scale)
    if splitting:
        gap = -scale * log(1.0 - mass * rng.random())
        score[upper], score[lower] = score[whole] + gap * (1 - u), score[whole] - gap * u
    else:
        gap = score[upper] - score[lower]
    log_proposal = -gap / scale - log(scale * mass) - log(pi * sqrt(u * (1 - u)))

    for slot in range(n_tiers, n_tiers + 3 - span):
        evidence.prepare(target, slots, slot, slot + 1)
    n_upper, log_z = _deal(target, slots, n, whole, upper, lower, u, splitting, rng)
    n_lower = n - n_upper
    accepted = False
    if n_upper and n_lower:
        log_v, log_size = target.partition_prior
        prior, fewer = target.score_prior, n_tiers + 1 - span
        log_prior = log_v[fewer + 1] - log_v[fewer]
        log_prior += log_size[n_upper] + log_size[n_lower] - log_size[n]
        log_prior += log_density(prior, score[upper]) + log_density(prior, score[lower])
        log_prior -= log_density(prior, score[whole])
        log_beta = lgamma(n + 2.0) - lgamma(n_upper + 1.0) - lgamma(n_lower + 1.0)
        log_ratio = target.prior_power * log_prior + log_z + log_beta - log_proposal
        accepted = (log_ratio if splitting else -log_ratio) > log(rng.random())

    if splitting and not accepted:
        _relabel(slots, n, upper, lower, whole)
    if not accepted:
        return n_tiers
    if splitting:
        _relabel(slots, n, lower, lower, whole)
        size[upper], size[whole], score[whole] = n_upper, n_lower, score[lower]
        evidence.prepare(target, slots, whole, n_tiers + 1)
        return n_tiers + 1
    _relabel(slots, n, lower, lower, upper)
    size[upper], size[lower], score[upper] = n, 0, score[whole]
    evidence.prepare(target, slots, upper, n_tiers)
    n_tiers = close_slot(slots, lower, n_tiers)
    evidence.prepare(target, slots, lower, n_tiers)
    return n_tiers


@helper
def _gather(target: Target, slots: Slots, whole: int, upper: int, lower: int) -> tuple[int, float]:
    """Put the items of the three slots into `whole`, and list them.

    Returns their number, and about the smallest gap that one member's results could reveal.
    """
    tier, members, played = slots.tier, slots.members, target.opponents.played
    n = 0
    for item in range(len(tier)):
        members[n] = item
        n += (tier[item] == whole) | (tier[item] == upper) | (tier[item] == lower)
    results = 0.0
    for m in range(n):
        slots.was_upper[m] = tier[members[m]] == upper
        tier[members[m]] = whole
        results += played[members[m]]
    return n, 1.0 / sqrt(1.0 + 0.2 * target.power * results / n)


@helper
def _deal(
    target: Target,
    slots: Slots,
    n: int,
    whole: int,
    upper: int,
    lower: int,
    u: float,
    at_random: bool,
    rng: Generator,
) -> tuple[int, float]:
    """Deal the members out, at random or as they were. Returns n_upper and sum(log Z_i)."""
    n_upper, log_z, product = 0, 0.0, 1.0
    for m in range(n):
        item = slots.members[m]
        up, down = evidence.weigh_sides(target, slots, item, whole, upper, lower)
        lesser = exp(-target.power * abs(up - down))
        weight_up = u if up > down else u * lesser
        total = weight_up + ((1 - u) * lesser if up > down else 1 - u)
        goes_up = rng.random() * total < weight_up if at_random else slots.was_upper[m] == 1
        slots.tier[item] = upper if goes_up else lower
        n_upper += goes_up
        log_z += target.power * max(up, down)
        product *= total  # one logarithm serves many members
        if product < 1e-200:
            log_z, product = log_z + log(product), 1.0
    return n_upper, log_z + log(product)


@helper
def _relabel(slots: Slots, n: int, one: int, other: int, new: int) -> None:
    for m in range(n):
        old = slots.tier[slots.members[m]]
        slots.tier[slots.members[m]] = new if old == one or old == other else old
