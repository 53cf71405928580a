"""What the draws say of each item, worked out in blocks so that memory stays small."""

from collections.abc import Iterator

import numpy as np

from ranktiers._posterior import arviz
from ranktiers._posterior.draws import Draws
from ranktiers._types import Floats, Ints

_BLOCK_CELLS = 2_000_000


def _blocks(draws: Draws) -> Iterator[slice]:
    n = draws.tier.shape[-1]
    width = max(1, _BLOCK_CELLS // max(n, draws.lp.size))
    return (slice(start, start + width) for start in range(0, n, width))


def mean_scores(draws: Draws) -> Floats:
    return np.concatenate([draws.item_scores(block).mean(axis=(0, 1)) for block in _blocks(draws)])


def item_columns(draws: Draws, prob: float) -> dict[str, Floats | Ints]:
    scores = np.concatenate([arviz.interval(draws.item_scores(block), prob) for block in _blocks(draws)])
    ranks = np.concatenate([_rank_interval(draws, block, prob) for block in _blocks(draws)])
    return {
        "p_top_tier": (draws.tier == 0).mean(axis=(0, 1)),
        "score": mean_scores(draws),
        "score_low": scores[:, 0],
        "score_high": scores[:, 1],
        "rank_low": ranks[:, 0],
        "rank_high": ranks[:, 1],
    }


def rank_distribution(draws: Draws, items: slice | Ints) -> Floats:
    """P(rank) as (item, rank). In each draw an item is spread evenly over its tier's places.

    The shared rank (1 + items in higher tiers) would claim far more than is known.
    """
    pooled = draws.pooled()
    tier, n = pooled.tier[:, items], pooled.tier.shape[1]
    size = np.take_along_axis(pooled.size, tier, axis=1)
    end = np.take_along_axis(pooled.size.cumsum(axis=1), tier, axis=1) + np.arange(tier.shape[1]) * (n + 1)
    height, cells = (1 / size / len(tier)).ravel(), tier.shape[1] * (n + 1)
    steps = np.bincount((end - size).ravel(), height, cells) - np.bincount(end.ravel(), height, cells)
    return np.maximum(steps.reshape(-1, n + 1).cumsum(axis=1)[:, :n], 0.0)


def _rank_interval(draws: Draws, items: slice, prob: float) -> Ints:
    below = rank_distribution(draws, items).cumsum(axis=1)
    tail = (1 - prob) / 2
    return 1 + np.stack([(below <= tail + 1e-9).sum(axis=1), (below < 1 - tail - 1e-9).sum(axis=1)], axis=1)
