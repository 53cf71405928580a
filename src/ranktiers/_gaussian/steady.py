"""Fit steady scores without tiers: the sites, and the hyperparameters at which the evidence is greatest."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import linalg

from ranktiers._gaussian.blocks import Workspace, collapse, spread_out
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
_PARTS, _LEAST_PARTED = 4, 20_000  # fixed, so that the sums are the same on any machine


class Hyperparameters(NamedTuple):
    """Their logarithms, or anything else that goes by them. End to end they are one vector."""

    score_spread: Floats  # just one
    group_spreads: Floats
    of_likelihood: Floats

    @property
    def spreads(self) -> Floats:
        return np.append(self.score_spread, self.group_spreads)


@dataclass(frozen=True)
class BlockRound(Round):
    evidence: Floats  # about the border, without its prior: the precision, and in a last column the pull
    prior: Floats  # precisions, by unknown
    covariance: Floats  # of the border
    unknowns: Moments


class SteadyFit(NamedTuple):
    best: BlockRound
    converged: bool
    hyperparameters: Hyperparameters
    errors: Hyperparameters
    covariance: Floats  # of the border, with what the hyperparameters' uncertainty adds
    variance: Floats  # of every unknown, with the same
    moves: Floats  # [k, unknown]: independent shifts of the mean, from that uncertainty
    for_tiers: BlockRound
    is_held: bool  # whether the scores' spread is the usual one, against the evidence


@dataclass
class BlockSolver:
    """A `LinearSolver` for a border and many blocks. `times` and `likelihood` follow the design's rows."""

    unknowns: Unknowns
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

    def solve(self, sites: Sites, hyperparameters: Floats) -> BlockRound:
        count_round()
        design, n, named = self.unknowns.design, self.unknowns.n_border, self.named(hyperparameters)
        prior = np.zeros(self.unknowns.size)
        prior[self.n_items : self.n_items + len(self.fixed_prior)] = self.fixed_prior
        for family, log_spread in zip(self._families(), named.spreads, strict=True):
            prior[family] = np.exp(-2 * log_spread)

        def collapsed(low: int, high: int) -> Floats:
            border = np.zeros((n, n + 1))
            collapse(design, sites, prior[n:], low, high, self._workspace(), border)
            return border

        evidence = np.sum(self._in_parts(collapsed), axis=0)
        cholesky = linalg.cho_factor(evidence[:, :n] + np.diag(prior[:n]))
        covariance = np.ascontiguousarray(linalg.cho_solve(cholesky, np.eye(n)))
        mean, variance = np.empty((2, len(prior)))
        mean[:n], variance[:n] = linalg.cho_solve(cholesky, evidence[:, n]), covariance.diagonal()
        leads, blocks = Moments(*np.empty((2, len(self.times)))), Moments(mean[n:], variance[n:])
        self._in_parts(
            lambda low, high: spread_out(
                design, sites, prior[n:], low, high, self._workspace(), mean[:n], covariance, leads, blocks
            )
        )
        unknowns, matched = Moments(mean, variance), self.likelihood.match(named.of_likelihood, sites, leads)
        slopes, information = self._slopes(named, unknowns, matched)
        step = self.learning * (slopes / information).clip(-LONGEST_STEP, LONGEST_STEP)
        return BlockRound(
            sites,
            hyperparameters,
            leads,
            matched,
            step,
            slopes,
            information,
            evidence,
            prior,
            covariance,
            unknowns,
        )

    def is_settled(self, latest: BlockRound, before: BlockRound | None) -> bool:
        if before is None:
            return False
        n, root = self.unknowns.n_border, np.sqrt(latest.information)
        changes = [
            (latest.unknowns.mean[:n] - before.unknowns.mean[:n]) / _errors(latest.covariance, self.n_items),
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

    def _workspace(self) -> Workspace:
        size = self.unknowns.largest_block
        width = 2 * self.unknowns.n_border + 1 + size
        return Workspace(np.empty((size, size)), np.empty((size, width)), np.empty(width))

    def _in_parts(self, work: Callable[[int, int], Any]) -> list[Any]:
        """`work` takes a range of blocks."""
        parts = _PARTS if len(self.times) > _LEAST_PARTED else 1
        rows = np.linspace(0, len(self.times), parts + 1)
        cuts = np.unique(np.searchsorted(self.unknowns.design.first_row, rows)).tolist()
        with ThreadPoolExecutor(len(cuts) - 1, "ranktiers") as threads:
            return list(threads.map(work, cuts[:-1], cuts[1:]))


def fit_steady(solver: BlockSolver, first_sites: Sites, usual_spread: float = 0.0) -> SteadyFit:
    """A spread below the `usual_spread` is checked by leaving rows out."""
    first = Hyperparameters(
        np.zeros(1),
        np.log([0.5] * len(solver.unknowns.cells)),
        np.array([guess.value for guess in solver.guesses]),
    )
    best, converged = propagate(solver, first_sites, np.concatenate(first), solver.times)

    def held_at(hyperparameters: Floats) -> BlockRound:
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
        response.append((nudged.unknowns.mean - best.unknowns.mean) / step)
    values, vectors = np.linalg.eigh((np.array(curvature) + np.array(curvature).T) / 2)
    root = vectors / np.sqrt(np.maximum(values, _LEAST_CURVATURE))
    moves, n, found = (
        root.T @ np.array(response),
        solver.unknowns.n_border,
        solver.named(best.hyperparameters),
    )

    # Sites are true near the scores that they were fitted at, and the tiers' prior keeps those closer.
    # With lopsided records the best spread is far wider, and its sites would merge too much.
    for_tiers, widest = best, np.log([LOGISTIC_DEVIATION])
    if found.score_spread > widest:
        for_tiers = held_at(np.concatenate(found._replace(score_spread=widest)))
    return SteadyFit(
        best,
        converged,
        found,
        solver.named(np.linalg.norm(root, axis=1)),
        best.covariance + moves[:, :n].T @ moves[:, :n],
        best.unknowns.variance + np.square(moves).sum(axis=0),
        moves,
        for_tiers,
        solver.scores_prior != _SCORES_PRIOR,
    )


def _errors(covariance: Floats, n_items: int) -> Floats:
    """The items' are from their mean, since the common level is barely known."""
    variance, items = covariance.diagonal().copy(), covariance[:n_items, :n_items]
    variance[:n_items] += items.mean() - 2 * items.mean(axis=1)
    return np.sqrt(np.maximum(variance, 1e-14))
