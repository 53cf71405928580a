"""Games with scores: who won, and then by how much."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, partial
from math import exp, expm1, inf, log
from typing import NamedTuple

import numpy as np

from ranktiers._data.results import FIRST, TIE, Results, Rows
from ranktiers._facade import inner
from ranktiers._jit import helper
from ranktiers._model.cells import Cells
from ranktiers._model.margins import MarginScale, Points
from ranktiers._model.model import Terms
from ranktiers._model.outcomes import ON_NEUTRAL_GROUND, TIE_STRENGTH, log_weights
from ranktiers._model.score_prior import log_logistic
from ranktiers._observations.pairs import RowObservations
from ranktiers._observations.sites import (
    NUDGE,
    CompiledOutcomes,
    Guess,
    Matched,
    Moments,
    PairLikelihood,
    Sites,
    by_quadrature,
)
from ranktiers._text import amount
from ranktiers._types import Floats, Ints

_MEAN_LUCK = 1.5  # about the mean size of a lead plus its luck
_GUESS_WORTH = 50.0  # as some 35 games


class MarginObservations(RowObservations):
    """A tie is a margin of 0, so the fit takes it in even where the model predicts only winners."""

    @cached_property
    def scale(self) -> MarginScale:
        return MarginScale.of(*self._known_wins())

    def fitted_rows(self) -> tuple[Rows, Ints]:
        return self.data.lines.as_pairs()

    def likelihood(self, rows: Rows, line: Ints) -> "MarginLikelihood":
        terms = self._fitted_terms
        outcomes = PairLikelihood(terms.pair_model, terms.first_theta, rows.outcome, rows.times)
        sizes, times = self._known_wins()
        usual = np.average(sizes.clip(max=self.scale.rout), weights=times) if len(sizes) else 1.0
        noise = log((usual - self.scale.step / 2) / _MEAN_LUCK)
        return MarginLikelihood(
            outcomes, *self.scale.bounds(self._sizes[line]), Guess("noise", noise, noise, 1.0, _GUESS_WORTH)
        )

    def points(self, parameters: Mapping[str, float]) -> Points:
        terms = self._fitted_terms
        theta = terms.first_theta
        theta[TIE_STRENGTH] = log(parameters.get("tie", 1.0))
        return Points(self.scale, parameters["noise"], partial(_log_outcomes, terms, theta))

    def notes(self) -> list[str]:
        rows, notes = self.fitted_rows()[0], super().notes()
        sizes, times = self._sizes[rows.outcome != TIE], rows.times[rows.outcome != TIE]
        if unknown := times[np.isnan(sizes)].sum():
            notes.append(f"Without a margin, so that only the winner counts: {amount(unknown, 'game')}.")
        if self.scale.ceiling < inf:
            notes.append(
                f"Margins stop at {self.scale.ceiling:,.6g}, as those in sets do, so scores in points "
                "overstate wide leads. predict() allows for that."
            )
        if routs := times[sizes > self.scale.rout].sum():
            notes.append(
                f"Margins above {self.scale.rout:,.6g} count only as at least that: {amount(routs, 'game')}, "
                f"up to {np.nanmax(sizes):,.6g}."
            )
        return notes

    def _tie_notes(self) -> list[str]:
        if not (ties := self._dropped_ties()):
            return []
        return [
            f"A tie counts as a margin of 0 ({amount(ties, 'tie')}). Chances are of games that have a "
            "winner; to predict ties too, add ties='davidson'."
        ]

    def left_out_in_words(self) -> str:
        return ""

    def _fitted_cells(self, rows: Rows, line: Ints) -> list[Cells]:
        return [one._replace(design=one.design.where(line)) for one in self.cells(*self.fitted_rows())]

    def used(self) -> Results:
        return self.data.results

    @property
    def _fitted_terms(self) -> Terms:
        terms: Terms = inner(replace(self.model, ties="davidson")) if self._dropped_ties() else self.terms
        return terms

    @property
    def _sizes(self) -> Floats:
        assert self.data.margins is not None
        return self.data.margins

    def _known_wins(self) -> tuple[Floats, Floats]:
        rows = self.fitted_rows()[0]
        known = (self._sizes > 0) & (rows.outcome != TIE)
        return self._sizes[known], rows.times[known]


def _log_outcomes(terms: Terms, theta: Floats, leads: Floats) -> Floats:
    return log_weights(terms.pair_model, theta, leads, ON_NEUTRAL_GROUND)


class MarginLikelihood(NamedTuple):
    """The last parameter is the noise."""

    outcomes: PairLikelihood
    low: Floats
    high: Floats
    noise: Guess

    def guesses(self) -> list[Guess]:
        return [*self.outcomes.guesses(), self.noise]

    def where(self, rows: slice) -> "MarginLikelihood":
        return self._replace(outcomes=self.outcomes.where(rows), low=self.low[rows], high=self.high[rows])

    def match(self, parameters: Floats, old: Sites, leads: Moments) -> Matched:
        n, times, noise = len(parameters), self.outcomes.times, exp(parameters[-1])
        rows = CompiledMargins(
            self.outcomes.compiled(parameters[:-1]), self.low / noise, self.high / noise, n - 1
        )
        sites, slopes, sums = by_quadrature(rows, n, times, old, leads)
        information = np.append(self.outcomes.information(slopes[:-1]), (slopes[-1] ** 2 * times).sum())
        return Matched(sites, (slopes * times).sum(axis=1), information, *sums)


class CompiledMargins(NamedTuple):
    outcomes: CompiledOutcomes
    low: Floats  # over the noise
    high: Floats
    noise_number: int

    @helper
    def log_chance(self, row: int, d: float, nudged: int) -> float:
        is_noise, outcome = nudged == self.noise_number, self.outcomes.outcome[row]
        total = self.outcomes.log_chance(row, d, -1 if is_noise else nudged)
        if outcome == TIE:
            return total
        lead, shrunk = d if outcome == FIRST else -d, exp(-NUDGE) if is_noise else 1.0
        low, high = shrunk * self.low[row], shrunk * self.high[row]
        total += log_logistic(lead - low)[0] - log_logistic(lead)[0]
        return total + log_logistic(high - lead)[0] + log(-expm1(low - high)) if high < inf else total
