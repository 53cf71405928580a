"""Item-by-item probabilities."""

import numpy as np

from ranktiers._errors import InputError
from ranktiers._jit import kernel
from ranktiers._mcmc.draws import Draws
from ranktiers._types import Floats, Ints

MOST_ITEMS = 10_000  # 800 MB
_RUN = 2**15  # counts this small fit 16 bits, which vectorises four times wider


def same_tier(draws: Draws, items: Ints) -> Floats:
    return _shares(draws, items, True)


def above(draws: Draws, items: Ints) -> Floats:
    return _shares(draws, items, False)


def stronger(standing: Floats | Ints, items: Ints) -> Floats:
    """From standings as (draw, item), in which the lower is the better. Equal ones count half."""
    check_size(len(items))
    counts = np.zeros((len(items), len(items)))
    _count(np.ascontiguousarray(standing.take(items, axis=1).T), False, counts)
    return (1 + (counts - counts.T) / len(standing)) / 2


def check_size(n: int) -> None:
    if n > MOST_ITEMS:
        raise InputError(
            f"A table of {n:,} by {n:,} items would take {8 * n * n / 1e9:.1f} GB. Choose at most "
            f"{MOST_ITEMS:,} with items=, such as items=post.leaderboard().index[:500]."
        )


def _shares(draws: Draws, items: Ints, equal: bool) -> Floats:
    check_size(len(items))
    tier = draws.pooled().tier
    counts = np.zeros((len(items), len(items)))
    for start in range(0, len(tier), _RUN):
        _count(np.ascontiguousarray(tier[start : start + _RUN].take(items, axis=1).T), equal, counts)
    counts /= len(tier)
    return counts


@kernel
def _count(tier: Ints, equal: bool, counts: Floats) -> None:
    n, draws = tier.shape
    for block in range(0, n, 64):  # keeps the second item's draws in the cache
        for i in range(block if equal else 0, n):
            for j in range(block, min(block + 64, i + 1 if equal else n)):
                found = np.uint16(0)
                if equal:
                    for d in range(draws):
                        found = np.uint16(found + np.uint16(tier[i, d] == tier[j, d]))
                    counts[j, i] = counts[i, j] + found
                    counts[i, j] = counts[j, i]
                else:
                    for d in range(draws):
                        found = np.uint16(found + np.uint16(tier[i, d] < tier[j, d]))
                    counts[i, j] += found
