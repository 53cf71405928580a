"""Fit steady scores without tiers: the sites, and the hyperparameters at which the evidence is greatest."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Protocol, Self

import numpy as np

from ranktiers._gaussian.propagate import LONGEST_STEP, Round, propagate
from ranktiers._gaussian.unknowns import Unknowns
from ranktiers._model.score_prior import LOGISTIC_DEVIATION
from ranktiers._observations.sites import Guess, Matched, Moments, RowLikelihood, Sites
from ranktiers._types import Floats, Ints
from ranktiers._waiting import count_round

_SETTLED = 0.01  # in standard errors
# Gamma priors on the spreads. That of groups has the mean 1, but allows that they hardly matter.
_SCORES_PRIOR, _GROUPS_PRIOR = (2.0, 1.0), (0.5, 0.5)
_NEARLY, _FIRM = 0.8, 100.0  # a share of the usual spread; the shape of a prior that holds it there
_LEAST_CURVATURE = 0.5


class Hyperparameters(NamedTuple):
    """Their logarithms, or anything else that goes by them. End to end they are one vector."""

    score_spread: Floats  # just one
    group_spreads: Floats
    of_likelihood: Floats

    @property
    def spreads(self) -> Floats:
        return np.append(self.score_spread, self.group_spreads)


class Gaussian(Protocol):
    """Over the unknowns, as some sites give it."""

    @property
    def unknowns(self) -> Moments: ...

    @property
    def leads(self) -> Moments: ...

    @property
    def is_solved(self) -> bool:
        """An iterative solver can run out of steps."""

    def errors(self, n_items: int) -> Floats:
        """Of the border. The items' are from their mean, since the common level is barely known."""

    def covariance_times(self, weights: Floats) -> Floats:
        """Among the first unknowns."""

    def of_items(self, n: int, moves: Floats, for_tiers: Self) -> dict[str, Any]:
        """Fields of a `GaussianFit`: its own covariance, widened by the `moves`, and the other's evidence."""


@dataclass(frozen=True)
class SteadyRound(Round):
    gaussian: Gaussian

    @property
    def mean(self) -> Floats:
        return self.gaussian.unknowns.mean


class SteadyFit(NamedTuple):
    best: SteadyRound
    converged: bool
    hyperparameters: Hyperparameters
    errors: Hyperparameters
    variance: Floats  # of every unknown, with what the hyperparameters' uncertainty adds
    moves: Floats  # [k, unknown]: independent shifts of the mean, from that uncertainty
    for_tiers: SteadyRound
    is_held: bool  # whether the scores' spread is the usual one, against the evidence

    def variance_of(self, weights: Floats) -> float:
        """Of a weighted sum of the first unknowns."""
        added = np.square(self.moves[:, : len(weights)] @ weights).sum()
        return float(weights @ self.best.gaussian.covariance_times(weights) + added)


