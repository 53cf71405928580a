"""Item-by-item probabilities."""

import numpy as np

from ranktiers._errors import InputError
from ranktiers._jit import kernel
from ranktiers._mcmc.draws import Draws
from ranktiers._types import Floats, Ints

MOST_ITEMS = 10_000  # 800 MB
_RUN = 252  # draws, in fours; counts this small fit a byte, which vectorises widest


def same_tier(draws: Draws, items: Ints) -> Floats:
    ahead = _times_ahead(draws.pooled().tier, items)
    return (draws.lp.size - (ahead + ahead.T)) / draws.lp.size


def above(draws: Draws, items: Ints) -> Floats:
    return _times_ahead(draws.pooled().tier, items) / draws.lp.size


def stronger(standing: Floats | Ints, items: Ints) -> Floats:
    """From standings as (draw, item), in which the lower is the better. Equal ones count half."""
    ahead = _times_ahead(standing, items)
    return (1 + (ahead - ahead.T) / len(standing)) / 2


def check_size(n: int) -> None:
    if n > MOST_ITEMS:
        raise InputError(
            f"A table of {n:,} by {n:,} items would take {8 * n * n / 1e9:.1f} GB. Choose at most "
            f"{MOST_ITEMS:,} with items=, such as items=post.leaderboard().index[:500]."
        )


def _times_ahead(standing: Floats | Ints, items: Ints) -> Ints:
    """As (item, item): in how many draws the first has the lower standing."""
    check_size(n := len(items))
    padded = np.zeros((-(-len(standing) // 4) * 4, n), standing.dtype)  # in an empty draw none is ahead
    padded[: len(standing)] = standing.take(items, axis=1)
    counts, in_run = np.zeros((n, n), np.int32), np.empty(n, standing.dtype)
    for start in range(0, len(padded), _RUN):
        _count(padded[start : start + _RUN], in_run, counts)
    return counts


@kernel
def _count(standing: Ints, in_run: Ints, counts: Ints) -> None:
    """Four draws at a time, which saves most of the stores."""
    for i in range(len(counts)):
        for j in range(len(counts)):
            in_run[j] = 0
        for d in range(0, len(standing), 4):
            first, second = standing[d, i], standing[d + 1, i]
            third, fourth = standing[d + 2, i], standing[d + 3, i]
            for j in range(len(counts)):
                in_run[j] += (
                    np.uint8(first < standing[d, j])
                    + np.uint8(second < standing[d + 1, j])
                    + np.uint8(third < standing[d + 2, j])
                    + np.uint8(fourth < standing[d + 3, j])
                )
        for j in range(len(counts)):
            counts[i, j] += in_run[j]
