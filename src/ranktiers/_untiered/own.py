"""Each item's own score, by whichever route the data takes."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from ranktiers._gaussian.gaussian_fit import Drift, GaussianFit
from ranktiers._gaussian.level import shared_variance
from ranktiers._model.model import Model
from ranktiers._model.problem import Problem
from ranktiers._solve.analysis import Analysis
from ranktiers._types import Floats, Ints
from ranktiers._untiered.hmc import OwnDraws, hmc_draws
from ranktiers._untiered.likelihood import CHAINS

_FEWEST_DRAWS, _MOST_DRAWS, _MOST_CELLS = 1000, 4000, 1e7


def own_draws(analysis: Analysis, checkpoint: Callable[[], None] = lambda: None) -> OwnDraws:
    """With the ties, venues, ballots and context of the search, but not its link or its priors.

    `checkpoint` is called before each move. It may wait, or raise to give up.
    """
    model = analysis.problem.model
    name = "plackett-luce" if model.likelihood == "plackett-luce" else "bradley-terry"
    if (plain := replace(model, likelihood=name, prior=Model().prior, beta=None)) != model:
        analysis = Analysis(
            analysis.comparisons, plain, analysis.gaussian_fit if name == model.likelihood else None
        )
    return (
        _normal_draws(analysis.problem, analysis.gaussian_fit)
        if analysis.gaussian_fit
        else hmc_draws(analysis, checkpoint)
    )


def with_inactive(own: OwnDraws, drift: Drift, items: Ints) -> OwnDraws:
    """The draws of these items of the whole data, in this order. Inactive ones are independent."""
    n, score = (
        len(own.score),
        own.score[:, np.searchsorted(drift.active, items).clip(max=len(drift.active) - 1)],
    )
    for k in np.flatnonzero(~np.isin(items, drift.active)):
        noise = np.random.default_rng(items[k]).permutation(_even_quantiles(n))
        score[:, k] = drift.score[items[k]] + np.sqrt(drift.variance[items[k]]) * noise
    return own._replace(score=score)


def _even_quantiles(n: int) -> Floats:
    return ndtri((np.arange(n) + 0.5) / n)


def _normal_draws(problem: Problem, gaussian_fit: GaussianFit) -> OwnDraws:
    """Each item's are evenly spaced quantiles, in the order of random draws. So its interval has no noise."""
    n = int(np.clip(_MOST_CELLS / problem.n_items, _FEWEST_DRAWS, _MOST_DRAWS)) // CHAINS * CHAINS
    rng, quantiles = np.random.default_rng(0), _even_quantiles(n)[:, None]
    noise, covariance, shared = rng.standard_normal((n, problem.n_items)), gaussian_fit.covariance, 0.0
    if problem.unit.has_level:  # a shared error is drawn apart, or the quantiles would blur the differences
        shared = shared_variance(covariance)
        covariance = covariance - shared
    else:
        covariance = (
            covariance - covariance.mean(axis=0) - covariance.mean(axis=1)[:, None] + covariance.mean()
        )
    if covariance.ndim == 2:
        values, vectors = np.linalg.eigh(covariance)
        noise, covariance = noise @ (vectors * np.sqrt(values.clip(0)) @ vectors.T), covariance.diagonal()
    np.put_along_axis(noise, noise.argsort(axis=0), quantiles, axis=0)
    score = problem.unit.levelled(gaussian_fit.mean) + noise * np.sqrt(covariance.clip(0))
    score += np.sqrt(shared) * rng.permutation(quantiles)
    return OwnDraws(problem, score, np.tile(problem.theta[: problem.n_varying], (n, 1)), np.zeros(0), True)
