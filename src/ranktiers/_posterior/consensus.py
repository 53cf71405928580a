"""The partition nearest to the draws, and how the draws line up with it.

With n_k the sizes of a partition, n_l those of a draw and n_kl their overlaps, both losses are

    t sum f(n_k) + (1 - t) sum f(n_l) - sum f(n_kl).

The variation of information (Wade and Ghahramani 2018) has f(n) = n log n and t = 1/2. Binder's
loss has f(n) = n (n - 1) / 2, and joins items that share a tier with probability above t.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import xlogy

from ranktiers._jit import kernel
from ranktiers._posterior.draws import Draws
from ranktiers._types import Floats, Ints

_STARTS = 5
_MOST_TIERS_PER_DRAWN = 3
_SPARE_TIERS = 4
_MOST_WORK, _FEWEST_DRAWS = 1e7, 200  # draws x items x tiers in one pass


def overlaps(drawn: Ints, tier: Ints, width: int = 0) -> Ints:
    """Items in common, as (draw, the draw's tier, our tier)."""
    width, depth = max(width, int(tier.max()) + 1), int(drawn.max()) + 1
    tables = [np.bincount(row.astype(np.intp) * width + tier, minlength=depth * width) for row in drawn]
    return np.array(tables, np.int32).reshape(len(drawn), depth, width)


class Loss(NamedTuple):
    f: Callable[[Ints], Floats]
    t: float

    def to_draws(self, joint: Ints) -> Floats:
        """The loss against each draw, from the overlaps with it."""
        ours, theirs = self.f(joint[0].sum(axis=0)).sum(), self.f(joint.sum(axis=2)).sum(axis=1)
        return np.asarray(self.t * ours + (1 - self.t) * theirs - self.f(joint).sum(axis=(1, 2)))


VARIATION_OF_INFORMATION = Loss(lambda n: xlogy(n, n), 0.5)


def _n_pairs(n: Ints) -> Floats:
    return n * (n - 1.0) / 2


def nearest_partition(draws: Draws, mode: Ints) -> Ints:
    """Least expected variation of information. Tiers come unordered, numbered without gaps.

    When most items are very uncertain that loss lumps them all together, though no draw does.
    Binder's then takes over, joining items that share a tier more often than the average pair.
    """
    part = draws.at_most(max(_FEWEST_DRAWS, _MOST_WORK / len(mode) / draws.n_tiers.mean())).pooled()
    tier = _search(VARIATION_OF_INFORMATION, part.tier, mode)
    if 2 * (tier.max() + 1) > np.quantile(draws.n_tiers, 0.05):
        return tier
    average_pair = _n_pairs(part.size).sum(axis=1).mean() / _n_pairs(np.array(len(mode)))
    return _search(Loss(_n_pairs, float(average_pair)), part.tier, mode)


def _search(loss: Loss, drawn: Ints, mode: Ints) -> Ints:
    """A local search from the mode and from a few draws."""
    by_item = np.ascontiguousarray(drawn.T)
    starts = [mode, *drawn[np.linspace(0, len(drawn) - 1, _STARTS).astype(int)]]
    return min((_descend(loss, drawn, by_item, start) for start in starts), key=lambda found: found[0])[1]


def _descend(loss: Loss, drawn: Ints, by_item: Ints, start: Ints) -> tuple[float, Ints]:
    tier = start.astype(np.int64)
    rise = np.diff(loss.f(np.arange(len(tier) + 2)))
    while True:
        width = int(tier.max()) + 1 + _SPARE_TIERS
        joint, size = overlaps(drawn, tier, width), np.bincount(tier, minlength=width)
        while _move_items(by_item, tier, size, joint, rise, loss.t, np.empty(width)):
            pass
        merged = _best_merge(loss, joint, size, by_item.mean(axis=1), tier)
        if merged:
            tier[tier == merged[1]] = merged[0]
        tier = np.unique(tier, return_inverse=True)[1]
        if not merged and (size.min() == 0 or width > _MOST_TIERS_PER_DRAWN * joint.shape[1]):
            return float(loss.to_draws(joint).mean()), tier


def _best_merge(
    loss: Loss, joint: Ints, size: Ints, mean_place: Floats, tier: Ints
) -> tuple[int, int] | None:
    used = np.flatnonzero(size)
    order = used[np.argsort(np.bincount(tier, mean_place)[used] / size[used])]
    a, b = order[:-1], order[1:]

    def rise(n: Ints) -> Floats:
        return loss.f(n[..., a] + n[..., b]) - loss.f(n[..., a]) - loss.f(n[..., b])

    change = loss.t * rise(size) - rise(joint).sum(axis=1).mean(axis=0)
    return (int(a[change.argmin()]), int(b[change.argmin()])) if np.any(change < -1e-9) else None


@kernel
def _move_items(
    by_item: Ints, tier: Ints, size: Ints, joint: Ints, rise: Floats, t: float, loss: Floats
) -> int:
    """Give each item its best tier, and count those that moved. `rise[n]` is f(n + 1) - f(n)."""
    n_draws, moved = by_item.shape[1], 0
    for item in range(len(tier)):
        old = new = tier[item]
        size[old] -= 1
        for k in range(len(size)):
            loss[k] = t * n_draws * rise[size[k]]
        for d in range(n_draws):
            joint[d, by_item[item, d], old] -= 1
            for k in range(len(size)):
                loss[k] -= rise[np.uint32(joint[d, by_item[item, d], k])]
        for k in range(len(size)):
            if loss[k] < loss[new] - 1e-6:
                new = k
        for d in range(n_draws):
            joint[d, by_item[item, d], new] += 1
        tier[item] = new
        size[new] += 1
        moved += new != old
    return moved


def membership(draws: Draws, tier: Ints) -> Floats:
    """P(item is in each of our tiers).

    A draw's tiers are matched one to one with ours for the most overlap (Peixoto 2021). One that
    is left over counts towards the tier that it overlaps most, so that every row adds up to 1.
    """
    from scipy.optimize import linear_sum_assignment

    drawn, items = draws.pooled().tier, np.arange(len(tier))
    counts = np.zeros((len(tier), int(tier.max()) + 1))
    for row in drawn:
        table = overlaps(row[None], tier)[0]
        aligned = table.argmax(axis=1)
        theirs, ours = linear_sum_assignment(table, maximize=True)
        real = table[theirs, ours] > 0
        aligned[theirs[real]] = ours[real]
        counts[items, aligned[row]] += 1
    return counts / len(drawn)
