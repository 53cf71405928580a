"""The consensus: the items in the order of their own scores, cut into bands of similar strength.

An item's position is halfway between its mean own score and its mean score under the tier posterior.
Dynamic programming finds the cuts with the least sum of squares about the bands' means. Each item is
weighed by the precision of its own score, so that those with a result or two do not move a border.

Cuts are sought among a thousand places, which for most data is all of them. If not, each is then
moved to the best place between its neighbours.
"""

from collections.abc import Sequence

import numpy as np

from ranktiers._jit import kernel
from ranktiers._mcmc.draws import Draws
from ranktiers._summaries.items import mean_scores
from ranktiers._summaries.membership import membership
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._types import Floats, Ints

SURELY_STRONGER = 0.99
_PLACES, _POLISHES = 1000, 10
_MOST_WEIGHT = 1e4  # beside an exact estimate, the other weights would be lost to rounding
# An item is stranded if another band is likelier by this much.
_STRANDED, _MOST_STRANDED, _SETTLING_DRAWS = 0.3, 0.04, 1000
_CHUNK = 64  # draws; most pairs are seen to be in doubt after one chunk


class Bands:
    """Each method gives every item's band, from 0."""

    def __init__(self, draws: Draws, own: OwnScores, likelihood: object) -> None:
        self._draws, self._own, order = draws, own, own.order
        tiered = own.twins.pooled(mean_scores(draws))
        if likelihood != own.draws.problem.model.likelihood and tiered.std():  # it has a scale of its own
            tiered *= own.mean.std() / tiered.std()
        variance = own.variance[order] / np.median(own.variance[own.variance > 0])
        position = (own.draws.problem.unit.squeeze.applied(own.mean) + tiered)[order] / 2
        weight = 1 / variance.clip(1 / _MOST_WEIGHT, _MOST_WEIGHT)
        position -= np.average(position, weights=weight)
        # No cut parts equal scores.
        self._starts = np.append(np.unique(own.rank) - 1, len(order))
        sums = np.cumsum([weight, weight * position], axis=1)
        self._weight, self._moment = np.pad(sums, [(0, 0), (1, 0)])[:, self._starts]

    def free(self) -> Ints:
        """As many as the median draw has, or the fewest in which no two items are surely apart."""
        n_steps = len(self._starts) - 1
        reach = np.searchsorted(self._starts, self._reach()[self._starts[:-1]], side="right") - 1
        reach = np.append(np.maximum(reach, np.arange(n_steps) + 1), n_steps)
        widest = [0]
        while widest[-1] < n_steps:
            widest.append(reach[widest[-1]])
        n_bands = max(min(self._draws.median_n_tiers(), n_steps), len(widest) - 1)
        return self._settled(self._cut([n_bands], reach, widest)[0], reach)

    def exactly(self, counts: Sequence[int]) -> list[Ints]:
        """For each of these numbers of bands, at little more than the cost of one."""
        n_steps = len(self._starts) - 1
        possible = [k for k in counts if k <= n_steps]
        found = dict(zip(possible, self._cut(possible, np.full(n_steps + 1, n_steps), [0]), strict=True))
        return [found[k] if k in found else self._parting_equals(k) for k in counts]

    def _settled(self, band: Ints, reach: Ints) -> Ints:
        """Light items hardly move a border, so it can strand many. Then it goes where most of them belong."""
        order, starts = self._own.order, self._starts
        shares = membership(self._draws.at_most(_SETTLING_DRAWS), band)[order]
        regret = shares.max(axis=1) - shares[np.arange(len(order)), band[order]]
        if np.mean(regret >= _STRANDED) <= _MOST_STRANDED:
            return band
        edges = np.searchsorted(starts, np.append(0, np.bincount(band).cumsum()))
        for k in range(1, len(edges) - 1):
            places = _between(edges[k - 1], edges[k + 1], reach)
            gain = ((shares[:, k - 1] - shares[:, k]) * (regret >= _STRANDED / 2)).cumsum()[
                starts[places] - 1
            ]
            best = places[gain >= gain.max() - 1e-9]
            edges[k] = best[np.abs(best - edges[k]).argmin()]
        return self._by_item(starts[edges])

    def _parting_equals(self, n_bands: int) -> Ints:
        within = np.setdiff1d(np.arange(len(self._own.order)), self._starts)
        return self._by_item(
            np.union1d(self._starts, within[len(within) - (n_bands + 1 - len(self._starts)) :])
        )

    def _cut(self, counts: Sequence[int], reach: Ints, known: Sequence[int]) -> list[Ints]:
        """Places are indices of `_starts`. A band that begins at one ends at its `reach` or before."""
        if not counts:
            return []
        places = np.union1d(self._likely_places(max(_PLACES, 2 * max(counts))), known)
        allowed = (places[:, None] < places) & (places <= reach[places, None])
        costs = np.where(allowed, self._cost(places[:, None], places), np.inf)
        found = [places[at] for at in _cheapest(costs, counts)]
        if len(places) < len(self._starts):
            found = [self._polished(edges, reach) for edges in found]
        return [self._by_item(self._starts[edges]) for edges in found]

    def _likely_places(self, most: int) -> Ints:
        """All of them; or half at even steps, and half at the widest gaps in score."""
        if len(self._starts) <= most:
            return np.arange(len(self._starts))
        gaps = np.diff(self._own.mean[self._own.order[self._starts[:-1]]])
        even = np.linspace(0, len(self._starts) - 1, most // 2 + 1).round().astype(int)
        return np.union1d(even, 1 + np.argsort(gaps)[: most // 2])

    def _polished(self, edges: Ints, reach: Ints) -> Ints:
        for k in [*range(1, len(edges) - 1)] * _POLISHES:
            places = _between(edges[k - 1], edges[k + 1], reach)
            edges[k] = places[np.argmin(self._cost(edges[k - 1], places) + self._cost(places, edges[k + 1]))]
        return edges

    def _cost(self, start: Ints, end: Ints) -> Floats:
        """A band's sum of squares, less that of its items about 0."""
        weight, moment = (sums[end] - sums[start] for sums in (self._weight, self._moment))
        return -(moment**2) / np.where(weight > 0, weight, np.inf)

    def _by_item(self, edges: Ints) -> Ints:
        return np.searchsorted(edges, np.argsort(self._own.order), side="right") - 1

    def _reach(self) -> Ints:
        """For a band that begins with each item in order: the first item that it cannot hold."""
        items, score = self._own.twins.eldest(self._own.order), self._own.draws.score
        chunks = np.zeros((-(-len(score) // _CHUNK), len(items), _CHUNK), score.dtype)
        for chunk, start in zip(chunks, range(0, len(score), _CHUNK), strict=True):
            chunk[:, : len(score) - start] = score[start : start + _CHUNK, items].T
        tier, reach = np.ascontiguousarray(self._draws.pooled().tier.T), np.empty(len(items), np.int64)
        _find_reach(chunks, int((1 - SURELY_STRONGER) * len(score)), tier, items, reach)
        return reach


@kernel
def _find_reach(chunks: Floats, most_upsets: int, tier: Ints, items: Ints, reach: Ints) -> None:
    """Two items are surely apart if one is surely the stronger, and most draws part their tiers."""
    end = len(items)
    for i in range(len(items) - 1, -1, -1):
        for j in range(i + 1, end):
            upsets = 0
            for chunk in range(len(chunks)):
                for d in range(_CHUNK):
                    upsets += chunks[chunk, i, d] < chunks[chunk, j, d]
                if upsets > most_upsets:
                    break
            if upsets <= most_upsets and items[i] != items[j]:
                together = 0
                for d in range(tier.shape[1]):
                    together += tier[items[i], d] == tier[items[j], d]
                if 2 * together < tier.shape[1]:
                    end = j
                    break
        reach[i] = end


def _between(start: int, end: int, reach: Ints) -> Ints:
    """Where a border may lie that parts this stretch into two bands."""
    places = np.arange(start + 1, min(end, reach[start] + 1))
    return places[reach[places] >= end]


def _cheapest(costs: Floats, counts: Sequence[int]) -> list[Ints]:
    """For each number of bands, the places at which they begin and end, as indices of `costs`."""
    spare = len(costs) - min(counts)  # band k can end at only this many places, from k + 1 on
    total, starts = costs[0, 1 : 1 + spare], []
    for k in range(1, max(counts)):
        totals = total[:, None] + costs[k : k + spare, k + 1 : k + 1 + spare]
        total = totals.min(axis=0)
        starts.append(k + totals.argmin(axis=0))

    def traced(n_bands: int) -> Ints:
        chosen = [len(costs) - 1]
        for k in reversed(range(1, n_bands)):
            chosen.append(starts[k - 1][chosen[-1] - k - 1])
        return np.array([0, *chosen[::-1]])

    return [traced(n_bands) for n_bands in counts]
