"""How a jump finds the new tiers' shares and scores from the old ones'. See `jump` for the slots.

Both kinds return log(Jacobian / q) of the jump that adds a tier, or NaN if there is no such jump.
"""

from math import expm1, log, nan, pi, sin, sqrt

from numpy.random import Generator

from ranktiers._jit import helper
from ranktiers._jit.lanes import HALF
from ranktiers._mcmc.state import Slots

_WIDEST = 100.0  # of three tiers; a wilder proposal could leave infinities in the scratch slots


@helper
def split_or_merge(
    slots: Slots, old: int, splitting: bool, ceiling: float, floor: float, scale: float, rng: Generator
) -> float:
    """One tier or two, with one mean. A share u lies gap x (1 - u) above it, and the rest gap x u below."""
    score, share, new = slots.score, slots.share, old + HALF
    u = sin(0.5 * pi * rng.random()) ** 2 if splitting else share[0]
    if not 0.0 < u < 1.0:
        return nan
    mean = score[old] if splitting else u * score[old] + (1 - u) * score[old + 1]
    # The gap is exponential, cut off where the new tiers would no longer be adjacent.
    mass = -expm1(-min((ceiling - mean) / (1 - u), (mean - floor) / u) / scale)
    if splitting:
        gap = -scale * log(1.0 - mass * rng.random())
        score[new], score[new + 1] = mean + gap * (1 - u), mean - gap * u
        share[HALF], share[HALF + 1] = u, 1 - u
    else:
        gap, score[new], share[HALF] = score[old] - score[old + 1], mean, 1.0
    return gap / scale + log(scale * mass * pi * sqrt(u * (1 - u)))


@helper
def insert_or_remove(slots: Slots, old: int, inserting: bool, rng: Generator) -> float:
    """Two tiers or three, with the same mean, variance and skew, which is most of what the results can tell.

    A tier with share p is put at x between two others, and they move apart. About x it has no moments,
    so the outer two keep theirs and lose p of their share. Both x and p are uniform. For two tiers, the map
    from shares and scores to moments has the Jacobian u_1 u_2 gap^4.
    """
    score, share, new = slots.score, slots.share, old + HALF
    last = 1 if inserting else 2
    upper, lower = share[0], share[last]
    gap = score[old] - score[old + last]
    x = score[old] - gap * rng.random() if inserting else score[old + 1]
    above, below = score[old] - x, score[old + last] - x
    first = upper * above + lower * below
    second = upper * above**2 + lower * below**2
    third = upper * above**3 + lower * below**3
    most = 1.0 - first * first / second  # a larger p would leave the others no variance
    p = most * rng.random() if inserting else share[1]
    rest = 1.0 - p if inserting else 1.0
    mean = first / rest
    variance = second / rest - mean * mean
    if not variance > 0.0:
        return nan
    skew = (third / rest - mean**3) / variance - 3.0 * mean
    new_gap = sqrt(skew * skew + 4.0 * variance)
    if not max(gap, new_gap) < _WIDEST:
        return nan
    new_upper = 0.5 * rest * (1.0 - skew / new_gap)
    new_lower = rest - new_upper
    score[new + 1], share[HALF + 1] = x, p
    score[new], share[HALF] = x + mean + 0.5 * (skew + new_gap), new_upper
    score[new + 3 - last], share[HALF + 3 - last] = x + mean + 0.5 * (skew - new_gap), new_lower
    jacobian = upper * lower / (new_upper * new_lower) * (gap / new_gap) ** 4
    return log(most * (gap * jacobian if inserting else new_gap / jacobian))
