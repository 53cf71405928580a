"""What the draws say of each item, worked out in blocks so that memory stays small."""

import numpy as np

from ranktiers._mcmc.draws import Draws
from ranktiers._mcmc.mixing import interval
from ranktiers._types import Floats, Ints

_BLOCK_CELLS = 250_000


def _blocks(draws: Draws, items: Ints | None) -> list[Ints]:
    n = draws.tier.shape[-1]
    items = np.arange(n) if items is None else items
    width = max(1, _BLOCK_CELLS // max(n, draws.lp.size))
    return [items[start : start + width] for start in range(0, len(items), width)]


def mean_scores(draws: Draws, items: Ints | None = None) -> Floats:
    return np.concatenate([draws.item_scores(block).mean(axis=(0, 1)) for block in _blocks(draws, items)])


def item_columns(draws: Draws, prob: float) -> dict[str, Floats | Ints]:
    blocks = [_block_columns(draws, block, prob) for block in _blocks(draws, None)]
    return {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}


def _block_columns(draws: Draws, items: Ints, prob: float) -> dict[str, Floats | Ints]:
    scores, ranks = draws.item_scores(items), _rank_interval(draws, items, prob)
    ends = interval(scores, prob)
    return {
        "p_top_tier": (draws.tier.take(items, axis=-1) == 0).mean(axis=(0, 1)),
        "score": scores.mean(axis=(0, 1)),
        "score_low": ends[:, 0],
        "score_high": ends[:, 1],
        "rank_low": ranks[:, 0],
        "rank_high": ranks[:, 1],
    }


def rank_distribution(draws: Draws, items: Ints) -> Floats:
    """P(rank) as (item, rank). In each draw an item is spread evenly over its tier's places.

    The shared rank (1 + items in higher tiers) would claim far more than is known.
    """
    pooled = draws.pooled()
    cell, n, last = pooled.cells(items), pooled.tier.shape[1], pooled.size.cumsum(axis=1)
    height = (1 / np.maximum(pooled.size, 1) / len(cell)).take(cell).ravel()
    row = np.arange(cell.shape[1]) * (n + 1)
    rise, fall = (
        np.bincount((at.take(cell) + row).ravel(), height, len(row) * (n + 1))
        for at in (last - pooled.size, last)
    )
    return np.maximum((rise - fall).reshape(-1, n + 1).cumsum(axis=1)[:, :n], 0.0)


def _rank_interval(draws: Draws, items: Ints, prob: float) -> Ints:
    below = rank_distribution(draws, items).cumsum(axis=1)
    tail = (1 - prob) / 2
    return 1 + np.stack([(below <= tail + 1e-9).sum(axis=1), (below < 1 - tail - 1e-9).sum(axis=1)], axis=1)
