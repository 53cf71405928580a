"""Opposed camps in rankings: two items that many put far apart, some one way round and some the other.

The pairs' wins cannot show that, since two camps cancel. A pair's *swing* does: the standard deviation of
the gap between its places, as a share of the ranking's length. It is held against replays from
the own scores.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaincc

from ranktiers._data.results import Ballots
from ranktiers._routes.analysis import Analysis
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._types import Floats, Ints

_REPLAYS = 40
# Of the ballots' entries, and their pairs, so many are replayed; or this share of them, if that is more.
_ENTRIES, _ENTRY_PAIRS, _SHARE = 5000, 20_000, 0.02
_FEWEST_VOTERS, _MOST_VOTERS = 4, 100_000


class Swings(NamedTuple):
    """By pair, the lower item first. Of very many rankings or pairs, a fixed random part is looked at."""

    first: Ints
    second: Ints
    observed: Floats
    expected: Floats
    surprise: Floats  # in standard deviations
    error: Floats  # of a swing
    p_value: float  # of all the pairs together

    @classmethod
    def of(cls, analysis: Analysis, own: OwnScores) -> "Swings | None":
        """There are none without rankings that put the same two items together several times."""
        data = analysis.current.data
        if not (isinstance(data.listed, Ballots) and data.has_rankings):
            return None
        rng, n = np.random.default_rng(0), analysis.data.n_items
        ballots = _some_voters(data.listed, rng)
        keys, pair, low, high = _some_pairs(ballots, n, rng)
        if not len(keys):
            return None
        merit = own.draws.score[rng.integers(len(own.draws.score), size=_REPLAYS)[:, None], ballots.item]
        if noise := analysis.problem.group_noise:
            merit = rng.normal(merit, noise / np.sqrt(2))
        count, squares = np.bincount(pair), []
        for height in _heights(ballots, analysis.current.drawn_merit(merit, ballots.start, rng)):
            gap = height[low] - height[high]
            squares.append((np.bincount(pair, gap**2) - np.bincount(pair, gap) ** 2 / count).clip(0))
        swings = np.sqrt(np.array(squares) / count)
        # One more full gap in each keeps a pair that hardly ever moves from making much of a single ballot.
        steadied = np.sqrt((np.array(squares) + 1) / count)
        z = _against_the_others(steadied, 0.05 / np.sqrt(count))
        total = np.sum(z**2, axis=1)
        scale = total[1:].var() / total[1:].mean() if total[1:].var() else 1.0
        p_value = float(gammaincc(total[1:].mean() / scale, total[0] / scale))
        return cls(
            keys // n, keys % n, swings[0], swings[1:].mean(axis=0), z[0], swings[1:].std(axis=0), p_value
        )


def _some_voters(ballots: Ballots, rng: np.random.Generator) -> Ballots:
    """With a ballot for each voter. Long ballots still get enough voters to show a swing."""
    times = ballots.times.round().astype(np.int64)
    length = len(ballots.item) / len(times)
    wanted = np.clip(max(_ENTRIES, _SHARE * len(ballots.item)) / length, 30, _MOST_VOTERS)
    total = int(times.sum())
    voters = np.sort(rng.choice(total, min(int(wanted), total), replace=False))
    return ballots.where(np.searchsorted(times.cumsum(), voters, side="right"))


def _some_pairs(ballots: Ballots, n_items: int, rng: np.random.Generator) -> tuple[Ints, Ints, Ints, Ints]:
    """Those that meet most. Their keys; and for each meeting, its pair and the two items' entries."""
    above, below = ballots.entry_pairs()
    low = np.where(ballots.item[above] < ballots.item[below], above, below)
    high = above + below - low
    key = ballots.item[low].astype(np.int64) * n_items + ballots.item[high]
    keys, pair, count = np.unique(key, return_inverse=True, return_counts=True)
    order = np.argsort(-(count + rng.random(len(keys))))
    chosen = np.zeros(len(keys), bool)
    chosen[order] = count[order].cumsum() <= max(_ENTRY_PAIRS, 4 * len(ballots.item))
    chosen &= count >= _FEWEST_VOTERS
    kept = chosen[pair]
    return keys[chosen], (chosen.cumsum() - 1)[pair[kept]], low[kept], high[kept]


def _heights(ballots: Ballots, drawn: Floats) -> Floats:
    """Each entry's place from 0 to 1: as it was, and then in each replay. Replays share the same places."""
    owner = ballots.owner
    shared = (
        np.cumsum(np.diff(owner, prepend=-1).astype(bool) | np.diff(ballots.place, prepend=0).astype(bool))
        - 1
    )
    height = (np.arange(len(owner)) - ballots.start[owner]) / (ballots.lengths[owner] - 1).clip(1)
    heights = np.tile((np.bincount(shared, height) / np.bincount(shared))[shared], (1 + len(drawn), 1))
    order = np.argsort(owner * (np.ptp(drawn) + 1) - drawn, axis=1)
    np.put_along_axis(heights[1:], order, heights[:1].copy(), axis=1)
    return heights


def _against_the_others(values: Floats, least_error: Floats) -> Floats:
    """How many standard deviations each row lies above the other rows."""
    n, away = len(values), values - values.mean(axis=0)
    variance = (np.sum(away**2, axis=0) - away**2 * n / (n - 1)) / (n - 2)
    return away * n / (n - 1) / np.sqrt(variance.clip(0) + least_error**2)
