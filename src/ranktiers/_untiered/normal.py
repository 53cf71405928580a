"""Draws of own scores whose posterior is normal."""

import numpy as np

from ranktiers._model.level import shared_variance
from ranktiers._model.predict import even_quantiles
from ranktiers._model.problem import Problem
from ranktiers._types import Floats, Ints
from ranktiers._untiered.hmc import OwnDraws
from ranktiers._untiered.likelihood import CHAINS

_FEWEST_DRAWS, _MOST_DRAWS, _MOST_CELLS = 1000, 4000, 1e7


def with_inactive(own: OwnDraws, active: Ints, mean: Floats, variance: Floats, items: Ints) -> OwnDraws:
    """The draws of these `items`. `own` has the `active` ones; any other is independent of them."""
    score = own.score[:, np.searchsorted(active, items).clip(max=len(active) - 1)]
    for k in np.flatnonzero(~np.isin(items, active)):
        noise = np.random.default_rng(items[k]).permutation(even_quantiles(len(score)))
        score[:, k] = mean[items[k]] + np.sqrt(variance[items[k]]) * noise
    return own._replace(score=score)


def how_many_draws(problem: Problem) -> int:
    return int(np.clip(_MOST_CELLS / problem.n_items, _FEWEST_DRAWS, _MOST_DRAWS)) // CHAINS * CHAINS


def normal_draws(problem: Problem, mean: Floats, covariance: Floats) -> OwnDraws:
    rng, n = np.random.default_rng(0), how_many_draws(problem)
    noise, shared = rng.standard_normal((problem.n_items, n), np.float32), 0.0  # only its order is used
    if problem.unit.has_level:  # a shared error is drawn apart, or the quantiles would blur the differences
        shared = shared_variance(covariance)
        covariance = covariance - shared
    else:
        covariance = (
            covariance - covariance.mean(axis=0) - covariance.mean(axis=1)[:, None] + covariance.mean()
        )
    if covariance.ndim == 2:
        values, vectors = np.linalg.eigh(covariance)
        root = vectors * np.sqrt(values.clip(0)) @ vectors.T
        root /= np.abs(root).max(axis=1, keepdims=True).clip(1e-300)
        noise, covariance = root.astype(np.float32) @ noise, covariance.diagonal()
    own = in_order_of(noise, problem, mean, covariance)
    own.score[...] += np.sqrt(shared) * rng.permutation(even_quantiles(n))[:, None]
    return own


def in_order_of(noise: Floats, problem: Problem, mean: Floats, variance: Floats) -> OwnDraws:
    """Each item gets evenly spaced quantiles, ordered as its row of draws. So its interval has no noise."""
    score, n = np.empty(noise.shape), noise.shape[1]
    centres, errors, quantiles = problem.unit.levelled(mean), np.sqrt(variance.clip(0)), even_quantiles(n)
    for row, drawn, centre, error in zip(score, noise, centres, errors, strict=True):
        row[drawn.argsort()] = centre + error * quantiles
    theta = np.tile(problem.theta[: problem.n_varying], (n, 1))
    return OwnDraws(problem, np.ascontiguousarray(score.T), theta, np.zeros(0), True)
