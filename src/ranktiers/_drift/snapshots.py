"""The `GaussianFit` of dated results at any date."""

from collections.abc import Iterator
from math import log, sqrt

import numpy as np

from ranktiers._drift.activity import Activity
from ranktiers._drift.belief import Belief, Motion
from ranktiers._drift.filter import Filter
from ranktiers._drift.learn import Learnt, learn
from ranktiers._drift.timeline import Timeline
from ranktiers._drift.update import inverse
from ranktiers._drift.words import notes, stray_dates
from ranktiers._errors import ConvergenceWarning, DataWarning, warn
from ranktiers._gaussian.gaussian_fit import Drift, FittedParameter, GaussianFit
from ranktiers._gaussian.of_results import least_spread
from ranktiers._model.score_prior import LOGISTIC_DEVIATION
from ranktiers._observations.observations import Observations
from ranktiers._observations.sites import Moments
from ranktiers._types import Floats, Ints

_UNSETTLED = "The fit of the drift did not settle in every period, so the tiers and intervals may be off."


class Snapshots:
    def __init__(self, observations: Observations) -> None:
        self._observations, self._data, self._model = observations, observations.data, observations.model
        self._dates, self._learns_rate = self._data.need_dates(), self._model.drift is True
        self._activity = Activity(self._data, self._model.inactive_after)
        self._activity.check_room(self._dates.end)
        self._timeline = Timeline(observations)

    def latest(self) -> GaussianFit:
        """With the drift learnt, unless the model gives it."""
        model, dates = self._model, self._dates
        for message in stray_dates(dates):
            warn(message, DataWarning)
        rate = None if self._learns_rate else model.drift / sqrt(dates.usual_length)
        period = None if model.period is None else dates.length_of("period", model.period)
        learnt = learn(self._timeline, rate, period, dates.round_lengths, least_spread(self._observations))
        return next(self.at(np.array([dates.end]), learnt))

    def at(self, dates: Floats, learnt: Learnt) -> Iterator[GaussianFit]:
        """A fit for each date. They must be in order, since one pass of the filter serves them all."""
        motion, wanted_until = learnt.motion, np.full(self._data.n_items, -np.inf)
        for date in dates.tolist():
            wanted_until[self._activity.active(date)] = date
        own = for_tiers = Filter(self._timeline, motion, wanted_until)
        # Sites are true near the scores that they were fitted at, and the tiers' prior keeps those closer.
        if motion.spread > LOGISTIC_DEVIATION:
            for_tiers = Filter(
                self._timeline, motion._replace(spread=LOGISTIC_DEVIATION), wanted_until, own.latest_sites
            )
        for date in dates.tolist():
            active = self._activity.active(date)
            belief = own.at(date).joined_by(active, motion)
            closer = belief if for_tiers is own else for_tiers.at(date).joined_by(active, for_tiers.motion)
            drift = Drift(*motion, learnt.rate_error, date, active, *_of_all(belief, active, own, date))
            unsettled = [_UNSETTLED] * (not (own.settled and for_tiers.settled))
            for message in unsettled:
                warn(message, ConvergenceWarning)
            yield GaussianFit(
                *_evidence(*_of(closer, active), for_tiers.motion),
                *_of(belief, active),
                (*notes(self._data, drift, self._activity), *unsettled),
                self._parameters(belief, drift),
                drift=drift,
            )

    def _parameters(self, belief: Belief, drift: Drift) -> tuple[FittedParameter, ...]:
        own, (centres, precisions) = [guess.name for guess in self._timeline.guesses], belief.parameters
        found = list(map(FittedParameter, own, own, centres.tolist(), (precisions**-0.5).tolist()))
        found += self._timeline.fixed.fitted(
            belief.mean, belief.variance_of, np.arange(belief.n_fixed), belief.places(drift.active)
        )
        if drift.rate and self._learns_rate:
            found.append(
                FittedParameter(
                    "drift", "drift", log(drift.rate * sqrt(self._dates.usual_length)), drift.rate_error
                )
            )
        return tuple(found)


def _of(belief: Belief, items: Ints) -> tuple[Floats, Floats]:
    places = belief.places(items)
    return belief.mean[places], belief.covariance[np.ix_(places, places)]


def _evidence(mean: Floats, covariance: Floats, motion: Motion) -> tuple[Floats, Floats]:
    """The belief without its prior, which the drift keeps the same at all times."""
    precision = inverse(covariance)[0]
    return precision - np.eye(len(mean)) / motion.spread**2, precision @ mean


def _of_all(belief: Belief, active: Ints, source: Filter, date: float) -> Moments:
    """Every item's score, from the mean of the active ones."""
    (mean, variance), places = source.of_those_let_go(date), belief.places(active)
    items = belief.held[belief.n_fixed :]
    mean[items], variance[items] = (part[belief.n_fixed :] for part in belief.apart_from(places))
    return Moments(mean - belief.mean[places].mean(), variance)