@dataclass
class SteadySolver:
    """A `LinearSolver` that also learns the spreads. `times` and `likelihood` follow the design's rows."""

    unknowns: Unknowns
    algebra: Callable[[Sites, Floats], Gaussian]  # of the sites, and the prior precisions
    n_items: int
    fixed_prior: Floats  # the fixed effects' precisions
    times: Floats
    likelihood: RowLikelihood
    learning: bool = True  # else the hyperparameters are held
    most_rounds: int = 150
    scores_prior: tuple[float, float] = _SCORES_PRIOR

    @cached_property
    def guesses(self) -> list[Guess]:
        return self.likelihood.guesses()

    def named(self, vector: Floats) -> Hyperparameters:
        return Hyperparameters(*np.split(vector, [1, 1 + len(self.unknowns.cells)]))

    def solve(self, sites: Sites, hyperparameters: Floats) -> SteadyRound:
        count_round()
        named = self.named(hyperparameters)
        prior = np.zeros(self.unknowns.size)
        prior[self.n_items : self.n_items + len(self.fixed_prior)] = self.fixed_prior
        for family, log_spread in zip(self._families(), named.spreads, strict=True):
            prior[family] = np.exp(-2 * log_spread)
        gaussian = self.algebra(sites, prior)
        matched = self.likelihood.match(named.of_likelihood, sites, gaussian.leads)
        slopes, information = self._slopes(named, gaussian.unknowns, matched)
        step = self.learning * (slopes / information).clip(-LONGEST_STEP, LONGEST_STEP)
        return SteadyRound(
            sites, hyperparameters, gaussian.leads, matched, step, slopes, information, gaussian
        )

    def is_settled(self, latest: SteadyRound, before: SteadyRound | None) -> bool:
        if before is None:
            return False
        n, root = self.unknowns.n_border, np.sqrt(latest.information)
        changes = [
            (latest.mean[:n] - before.mean[:n]) / latest.gaussian.errors(self.n_items),
            (latest.hyperparameters - before.hyperparameters) * root,
            (latest.slopes if self.learning else latest.slopes - before.slopes) / root,
        ]
        return bool(np.abs(np.concatenate(changes)).max() < (_SETTLED if self.learning else 5 * _SETTLED))

    def _families(self) -> list[Ints]:
        """The unknowns that share each spread."""
        return [np.arange(self.n_items), *(self.unknowns.places[k] for k in range(len(self.unknowns.cells)))]

    def _slopes(self, named: Hyperparameters, unknowns: Moments, matched: Matched) -> Floats:
        """And the information, which is more than the truth, so that steps fall short."""
        found = []
        for k, (family, spread) in enumerate(zip(self._families(), np.exp(named.spreads), strict=True)):
            shape, rate = _GROUPS_PRIOR if k else self.scores_prior
            known = 1 - unknowns.variance[family] / spread**2
            slope = ((unknowns.mean[family] / spread) ** 2 - known).sum() + shape - rate * spread
            found.append([slope, 3 * known @ known + 2 * shape + rate * spread])
        for k, (_, _, mean, precision, _) in enumerate(self.guesses):
            slope = matched.slopes[k] - precision * (named.of_likelihood[k] - mean)
            found.append([slope, matched.information[k] + 1 + precision])
        return np.array(found).T


def fit_steady(solver: SteadySolver, first_sites: Sites, usual_spread: float = 0.0) -> SteadyFit:
    """A spread below the `usual_spread` is checked by leaving rows out."""
    first = Hyperparameters(
        np.zeros(1),
        np.log([0.5] * len(solver.unknowns.cells)),
        np.array([guess.value for guess in solver.guesses]),
    )
    best, converged = propagate(solver, first_sites, np.concatenate(first), solver.times)

    def held_at(hyperparameters: Floats) -> SteadyRound:
        return propagate(replace(solver, learning=False), best.sites, hyperparameters, solver.times)[0]

    # In a seeded knockout those with the best records meet the seeds, who have none, and lose. The
    # evidence takes that for a sign that all are equal.
    if np.exp(best.hyperparameters[0]) < _NEARLY * usual_spread:
        narrower, usual = (
            held_at(np.append(np.log(share * usual_spread), best.hyperparameters[1:]))
            for share in (_NEARLY, 1)
        )
        if usual.matched.left_out > narrower.matched.left_out:
            solver = replace(solver, scores_prior=(_FIRM, _FIRM / usual_spread))
            best, converged = propagate(solver, usual.sites, usual.hyperparameters, solver.times)

    curvature, response = [], []
    for k, step in enumerate(np.minimum(5 / np.sqrt(best.information), 0.25)):
        nudged = held_at(best.hyperparameters + step * np.eye(len(best.step))[k])
        curvature.append((best.slopes - nudged.slopes) / step)
        response.append((nudged.mean - best.mean) / step)
    values, vectors = np.linalg.eigh((np.array(curvature) + np.array(curvature).T) / 2)
    root = vectors / np.sqrt(np.maximum(values, _LEAST_CURVATURE))
    moves, found = (
        root.T @ np.array(response),
        solver.named(best.hyperparameters),
    )

    # Sites are true near the scores that they were fitted at, and the tiers' prior keeps those closer.
    # With lopsided records the best spread is far wider, and its sites would merge too much.
    for_tiers, widest = best, np.log([LOGISTIC_DEVIATION])
    if found.score_spread > widest:
        for_tiers = held_at(np.concatenate(found._replace(score_spread=widest)))
    return SteadyFit(
        best,
        converged and best.gaussian.is_solved and for_tiers.gaussian.is_solved,
        found,
        solver.named(np.linalg.norm(root, axis=1)),
        best.gaussian.unknowns.variance + np.square(moves).sum(axis=0),
        moves,
        for_tiers,
        solver.scores_prior != _SCORES_PRIOR,
    )
