"""Do the results fit one ladder? Misfit counts if it is real and large: a million votes reject any model."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import betainc, gammaincc

from ranktiers._routes.analysis import Analysis
from ranktiers._summaries.matchups import Matchups
from ranktiers._summaries.own_scores import OwnScores
from ranktiers._summaries.swings import Swings
from ranktiers._types import Floats, Ints

_CLEAR, _VERY_CLEAR = 0.01, 0.002  # p-values
_LEAST_SCATTER = 0.05  # in the share of wins
_STEEPEST = 3  # times the logistic
_LEAST_REVERSAL = 0.6  # the underdog's share of the wins
_LEAST_SWING = 1.2  # times the expected one


class Misfit(NamedTuple):
    matchups: Matchups
    swings: Swings | None
    whole_rankings: bool  # the pairs of one ranking rise and fall together
    pairs_in_a_game: int  # so do those of one game of teams

    @classmethod
    def of(cls, analysis: Analysis, own: OwnScores) -> "Misfit":
        data = analysis.data
        return cls(
            Matchups.of(analysis, own),
            Swings.of(analysis, own),
            data.has_rankings,
            data.lineups.most_players**2,
        )

    @property
    def matters(self) -> bool:
        return bool(self.opposed_items(1) or len(self.worst_pairs(1).first))

    def worst_pairs(self, most: int) -> Matchups:
        """None of them, unless the pairs' wins fit no ladder."""
        pairs = self.matchups.where(self.matchups.comparisons >= 2)
        if self.whole_rankings or not (
            _scatter_p_value(pairs, self.pairs_in_a_game) < _CLEAR and _scatter(pairs) >= _LEAST_SCATTER
        ):
            pairs = pairs.where(_reversed(pairs))
        return pairs.where(np.argsort(-pairs.surprise, kind="stable")[:most])

    def opposed_items(self, most: int) -> list[tuple[int, int]]:
        """None of them, unless the rankings fall into camps."""
        if not (swings := self.swings) or not swings.p_value < _VERY_CLEAR:
            return []
        large = np.flatnonzero(swings.observed - 2 * swings.error >= _LEAST_SWING * swings.expected)
        worst = large[np.argsort(-swings.surprise[large], kind="stable")[:most]]
        return list(zip(swings.first[worst].tolist(), swings.second[worst].tolist(), strict=True))

    def table(self, items: pd.Index) -> pd.DataFrame:
        pairs = self.matchups
        index = pd.MultiIndex([items, items], [pairs.first, pairs.second], names=["a", "b"])
        table = pd.DataFrame(
            {name: getattr(pairs, name) for name in ("comparisons", "observed", "expected")}, index
        )
        surprise = pairs.surprise
        if swings := self.swings:
            ours = np.minimum(pairs.first, pairs.second) * len(items) + np.maximum(pairs.first, pairs.second)
            at = pd.Index(swings.first * len(items) + swings.second).get_indexer(ours)
            table["swing"], table["expected_swing"], of_swing = (
                np.append(column, np.nan)[at]
                for column in (swings.observed, swings.expected, swings.surprise)
            )
            surprise = np.fmax(surprise, of_swing)
        return table.assign(surprise=surprise).sort_values("surprise", ascending=False, kind="stable")


def _scatter_p_value(pairs: Matchups, repeats: int) -> float:
    """Of Pearson's sum, from its mean and variance. It errs high: the scores were fitted to these wins."""
    size = pairs.variance + 0.5  # or one upset in a lopsided pair would swamp the sum
    total, mean = np.sum((pairs.observed - pairs.expected) ** 2 / size), np.sum(pairs.variance / size)
    variance = repeats * np.sum((pairs.cumulant + 2 * pairs.variance**2) / size**2)
    return float(gammaincc(mean**2 / variance, total * mean / variance)) if variance > 0 else 1.0


def _scatter(pairs: Matchups) -> float:
    """How far, beyond chance, the favourites' shares lie from the best rising curve.

    A ladder whose chances follow another curve than the logistic is still a ladder. But the curve must start
    at a half, or a perfect cycle of equals would fit it.
    """
    from scipy.optimize import isotonic_regression

    pairs = pairs.turned(2 * pairs.expected < pairs.comparisons)
    pairs = pairs.where(np.argsort(pairs.expected / pairs.comparisons))
    n, share = pairs.comparisons, pairs.observed / pairs.comparisons
    steepest = 0.5 + _STEEPEST * (pairs.expected / n - 0.5)
    curve: Floats = isotonic_regression(share, weights=n).x.clip(0.5, steepest)
    excess = np.average((share - curve) ** 2 - share * (1 - share) / (n - 1), weights=n - 1)
    return float(np.sqrt(max(excess, 0)))


def _reversed(pairs: Matchups) -> Ints:
    """Pairs in which the side that is not favoured is clearly the better. All the pairs were looked at."""
    n, won = pairs.comparisons, pairs.observed
    ahead = np.flatnonzero((pairs.expected / n < 0.5 + 1e-9) & (won >= _LEAST_REVERSAL * n))
    p_value = betainc(won[ahead], (n - won)[ahead] + 1, 0.5)
    return ahead[p_value * len(n) < _VERY_CLEAR]
