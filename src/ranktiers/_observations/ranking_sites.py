"""The likelihood of a ranking, spread over the pairs that it implies."""

from collections.abc import Callable
from functools import cache, cached_property
from math import sqrt

import numpy as np

from ranktiers._data.results import Ballots
from ranktiers._observations.sites import Guess, Matched, Moments, Sites
from ranktiers._observations.votes import Expansion, without_own_vote
from ranktiers._types import Flags, Floats, Ints

_NOISE_POINTS, _NOISE_COLUMNS = 32, 12


class EntryPairs:
    """Every two entries of some ballots. Those are the rows, and a row's lead is its first entry's."""

    def __init__(self, ballots: Ballots) -> None:
        self.ballots, self.owner = ballots, ballots.owner
        self.above, self.below = ballots.entry_pairs()
        self.apart = ballots.place[self.above] < ballots.place[self.below]
        self.lengths, self.times = ballots.lengths[self.owner], ballots.times[self.owner]

    @cached_property
    def ends(self) -> tuple[Flags, Flags]:
        """By entry: whether it is alone at the top of its ballot, and whether at the bottom."""
        top, bottom = np.zeros((2, len(self.owner)), bool)
        place, first, last = self.ballots.place, self.ballots.start[:-1], self.ballots.start[1:] - 1
        top[first], bottom[last] = place[first] < place[first + 1], place[last] > place[last - 1]
        return top, bottom

    def by_entry(self, by_row: Floats, sign: int) -> Floats:
        """The sum over an entry's rows. Those in which it comes second count with this sign."""
        n = len(self.owner)
        return np.bincount(self.above, by_row, n) + sign * np.bincount(self.below, by_row, n)

    def scores(self, leads: Floats) -> Floats:
        """By entry, from its ballot's mean."""
        return self.by_entry(leads, -1) / self.lengths

    def moments(self, leads: Moments) -> Moments:
        return Moments(self.scores(leads.mean), self.by_entry(leads.variance, 1) / (2 * self.lengths - 2))


# From the entries' strengths to log chances by entry, and slopes and curvatures by row, for one voter.
Choosing = Callable[[EntryPairs, Floats], tuple[Floats, Floats, Floats]]


def from_the_best_down(pairs: EntryPairs, strength: Floats) -> tuple[Floats, Floats, Floats]:
    """Plackett-Luce."""
    above, below, n = pairs.above, pairs.below, len(strength)
    on_offer = strength + np.bincount(above, pairs.apart * strength[below], n)
    chosen = pairs.apart / on_offer[above]
    curvature = strength[above] * strength[below] * (chosen**2 + np.bincount(below, chosen**2, n)[above])
    return np.log(strength / on_offer), chosen * strength[below], curvature


class RankingLikelihood:
    """A `RowLikelihood`, and `Votes` too. `line` is each row's ballot, and `times` its count."""

    def __init__(self, ballots: Ballots, line: Ints, times: Floats, choosing: Choosing) -> None:
        self._all, self._line, self._times, self._choosing = ballots, line, times, choosing

    def guesses(self) -> list[Guess]:
        return []

    def where(self, rows: slice) -> "RankingLikelihood":
        return RankingLikelihood(self._all, self._line[rows], self._times[rows], self._choosing)

    def match(self, parameters: Floats, old: Sites, leads: Moments) -> Matched:
        """Slopes and curvatures are averaged over the uncertain scores, as in variational inference."""
        pairs = self._pairs
        (score, variance), n = pairs.moments(leads), len(pairs.owner)
        place = np.arange(n) - pairs.ballots.start[pairs.owner]
        sums = [np.zeros(size) for size in (n, len(self._times), len(self._times))]
        for noise in _noise():
            drawn = _strength(score + np.sqrt(variance) * noise[place % len(noise)])
            for total, term in zip(sums, self._choosing(pairs, drawn), strict=True):
                total += term
        (log_chance, slope, weight), share = sums, self._times / len(_noise())
        # The noise treats the entries as independent, which misstates each pair's variance a little.
        misstated = variance[pairs.above] + variance[pairs.below] - leads.variance
        fit = float((pairs.times * log_chance).sum() / len(_noise()) + (share * weight * misstated).sum() / 2)
        sites = Sites(share * weight, share * (slope + weight * leads.mean))
        return Matched(sites, np.zeros(0), np.zeros(0), fit)

    @property
    def sign(self) -> Floats:
        return self._times * self._pairs.apart

    def at(self, leads: Floats) -> Expansion:
        pairs = self._pairs
        by_entry, slope, curvature = self._choosing(pairs, _strength(pairs.scores(leads)))
        by_entry /= pairs.lengths - 1
        log_chance = by_entry[pairs.above] + by_entry[pairs.below]
        return Expansion(self._times * log_chance, self._times * slope, self._times * curvature)

    def cavity(self, sites: Sites, leads: Moments) -> Moments:
        pairs = self._pairs
        precision = pairs.by_entry(sites.precision, 1) * pairs.lengths / (pairs.lengths - 1)
        score, variance = without_own_vote(
            pairs.moments(leads), precision, pairs.by_entry(sites.slopes(leads), -1), pairs.times
        )
        return Moments(score[pairs.above] - score[pairs.below], variance[pairs.above] + variance[pairs.below])

    @cached_property
    def _pairs(self) -> EntryPairs:
        first = np.diff(self._line, prepend=-1) != 0
        return EntryPairs(self._all.where(self._line[first]).counted(self._times[first]))


def _strength(score: Floats) -> Floats:
    return np.exp(score.clip(-100, 100))


@cache
def _noise() -> Floats:
    """Normal points whose columns have exactly mean 0 and variance 1, and no correlation."""
    half = np.linalg.qr(np.random.default_rng(0).standard_normal((_NOISE_POINTS, _NOISE_COLUMNS)))[0]
    return np.vstack([half, -half]) * sqrt(_NOISE_POINTS)
