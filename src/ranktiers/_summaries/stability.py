"""How far the draws stray from the consensus."""

from collections.abc import Iterator

import numpy as np
from scipy.special import xlogy

from ranktiers._mcmc.draws import Draws
from ranktiers._types import Floats, Ints

_BATCH = 200


def overlaps(drawn: Ints, tier: Ints) -> Ints:
    """Items in common, as (draw, the draw's tier, our tier)."""
    width, depth = int(tier.max()) + 1, int(drawn.max()) + 1
    tables = [np.bincount(row.astype(np.intp) * width + tier, minlength=depth * width) for row in drawn]
    return np.array(tables, np.int32).reshape(len(drawn), depth, width)


def _batches(draws: Draws, tier: Ints) -> Iterator[Ints]:
    drawn = draws.pooled().tier
    return (overlaps(drawn[start : start + _BATCH], tier) for start in range(0, len(drawn), _BATCH))


def fates(draws: Draws, tier: Ints, tolerance: float) -> dict[str, Floats]:
    """For each of our tiers, the shares of draws in which it is whole, split, or mixed with others."""
    ours, counts = np.bincount(tier), np.zeros((2, int(tier.max()) + 1))
    for joint in _batches(draws, tier):
        theirs = np.maximum(joint.sum(axis=2, keepdims=True), 1)
        outsiders = 1 - (joint / theirs * joint).sum(axis=1) / ours  # in the average member's tier
        mixes = outsiders > tolerance + 1e-9
        splits = ~mixes & (1 - joint.max(axis=1) / ours > tolerance + 1e-9)
        counts += splits.sum(axis=0), mixes.sum(axis=0)
    whole = draws.lp.size - counts.sum(axis=0)
    return dict(zip(["whole", "splits", "mixes"], np.vstack([whole, counts]) / draws.lp.size, strict=True))


def ball(draws: Draws, tier: Ints, prob: float) -> tuple[float, int, int]:
    """The radius, and the farthest draws inside it among those with the fewest tiers and with the most."""
    distance = np.concatenate([_variation_of_information(joint) for joint in _batches(draws, tier)])
    radius = np.quantile(distance, prob, method="inverted_cdf")
    inside = np.flatnonzero(distance <= radius)
    coarsest, finest = (
        inside[np.lexsort((-distance[inside], sign * draws.n_tiers.ravel()[inside]))[0]] for sign in (1, -1)
    )
    return float(radius), int(coarsest), int(finest)


def _variation_of_information(joint: Ints) -> Floats:
    """In bits, between each draw and our tiers."""
    ours, theirs, both = (
        xlogy(n, n).reshape(len(joint), -1).sum(axis=1) for n in (joint.sum(axis=1), joint.sum(axis=2), joint)
    )
    return np.maximum((ours + theirs - 2 * both) / joint[0].sum() / np.log(2), 0).round(12)
