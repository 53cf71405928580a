"""The results that count, in order of time, as the filter takes them."""

import numpy as np

from ranktiers._data.subset import without_repeats
from ranktiers._gaussian.fixed import designed
from ranktiers._observations.observations import Observations
from ranktiers._types import Ints


class Timeline:
    """The design's unknowns are the items, and then the fixed effects."""

    def __init__(self, observations: Observations) -> None:
        # The filter can magnify rounding, so n rows and a count of n must reach it in one form.
        observations = type(observations)(without_repeats(observations.data), observations.model)
        rows, line, design, self.fixed = designed(observations, ["drift"])
        self.n_items, time = observations.data.n_items, observations.data.need_dates().time[line]
        width = design.column.shape[1] - len(self.fixed.names)
        order = np.argsort(time, kind="stable")
        self.time, self.times, self.design = time[order], rows.times[order], design.where(order)
        self.sides = self.design.column[:, :width]  # the items of each row
        self.likelihood = observations.likelihood(rows.where(order), line[order])
        self.guesses = self.likelihood.guesses()

        self.last_time = np.full(self.n_items, -np.inf)
        np.maximum.at(self.last_time, self.sides, self.time[:, None])

    def ends(self, period: float) -> Ints:
        """Of the periods that have rows. They are counted from the first row, so later rows move none."""
        number = np.floor((self.time - self.time[0]) / period + 1e-9)
        return np.append(np.flatnonzero(np.diff(number)) + 1, len(number))
