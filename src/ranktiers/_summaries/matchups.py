"""Each pair's results, beside those that the own scores expect of it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import rel_entr

from ranktiers._data.results import FIRST, TIE, Rows
from ranktiers._gaussian.rows import used_rows
from ranktiers._gaussian.unknowns import cells_of
from ranktiers._model.outcomes import LOSS, WIN
from ranktiers._model.problem import venue_kinds
from ranktiers._solve.analysis import Analysis
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._summaries.predict import log_chances
from ranktiers._types import Flags, Floats, Ints


class Matchups(NamedTuple):
    """By pair that has met, from the side that did better than expected. Ties are left out, or halved."""

    first: Ints
    second: Ints
    comparisons: Floats
    observed: Floats  # wins
    expected: Floats
    variance: Floats  # of the wins, as the scores expect it
    cumulant: Floats  # their fourth

    @classmethod
    def of(cls, analysis: Analysis, own: OwnScores) -> "Matchups":
        rows, p = _rows_and_chances(analysis, own)
        turned, n = rows.first > rows.second, analysis.data.n_items
        won, p, spread = (rows.outcome == FIRST) != turned, np.where(turned, 1 - p, p), p * (1 - p)
        key = np.minimum(rows.first, rows.second).astype(np.int64) * n + np.maximum(rows.first, rows.second)
        pair, keys = pd.factorize(key, sort=True)
        terms = 1, won, p, spread, spread * (1 - 6 * spread)
        sums = (np.bincount(pair, rows.times * term, len(keys)).astype(float) for term in terms)
        found = cls(keys // n, keys % n, *sums)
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


def _rows_and_chances(analysis: Analysis, own: OwnScores) -> tuple[Rows, Floats]:
    """The rows that have a winner, and the chance that it is the first side, in the row's own context."""
    data, problem, shift = analysis.fitted, own.draws.problem, np.zeros(1)
    if analysis.gaussian_fit and data.context and not data.has_rankings:
        rows, line = used_rows(data, problem.model)
        context, problem = data.context.where(line), replace(problem, group_noise=0.0)
        shift = context.covariates @ [
            p.value for p in analysis.gaussian_fit.parameters if p.kind == "covariate"
        ]
        for cells, effects in zip(
            cells_of(rows, context, data.n_items), analysis.gaussian_fit.effects, strict=True
        ):
            shift += effects.mean[cells.of_sides] @ [1, -1]
    else:
        results = data.results.halving_ties(data.n_items) if problem.model.ties == "half" else data.results
        rows = Rows(results.first, results.second, np.where(results.tied, TIE, FIRST), *results[3:])
    d, theta = own.mean[rows.first] - own.mean[rows.second] + shift, own.draws.theta.mean(axis=0)
    log_p = log_chances(problem, theta[None], d[None], venue_kinds(rows.venue, problem.model))[:, 0]
    decided = (rows.outcome != TIE) & (rows.times > 0)
    return rows.where(decided), np.exp(log_p[WIN] - np.logaddexp(log_p[WIN], log_p[LOSS]))[decided]
