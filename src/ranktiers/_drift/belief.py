"""What the filter knows at one time, and how that fades.

Each score follows an Ornstein-Uhlenbeck process: it wanders at `rate` for each square root of time,
and is drawn back just enough that the scores keep their `spread`.
"""

from typing import NamedTuple

import numpy as np

from ranktiers._observations.sites import Moments
from ranktiers._types import Floats, Ints


class Motion(NamedTuple):
    spread: float
    rate: float
    period: float  # within which scores are taken as steady

    def kept(self, elapsed: Floats | float) -> Floats:
        """The correlation between a score and itself after this time."""
        return np.exp(-elapsed * self.rate**2 / (2 * self.spread**2))

    def aged(self, scores: Moments, elapsed: Floats) -> Moments:
        kept = self.kept(elapsed)
        return Moments(kept * scores.mean, kept**2 * scores.variance + (1 - kept**2) * self.spread**2)


class Parameters(NamedTuple):
    """The logarithms of the likelihood's own parameters, which are learnt beside the scores."""

    mean: Floats
    precision: Floats


class Belief(NamedTuple):
    """A Gaussian over the unknowns that are `held`. The first `n_fixed` are effects, which do not drift."""

    time: float
    n_fixed: int
    held: Ints
    mean: Floats
    covariance: Floats
    parameters: Parameters

    def aged(self, time: float, motion: Motion) -> "Belief":
        kept = np.ones(len(self.held))
        kept[self.n_fixed :] = motion.kept(time - self.time)
        covariance = self.covariance * kept
        covariance *= kept[:, None]
        covariance[np.diag_indices(len(kept))] += (1 - kept**2) * motion.spread**2
        return self._replace(time=time, mean=kept * self.mean, covariance=covariance)

    def joined_by(self, unknowns: Ints, motion: Motion) -> "Belief":
        """Those that are new have the prior."""
        new, n = unknowns[~np.isin(unknowns, self.held)], len(self.held)
        if not len(new):
            return self
        covariance = np.diag(np.full(n + len(new), motion.spread**2))
        covariance[:n, :n] = self.covariance
        mean = np.append(self.mean, np.zeros(len(new)))
        return self._replace(held=np.append(self.held, new), mean=mean, covariance=covariance)

    def led_by(self, unknowns: Ints) -> "Belief":
        """With these first. They must include the effects, which then keep their places."""
        follows = np.ones(len(self.held), bool)
        follows[self.places(unknowns)] = False
        return self.only(np.argsort(follows, kind="stable"))

    def only(self, places: Ints) -> "Belief":
        covariance = self.covariance.take(places, axis=0).take(places, axis=1)
        return self._replace(held=self.held[places], mean=self.mean[places], covariance=covariance)

    def places(self, unknowns: Ints) -> Ints:
        place = np.empty(self.held.max() + 1, np.int32)
        place[self.held] = np.arange(len(self.held))
        return place[unknowns]

    def variance_of(self, weights: Floats) -> float:
        return float(weights @ self.covariance @ weights)

    def apart_from(self, others: Ints) -> Moments:
        """Each unknown by itself. The variance is of its distance from the mean of the places `others`."""
        shared = self.covariance[:, others].mean(axis=1)
        return Moments(self.mean, (self.covariance.diagonal() - 2 * shared + shared[others].mean()).clip(0))
