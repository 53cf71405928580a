"""The untiered posterior, in coordinates where it is nearly a standard normal.

Scores are Normal(0, spread^2), and the spread is Gamma(2, 1). Near a reference point the log
likelihood is about b y - k y^2 / 2 in each of the scores' directions y, so given the spread, y has
about the variance v = 1 / (k + spread^-2) and the mean b v. The sampler moves z = (y - b v) / sqrt(v)
instead. The scores then follow a change of the spread, however much or little the results say.

The approximation only sets the pace: the density is exact for any b and k.
"""

from typing import NamedTuple

import numpy as np

from ranktiers._model.objective import Objective
from ranktiers._model.problem import ChainExpansion, Problem
from ranktiers._model.score_prior import IMPROPER, ScorePrior
from ranktiers._types import Floats
from ranktiers._untiered.likelihood import CHAINS

_MOST_ROTATED = 500  # beyond this many items, each is a direction by itself: no N x N array
NUDGE = 1e-4


def by_chain(one: Floats, other: Floats) -> Floats:
    """The sum of their products in each column. `sum` is slow along so narrow an array."""
    return np.ones(len(one)) @ (one * other)


def in_rows(of_chains: Floats, n: int) -> Floats:
    """Broadcasting along so narrow an array takes several times as long as this copy."""
    return np.repeat(of_chains[None], n, axis=0)


class Position(NamedTuple):
    """Every array has a last axis for the chains."""

    z: Floats  # the scores' directions, the parameters, and the log of the spread
    point: Floats  # as `ChainLikelihood` takes it
    log_spread: Floats
    log_density: Floats
    slope: Floats


class WhitenedPosterior:
    def __init__(self, problem: Problem, likelihood: ChainExpansion, reference: Floats) -> None:
        self._likelihood, self._n = likelihood, problem.n_items
        self._parameter_variance = np.array([p.prior.a for p in problem.terms.parameters])[:, None]
        n, points = self._n, np.tile(reference[:, None], CHAINS)
        self._basis: Floats | None = None
        if n <= _MOST_ROTATED:
            stiffness, self._basis = np.linalg.eigh(self._hessian(points))
        else:
            stiffness = Objective(problem, np.arange(n), prior=ScorePrior(IMPROPER)).expand(reference)[2][:n]
        self._stiffness = np.tile(np.maximum(stiffness, 0)[:, None], CHAINS)
        slope = likelihood(points, True)[1]
        self._pull = self._stiffness * self._directions(points[:n, :1]) + self._directions(slope[:n, :1])
        self._centre = np.append(reference[n:], self._likely_log_spread())[:, None]
        self._unit = np.ones(self._centre.shape)
        self._unit = self._curvatures()[:, None] ** -0.5

    @property
    def size(self) -> int:
        return self._n + len(self._centre)

    def at(self, z: Floats, with_density: bool = True) -> Position:
        n, shared = self._n, self._centre + self._unit * z[self._n :]
        parameters, log_spread = shared[:-1], shared[-1]
        precision = np.exp(-2 * log_spread)
        variance = 1 / (self._stiffness + (tiled := in_rows(precision, n)))
        deviation, mean = np.sqrt(variance), self._pull * variance
        y = mean + deviation * z[:n]
        point = np.concatenate([self._scores(y), parameters])
        density, slope = self._likelihood(point, with_density)

        by_y, prior_cost = self._directions(slope[:n]) - tiled * y, precision * by_chain(y, y)
        by_parameter = slope[n:] - parameters / self._parameter_variance
        by_spread = precision * by_chain(variance, 1 + by_y * (y + mean))
        by_spread += prior_cost + 2 - n - np.exp(log_spread)
        if with_density:
            density += np.ones(n) @ np.log(deviation) + (2 - n) * log_spread - np.exp(log_spread)
            density -= (prior_cost + (parameters**2 / self._parameter_variance).sum(axis=0)) / 2
        slope = np.concatenate([by_y * deviation, self._unit * np.vstack([by_parameter, by_spread])])
        return Position(z, point, log_spread, density, slope)

    def control(self, position: Position) -> Floats:
        """It has mean 0, and added to the scores it cancels most of their noise."""
        precision = self._stiffness + in_rows(np.exp(-2 * position.log_spread), self._n)
        return self._scores(position.slope[: self._n] / np.sqrt(precision))

    def _directions(self, scores: Floats) -> Floats:
        return scores if self._basis is None else self._basis.T @ scores

    def _scores(self, directions: Floats) -> Floats:
        return directions if self._basis is None else self._basis @ directions

    def _hessian(self, points: Floats) -> Floats:
        """Of minus the log likelihood in the scores, by differences of its slope."""
        columns = []
        for start in range(0, self._n, CHAINS):
            nudges = NUDGE * np.eye(len(points), CHAINS, -start)
            down, up = (self._likelihood(points + side, False)[1] for side in (-nudges, nudges))
            columns.append((down - up) / (2 * NUDGE))
        return np.hstack(columns)[: self._n, : self._n]

    def _likely_log_spread(self) -> float:
        def log_evidence(log_spread: float) -> float:
            precision = np.exp(-2 * log_spread)
            variance = 1 / (self._stiffness[:, 0] + precision)
            fit = (self._pull[:, 0] ** 2 * variance + np.log(variance * precision)).sum() / 2
            return fit + 2 * log_spread - np.exp(log_spread)

        return max(np.linspace(-6, 5, 221), key=log_evidence)

    def _curvatures(self) -> Floats:
        """Of the cost along each parameter and the log of the spread, at typical scores."""
        z = np.random.default_rng(0).standard_normal((self.size, CHAINS))
        z[self._n :], found = 0, []
        slope = self.at(z, False).slope
        for k in range(self._n, self.size):
            nudged = self.at(z + NUDGE * np.eye(self.size, 1, -k), False).slope
            found.append(np.median(slope[k] - nudged[k]) / NUDGE)
        return np.fmax(found, 1.0)
