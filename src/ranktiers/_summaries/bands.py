"""The consensus: the items in order, cut into bands.

Let D_ij be P(i is in a higher tier than j) less P(it is in a lower one). The items are ordered by
the row sums of D. Under squared loss on the sign of each pair, keeping i and a later j in one band
costs 2 D_ij - 1 more than parting them, and dynamic programming finds the cheapest cuts.

Cuts are sought among a few hundred places, which for most data is all of them,
and then ever more finely around those chosen.
"""

from collections.abc import Callable

import numpy as np

from ranktiers._mcmc.draws import Draws
from ranktiers._types import Floats, Ints

_PLACES, _MOST_PLACES, _ZOOM = 400, 3000, 16
# Draws x items. A cut sums over many pairs, so it needs fewer draws than an item's own place does.
_ORDER_CELLS, _CUT_CELLS, _FEWEST_DRAWS = 2e7, 1.6e6, 1000
_BATCH_CELLS = 1_000_000


def bands(draws: Draws, n_bands: int | None = None) -> Ints:
    """Each item's band, from 0. Left free, their number is at most one off the draws' 90% range."""
    (fewest, most), too_few = draws.likely_n_tiers(), False

    def choose(costs: Floats, pairs: Floats) -> list[Ints]:
        nonlocal n_bands, too_few
        if n_bands is None:
            chosen = _cheapest(costs)
            if fewest - 1 <= len(chosen) - 1 <= most + 1:
                return [chosen]
            too_few = len(chosen) - 1 < fewest
            n_bands = fewest if too_few else most
        return [_cheapest_with(_readier_to_part(costs, pairs, n_bands) if too_few else costs, n_bands)]

    return _cut(draws, n_bands or most, choose)[0]


def bands_up_to(draws: Draws, most: int) -> list[Ints]:
    """For 1, 2, ... `most` bands, at little more than the cost of one."""
    return _cut(draws, most, lambda costs, _: [_cheapest_with(costs, k) for k in range(1, most + 1)])


def _cut(draws: Draws, most: int, choose: Callable[[Floats, Floats], list[Ints]]) -> list[Ints]:
    n = draws.tier.shape[-1]
    order = _by_standing(draws.at_most(max(_FEWEST_DRAWS, _ORDER_CELLS / n)).pooled())
    drawn = draws.at_most(max(_FEWEST_DRAWS, _CUT_CELLS / n)).pooled().tier.take(order, axis=1)
    places = _first_places(n, max(_PLACES, 2 * most))
    while True:
        cuts = choose(*_band_costs(drawn, places))
        finer = np.union1d(places, np.concatenate([_places_around(places, at).ravel() for at in cuts]))
        if not len(places) < len(finer) <= _MOST_PLACES:
            return [np.searchsorted(places[at], np.argsort(order), side="right") - 1 for at in cuts]
        places = finer


def _by_standing(pooled: Draws) -> Ints:
    """In one draw, an item's row sum of D is the number of items below it less the number above."""
    n = pooled.tier.shape[1]
    lead = n + pooled.size - 2 * pooled.size.cumsum(axis=1)
    total = np.zeros(n, np.int64)
    for by_tier, tier in zip(lead, pooled.tier, strict=True):
        total += by_tier[tier]
    return np.argsort(-total, kind="stable")


def _first_places(n: int, most: int) -> Ints:
    """From 0 to n, and closest together at the ends, where small tiers are found."""
    steps = np.arange(min(n, most) + 1)
    return steps + np.rint(np.sin(np.pi / 2 * steps / steps[-1]) ** 2 * (n - steps[-1])).astype(int)


def _places_around(places: Ints, chosen: Ints) -> Ints:
    cuts = chosen[1:-1]
    return np.linspace(places[[cuts - 1, cuts]], places[[cuts, cuts + 1]], _ZOOM + 1).round().astype(int)


def _band_costs(drawn: Ints, places: Ints) -> tuple[Floats, Floats]:
    """[a, b]: the cost of a band from one place to a later one, and its pairs, both summed over the draws.

    Pairs that lie between neighbouring places are never parted, so their signs are left out.
    """
    ahead = _items_ahead(drawn) if len(places) > drawn.shape[1] else _runs_ahead(drawn, places)
    across = np.pad(ahead - ahead.T, (1, 0)).cumsum(axis=0).cumsum(axis=1)  # D, summed up to two places
    within, size = np.append(0.0, across.diagonal(1).cumsum()), places - places[:, None]
    pairs = len(drawn) * size * (size - 1) / 2
    return np.where(size > 0, 2 * (within - within[:, None] - across) - pairs, np.inf), pairs


def _items_ahead(drawn: Ints) -> Floats:
    """[i, j]: in how many draws i is in a higher tier than j."""
    by_item = np.ascontiguousarray(drawn.T)
    return np.array(
        [np.bitwise_count(np.packbits(own < by_item, axis=1)).sum(axis=1) for own in by_item], float
    )


def _runs_ahead(drawn: Ints, places: Ints) -> Floats:
    """The same, summed over the runs of items between places. It needs only their counts by tier."""
    depth, n_runs = int(drawn.max()) + 1, len(places) - 1
    run, ahead = np.repeat(np.arange(n_runs), np.diff(places)), np.zeros((n_runs, n_runs))
    per_batch = max(1, _BATCH_CELLS // max(depth * n_runs, len(run)))
    for start in range(0, len(drawn), per_batch):
        batch = drawn[start : start + per_batch]
        cell = (batch.astype(np.intp) * len(batch) + np.arange(len(batch))[:, None]) * n_runs + run
        counts = np.bincount(cell.ravel(), minlength=depth * len(batch) * n_runs).astype(np.float32)
        own = counts.reshape(-1, n_runs)
        higher = (np.tri(depth, k=-1, dtype=np.float32) @ counts.reshape(depth, -1)).reshape(own.shape)
        used = higher.any(axis=1) & own.any(axis=1)  # most draws have far fewer tiers than `depth`
        ahead += higher[used].T @ own[used]
    return ahead


def _cheapest(costs: Floats) -> Ints:
    """The places at which the bands begin and end, as indices of `costs`."""
    total, start = np.zeros(len(costs)), np.zeros(len(costs), int)
    for end in range(1, len(costs)):
        totals = total[:end] + costs[:end, end]
        start[end], total[end] = totals.argmin(), totals.min()
    chosen = [len(costs) - 1]
    while chosen[-1]:
        chosen.append(start[chosen[-1]])
    return np.array(chosen[::-1])


def _readier_to_part(costs: Floats, pairs: Floats, n_bands: int) -> Floats:
    """With the bar for parting a pair lowered until there are this many bands.

    The cheapest extra cuts would otherwise be those that part the fewest pairs, however surely they are one.
    """
    low, high = 0.0, 1.0
    for _ in range(12):
        middle = (low + high) / 2
        low, high = (middle, high) if len(_cheapest(costs + middle * pairs)) <= n_bands else (low, middle)
    return costs + high * pairs


def _cheapest_with(costs: Floats, n_bands: int) -> Ints:
    spare = len(costs) - n_bands  # band k can end at only this many places, from k + 1 on
    total, starts = costs[0, 1 : 1 + spare], []
    for k in range(1, n_bands):
        totals = total[:, None] + costs[k : k + spare, k + 1 : k + 1 + spare]
        total = totals.min(axis=0)
        starts.append(k + totals.argmin(axis=0))
    chosen = [len(costs) - 1]
    for k in reversed(range(1, n_bands)):
        chosen.append(starts[k - 1][chosen[-1] - k - 1])
    return np.array([0, *chosen[::-1]])
