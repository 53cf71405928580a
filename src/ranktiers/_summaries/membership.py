"""How surely each item belongs to each of the reported tiers, here called bands.

In each draw a band is anchored at the median score of its members. An item at an anchor counts
for that band, and one between two anchors is shared between them, more for the nearer.

That alone can make sure band-mates of two items that the draws more often part. A stricter rule
then takes over: the outer bands are anchored at the draw's best and worst tiers, and an item
between anchors is shared equally. An item with 90% is then at the anchor in 80% of the draws, so
two such items share a tier in 60%. With a single band there is nothing to share: all is 100%.
"""

import numpy as np

from ranktiers._mcmc.draws import Draws
from ranktiers._summaries import pairwise
from ranktiers._summaries.stability import overlaps
from ranktiers._types import Floats, Ints

_SURE = 0.9
_CHECKED_AT_EACH_END = 250
_BATCH_CELLS = 500_000


def membership(draws: Draws, band: Ints, classes: bool = False) -> Floats:
    """As (item, band); each row adds up to 1. Bands that are `classes` may hold items which are far apart."""
    shares = _mean_shares(draws.pooled(), band, strict=False)
    if classes or band.max() == 0:
        return shares
    if all(_mostly_together(draws, np.flatnonzero(sure)) for sure in shares.T >= _SURE):
        return shares
    return _mean_shares(draws.pooled(), band, strict=True)


def _mostly_together(draws: Draws, items: Ints) -> bool:
    if len(items) > 2 * _CHECKED_AT_EACH_END:  # the best and the worst are parted most often
        order = np.argsort(draws.at_most(400).tier[..., items].mean(axis=(0, 1)))
        items = np.delete(items[order], slice(_CHECKED_AT_EACH_END, -_CHECKED_AT_EACH_END))
    return len(items) < 2 or bool(pairwise.same_tier(draws, items).min() > 0.5)


def _mean_shares(pooled: Draws, band: Ints, strict: bool) -> Floats:
    total = np.zeros((len(band), int(band.max()) + 1))
    per_batch = max(1, _BATCH_CELLS // (total.shape[1] * pooled.score.shape[1]))
    for start in range(0, len(pooled.lp), per_batch):
        batch = Draws(*(column[start : start + per_batch] for column in pooled))
        anchor = _median_scores(batch, band)
        if strict:
            anchor[:, 0] = batch.score[:, 0]
            anchor[:, -1] = batch.score[np.arange(len(anchor)), batch.n_tiers - 1]
        for by_tier, tier in zip(_shares(batch.score, anchor, strict), batch.tier, strict=True):
            total += by_tier.take(tier, axis=0)
    return total / len(pooled.lp)


def _median_scores(pooled: Draws, band: Ints) -> Floats:
    """As (draw, band): the median of its members' scores."""
    twice_so_far, size = 2 * overlaps(pooled.tier, band).cumsum(axis=1), np.bincount(band)
    middle = (twice_so_far < size).sum(axis=1), (twice_so_far <= size).sum(axis=1)
    return np.mean([np.take_along_axis(pooled.score, tier, axis=1) for tier in middle], axis=0)


def _shares(score: Floats, anchor: Floats, equally: bool) -> Floats:
    """As (draw, the draw's tier, band). Bands with the same anchor get equal parts."""
    rise = anchor[:, None, :] - score[:, :, None]
    shares = np.zeros(rise.shape)
    for distance in (rise, -rise):
        nearest = np.where(distance >= 0, distance, np.inf).min(axis=2, keepdims=True)
        chosen = distance == nearest
        weight = 1.0 if equally else 1 / np.maximum(nearest, 1e-100)
        shares += weight * chosen / np.maximum(chosen.sum(axis=2, keepdims=True), 1)
    return shares / shares.sum(axis=2, keepdims=True)
