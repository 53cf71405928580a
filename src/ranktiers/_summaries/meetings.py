"""The results that a model predicts, gathered so that each lot has one prediction."""

from typing import NamedTuple

import numpy as np

from ranktiers._data.results import SECOND
from ranktiers._data.results import TIE as TIED
from ranktiers._gaussian.rows import used_rows
from ranktiers._mcmc.draws import Draws
from ranktiers._model.outcomes import LOSS, TIE, WIN
from ranktiers._model.problem import Problem, venue_kinds
from ranktiers._solve.analysis import Analysis
from ranktiers._summaries.predict import mean_chances, predicted_results
from ranktiers._types import Floats, Ints


class Meetings(NamedTuple):
    """By pair and venue, or by row if rows have a context: `counts[outcome, meeting]`, seen from `first`."""

    first: Ints
    second: Ints
    venue: Ints
    counts: Floats
    pair: Ints  # a number for the two sides, which rows share
    shift: Floats | float = 0.0  # what covariates add to the score difference

    @classmethod
    def of(cls, analysis: Analysis) -> "Meetings":
        first, second, tied, venue, times = predicted_results(analysis.fitted, analysis.problem)
        if analysis.gaussian_fit and analysis.problem.model.likelihood != "plackett-luce":
            return cls._by_row(
                analysis, [p.value for p in analysis.gaussian_fit.parameters if p.kind == "covariate"]
            )
        swap = first > second
        keys = np.column_stack(
            [np.minimum(first, second), np.maximum(first, second), np.where(swap, -venue, venue)]
        )
        distinct, meeting = np.unique(keys, axis=0, return_inverse=True)
        counts = np.zeros((3, len(distinct)))
        np.add.at(counts, (np.select([tied, swap], [TIE, LOSS], WIN), meeting.ravel()), times)
        return cls(distinct[:, 0], distinct[:, 1], distinct[:, 2], counts, np.arange(len(distinct)))

    @classmethod
    def _by_row(cls, analysis: Analysis, effects: list[float]) -> "Meetings":
        (first, second, outcome, venue, times), line = used_rows(analysis.fitted, analysis.problem.model)
        sign, counts = np.where(first > second, -1, 1), np.zeros((3, len(times)))
        lost = (outcome == SECOND) != (sign < 0)
        counts[np.select([outcome == TIED, lost], [TIE, LOSS], WIN), np.arange(len(times))] = times
        low, high = np.minimum(first, second), np.maximum(first, second)
        pair = np.unique(low * analysis.data.n_items + high, return_inverse=True)[1]
        context = analysis.fitted.context
        shift = sign * (context.covariates[line] @ effects) if context else 0.0
        return cls(low, high, sign * venue, counts, pair, shift)

    def predicted(self, problem: Problem, draws: Draws) -> Floats:
        venue = venue_kinds(self.venue, problem.model)
        return mean_chances(problem, draws.pooled(), self.first, self.second, venue, self.shift)
