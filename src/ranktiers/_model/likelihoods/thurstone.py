"""Thurstone: P(win) = Phi(d), with Phi the standard normal distribution function."""

from math import erfc, log, log1p, pi, sqrt

from ranktiers._model.likelihood import Likelihood
from ranktiers._types import Floats


def link(d: float, theta: Floats) -> tuple[float, float]:
    tail = 0.5 * erfc(abs(d) / sqrt(2.0))
    # Far out the tail underflows, and its asymptote takes over.
    underdog = log(tail) if abs(d) < 35.0 else -0.5 * (d * d + log(2 * pi * d * d)) - 1 / (d * d)
    return (log1p(-tail), underdog) if d > 0 else (underdog, log1p(-tail))


LIKELIHOOD = Likelihood(link)
