"""Estimates are Gaussian evidence already. They only need shifting and scaling to the prior."""

from math import sqrt
from statistics import median_low

import numpy as np

from ranktiers._gaussian.gaussian_fit import GaussianFit
from ranktiers._model.level import shared_variance
from ranktiers._model.score_prior import LOGISTIC_DEVIATION
from ranktiers._model.squeeze import Squeeze
from ranktiers._model.unit import EstimateUnit
from ranktiers._observations.estimates import EstimateObservations
from ranktiers._observations.observations import Observations
from ranktiers._types import Floats

_EXACT = 0.1  # an error of 0 counts as this share of the least other one, so that the chains can move
_FINEST = 1e-5  # beyond this, rounding would swamp the log density
_SINGULAR = 1e-2


def of_estimates(observations: Observations) -> GaussianFit:
    assert isinstance(observations, EstimateObservations)
    estimates = observations.estimates
    # A large shared error would swamp the differences, which alone set the tiers.
    shared = shared_variance(estimates.covariance)
    rest = estimates._replace(covariance=estimates.covariance - shared)
    sign, middle = -1 if estimates.lower_wins else 1, median_low(estimates.value.tolist())
    merit = sign * (estimates.value - middle)
    squeeze = Squeeze.of(merit, rest.error)
    shrink = squeeze.shrinkage(merit, rest.error)
    centre, spread = _origin_and_spread(squeeze.applied(merit), shrink * rest.error)
    # The centre may lie in a gap, so far from the estimates that counting from it would round them away.
    origin, size = 0.0 if squeeze.plain else centre, spread / LOGISTIC_DEVIATION
    squeeze = squeeze.standardised(centre, size)
    unit = EstimateUnit(estimates.name, middle + sign * origin, sign * size, squeeze)
    # Rounded, so that another unit gives the very same draws.
    score = ((merit - origin) / size).round(9)
    covariance = (rest.covariance / size**2).astype(np.float32).astype(float)
    shared = float(np.float32(shared / size**2))

    precision = _precision(covariance * (shrink**2 if covariance.ndim == 1 else np.outer(shrink, shrink)))
    if shared and not squeeze.plain:  # a loose level would carry the tiers into the gaps
        sums = precision.sum(axis=0)
        precision -= np.outer(sums, sums) / (1 / shared + sums.sum())  # the Sherman-Morrison formula
    tight = squeeze.applied(score)
    pull = precision * tight if precision.ndim == 1 else precision @ tight
    note = (
        f"Scores are in the unit of {estimates.name!r}, and {'lower' if estimates.lower_wins else 'higher'} "
        "is better. The tiers rest on a Gaussian approximation: the errors are taken as normal"
        f"{' and independent' * (covariance.ndim == 1)}."
    )
    return GaussianFit(precision, pull, score, covariance + shared, (note,), unit=unit)


def _origin_and_spread(value: Floats, error: Floats) -> tuple[float, float]:
    """Their mean and deviation, but an estimate that is wild and says so counts for little."""
    least = float(np.median(error[error > 0]))
    origin, spread = float(value.mean()), max(float(value.std()), least)
    for _ in range(50):
        weight = 1 / (1 + (error / spread) ** 2)
        origin = float(np.average(value, weights=weight))
        spread = max(sqrt(np.average((value - origin) ** 2, weights=weight)), least)
    return origin, spread


def _precision(covariance: Floats) -> Floats:
    variance = covariance if covariance.ndim == 1 else covariance.diagonal()
    least = max(_EXACT**2 * variance[variance > 0].min(), _FINEST**2)
    if covariance.ndim == 1:
        return 1 / np.maximum(variance, least)
    if _least_eigenvalue(covariance, least) < _SINGULAR:
        # As for scores that add up to 0, or are measured from a baseline: only their differences are known.
        covariance = covariance + np.median(variance[variance > 0])
    error = np.sqrt(np.maximum(covariance.diagonal(), least))
    values, vectors = np.linalg.eigh(covariance / np.outer(error, error))
    return vectors / np.maximum(values, 1e-6) @ vectors.T / np.outer(error, error)


def _least_eigenvalue(covariance: Floats, least: float) -> float:
    error = np.sqrt(np.maximum(covariance.diagonal(), least))
    return float(np.linalg.eigvalsh(covariance / np.outer(error, error))[0])
