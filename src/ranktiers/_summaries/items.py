"""What the draws say of each item, worked out in blocks so that memory stays small."""

import numpy as np

from ranktiers._mcmc.draws import Draws
from ranktiers._summaries.mixing import interval
from ranktiers._types import Floats, Ints

_BLOCK_CELLS = 2_000_000


def _blocks(draws: Draws, items: Ints | None) -> list[Ints]:
    n = draws.tier.shape[-1]
    items = np.arange(n) if items is None else items
    width = max(1, _BLOCK_CELLS // max(n, draws.lp.size))
    return [items[start : start + width] for start in range(0, len(items), width)]


def mean_scores(draws: Draws, items: Ints | None = None) -> Floats:
    return np.concatenate([draws.item_scores(block).mean(axis=(0, 1)) for block in _blocks(draws, items)])


def item_columns(draws: Draws, prob: float, items: Ints | None = None) -> dict[str, Floats | Ints]:
    blocks = _blocks(draws, items)
    scores = np.concatenate([interval(draws.item_scores(block), prob) for block in blocks])
    ranks = np.concatenate([_rank_interval(draws, block, prob) for block in blocks])
    return {
        "p_top_tier": np.concatenate([(draws.tier[..., block] == 0).mean(axis=(0, 1)) for block in blocks]),
        "score": mean_scores(draws, items),
        "score_low": scores[:, 0],
        "score_high": scores[:, 1],
        "rank_low": ranks[:, 0],
        "rank_high": ranks[:, 1],
    }


def rank_distribution(draws: Draws, items: Ints) -> Floats:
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


def _rank_interval(draws: Draws, items: Ints, prob: float) -> Ints:
    below = rank_distribution(draws, items).cumsum(axis=1)
    tail = (1 - prob) / 2
    return 1 + np.stack([(below <= tail + 1e-9).sum(axis=1), (below < 1 - tail - 1e-9).sum(axis=1)], axis=1)
