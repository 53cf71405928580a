"""Priors on a tier's score. All are densities in the score s, not in the strength exp(s)."""

from math import exp, lgamma, log, pi, sqrt
from typing import NamedTuple

from numpy.random import Generator

from ranktiers._jit import helper
from ranktiers._jit.random import draw_gamma, draw_normal

LOGISTIC, NORMAL, LOG_GAMMA, IMPROPER, LOG_HALF_CAUCHY = range(5)
LOGISTIC_DEVIATION = pi / sqrt(3)


class ScorePrior(NamedTuple):
    """Standard logistic; normal of variance `a`; strengths Gamma(shape `a`, rate `b`); or none.

    A model's parameters use these too, and one more: exp(s) half-Cauchy of width `a`.
    """

    family: int = LOGISTIC
    a: float = 0.0
    b: float = 0.0


@helper
def log_logistic(x: float) -> tuple[float, float]:
    """log S(x) and log S(-x), without overflow."""
    shared = log(1.0 + exp(-abs(x)))
    return min(x, 0.0) - shared, min(-x, 0.0) - shared


@helper
def log_density(prior: ScorePrior, s: float) -> float:
    if prior.family == LOGISTIC:
        above, below = log_logistic(s)
        return above + below
    if prior.family == NORMAL:
        return -0.5 * (s * s / prior.a + log(2 * pi * prior.a))
    if prior.family == LOG_GAMMA:
        return prior.a * (s + log(prior.b)) - prior.b * exp(s) - lgamma(prior.a)
    if prior.family == LOG_HALF_CAUCHY:
        away = abs(s - log(prior.a))
        return log(2 / pi) - away - log(1.0 + exp(-2 * away))
    return 0.0


@helper
def slope_and_curvature(prior: ScorePrior, s: float) -> tuple[float, float]:
    """The first derivative of the log density, and minus the second."""
    if prior.family == LOGISTIC:
        p = 1.0 / (1.0 + exp(-s))
        return 1.0 - 2.0 * p, 2.0 * p * (1.0 - p)
    if prior.family == NORMAL:
        return -s / prior.a, 1.0 / prior.a
    if prior.family == LOG_GAMMA:
        return prior.a - prior.b * exp(s), prior.b * exp(s)
    return 0.0, 0.0


@helper
def draw_score(prior: ScorePrior, rng: Generator) -> float:
    if prior.family == LOGISTIC:
        u = rng.random() + 2.0**-54  # never 0
        return log(u / (1.0 - u + 2.0**-54))
    if prior.family == NORMAL:
        return sqrt(prior.a) * draw_normal(rng)
    # Gamma(a) = Gamma(a + 1) U^(1/a), which does not underflow for a small shape.
    return log(draw_gamma(prior.a + 1.0, rng) / prior.b) + log(1.0 - rng.random()) / prior.a
