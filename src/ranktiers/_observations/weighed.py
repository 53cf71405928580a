"""A likelihood in which each vote counts by what its judge's votes say of the judge.

Every round of the fit finds each judge's chances of being of each kind, and then mixes the sites that the
kinds would give. The kinds' shares are parameters, so the doubt about them reaches the intervals.
"""

from math import log, pi
from typing import NamedTuple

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


class WeighedLikelihood(NamedTuple):
    """A `RowLikelihood`, with what is known of the judges."""

    observations: Observations
    rows: Rows
    line: Ints
    judging: Judging

    def guesses(self) -> list[Guess]:
        return self.observations.likelihood(self.rows, self.line).guesses()

    def where(self, rows: slice) -> "WeighedLikelihood":
        return self._replace(rows=self.rows.where(rows), line=self.line[rows])

    def match(self, parameters: Floats, old: Sites, leads: Moments) -> Matched:
        (slope, root), of_parameters = np.zeros((2, len(self.line))), np.zeros((2, len(parameters)))
        judge, left_out = self.observations.data.need_judges().code[self.line], 0.0
        for sharpness, by_judge in zip(SHARPNESS, self.judging.chance.T, strict=True):
            chance = by_judge[judge]
            if not sharpness or not len(at := np.flatnonzero(chance > _NEGLIGIBLE)):
                continue
            rows = self.rows.where(at)
            likelihood = self.observations.likelihood(rows.counted(rows.times * chance[at]), self.line[at])
            seen = Moments(sharpness * leads.mean[at], sharpness**2 * leads.variance[at])
            sites = Sites(old.precision[at] / sharpness**2, old.pull[at] / sharpness)
            matched = likelihood.match(parameters, sites, seen)
            slope[at] += sharpness * matched.sites.slopes(seen)
            root[at] += sharpness * np.sqrt(chance[at] * matched.sites.precision)
            of_parameters += matched.slopes, matched.information
            left_out += matched.left_out
        # The square of the mean sharpness, not its mean square: doubt about a judge costs information.
        sites = Sites(root**2, slope + root**2 * leads.mean)
        return Matched(sites, of_parameters[0], of_parameters[1], left_out=left_out, judging=self.judging)


class JudgingLikelihood:
    """A `RowLikelihood` that judges the judges. Its parameters are the other kinds' log odds to the sharp."""

    def __init__(self, observations: Observations, rows: Rows, line: Ints) -> None:
        self._observations, self._rows, self._line = observations, rows, line
        judges, self._votes = observations.data.need_judges(), observations.votes(rows, line)
        self._judge, self._n_judges = judges.code[line], len(judges.labels)
        sign, times = self._votes.sign, observations.data.lines.times
        self._firsts, self._seconds = self._by_judge(sign.clip(0)), self._by_judge((-sign).clip(0))
        decided = np.bincount(line, sign != 0, len(times)) > 0
        self._record = [np.bincount(judges.code, times * which) for which in (decided, ~decided)]

    def guesses(self) -> list[Guess]:
        return [Guess("", log(odds), log(odds), ODDS_DEVIATION**-2) for odds in USUAL_ODDS]

    def where(self, rows: slice) -> "JudgingLikelihood":
        return JudgingLikelihood(self._observations, self._rows.where(rows), self._line[rows])

    def match(self, parameters: Floats, old: Sites, leads: Moments) -> Matched:
        judging = self._judging(softmax(np.append(0, parameters)), self._votes.cavity(old, leads))
        weighed = WeighedLikelihood(self._observations, self._rows, self._line, judging)
        surplus = (judging.chance - judging.shares)[:, 1:]
        information = 1.5 * np.square(surplus).sum(axis=0)  # too much, so that steps fall short
        return weighed.match(np.zeros(0), old, leads)._replace(
            slopes=surplus.sum(axis=0), information=information
        )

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
        if not self._seconds.any():  # the winner is listed first, so the sides are not known
            pairs[:] = np.nan
        bias = (self._by_judge(sign - times * margin) / pairs).clip(-1, 1)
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
