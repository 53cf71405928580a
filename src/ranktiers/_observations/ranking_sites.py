"""The likelihood of a ranking, spread over the pairs that it implies."""

from functools import cache, cached_property
from math import sqrt

import numpy as np

from ranktiers._data.results import Ballots
from ranktiers._observations.sites import Guess, Matched, Moments, Sites
from ranktiers._types import Floats, Ints

_NOISE_POINTS, _NOISE_COLUMNS = 32, 12


class RankingLikelihood:
    """Plackett-Luce, whose rows are the pairs that a ballot implies. `line` is each row's ballot."""

    def __init__(self, ballots: Ballots, line: Ints) -> None:
        self._all, self._line = ballots, line

    def guesses(self) -> list[Guess]:
        return []

    def where(self, rows: slice) -> "RankingLikelihood":
        return RankingLikelihood(self._all, self._line[rows])

    def match(self, parameters: Floats, old: Sites, leads: Moments) -> Matched:
        return _match_ballots(self._ballots, leads)

    @cached_property
    def _ballots(self) -> Ballots:
        return self._all.where(self._line[np.diff(self._line, prepend=-1) != 0])


def _match_ballots(ballots: Ballots, d: Moments) -> Matched:
    """For the pairs of `ballots.entry_pairs`, among which Plackett-Luce's slopes and curvatures divide.

    These are averaged over the entries' uncertain scores, as in variational inference.
    """
    above, below = ballots.entry_pairs()
    n, owner = len(ballots.item), ballots.owner
    place, apart = np.arange(n) - ballots.start[owner], ballots.place[above] < ballots.place[below]
    lengths = ballots.lengths[owner]
    score = (np.bincount(above, d.mean, n) - np.bincount(below, d.mean, n)) / lengths
    variance = (np.bincount(above, d.variance, n) + np.bincount(below, d.variance, n)) / (2 * lengths - 2)
    (slope, weight), log_chance = np.zeros((2, len(above))), np.zeros(n)
    for noise in _noise():
        strength = np.exp((score + np.sqrt(variance) * noise[place % len(noise)]).clip(-100, 100))
        on_offer = strength + np.bincount(above, apart * strength[below], n)
        chosen = apart / on_offer[above]
        log_chance += np.log(strength / on_offer)
        slope += chosen * strength[below]
        weight += strength[above] * strength[below] * (chosen**2 + np.bincount(below, chosen**2, n)[above])
    share = ballots.times[owner][above] / len(_noise())
    # The noise treats the entries as independent, which misstates each pair's variance a little.
    misstated = variance[above] + variance[below] - d.variance
    fit = float(
        (ballots.times[owner] * log_chance).sum() / len(_noise()) + (share * weight * misstated).sum() / 2
    )
    return Matched(Sites(share * weight, share * (slope + weight * d.mean)), np.zeros(0), np.zeros(0), fit)


@cache
def _noise() -> Floats:
    """Normal points whose columns have exactly mean 0 and variance 1, and no correlation."""
    half = np.linalg.qr(np.random.default_rng(0).standard_normal((_NOISE_POINTS, _NOISE_COLUMNS)))[0]
    return np.vstack([half, -half]) * sqrt(_NOISE_POINTS)
