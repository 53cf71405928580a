"""`Votes`: how well some leads explain who was preferred. Judges and camps are told apart by that alone."""

from typing import NamedTuple, Protocol

import numpy as np
from scipy.special import expit, log_expit

from ranktiers._observations.sites import Moments, Sites
from ranktiers._types import Floats


class Expansion(NamedTuple):
    """By row, with its count: the log chance, its slope in the row's lead, and minus its curvature."""

    log_chance: Floats
    slope: Floats
    curvature: Floats


class Votes(Protocol):
    @property
    def sign(self) -> Floats:
        """By row, its count: above 0 if the first side won, below if the second, and 0 for a tie."""

    def at(self, leads: Floats) -> Expansion: ...

    def cavity(self, sites: Sites, leads: Moments) -> Moments:
        """The leads as they would be if each vote in turn had not been cast."""


class PairVotes(NamedTuple):
    """Ties say nothing here, so a judge who calls many is not held to be careless."""

    sign: Floats

    def at(self, leads: Floats) -> Expansion:
        times, for_winner = np.abs(self.sign), np.sign(self.sign) * leads
        upset = expit(-for_winner)
        return Expansion(times * log_expit(for_winner), self.sign * upset, times * upset * (1 - upset))

    def cavity(self, sites: Sites, leads: Moments) -> Moments:
        return without_own_vote(leads, sites.precision, sites.slopes(leads), np.abs(self.sign))


def without_own_vote(moments: Moments, precision: Floats, slope: Floats, times: Floats) -> Moments:
    """`precision` and `slope` are what `times` equal votes add. One of those is taken out."""
    share = 1 / np.maximum(times, 1)
    variance = moments.variance / np.maximum(1 - share * precision * moments.variance, 0.05)
    return Moments(moments.mean - variance * share * slope, variance)
