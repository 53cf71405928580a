"""The results that a model predicts, gathered so that each lot has one prediction."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ranktiers._data.lineups import SINGLES, Lineups
from ranktiers._data.results import SECOND, Results, Rows
from ranktiers._data.results import TIE as TIED
from ranktiers._model.design import Design
from ranktiers._model.outcomes import LOSS, TIE, WIN
from ranktiers._model.predict import Scored, log_chances, mean_chances
from ranktiers._model.problem import Problem, venue_kinds
from ranktiers._types import Floats, Ints


class ContextEffects(NamedTuple):
    """What a fit found out about the covariates, the groups and the sizes of teams."""

    of_covariates: Floats = np.zeros(0)
    spreads: Sequence[float] = ()  # by grouping, as is the next
    of_cells: Sequence[Floats] = ()
    of_extra_player: float = 0.0
    of_items: Floats = np.zeros(0)  # their scores: in a task, the others shown sway a pair's result


class Meetings(NamedTuple):
    """`counts[outcome, meeting]`, seen from `first`, which is the lower number."""

    first: Ints
    second: Ints
    home_sign: Ints
    counts: Floats
    pair: Ints  # a number for the two sides, which several meetings may share
    shift: Floats | float = 0.0  # what the context adds to the lead
    lineups: Lineups = SINGLES

    @classmethod
    def by_pair(cls, results: Results) -> "Meetings":
        """One meeting for each pair at each venue."""
        rows = cls.by_row(results.as_rows(), 0.0)
        meeting, keys = pd.factorize(3 * rows.pair + rows.home_sign + 1, sort=True)
        example = np.empty(len(keys), np.int64)
        example[meeting] = np.arange(len(meeting))
        counts = np.array([np.bincount(meeting, times, len(keys)) for times in rows.counts], float)
        return cls(
            rows.first[example], rows.second[example], rows.home_sign[example], counts, np.arange(len(keys))
        )

    @classmethod
    def by_row(cls, rows: Rows, shift: Floats | float, lineups: Lineups = SINGLES) -> "Meetings":
        first, second, outcome, home_sign, times = rows
        sign, counts = np.where(first > second, -1, 1), np.zeros((3, len(times)))
        lost = (outcome == SECOND) != (sign < 0)
        counts[np.select([outcome == TIED, lost], [TIE, LOSS], WIN), np.arange(len(times))] = times
        low, high = np.minimum(first, second).astype(np.int64), np.maximum(first, second)
        return cls(
            low,
            high,
            sign * home_sign,
            counts,
            pd.factorize(low << 32 | high, sort=True)[0],
            sign * shift,
            lineups,
        )

    @property
    def design(self) -> Design:
        return Design.of_sides(self.first, self.second, self.lineups)

    def leads(self, score: Floats) -> Floats:
        """By meeting, the first side's score less the second's, without the shift."""
        return self.design.leads(score.take)

    def log_chances(self, problem: Problem, score: Floats, theta: Floats) -> Floats:
        """As (outcome, meeting), at one point."""
        leads = self.leads(score) + self.shift
        players = self.lineups.sizes(self.first) + self.lineups.sizes(self.second)
        venue = venue_kinds(self.home_sign, problem.model)
        return log_chances(problem, theta[None], leads[None], venue, players)[:, 0]

    def chances(self, problem: Problem, score: Floats, theta: Floats) -> Floats:
        chances = np.exp(self.log_chances(problem, score, theta))
        return chances / chances.sum(axis=0)

    def mean_chances(self, problem: Problem, draws: Scored) -> Floats:
        venue = venue_kinds(self.home_sign, problem.model)
        return mean_chances(problem, draws, self.first, self.second, venue, self.shift, self.lineups)

    def surplus(self, counts: Floats, chances: Floats) -> tuple[Floats, Floats]:
        """Wins less losses, beyond what these chances expect; and the variance of that."""
        n, margin = counts.sum(axis=0), chances[WIN] - chances[LOSS]
        return counts[WIN] - counts[LOSS] - n * margin, n * (chances[WIN] + chances[LOSS] - margin**2)

    def replayed(self, chances: Floats, rng: np.random.Generator) -> Floats:
        """The counts if the same meetings were played again with these chances."""
        return rng.multinomial(self.counts.sum(axis=0).astype(np.int64), chances.T).T
