"""Each pair's results, beside those that the own scores expect of it."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import rel_entr

from ranktiers._model.outcomes import LOSS, WIN
from ranktiers._routes.analysis import Analysis
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._types import Flags, Floats, Ints


class Matchups(NamedTuple):
    """By pair that has met, from the side that did better than expected. Ties are left out, or halved.

    A game of teams counts for every two opponents.
    """

    first: Ints
    second: Ints
    comparisons: Floats
    observed: Floats  # wins
    expected: Floats
    variance: Floats  # of the wins, as the scores expect it
    cumulant: Floats  # their fourth

    @classmethod
    def of(cls, analysis: Analysis, own: OwnScores) -> "Matchups":
        problem, met = analysis.current.as_played(own.draws.problem, analysis.context_effects)
        logs = met.log_chances(problem, own.mean, own.draws.theta.mean(axis=0))
        p, n = np.exp(logs[WIN] - np.logaddexp(logs[WIN], logs[LOSS])), met.counts[WIN] + met.counts[LOSS]
        spread, (ours, theirs, row) = p * (1 - p), met.lineups.opponents(met.first, met.second)
        by_row = n, met.counts[WIN], n * p, n * spread, n * spread * (1 - 6 * spread)
        first, second, *terms = cls(ours, theirs, *(term[row] for term in by_row)).turned(ours > theirs)
        pair, keys = pd.factorize(first.astype(np.int64) << 32 | second, sort=True)
        found = cls(
            keys >> 32, keys % 2**32, *(np.bincount(pair, term, len(keys)).astype(float) for term in terms)
        )
        found = found.where(found.comparisons > 0)
        return found.turned(found.observed < found.expected)

    def turned(self, pairs: Flags) -> "Matchups":
        """With these pairs seen from the other side."""
        return self._replace(
            first=np.where(pairs, self.second, self.first),
            second=np.where(pairs, self.first, self.second),
            observed=np.where(pairs, self.comparisons - self.observed, self.observed),
            expected=np.where(pairs, self.comparisons - self.expected, self.expected),
        )

    def where(self, pairs: Flags | Ints) -> "Matchups":
        return Matchups(*(column[pairs] for column in self))

    @property
    def surprise(self) -> Floats:
        """In standard deviations: the root of the deviance, which does not blow up on one rare upset."""
        share = (self.observed / self.comparisons).clip(0, 1)
        chance = (self.expected / self.comparisons).clip(1e-12, 1 - 1e-12)
        deviance = 2 * self.comparisons * (rel_entr(share, chance) + rel_entr(1 - share, 1 - chance))
        return np.sqrt(deviance.clip(0))
