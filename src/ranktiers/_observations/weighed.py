"""A likelihood in which each vote counts by what its judge's votes say of the judge.

Every round of the fit finds each judge's chances of being of each kind, and then mixes the sites that the
kinds would give. The kinds' shares are parameters, so the doubt about them reaches the intervals.
"""

from math import log, pi

import numpy as np
from scipy.special import betaln, expit, softmax

from ranktiers._data.results import Rows
from ranktiers._model.judges import ODDS_DEVIATION, RANDOM, SHARP, SHARPNESS, USUAL_ODDS, Judging
from ranktiers._observations.observations import Observations
from ranktiers._observations.sites import Guess, Matched, Moments, Sites
from ranktiers._types import Floats, Ints

_NEGLIGIBLE = 1e-4
_ONE_SIDED = 0.1  # a priori, the share of judges who lean to a side
_LEAN = 0.5  # the deviation of a careful one's lean, in log odds
_SORTED = 0.85  # if one side wins more often than this, the sides were probably listed by the result


class WeighedLikelihood:
    """A `RowLikelihood`. Its last parameters are the log odds of the other kinds against the sharp."""

    def __init__(self, observations: Observations, rows: Rows, line: Ints) -> None:
        self._observations, self._rows, self._line = observations, rows, line
        judges, self._votes = observations.data.need_judges(), observations.votes(rows, line)
        self._judge, self._n_judges = judges.code[line], len(judges.labels)
        sign = self._votes.sign
        self._firsts, self._seconds = self._by_judge(sign.clip(0)), self._by_judge((-sign).clip(0))
        times = observations.data.lines.times
        decided = np.bincount(line, sign != 0, len(times)) > 0
        self._record = [np.bincount(judges.code, times * which) for which in (decided, ~decided)]

    def guesses(self) -> list[Guess]:
        shares = [Guess("", log(odds), log(odds), ODDS_DEVIATION**-2) for odds in USUAL_ODDS]
        return [*self._observations.likelihood(self._rows, self._line).guesses(), *shares]

    def where(self, rows: slice) -> "WeighedLikelihood":
        return WeighedLikelihood(self._observations, self._rows.where(rows), self._line[rows])

    def match(self, parameters: Floats, old: Sites, leads: Moments) -> Matched:
        own, log_odds = np.split(parameters, [-len(USUAL_ODDS)])
        judging = self._judging(softmax(np.append(0, log_odds)), self._votes.cavity(old, leads))
        (slope, root), of_own, left_out = np.zeros((2, len(self._line))), np.zeros((2, len(own))), 0.0
        for sharpness, by_judge in zip(SHARPNESS, judging.chance.T, strict=True):
            chance = by_judge[self._judge]
            if not sharpness or not len(at := np.flatnonzero(chance > _NEGLIGIBLE)):
                continue
            rows, seen = (
                self._rows.where(at),
                Moments(sharpness * leads.mean[at], sharpness**2 * leads.variance[at]),
            )
            likelihood = self._observations.likelihood(rows.counted(rows.times * chance[at]), self._line[at])
            matched = likelihood.match(
                own, Sites(old.precision[at] / sharpness**2, old.pull[at] / sharpness), seen
            )
            slope[at] += sharpness * matched.sites.slopes(seen)
            root[at] += sharpness * np.sqrt(chance[at] * matched.sites.precision)
            of_own += matched.slopes, matched.information
            left_out += matched.left_out
        # The square of the mean sharpness, not its mean square: doubt about a judge costs information.
        sites, surplus = (
            Sites(root**2, slope + root**2 * leads.mean),
            (judging.chance - judging.shares)[:, 1:],
        )
        slopes = np.append(of_own[0], surplus.sum(axis=0))
        information = np.append(of_own[1], 1.5 * np.square(surplus).sum(axis=0))
        return Matched(sites, slopes, information, left_out=left_out, judging=judging)

    def _judging(self, shares: Floats, unseen: Moments) -> Judging:
        # Doubt about a lead draws its chances towards even, about as this shorter lead does.
        leads = [w * unseen.mean / np.sqrt(1 + pi / 8 * w**2 * unseen.variance) for w in SHARPNESS]
        logs = np.column_stack([self._log_chances(kind, lead) for kind, lead in enumerate(leads)])
        chance = softmax(np.log(shares) + logs, axis=1)

        sign, margin = self._votes.sign, 2 * expit(leads[SHARP]) - 1
        times, pairs = np.abs(sign), self._firsts + self._seconds
        pairs[pairs == 0] = np.nan
        agreement = (1 + self._by_judge(sign * np.sign(margin.round(9))) / pairs) / 2
        expected = (1 + self._by_judge(times * np.abs(margin)) / pairs) / 2
        margin *= (chance @ SHARPNESS)[self._judge]
        pairs *= (
            1 if self._seconds.any() else np.nan
        )  # the winner is listed first, so the sides are not known
        bias = self._by_judge(sign - times * margin) / pairs
        error = np.sqrt(self._by_judge(times * (1 - margin**2))) / pairs
        votes, ties = self._record
        return Judging(shares, chance, votes, ties, agreement, expected, bias, error)

    def _log_chances(self, kind: int, leads: Floats) -> Floats:
        """Of each judge's votes. Any kind may lean to one side, and a random one may always pick it."""
        log_chance, slope, curvature = map(self._by_judge, self._votes.at(leads))
        wins = self._firsts.sum(), self._seconds.sum()
        if max(wins) >= _SORTED * sum(wins):
            return log_chance
        if kind == RANDOM:
            leaning = betaln(self._firsts + 0.5, self._seconds + 0.5) - betaln(0.5, 0.5)
        else:  # Laplace's method
            precision = curvature + _LEAN**-2
            leaning = log_chance + (slope**2 / precision - np.log(precision * _LEAN**2)) / 2
        return np.logaddexp(log(1 - _ONE_SIDED) + log_chance, log(_ONE_SIDED) + leaning)

    def _by_judge(self, by_row: Floats) -> Floats:
        return np.bincount(self._judge, by_row, self._n_judges).astype(float)
