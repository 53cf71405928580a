"""The results that count, in order of time, as the filter takes them."""

import numpy as np

from ranktiers._data.dataset import Dataset
from ranktiers._data.results import Ballots
from ranktiers._gaussian.blocks import Moments, Sites
from ranktiers._gaussian.rows import Fixed, first_tie, used_rows
from ranktiers._gaussian.sites import Matched, match_ballots, match_pairs
from ranktiers._model.outcomes import TIE_STRENGTH
from ranktiers._model.problem import Problem
from ranktiers._types import Ints


class Timeline:
    """A row's score difference is `value[row] . unknowns[column[row]]`.

    The unknowns are the items, and then the fixed effects. A ballot's rows are its implied pairs.
    """

    def __init__(self, data: Dataset, problem: Problem) -> None:
        rows, line = used_rows(data, problem.model)
        self.fixed, fixed = Fixed.of(data, problem.model, rows, line)
        self.first_tie = float(np.log(first_tie(rows, problem.model)))
        self.n_items, self.predicts_ties = data.n_items, problem.terms.predicts_ties
        time = data.need_dates().time
        if problem.has_ballots:
            order = np.argsort(time[line], kind="stable")
            self._ballots: Ballots | None = problem.ballots
        else:  # so that the order of the input leaves no trace
            order, self._ballots = np.lexsort((*fixed.T, *rows[::-1], time[line])), None
        rows, self._line = rows.where(order), line[order]
        self.time, self.times, self._outcome = time[self._line], rows.times, rows.outcome
        effects = np.broadcast_to(self.n_items + np.arange(fixed.shape[1]), fixed.shape)
        self.column = np.column_stack([rows.first, rows.second, effects]).astype(np.int32)
        self.value = np.column_stack([np.broadcast_to([1.0, -1.0], (len(order), 2)), fixed[order]])
        self._pair_model, self._theta = problem.pair_model, problem.theta

        self.last_time = np.full(self.n_items, -np.inf)
        np.maximum.at(self.last_time, self.column[:, :2], self.time[:, None])

    def ends(self, period: float) -> Ints:
        """Of the periods that have rows. They are counted from the first row, so later rows move none."""
        number = np.floor((self.time - self.time[0]) / period + 1e-9)
        return np.append(np.flatnonzero(np.diff(number)) + 1, len(number))

    def match(self, rows: slice, tie: float, sites: Sites, d: Moments) -> Matched:
        if self._ballots:
            line = self._line[rows]
            return match_ballots(self._ballots.where(line[np.diff(line, prepend=-1) != 0]), d)
        theta = self._theta.copy()
        theta[TIE_STRENGTH] = tie
        return match_pairs(self._pair_model, theta, self._outcome[rows], self.times[rows], sites, d)
