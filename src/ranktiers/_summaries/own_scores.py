"""Own scores as a table: means, intervals and ranks."""

from math import log

import numpy as np

from ranktiers._types import Floats, Ints

# Points for one unit of log odds, and the items' mean.
SCALES = {"logit": (1.0, 0.0), "elo": (400 / log(10), 1000.0)}
_BLOCK_CELLS = 2_000_000


def score_columns(
    score: Floats, prob: float, scale: tuple[float, float], anchor: tuple[int, float] | None
) -> dict[str, Floats | Ints]:
    """From scores as (draw, item), on a scale as in `SCALES`. An anchor is pinned in every draw."""
    (unit, level), tails = scale, [(1 - prob) / 2, (1 + prob) / 2]
    origin, level = (0.0, level) if anchor is None else (score[:, [anchor[0]]], anchor[1])
    ranks, blocks = _ranks(score), []
    width = max(1, _BLOCK_CELLS // len(score))
    for start in range(0, score.shape[1], width):
        block = slice(start, start + width)
        values = unit * (score[:, block].astype(float) - origin)
        rank_ends = np.quantile(ranks[:, block], tails, axis=0, method="inverted_cdf").astype(np.int64)
        blocks.append([level + values.mean(axis=0), *level + np.quantile(values, tails, axis=0), *rank_ends])
    names = ["score", "low", "high", "rank_low", "rank_high"]
    return dict(zip(names, map(np.concatenate, zip(*blocks, strict=True)), strict=True))


def _ranks(score: Floats) -> Ints:
    ranks = np.empty(score.shape, np.min_scalar_type(score.shape[1]))
    places = np.arange(1, score.shape[1] + 1)
    for row, drawn in zip(ranks, score, strict=True):
        row[np.argsort(-drawn)] = places
    return ranks
