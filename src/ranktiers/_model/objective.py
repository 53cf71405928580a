"""For fixed tiers: minus the log posterior of the scores and the parameters, with its derivatives."""

from math import exp, log

import numpy as np

from ranktiers._jit import helper, kernel
from ranktiers._model.outcomes import LOSS, WIN, PairModel, log_likelihood
from ranktiers._model.problem import Pairs, Problem
from ranktiers._model.score_prior import ScorePrior, log_density, slope_and_curvature
from ranktiers._types import Floats, Ints


class Objective:
    """A *point* is the tiers' scores followed by the model's parameters."""

    def __init__(
        self, problem: Problem, tier: Ints, pairs: Pairs | None = None, prior: ScorePrior | None = None
    ) -> None:
        """`prior` takes the place of the model's prior on the scores."""
        self.problem, self._tier, self.n_tiers = problem, tier, int(tier.max()) + 1
        self._pair_model, self._pairs = problem.pair_model, problem.pairs(tier) if pairs is None else pairs
        self._prior = prior or problem.score_prior
        self._parameters = problem.terms.parameters
        self._slots = [parameter.slot for parameter in self._parameters]

    def point(self, score: Floats, theta: Floats) -> Floats:
        return np.concatenate([score, theta[self._slots]])

    def split(self, points: Floats, constants: bool = True) -> tuple[Floats, Floats]:
        """The scores and theta, of one point or of many. Without `constants`, only theta's varying part."""
        theta = np.tile(
            self.problem.theta[: None if constants else self.problem.n_varying], (*points.shape[:-1], 1)
        )
        theta[..., self._slots] = points[..., self.n_tiers :]
        return points[..., : self.n_tiers].copy(), theta

    def costs(self, points: Floats) -> Floats:
        (scores, thetas), costs = self.split(points), np.empty(len(points))
        _costs(self._pair_model, self._prior, self._pairs, scores, thetas, costs)
        for parameter in self._parameters:
            costs -= [log_density(parameter.prior, x) for x in thetas[:, parameter.slot].tolist()]
        costs -= [self.problem.evidence.rest(score, self._tier)[0] for score in scores]
        return costs

    def expand(self, point: Floats) -> tuple[float, Floats, Floats]:
        """The cost, its gradient, and about its curvature along each axis."""
        problem, n = self.problem, self.n_tiers
        (score, theta), (slope, curvature) = self.split(point), np.empty((2, len(point)))
        coupling = np.empty(len(self._pairs.first))
        cost = expand_scores(
            self._pair_model, theta, self._prior, self._pairs, score, slope, curvature, coupling
        )
        value, rest_slope, rest_curvature = problem.evidence.rest(score, self._tier)
        cost -= value
        slope[:n] += rest_slope
        curvature[:n] += rest_curvature
        if self._slots:
            cost -= sum(log_density(parameter.prior, theta[parameter.slot]) for parameter in self._parameters)
            h = 1e-4
            nudges = np.pad(h * np.eye(len(self._slots)), ((0, 0), (n, 0)))
            up, down = self.costs(point + nudges), self.costs(point - nudges)
            slope[n:], curvature[n:] = (down - up) / (2 * h), np.maximum((up + down - 2 * cost) / h**2, 0.25)
        return cost, -slope, curvature


@kernel
def _costs(
    pair_model: PairModel, prior: ScorePrior, pairs: Pairs, scores: Floats, thetas: Floats, costs: Floats
) -> None:
    first, second, counts = pairs
    for k in range(len(costs)):
        total = 0.0
        for a in range(scores.shape[1]):
            total += log_density(prior, scores[k, a])
        for pair in range(len(first)):
            total += log_likelihood(
                pair_model, thetas[k], scores[k, first[pair]] - scores[k, second[pair]], counts, pair, 0
            )
        costs[k] = -total


@helper
def expand_pair(
    pair_model: PairModel, theta: Floats, d: float, counts: Floats, pair: int
) -> tuple[float, float, float]:
    """A pair's log likelihood, its slope in d, and minus its curvature (never negative)."""
    if pair_model.logistic:
        wins, losses = counts[pair, WIN], counts[pair, LOSS]
        odds = exp(-abs(d))
        favourite = 1.0 / (1.0 + odds)
        upsets, expected = (losses, wins) if d > 0 else (wins, losses)
        slope = favourite * (expected * odds - upsets)
        value = (wins + losses) * log(favourite) - upsets * abs(d)
        return value, slope if d > 0 else -slope, (wins + losses) * odds * favourite * favourite
    h = 1e-4
    value = log_likelihood(pair_model, theta, d, counts, pair, 0)
    up = log_likelihood(pair_model, theta, d + h, counts, pair, 0)
    down = log_likelihood(pair_model, theta, d - h, counts, pair, 0)
    return value, (up - down) / (2 * h), max((2 * value - up - down) / (h * h), 0.0)


@kernel
def expand_scores(
    pair_model: PairModel,
    theta: Floats,
    prior: ScorePrior,
    pairs: Pairs,
    score: Floats,
    slope: Floats,
    curvature: Floats,
    coupling: Floats,
) -> float:
    """The cost. Fills in the slopes of the log posterior and the curvatures of the cost."""
    first, second, counts = pairs
    total = 0.0
    for a in range(len(score)):
        total += log_density(prior, score[a])
        slope[a], curvature[a] = slope_and_curvature(prior, score[a])
    for pair in range(len(first)):
        a, b = first[pair], second[pair]
        value, pull, bend = expand_pair(pair_model, theta, score[a] - score[b], counts, pair)
        total += value
        coupling[pair] = bend if a != b else 0.0
        if a != b:
            slope[a] += pull
            slope[b] -= pull
            curvature[a] += bend
            curvature[b] += bend
    return -total
