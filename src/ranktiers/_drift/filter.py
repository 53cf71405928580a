"""Carry a belief through the periods. What it gives for a date rests on no later result."""

import numpy as np

from ranktiers._drift.belief import Belief, Motion, Parameters
from ranktiers._drift.timeline import Timeline
from ranktiers._drift.update import Update, updated
from ranktiers._gaussian.fixed import EFFECT_DEVIATION
from ranktiers._gaussian.threads import threads_for
from ranktiers._observations.sites import Moments, Sites
from ranktiers._types import Floats

_ROOMY = 400  # while so few are held, those who have finished still learn from their opponents' results


class Filter:
    def __init__(
        self,
        timeline: Timeline,
        motion: Motion,
        wanted_until: Floats | float = -np.inf,
        sites: Sites | None = None,
    ) -> None:
        """An item is held until its last result, or `wanted_until`. `sites` are improved in place."""
        self.motion, self.log_evidence, self.settled = motion, 0.0, True
        self.variance = np.zeros(len(timeline.time))  # of each row's score difference, once it is taken in
        self._timeline, self._sites = timeline, sites or Sites(*np.zeros((2, len(timeline.time))))
        self.latest_sites = Sites(*np.zeros((2, len(timeline.time))))  # also of a period that is not over
        self._ends, self._done = timeline.ends(motion.period), 0
        n, n_fixed = timeline.n_items, len(timeline.fixed.names)
        self._needed_until = np.append(np.maximum(timeline.last_time, wanted_until), [np.inf] * n_fixed)
        guesses = timeline.guesses
        parameters = Parameters(
            np.array([g.value for g in guesses]), np.array([g.prior_precision + g.worth for g in guesses])
        )
        covariance = np.eye(n_fixed) * EFFECT_DEVIATION**2
        self._belief = Belief(
            timeline.time[0], n_fixed, n + np.arange(n_fixed), np.zeros(n_fixed), covariance, parameters
        )
        self._left_at, self._left = (
            np.full(n, timeline.time[0]),
            Moments(np.zeros(n), np.full(n, motion.spread**2)),
        )

    def at(self, date: float) -> Belief:
        """The belief at a date, from the results up to it. Dates must be asked for in order."""
        stop = int(np.searchsorted(self._timeline.time, date, "right"))
        for end in self._ends[(self._done < self._ends) & (self._ends <= stop)].tolist():
            self._take_in(slice(self._done, end))
        belief = self._updated(slice(self._done, stop)).belief if self._done < stop else self._belief
        return belief.aged(max(date, belief.time), self.motion)

    def of_those_let_go(self, date: float) -> Moments:
        """By item. Any that was never held has the prior."""
        return self.motion.aged(self._left, (date - self._left_at).clip(0))

    def _updated(self, rows: slice) -> Update:
        timeline = self._timeline
        belief = self._belief.aged(float(timeline.time[rows].mean()), self.motion)
        playing = np.flatnonzero(np.bincount(timeline.design.column[rows].ravel()))
        belief = belief.joined_by(playing, self.motion).led_by(playing)
        with threads_for(len(belief.held)):
            update = updated(
                belief, timeline, rows, Sites(self._sites.precision[rows], self._sites.pull[rows])
            )
        self.settled &= update.settled
        self.latest_sites.precision[rows], self.latest_sites.pull[rows] = update.sites
        return update

    def _take_in(self, rows: slice) -> None:
        belief, (self._sites.precision[rows], self._sites.pull[rows]), evidence, self.variance[rows], _ = (
            self._updated(rows)
        )
        self.log_evidence, self._done = self.log_evidence + evidence, rows.stop
        if len(belief.held) > _ROOMY and rows.stop < len(self._timeline.time):
            needed = self._needed_until[belief.held] >= self._timeline.time[rows.stop - 1]
            leaving, scores = belief.held[~needed], belief.apart_from(np.arange(belief.n_fixed, len(needed)))
            self._left.mean[leaving], self._left.variance[leaving] = (part[~needed] for part in scores)
            self._left_at[leaving], belief = belief.time, belief.only(np.flatnonzero(needed))
        self._belief = belief
